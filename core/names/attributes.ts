// The attributes whose values are names.
import { Usage, CLASS_OR_ID, WILDCARD } from './mentions.js';
import { frozen, reportList, reportName, reportWords, NameRole, shifted, type Reporter } from './findings.js';

/** A `link` takes a visitor somewhere, while a `url` fetches a part, as in `<use href="#icon">`. */
export type AttributeKind = 'classes' | 'id' | 'id-reference' | 'id-list' | 'selector' | 'link' | 'url';

/** The user's further attributes that hold classes. */
export type AttributeKinds = readonly string[];

const kinds = (kind: AttributeKind, names: string) => names.split(/\s+/).map((name) => [name, kind] as const);

const KINDS = new Map([
  ...kinds('classes', 'class'),
  ...kinds('id', 'id'),
  ...kinds('id-reference', 'form list popovertarget commandfor interestfor contextmenu aria-activedescendant'),
  ...kinds(
    'id-list',
    `for headers itemref aria-actions aria-controls aria-describedby aria-details aria-errormessage aria-flowto
     aria-labelledby aria-owns`,
  ),
  ...kinds('selector', 'data-target data-bs-target data-parent data-bs-parent'),
  ...kinds('link', 'href xlink:href action formaction cite longdesc data'),
  ...kinds('url', 'src'),
]);

export const kindOfAttribute = (name: string, custom: AttributeKinds): AttributeKind | undefined =>
  custom.includes(name) ? 'classes' : KINDS.get(name);

/** Reads an attribute's value. `role` is given where the value is only compared with, as in `[for="x"]`. */
export function readReference(
  kind: Exclude<AttributeKind, 'selector'>,
  value: string,
  report: Reporter,
  role?: number,
): void {
  if (kind === 'classes') reportList('class', value, role ?? NameRole.applied, report);
  else if (kind === 'link' || kind === 'url')
    readUrl(value, role ?? (kind === 'url' ? NameRole.referenced : NameRole.linked), report);
  else if (kind === 'id-list') reportList('id', value, role ?? NameRole.referenced, report);
  else {
    // An id with a space in it looks like a list to `for`.
    if (/\s/.test(value)) reportWords(value, report, 'unclear', Usage.id);
    const given = role ?? (kind === 'id' ? NameRole.applied : NameRole.referenced);
    const whole = { start: 0, end: value.length };
    reportName('id', value, given, whole, /\s/.test(value) ? frozen(report, 'unclear') : report);
  }
}

/** Reports the id that a URL's fragment names, and the words that a script may take from it. */
export function readUrl(url: string, role: number, report: Reporter): void {
  const start = url.indexOf('#') + 1;
  if (!start || /^\s*data:/i.test(url)) return;
  const fragment = url.slice(start).trimEnd();
  const address = url.slice(0, start - 1).trim();
  const inFragment = shifted(report, start);
  if (fragment.includes('%')) reportWords(withoutPercents(fragment), inFragment, 'unclear', Usage.id, 'name');
  // Routers and filters take their own meaning from a fragment.
  const isName = /^[\w-]*$/.test(fragment);
  reportWords(fragment, inFragment, 'url', isName ? (role & NameRole.linked ? Usage.class : 0) : CLASS_OR_ID);
  if (role & NameRole.linked) reportWords(fragment, inFragment, 'url', CLASS_OR_ID, 'parts');
  const to = address.includes(WILDCARD) || fragment.includes('%') ? frozen(inFragment, 'unclear') : inFragment;
  reportName('id', fragment, role, { start: 0, end: fragment.length }, (finding) =>
    to(finding.is === 'occurrence' && address ? { ...finding, url: address } : finding),
  );
}

export const withoutPercents = (text: string): string =>
  text.includes('%') ? Buffer.from(unescape(Buffer.from(text).toString('latin1')), 'latin1').toString() : text;
