import type { Place } from '../base/errors.js';
import type { PageContext } from '../graph/linked-tags.js';
import { hasServerSyntax } from '../html/templates.js';
import { kindOf } from '../site/kinds.js';
import type { Site } from '../site/site.js';

/** What holds for everything that ends up in one page. */
export interface PageState extends PageContext {
  linefeed: string;
  isTemplate: boolean;
}

export const isTemplatePage = (page: string, text: string): boolean =>
  kindOf(page) === 'template' || hasServerSyntax(text);

/** Looks for ASCII text in a page without decoding it. */
export function mentions(site: Site, page: string, text: string): boolean {
  const bytes = site.bytes(page);
  // By the first byte of its byte order mark.
  const isUtf16 = bytes[0]! >= 0xfe;
  return (isUtf16 ? site.text(page) : bytes).includes(text);
}

/** A place that is worked out only when a message needs it. */
export type LazyPlace = () => Place;
