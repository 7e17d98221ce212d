import { formatPlace, type Place } from '../base/errors.js';
import type { Source } from '../names/mentions.js';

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

/** As in `site.css:40, from scss/_cards.scss:3`. */
export const formatWithOriginal = (place: Place & { original?: OriginalPlace }): string =>
  formatPlace(place) + (place.original ? `, from ${formatPlace(place.original)}` : '');
