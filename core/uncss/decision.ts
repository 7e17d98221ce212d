import type { Place } from '../base/errors.js';
import type { OriginalPlace, Reason } from '../match/reason.js';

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
