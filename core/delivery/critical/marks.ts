// The attributes by which a page shows what the first-paint step has done to it. Later steps and later runs read them.
import { attributeOf, type StartTag } from '../../html/scan.js';

/** On each element that was added. */
export const ADDED = 'data-critical';
/** On a link that is switched off. It holds the link's own `media`. */
export const OWN_MEDIA = 'data-critical-media';

const SWITCHED_OFF_LINK = new RegExp(String.raw`<link\s[^<>]*${OWN_MEDIA}`, 'i');

/** People mark hand-made critical CSS with `ADDED` too, so that alone says nothing. */
export const hasFirstPaintCss = (html: string): boolean => SWITCHED_OFF_LINK.test(html);

export const isAdded = (tag: StartTag): boolean => attributeOf(tag, ADDED) !== undefined;
