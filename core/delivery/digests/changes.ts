// What has changed in a site, found by the digest that it had.
import { createHash } from 'node:crypto';
import path from 'node:path';
import { groupBy, lazily, memoised } from '../../base/collections.js';
import { scanHtml } from '../../html/scan.js';
import { decode } from '../../site/encoding.js';
import { isMarkup } from '../../site/kinds.js';
import type { Site } from '../../site/site.js';
import { SHORTEST, type Algorithm, type Token } from './tokens.js';

/** A file, or inline code of the page `file`. `after` is unknown for code that cannot be told from other code. */
export interface Change {
  file: string;
  before: Buffer;
  after: Buffer | undefined;
  isInline?: boolean;
}

export const hexOf = (algorithm: Algorithm, bytes: Buffer): string => createHash(algorithm).update(bytes).digest('hex');

/** The styles, scripts and attributes that a policy may allow by their digest, as a browser hashes them. */
function inlineCode(html: string): Map<string, string[]> {
  const pieces = scanHtml(html).flatMap((tag) => {
    if (tag.type !== 'start') return [];
    const own = tag.name === 'style' || tag.name === 'script' ? html.slice(tag.content!.start, tag.content!.end) : '';
    const attributes = tag.attributes.filter(({ name }) => name === 'style' || name.startsWith('on'));
    return [{ name: `<${tag.name}>`, value: own }, ...attributes].filter(
      ({ name, value }) => value || name === '<style>',
    );
  });
  const byPlace = groupBy(pieces, ({ name }) => name);
  return new Map([...byPlace].map(([name, list]) => [name, list.map(({ value }) => value.replace(/\r\n?/g, '\n'))]));
}

/** Pairs old code with new by its order in the page. Code that is gone needs no digest. */
function inlineChanges(site: Site, { file, before }: Change): Change[] {
  const now = inlineCode(site.text(file));
  return [...inlineCode(decode(before, site.encoding(file)))].flatMap(([place, old]) => {
    const fresh = now.get(place) ?? [];
    const [from, to] =
      old.length === fresh.length
        ? [old, fresh]
        : [old.filter((code) => !fresh.includes(code)), fresh.filter((code) => !old.includes(code))];
    return (to.length ? from : []).flatMap((code, at) => {
      const after = from.length === to.length ? Buffer.from(to[at]!) : undefined;
      return after && code === to[at] ? [] : [{ file, before: Buffer.from(code), after, isInline: true }];
    });
  });
}

function finderOf(changes: () => Change[]): (token: Token) => { algorithm: Algorithm; changes: Change[] } | undefined {
  const indexFor = memoised((algorithm: Algorithm) =>
    groupBy(
      changes().map((change) => ({ change, hex: hexOf(algorithm, change.before) })),
      ({ hex }) => hex.slice(0, SHORTEST),
    ),
  );
  return (token) => {
    for (const algorithm of token.algorithms) {
      const near = indexFor(algorithm).get(token.hex.slice(0, SHORTEST)) ?? [];
      const found = near.filter(({ hex }) => hex.startsWith(token.hex));
      if (found.length) return { algorithm, changes: found.map(({ change }) => change) };
    }
    return undefined;
  };
}

export class Changes {
  readonly ofFile = finderOf(() => this.files);
  readonly ofInlineCode = finderOf(
    lazily(() => this.files.filter(({ file }) => isMarkup(file)).flatMap((change) => inlineChanges(this.site, change))),
  );

  constructor(
    readonly site: Site,
    readonly files: Change[],
  ) {}

  /** The files that still have the bytes which a changed one had. */
  readonly twinsOf = memoised(({ file, before }: Change): Change[] => {
    const { site } = this;
    const isTwin = (other: string) =>
      path.extname(other) === path.extname(file) &&
      (site.isHeld(other) || site.reader.sizeOf(other) === before.length) &&
      site.bytes(other).equals(before);
    return [...site.files].filter(isTwin).map((other) => ({ file: other, before, after: before }));
  });
}
