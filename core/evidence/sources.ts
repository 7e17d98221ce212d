// The table of evidence: what a word means to each task, by the place in a file where it stands. For `'open'` in a
// script, the row `string` says that the purger keeps `.open` ("named in a script"), and that the renamer pins `open`
// unless it can rewrite that string.
import type { Source } from '../names/mentions.js';
import type { PinKind } from '../types.js';

/** What can alter a page: nothing, only a server or a framework's templates, or a script. */
export type PageActivity = 'static' | 'templated' | 'scripted';

export interface SourceRow {
  /** Set if the word may become a name in a page. `how` completes "… is ". */
  keeps?: { kind: 'script' | 'content'; how: string };
  /** The least active page on which the word keeps a rule. Default: one with a script. */
  keepsFrom?: Exclude<PageActivity, 'scripted'>;
  /** Set if the word stops a name from being renamed. */
  pins?: { kind: PinKind; message: string };
  /** In markup, the word pins only if the site has a script that could read it. */
  pinNeedsScript?: true;
  /** The word is not taken for the name of a plugin, or for an attribute value that starts a library's component. */
  startsNoLibrary?: true;
  /**
   * Which words may fill a wildcard that does not take just any word: all of them, the whole values, the whole values
   * for a wildcard of the scope `near`, or those only if they stand in the pattern's own file or in the page.
   */
  fills?: 'all' | 'values' | 'near-values' | 'near-values-of-file';
  /** A word's line is that on which its string, value or text starts, so the word itself may stand further down. */
  spansLines?: true;
}

export const SOURCES: Record<Source, SourceRow> = {
  string: {
    keeps: { kind: 'script', how: 'named in a script' },
    pins: { kind: 'script', message: 'a script has it in a string whose use is not certain' },
    fills: 'near-values-of-file',
    spansLines: true,
  },
  // The renamer pins the parts of only those strings that it cannot rewrite; see script/literals.ts.
  'string-part': {
    keeps: { kind: 'script', how: 'a part of a word in a script, which may cut it out' },
    startsNoLibrary: true,
    spansLines: true,
  },
  key: {
    keeps: { kind: 'script', how: 'a key or an assigned property in a script' },
    pins: { kind: 'script', message: 'a script has it as a key or an assigned property' },
  },
  'map-key': {
    keeps: { kind: 'script', how: 'looked up in the map of names' },
  },
  regexp: {
    keeps: { kind: 'script', how: 'in a regular expression of a script' },
    pins: { kind: 'script', message: 'a script has it in a regular expression' },
  },
  composed: {
    keeps: { kind: 'script', how: 'put together by a script' },
    pins: { kind: 'script', message: 'a script may put it together' },
  },
  platform: {
    keeps: { kind: 'script', how: 'made by a function that a script calls' },
  },
  unparsed: {
    keeps: { kind: 'script', how: 'a word in code that is not parsed' },
    pins: { kind: 'script', message: 'it is a word in code that is not parsed' },
    fills: 'all',
  },
  hidden: {
    keeps: { kind: 'content', how: 'in a template, a fragment or hidden markup' },
    keepsFrom: 'templated',
    spansLines: true,
  },
  template: {
    keeps: { kind: 'content', how: 'in template code or a binding' },
    keepsFrom: 'templated',
    pins: { kind: 'template', message: 'template code may write it' },
    fills: 'all',
    spansLines: true,
  },
  animation: {
    keeps: { kind: 'content', how: 'set by an SVG animation' },
    keepsFrom: 'static',
    pins: { kind: 'unclear', message: 'an SVG animation has it' },
  },
  attribute: {
    keeps: { kind: 'content', how: 'in an attribute that a script can read' },
    keepsFrom: 'templated',
    pins: { kind: 'attribute', message: 'an attribute holds it, and a script may use that' },
    pinNeedsScript: true,
    fills: 'values',
    spansLines: true,
  },
  id: {
    keeps: { kind: 'content', how: 'an id, or a part of one, that a script can read' },
    pins: { kind: 'attribute', message: 'a script may make it from an id' },
    pinNeedsScript: true,
    startsNoLibrary: true,
    fills: 'near-values',
  },
  url: {
    keeps: { kind: 'content', how: 'a part of a URL that a script can read' },
    pins: { kind: 'attribute', message: 'a URL holds it, and a script may use that' },
    pinNeedsScript: true,
    startsNoLibrary: true,
  },
  // The words of a link's query count only in the page that receives them; see cross-page-words.ts.
  query: {},
  text: {
    keeps: { kind: 'content', how: 'in text that a script can read' },
    pins: { kind: 'script', message: "it is in the page's text, which a script may make names from" },
    pinNeedsScript: true,
    startsNoLibrary: true,
    spansLines: true,
  },
  data: {
    keeps: { kind: 'content', how: 'in data that a script can read' },
    keepsFrom: 'templated',
    pins: { kind: 'data', message: 'it is in data that a script may use' },
    fills: 'all',
    spansLines: true,
  },
  style: {
    keeps: { kind: 'content', how: 'named in a style attribute' },
    keepsFrom: 'templated',
    spansLines: true,
  },
  'attribute-selector': {
    pins: { kind: 'attribute-selector', message: 'an attribute selector may match it' },
  },
  comment: {
    pins: { kind: 'ignored', message: 'a comment in the sheet protects its rule' },
  },
  hashed: {
    pins: { kind: 'fixed-file', message: 'it is in inline code that a Content-Security-Policy allows by its hash' },
  },
  'read-back': {
    pins: { kind: 'read-back', message: 'a sheet shows the names of elements here' },
  },
  unclear: {
    pins: { kind: 'unclear', message: 'it stands where it cannot be rewritten safely' },
  },
};

/** How the words of a source keep rules on a page of this activity, if they do. */
export function keepsOn(activity: PageActivity, source: Source): SourceRow['keeps'] {
  const { keeps, keepsFrom } = SOURCES[source];
  return activity === 'scripted' || keepsFrom === 'static' || keepsFrom === activity ? keeps : undefined;
}
