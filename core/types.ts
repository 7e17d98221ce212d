// Every public option and result. This file imports nothing, so that the published types reveal no internals.

// ---- Places, warnings and files

/** Where something stands. `file` is relative to the site's root; lines and columns count from 1. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
}

/** Offers the known strings to an editor, and accepts any other, since a later release may add some. */
type OrOther<Known extends string> = Known | (string & {});

export type WarningCode =
  | 'bundle'
  | 'cascade-order'
  | 'controls-left'
  | 'css-syntax'
  | 'damaged-font'
  | 'decoded-binary'
  | 'dropped-markup'
  | 'fetch-failed'
  | 'hash-in-name'
  | 'idle-option'
  | 'inlined-early'
  | 'large-file'
  | 'late-import'
  | 'left-out'
  | 'left-unchanged'
  | 'letter-case'
  | 'library-imitated'
  | 'missing-file'
  | 'no-match'
  | 'no-target'
  | 'not-bundled'
  | 'not-joined'
  | 'numbered-bundle'
  | 'open-class'
  | 'outside-root'
  | 'parent-theme'
  | 'remote-script'
  | 'request-blocked'
  | 'request-failed'
  | 'script-not-minified'
  | 'script-syntax'
  | 'secret-in-destination'
  | 'secret-published'
  | 'source-map'
  | 'stale-copy'
  | 'symbolic-link'
  | 'unknown-block'
  | 'unknown-option'
  | 'unmodelled-source'
  | 'unread-names'
  | 'unused-sheet'
  | 'urls-not-rebased';

export interface Warning extends Place {
  /** A stable name for the kind of warning, such as `missing-file`. */
  code: OrOther<WarningCode>;
  message: string;
}

/** `except` names the codes of warnings that the user has dealt with, as by a safelist. */
export type Strict = boolean | { except?: OrOther<WarningCode> | OrOther<WarningCode>[] };

/** A version 3 source map. During a build, `sources` are absolute file paths (or URLs). */
export interface SourceMap {
  version: 3;
  file?: string;
  sourceRoot?: string;
  sources: string[];
  sourcesContent?: (string | null)[];
  names: string[];
  mappings: string;
}

/** A file in memory. `path` and the `sources` of its map are absolute, or relative to the `root` option. */
export interface MemoryFile {
  path: string;
  contents: string | Buffer;
  sourceMap?: SourceMap;
}

/** A list of files, or an object from path to contents. */
export type MemoryFiles = readonly MemoryFile[] | Readonly<Record<string, string | Buffer>>;

/** Where files in memory stand. Every task takes these. */
export interface PlacementOptions {
  /** The site's folder. With it, linked files that were not given are read from disk; without it, none is. */
  root?: string;
  /** The folder that `/` means in a URL. Default: `root`. */
  htmlroot?: string;
  /** Further folders that pages may reach into. */
  allow?: string | string[];
  /** `true` or a folder: keep facts on disk between runs. */
  cache?: boolean | string;
  /** A warning that may cost a rule or a file fails the task. */
  strict?: Strict;
}

export interface MemoryResult {
  /** Every given file under the path that it came with, then the new ones. Strings stay strings, Buffers Buffers. */
  files: MemoryFile[];
  warnings: Warning[];
}

// ---- The browser: rendering and verify()

/** What rendering and verifying have in common. */
export interface BrowserOptions {
  /** The path of Chrome, Chromium or Edge. Default: `CHROME_PATH`, else one that is installed. */
  browser?: string;
  /** How many pages are open at once. Default: one for each processor core, up to 4. */
  concurrency?: number;
  /** Milliseconds after which a page that has not finished loading is an error. Default: 30000. */
  loadTimeout?: number;
  /** Lets local pages make requests to other servers. */
  fetch?: boolean;
}

export interface RenderOptions extends BrowserOptions {
  /** Milliseconds to wait after a page has loaded. */
  timeout?: number;
  /** A function, or the path of a module that exports one. It runs in each loaded page and is given `window`. */
  inject?: string | ((window: never) => unknown);
  userAgent?: string;
  /** False accepts invalid certificates. */
  strictSSL?: boolean;
  /**
   * Called with each loaded page, to log in or to click. `page` is Playwright's `Page`: annotate it with that type.
   * It is not named here, since Playwright is optional and its types do not compile without those of the DOM.
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  onPage?: (page: any, target: string) => unknown;
  /** The path or URL of a sitemap, whose pages are rendered too. */
  sitemap?: string;
}

export interface PlayOptions extends BrowserOptions {
  /** Paths or globs in the original folder; a path may carry a query or a hash route. Default: every page. */
  pages?: string | string[];
  /** From a URL prefix, such as `https://cdn.example/lib/` or `/vendor/`, to the local folder that answers it. */
  routes?: Record<string, string>;
  /** Window widths; pages load at the first. Default: 1280, 800 and 375. */
  widths?: number | number[];
  /** The most controls to use on a page; a third as many again at the narrowest width. Default: 30. */
  maxActions?: number;
  /** False leaves screenshots out of the differences. */
  screenshots?: boolean;
}

export interface ObserveOptions extends RenderOptions {
  /** Loads every page in a browser as well. `timeout`, `inject`, `userAgent` and `onPage` imply it. */
  render?: boolean;
  /** Further addresses to load in a browser: URLs, or pages of the site with a query or hash route. */
  urls?: string | string[];
}

export interface VerifyOptions extends PlayOptions {
  /** The site's folder before the build. */
  original: string;
  /** The folder that the build wrote. */
  built: string;
  /** A file to write the result to: an HTML page, or JSON if its name ends in `.json`. */
  report?: string;
}

export interface VerifyResult {
  /** True when there is no difference. */
  ok: boolean;
  /** The pages that were compared. */
  pages: string[];
  /** How many states of those pages were compared. */
  states: number;
  differences: Difference[];
  warnings: Warning[];
}

/** One cause, with what follows from it. */
export interface Difference {
  kind: 'lost-rule' | 'style' | 'text' | 'structure' | 'script-error' | 'missing-file' | 'missing-page';
  /** A sentence for people. */
  message: string;
  rule?: LostRule;
  /** Every page that shows it. */
  pages: string[];
  /** The first few. */
  effects: Effect[];
  effectCount: number;
  /** JPEG `data:` URLs of the first effect's moment. */
  screenshots?: { original: string; built: string };
}

/** A rule of the original site that the built site no longer applies. */
export interface LostRule {
  selector: string;
  /** The sheet, or the page of a `<style>`. */
  file: string;
  line?: number;
  /** The option that would keep it, such as `ignore: ['.menu.open']`. Absent when it was changed, not removed. */
  keep?: string;
}

/** One thing that a visitor could notice. */
export interface Effect {
  page: string;
  /** What was done, such as `load` or `click button#menu`. */
  action: string;
  /** As it is spelled in the original. */
  element?: string;
  /** A CSS property, or `text`. */
  property?: string;
  original: string;
  built: string;
}

// ---- uncss()

export type Patterns = string | RegExp | (string | RegExp)[];

/** PurgeCSS's safelist. Names are written without `.` or `#`. */
export interface Safelist {
  /** Count as present; the rest of a selector must still be possible. */
  standard?: Patterns;
  /** Count as present, with everything below them. */
  deep?: Patterns;
  /** Keep any selector that has one. */
  greedy?: Patterns;
  keyframes?: Patterns;
  variables?: Patterns;
}

/** A path or glob, or text with the extension that says how to read it. */
export type Content = string | { raw: string; extension?: string };

export interface PurgeOptions {
  /** Selectors to keep, compared without their pseudo-classes and pseudo-elements. */
  ignore?: Patterns;
  safelist?: Patterns | Safelist;
  /** Names whose selectors go even when they are used. */
  blocklist?: Patterns;
  /** Further files whose names count on every page. */
  content?: Content | Content[];
  /** Globs that `content` leaves out. */
  skippedContentGlobs?: string | string[];
  /** Attributes that may have any value on any element. */
  dynamicAttributes?: string | string[];
  /** `false` keeps unused `@keyframes`. */
  keyframes?: boolean;
  /** `false` keeps unused `@font-face` rules. */
  fontFace?: boolean;
  /** `false` keeps unused custom properties. */
  variables?: boolean;
}

export type ExtractFunction = (content: string) => unknown;

/** In PurgeCSS 1, also a class or an object with an `extract` method. */
export type Extractor = ExtractFunction | { extract: ExtractFunction };

/** PurgeCSS's options for finding the names in a file. */
export interface ExtractorOptions {
  defaultExtractor?: Extractor;
  extractors?: { extensions: string[]; extractor: Extractor }[];
}

/** The options that come from PurgeCSS alone. */
export interface PurgeCssOptions extends ExtractorOptions {
  /** Lists the removed selectors in the result. */
  rejected?: boolean;
  /** Puts the removed CSS in the result. */
  rejectedCss?: boolean;
}

export interface EngineOptions extends PurgeOptions, PurgeCssOptions {
  /** `'purgecss'` gives PurgeCSS's own result, by word matching. */
  engine?: 'winnowcss' | 'purgecss';
}

/** PurgeCSS 1 and 2's spellings of `safelist.standard` (the first two) and `safelist.deep`. */
export interface Whitelists {
  whitelist?: Patterns;
  whitelistPatterns?: Patterns;
  whitelistPatternsChildren?: Patterns;
}

/** What every form of the `uncss` task takes. */
export interface CommonUncssOptions extends EngineOptions, ObserveOptions, PlacementOptions, Whitelists {
  /** Links to leave out, compared with the `href` as written. */
  ignoreSheets?: string | RegExp | (string | RegExp)[];
  /** Stands between a page's folder and the URLs of its stylesheet links. */
  csspath?: string;
  /** Media whose sheets are wanted. Those of every medium are, so any list is already met. */
  media?: string | string[];
  /** A JSON file of further options; those given directly win. */
  uncssrc?: string;
  sourceMap?: boolean;
}

export interface UncssOptions extends CommonUncssOptions {
  /** Further pages: paths, globs, URLs or markup. With this or `urls`, every given sheet applies to every page. */
  html?: string | string[];
}

export interface UncssResult extends MemoryResult {
  /** What became of each selector, and why. */
  readonly decisions: Decision[];
  /** The files on disk that were read or looked for. */
  dependencies: string[];
  /** With `engine: 'purgecss'` and its options of these names, by sheet. */
  rejections: { file: string; rejected?: string[]; rejectedCss?: string }[];
}

export interface JoinedOptions extends CommonUncssOptions {
  /** The sheets to use instead of the linked ones; relative to the first page. */
  stylesheets?: string | string[];
  /** CSS to add after the sheets. */
  raw?: string;
  /** `false` leaves out the comment that names each source sheet. */
  banner?: boolean;
  /** The folder that the result will be served from, when no `build:css` block says so. */
  rebaseTo?: string;
  /** `false` keeps a remote sheet's place in the cascade exactly, with `NAME.part1.css` beside the destination. */
  singleFile?: boolean;
}

/** What the option `report` of `winnowcss/uncss` gives. */
export interface SelectorReport {
  /** The sheets before purging. */
  original: string;
  selectors: { all: string[]; used: string[]; unused: string[] };
}

// ---- Decisions and their reasons

/** What became of one selector, or of one keyframes rule, font face or custom property. */
export interface Decision {
  type: 'selector' | 'keyframes' | 'font-face' | 'property';
  /** The selector as written, or the name. */
  text: string;
  /** The sheet, or the page of a `<style>`. */
  file: string;
  line: number;
  /** Where the rule comes from, if the sheet has a source map or was joined from others. */
  original?: OriginalPlace;
  /** This selector's share of its rule's length. */
  size: number;
  kept: boolean;
  reason: Reason;
}

/** Something that keeps CSS which nothing else does. The place is where it stands, or where it is first loaded. */
export interface Keeper extends Place {
  /** `content` is a data file, a fragment, or the text and attributes of a page. */
  kind: 'script' | 'pattern' | 'unread' | 'library' | 'content' | 'option';
  /** A file, a pattern (`level-*`), a URL or a library. */
  name: string;
  /** The further places of a pattern or an inline script; the first few, if there are many. */
  alsoAt?: Place[];
  /** The bytes of CSS, before minifying, that would go if only it were gone. */
  size: number;
  /** How many selectors, keyframes rules, font faces and custom properties that is. */
  count: number;
  /** The largest of them. */
  examples: string[];
  /** What a user can do about it. */
  advice: string;
}

/** The place is that of the evidence, when it has one. */
export interface Reason extends Place {
  kind: ReasonKind;
  /** A sentence for people. */
  message: string;
  /** The name or pattern (`level-*`) that was needed. */
  subject?: string;
  /** Where in its file the word or pattern stands: in a `string`, a `key`, an `attribute`, `text`, `data` and so on. */
  source?: Source;
  /** Where the script's source map says that the evidence comes from. */
  original?: OriginalPlace;
}

export type ReasonKind =
  /** Kept: an element in a page matches. */
  | 'markup'
  /** Kept: it needs a name that a script spells. */
  | 'script'
  /** Kept: it needs a name that fits what a script or template concatenates. */
  | 'pattern'
  /** Kept: it needs a name that a known library adds. */
  | 'library'
  /** Kept: it needs a name from a template, a fragment, an attribute value or a `content` file. */
  | 'content'
  /** Kept: it needs something that was seen in the browser. */
  | 'rendered'
  /** Kept by `ignore` or `safelist`, or removed by `blocklist`. */
  | 'option'
  /** Kept by a comment in the sheet. */
  | 'comment'
  /** Kept: it is not understood, or its removal could change other rules. */
  | 'unsure'
  /** Kept: a keyframes rule, font face or custom property that something refers to. */
  | 'referenced'
  /** Removed: nothing can match it or refers to it. */
  | 'unused';

/** Where something stands in the file that a sheet or script was made from, such as a Sass partial. */
export interface OriginalPlace {
  file: string;
  line: number;
}

/** Where a file spells a word. */
export type Source =
  | 'string'
  | 'string-part'
  | 'key'
  | 'map-key'
  | 'regexp'
  | 'composed'
  | 'platform'
  | 'unparsed'
  | 'hidden'
  | 'template'
  | 'animation'
  | 'attribute'
  | 'id'
  | 'url'
  | 'query'
  | 'text'
  | 'data'
  | 'style'
  // Only renaming minds these.
  | 'attribute-selector'
  | 'comment'
  | 'hashed'
  | 'read-back'
  | 'unclear';

export interface Explanation {
  /** The decisions on that very selector or name, then on the selectors that contain it. */
  decisions: Decision[];
  /** With `selectors`: what becomes of the classes and ids in it. */
  names: NameDecision[];
  warnings: Warning[];
}

// ---- processhtml()

export interface BlockOptions {
  /** A block with targets runs only when they include this. Without it and without `strip`, every block runs. */
  environment?: string;
  /** Blocks that do not run lose their markers. */
  strip?: boolean;
  /** The variables of templates. */
  data?: object;
  /** Lodash's template settings. */
  templateSettings?: object | null;
  /** The word in both markers. Default: `build`. */
  commentMarker?: string;
  /** The folder that `include` and `inline` read from. Default: that of the file that holds the block. */
  includeBase?: string | null;
  /** Applies the blocks of included files too. */
  recursive?: boolean;
  /** Finally renders the whole page as a template. */
  process?: boolean;
  /** A file to which a `page:asset` line is appended for each link and script in a block. */
  list?: string;
  /** Modules, or their functions, that register further block types. */
  customBlockTypes?: (string | ((processor: BlockProcessor) => unknown))[];
  /** A `css` or `js` block also produces the file that it names. */
  bundle?: boolean;
}

/** What a custom block type's module receives, and `this` in its handlers. */
export interface BlockProcessor {
  options: BlockOptions;
  data: Record<string, unknown>;
  linefeed: string;
  registerBlockType(name: string, handler: BlockHandler): void;
  process(filePath: string): string;
  processContent(content: string, filePath: string): string;
  template(text: string, data?: object, settings?: object | null): string;
}

/** Returns `content`, the whole document, with `blockLine` replaced. `blockContent` is `blockLine` without its markers. */
export type BlockHandler = (
  this: BlockProcessor,
  content: string,
  block: BlockInfo,
  blockLine: string,
  blockContent: string,
  filePath: string,
) => string;

/** A block as a custom block type sees it. */
export interface BlockInfo {
  type: string;
  attr: string | undefined;
  targets: string[] | null;
  inline: boolean;
  scoped: boolean;
  /** The value in the opening marker. */
  asset: string | undefined;
  indent: string;
  /** The block's lines, markers included. */
  raw: string[];
}

export interface ProcesshtmlOptions extends BlockOptions, PlacementOptions {
  /** Gives each bundle a source map. */
  sourceMap?: boolean;
}

// ---- cssmin()

/** Settings as an object, or in clean-css's string form such as `'all:false;removeQuotes:true'`. */
export type LevelSettings = boolean | string | Record<string, unknown>;

/** How CSS is minified. The names and values are clean-css's. */
export interface CssminOptions {
  /** 0, 1 (the default) or 2, or the settings of levels 1 and 2. */
  level?: 0 | 1 | 2 | '0' | '1' | '2' | { 0?: LevelSettings; 1?: LevelSettings; 2?: LevelSettings };
  /** `'*'`, `'ie11'` down to `'ie7'`, or detailed flags. */
  compatibility?: string | Record<string, unknown>;
  /** `'beautify'`, `'keep-breaks'`, or detailed settings. */
  format?: false | string | Record<string, unknown>;
  /** clean-css 5 plugins. */
  plugins?: object[];
  /** How many `/*!` comments stay. Default: all. */
  specialComments?: number | string | boolean;
  /** The clean-css 3 spelling of `specialComments`. */
  keepSpecialComments?: number | string | boolean;
  /** Decimal places of lengths; -1, the default, leaves them. */
  roundingPrecision?: number | string | false;
  /** The clean-css 3 spelling of `format: 'keep-breaks'`. */
  keepBreaks?: boolean;
  /** The clean-css 3 spelling of `level: 2`. */
  advanced?: boolean;
  /** The clean-css 1 spelling of the level 1 setting. */
  removeEmpty?: boolean;
  mediaMerging?: boolean;
  restructuring?: boolean;
  semanticMerging?: boolean;
  shorthandCompacting?: boolean;
  mergeIntoShorthands?: boolean;
  aggressiveMerging?: false;
}

export interface InlineRequest {
  headers?: Record<string, string>;
  /** `user:password`. */
  auth?: string;
  rejectUnauthorized?: boolean;
}

/** Which `@import`s are replaced by their rules. */
export interface ImportOptions {
  /** `'local'` (the default), `'remote'`, `'all'`, `'none'`, hosts, URLs and paths. A leading `!` excludes. */
  inline?: boolean | string | string[];
  /** Milliseconds for each remote sheet. Default: 5000. */
  inlineTimeout?: number;
  inlineRequest?: InlineRequest;
  /** Fetches remote sheets in place of the built-in client. */
  fetch?: (url: string, request: InlineRequest, timeout: number, done: (error: unknown, css?: string) => void) => void;
  /** The clean-css 3 spellings of the options above. */
  processImport?: boolean;
  processImportFrom?: string | string[];
  inliner?: { request?: InlineRequest; timeout?: number };
}

export interface MinifyFileOptions extends CssminOptions, ImportOptions, PlacementOptions {
  /** `true` rebases URLs to the result's folder, `'root'` makes them start with `/`, `false` leaves them as written. */
  rebase?: boolean | 'root';
  /** A comment for the top of the result. */
  banner?: string | false;
  /** The folder that the result will be served from. */
  rebaseTo?: string;
  /** The clean-css 3 spellings of `rebaseTo`. `target` may also be the result's path. */
  target?: string;
  relativeTo?: string;
  /** Never writes `NAME.part1.css`: an import that is not inlined moves to the top, with a warning if that matters. */
  singleFile?: boolean;
  sourceMap?: boolean | 'file';
  /** Whether maps hold the text of their sources. */
  sourceMapInlineSources?: boolean;
}

export interface CssminJobOptions extends MinifyFileOptions {
  /** Joins all the files, in their order, into this one. */
  concat?: string;

  /** `true` gives each result a `sourceMap`; `'file'` also adds `NAME.map` and the comment that names it. */
  sourceMap?: boolean | 'file';
}

// ---- selectors()

export interface NameStyle {
  /** The characters to count through, in order. Default: `a` to `z`, then `0` to `9`. */
  dictionary?: string;
  prefix?: string;
  suffix?: string;
}

export interface SelectorsOptions {
  /** `false` changes nothing, and writes maps from each name to itself. */
  enable?: boolean;
  /** `'all'` also renames classes that no rule styles and ids that nothing refers to. */
  mode?: 'safe' | 'all';
  /** Also rename the ids that links point at, and the links. */
  anchors?: boolean;
  /** Tested on `.name` or `#name`; what matches stays. Default: `/^.js-/`. */
  filter?: RegExp | false;
  ignores?: Ignores;
  /** Only the names for which this holds are renamed. */
  minifyFilter?: NameFilter;
  /** Further attributes that hold a list of classes. */
  customAttributes?: string | string[];
  /** Scripts and sheets that cannot be read but use none of the site's names: parts of their URLs, or RegExps. */
  unrelated?: string | RegExp | (string | RegExp)[];
  /** The project's own files of names, whose values are rewritten. Paths or globs from the root. */
  nameFiles?: string | string[];
  dictionary?: string;
  prefix?: string;
  suffix?: string;
  genNameClass?: NameGenerator;
  genNameId?: NameGenerator;
  /** A JSON file that is read before and written after each build, and so keeps names stable. */
  mapFile?: string;
  /** A script that maps each name to its new one. */
  jsMapFile?: string;
  /** A script that maps each name to itself. */
  jsMapDevFile?: string;
  /** Selects the entries of `jsMapFile`. */
  jsMapFilter?: NameFilter;
  /** Default: by the file's extension, `.mjs` and `.cjs`, else `'global'`. */
  jsMapFormat?: 'global' | 'commonjs' | 'module';
  /** The global's name, in place of `CLASS_ID_MAP`. With `''`, the file exports a function that returns the map. */
  moduleName?: string;
}

/** Globs, or `true` for all. */
export interface Ignores {
  classes?: string | string[] | boolean;
  ids?: string | string[] | boolean;
}

/** `type` is `{ className: 1 }` or `{ id: 1 }`. */
export type NameFilter = (name: string, type: { className?: 1; id?: 1 }) => unknown;

/** `'terse'` counts `t0`, `t1`, …. `false` keeps every name of the type. */
export type NameGenerator = 'genName' | 'genNameEmoji' | 'genNameEmojiString' | 'terse' | false | NameFunction;

/** `index` counts the calls for one type from 0. A name that is invalid or taken is passed over, and the next is asked for. */
export type NameFunction = (index: number, original: string) => string;

export interface SelectorsJobOptions extends SelectorsOptions, PlacementOptions {
  /** The `map` of an earlier result, whose names are kept. */
  previous?: NameMap;
  /** The encoding of files that declare none. */
  encoding?: string;
  /** Gives each changed sheet and script a source map. */
  sourceMap?: boolean;
}

/** What was renamed to what. This is also the format of `mapFile`. */
export interface NameMap {
  version: 1;
  /** From the original name to the new one. */
  classes: Record<string, string>;
  ids: Record<string, string>;
  /** Names that earlier builds gave out, each with its original. They never go to another. */
  retired: { classes: Record<string, string>; ids: Record<string, string> };
}

/** Why a name is not renamed. docs/selectors.md explains each kind. */
export type PinKind =
  | 'attribute'
  | 'attribute-selector'
  | 'data'
  | 'fixed-file'
  | 'ignored'
  | 'letter-case'
  | 'library'
  | 'link'
  | 'read-back'
  | 'rendered'
  | 'script'
  | 'short'
  | 'template'
  | 'unapplied'
  | 'unclear'
  | 'unread'
  | 'unreferenced'
  | 'unstyled';

/** What became of one class or id. */
export interface NameDecision {
  type: 'class' | 'id';
  name: string;
  renamedTo?: string;
  /** How often the site mentions it. */
  uses: number;
  /** Why it keeps its name, and where the evidence stands. */
  pin?: { kind: OrOther<PinKind>; message: string; file?: string; line?: number };
}

export interface SelectorsResult extends MemoryResult {
  /** What became of each class and id, and why. */
  names: NameDecision[];
  map: NameMap;
}

// ---- critical(), and the other steps of delivery

export interface CriticalOptions {
  /** Selectors whose rules are inlined although the page does not seem to need them at first. */
  include?: Patterns;
  /** Selectors whose rules are not inlined, and globs of pages that stay as they are. */
  exclude?: Patterns;
}

export interface CriticalPage {
  page: string;
  /** The bytes of CSS that the first paint waits for, inline or linked. Remote sheets are not counted. */
  before: number;
  after: number;
  /** Why the page was left as it was. */
  reason?: string;
}

export interface CriticalResult extends MemoryResult {
  /** Each page whose first paint waited for a linked sheet. */
  pages: CriticalPage[];
}

export interface HashOptions {
  /** The manifest's path in the destination, or `false` for none. Default: `rev-manifest.json`. */
  manifest?: string | false;
  /** Globs of files that keep their names, such as those that other sites link. */
  keep?: string | string[];
}

/** A sheet or script that a page leads to, with its new name or the reason why it has none. */
export interface HashedFile {
  file: string;
  renamedTo?: string;
  reason?: string;
}

export interface MinifyJsOptions {
  /** Globs of scripts that stay as they are, such as those that read their own source. */
  exclude?: string | string[];
}

/** A script that was minified, with its size in bytes. */
export interface MinifiedScript {
  file: string;
  before: number;
  after: number;
}

export interface SubsetFontsOptions {
  /** Font families, and globs of font files, that stay as they are. */
  exclude?: string | string[];
}

export interface FontSubset {
  /** Left out for one that stands in a `data:` URL. */
  file?: string;
  bytes: number;
  icons: number;
}

export interface IconFont {
  family: string;
  /** The full font, or the sheet or page that has it in a `data:` URL. */
  file: string;
  bytes: number;
  /** Every page that shows an icon fetches the first, and only some the others. */
  subsets: FontSubset[];
  /** Why it has none. */
  reason?: string;
}

/** The fonts that `subsetFonts` is likely to shrink. */
export interface LargeIconFonts {
  files: string[];
  bytes: number;
}

/** In bytes. Sheets count with gzip, and fonts as they lie on disk. */
export interface VisitWeight {
  sheets: number;
  fonts: number;
}

/** The local sheets and fonts that a first visit to a page may download. */
export interface Visit {
  page: string;
  before: VisitWeight;
  after: VisitWeight;
}

export interface Delivery {
  /** With `subsetFonts`: each local icon font. */
  fonts?: IconFont[];
  /** Only where `subsetFonts` is not given. */
  largeIconFonts?: LargeIconFonts;
  /** With `critical`: each page whose first paint waited for a sheet. */
  critical?: CriticalPage[];
  /** With `minifyJs`. */
  scripts?: MinifiedScript[];
  /** With `hash`. */
  hashed?: HashedFile[];
}

// ---- build() and watch()

export interface FilterOptions {
  /** Globs of files and folders that are no part of the site. A leading `!` makes an exception. */
  exclude?: string | string[];
  /** Globs of files and folders to take in although they are left out by default. */
  include?: string | string[];
}

export interface LeftOut {
  /** A file or a whole folder, relative to the root. */
  file: string;
  /** `project` is a build file of the repository, and `output` a file that winnowcss wrote earlier. */
  reason: 'secret' | 'tool' | 'project' | 'output' | 'package' | 'excluded';
}

export interface Progress {
  step: string;
  done?: number;
  total?: number;
}

/** The purger's options may stand here or under `uncss`. */
export interface BuildOptions extends EngineOptions, ObserveOptions, FilterOptions {
  /** The site's folder. */
  root?: string;
  /** The folder to write to. */
  dest: string;
  /** Only these pages or URLs, instead of every page under `root`. */
  pages?: string | string[];
  /** Further folders that pages may reach into. */
  allow?: string | string[];
  uncss?: boolean | EngineOptions;
  cssmin?: boolean | CssminOptions;
  processhtml?: boolean | ProcesshtmlOptions;
  /** The target that build blocks run for. It wins over `processhtml.environment`. */
  env?: string;
  /** Off unless given. */
  selectors?: boolean | SelectorsOptions;
  /** Puts the CSS of each page's first paint into the page, and loads its sheets without blocking that paint. */
  critical?: boolean | CriticalOptions;
  /** Names sheets and scripts after their final contents. */
  hash?: boolean | HashOptions;
  /** Minifies the scripts that browsers run. */
  minifyJs?: boolean | MinifyJsOptions;
  /** Serves the icons that the site uses from small fonts, and any other from the full font. */
  subsetFonts?: boolean | SubsetFontsOptions;
  /** Joins the sheets that pages link into a file of this name. */
  concat?: string;
  /** Writes a `.map` beside each changed sheet and script. */
  sourceMap?: boolean;
  /** `false`, or the folder for the disk cache. */
  cache?: boolean | string;
  /** Plays the result against the original in a browser. An object holds options for `verify`. */
  verify?: boolean | Partial<VerifyOptions>;
  /** A file for the report: HTML, or JSON by extension. */
  report?: string;
  /** Works out what each script, pattern and unread file alone keeps. Default: only for a `report`. */
  keepers?: boolean;
  /** A warning that may cost a rule or a file fails the build, before anything is written. */
  strict?: Strict;
  onProgress?: (progress: Progress) => void;
}

/** A sheet's size in bytes after one step. */
export interface StepSize {
  step: 'original' | 'uncss' | 'selectors' | 'cssmin' | 'subsetFonts';
  raw: number;
  gzip: number;
}

export interface SheetSizes {
  file: string;
  /** In the order in which they ran. */
  steps: StepSize[];
}

/** Where a site's markup comes from, besides its pages. */
export interface MarkupSources {
  /** The programs that add markup of their own, each with a file that shows it. */
  hosts: { name: string; file: string }[];
  /** The files that were not parsed, and in which every word counts as a name. */
  readAsWords: string[];
}

export interface BuildResult extends Delivery {
  /** How many pages, fragments and templates were read. */
  pages: number;
  /** Each sheet that a page loads, with its size after each step. */
  sheets: SheetSizes[];
  /** One for each page that stands alone. */
  visits: Visit[];
  /** The files in the destination that this build wrote or removed. */
  written: string[];
  removed: string[];
  /** What the source holds and the result does not. */
  leftOut: LeftOut[];
  /** With `uncss`: the hosts that add markup, and the files that were read as words. */
  sources?: MarkupSources;
  warnings: Warning[];
  /** What became of each selector, and why. */
  readonly decisions: Decision[];
  /** With `keepers` or `report`: what each script, pattern and unread file alone keeps. */
  keepers?: Keeper[];
  /** What became of each class and id, with `selectors`. */
  names: NameDecision[];
  verification?: VerifyResult;
}

export interface Watcher {
  /** Stops watching, and resolves once a running build has ended. */
  close(): Promise<void>;
}

// ---- What the plugins take besides, for the sake of the tools that they replace

/** In the plugins: the path of a report, or as in older plugins how the log shows sizes, where `false` is not at all. */
export type ReportOption = boolean | string;

export interface RunnerOptions extends Omit<MinifyFileOptions, 'aggressiveMerging'> {
  /** The folder that `/` means. URLs are rewritten to start there, unless `rebaseTo` or `target` is given. */
  root?: string;
  /** The clean-css 2 spellings of `advanced: false`, `rebase: false` and `compatibility`. */
  noAdvanced?: boolean;
  noRebase?: boolean;
  selectorsMergeMode?: string;
  /** clean-css no longer merges aggressively. */
  aggressiveMerging?: boolean;
  noAggressiveMerging?: boolean;
}

/** What a task runner's `critical` takes. Any other option only gets a warning. */
export interface CriticalRunnerOptions extends PlacementOptions, CriticalOptions {
  /** The `critical` package's name for `htmlroot`. */
  base?: string;
  /** The CSS is always inlined. */
  inline?: boolean | object;
}
