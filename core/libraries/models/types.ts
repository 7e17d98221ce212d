/** One part of a library that stays idle until something starts it. */
export interface Component {
  name: string;
  /** Any one of these starts it. Without this field it is always running. */
  startedBy?: {
    /** Compound selectors such as `[data-toggle="modal"]` or `.carousel`. */
    markup: string[];
    /** Method or class names that another script calls, such as `modal` and `Modal`. */
    calls: string[];
  };
  /** Names of other components of the same library that it starts. */
  starts?: string[];
  /** What it may put on or take off any element. In a name, `*` stands for any text, and `?` for a word of the page. */
  classes?: string[];
  attributes?: string[];
  ids?: string[];
  /** Tags of the elements that it creates. */
  tags?: string[];
  /**
   * It moves or copies elements of the page to where they have ancestors from the page that they did not have, as when
   * a dialog is appended to `body`. Wrapping them in elements of its own does not count.
   */
  movesMarkup?: boolean;
}

/** What a known script does to a page. It stands in for reading the script. */
export interface LibraryModel {
  /** For messages, such as `Bootstrap 4`. */
  name: string;
  components: Component[];
  /** Classes that it looks for, which must keep their names. `*` as above. */
  reads: string[];
  /** Custom properties that it reads or sets. `*` as above. */
  properties?: string[];
  /** Below a class or id that starts with one of these, it may print anything. */
  fills?: string[];
  /** It loads further scripts, as RequireJS does, so any script of the site may run. */
  loadsModules?: boolean;
  /** It makes class names out of identifiers, as Modernizr does, so every word counts, in lower case too. */
  usesIdentifiers?: boolean;
}
