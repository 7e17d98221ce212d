// The files and inline code that have changed, indexed by the digests of their old bytes.
import { createHash } from 'node:crypto';
import path from 'node:path';
import { groupBy, lazily, memoised } from '../../base/collections.js';
import { walkMarkup } from '../../html/assets.js';
import { decode } from '../../site/encoding.js';
import type { Contents } from '../../site/contents.js';
import { isMarkup, isMedia, kindOf } from '../../site/kinds.js';
import type { Site } from '../../site/site.js';
import { hasFirstPaintCss, isAdded } from '../critical/marks.js';
import { SHORTEST_PREFIX, type Algorithm, type WrittenDigest } from './written.js';

/** A file, or inline code of the page `file`. `after` is unknown for code that cannot be told from other code. */
export interface ContentChange {
  file: string;
  before: Buffer;
  after: Buffer | undefined;
  isInline?: boolean;
}

export const hexOf = (algorithm: Algorithm, bytes: Buffer): string => createHash(algorithm).update(bytes).digest('hex');

/** The styles, scripts and attributes that a policy may allow by their digest, as a browser hashes them, by tag or attribute name. */
function inlineCode(html: string): Map<string, string[]> {
  const pieces: { name: string; value: string }[] = [];
  // What the first-paint step has added replaces none of the page's own code, so it is listed apart.
  const hasAdded = hasFirstPaintCss(html);
  walkMarkup(html, (tag, { condition }) => {
    // Internet Explorer, which alone reads hidden markup, checks no digests.
    if (tag.type !== 'start' || condition?.isHidden) return;
    const content = tag.content ? html.slice(tag.content.start, tag.content.end) : '';
    // A style that purging has emptied still needs its digest.
    if (tag.name === 'style' || (tag.name === 'script' && content))
      pieces.push({ name: `<${tag.name}${hasAdded && isAdded(tag) ? ' added' : ''}>`, value: content });
    pieces.push(...tag.attributes.filter(({ name, value }) => value && (name === 'style' || name.startsWith('on'))));
  });
  const byPlace = groupBy(pieces, ({ name }) => name);
  return new Map([...byPlace].map(([name, list]) => [name, list.map(({ value }) => value.replace(/\r\n?/g, '\n'))]));
}

/** Pairs old code with new by its order in the page. Code that is gone needs no digest. */
function pairInlineCode(file: string, oldHtml: string, newHtml: string): ContentChange[] {
  const now = inlineCode(newHtml);
  return [...inlineCode(oldHtml)].flatMap(([place, old]) => {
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

/**
 * How the inline code of a changed page has changed. Build blocks add and remove code, and the later steps edit it. If
 * both have happened, the order no longer tells, so the code is followed through `assembled`, the page between the two.
 */
export function inlineChanges(
  site: Site,
  { file, before }: ContentChange,
  assembled: Contents | undefined,
): ContentChange[] {
  const [oldHtml, newHtml] = [decode(before, site.encoding(file)), site.text(file)];
  const direct = pairInlineCode(file, oldHtml, newHtml);
  if (!assembled || direct.every(({ after }) => after)) return direct;
  const assembledHtml = decode(assembled.bytes, site.encoding(file));
  const edits = pairInlineCode(file, assembledHtml, newHtml);
  const followed = pairInlineCode(file, oldHtml, assembledHtml).map((change) => {
    const edit = edits.find((each) => change.after?.equals(each.before));
    return edit ? { ...change, after: edit.after } : change;
  });
  return [...followed, ...edits];
}

/** The changes whose old bytes have a digest. */
export interface DigestMatch {
  algorithm: Algorithm;
  changes: ContentChange[];
}

function finderOf(changes: () => ContentChange[]): (written: WrittenDigest) => DigestMatch | undefined {
  const indexFor = memoised((algorithm: Algorithm) =>
    groupBy(
      changes().map((change) => ({ change, hex: hexOf(algorithm, change.before) })),
      ({ hex }) => hex.slice(0, SHORTEST_PREFIX),
    ),
  );
  return (written) => {
    for (const algorithm of written.algorithms) {
      const near = indexFor(algorithm).get(written.hex.slice(0, SHORTEST_PREFIX)) ?? [];
      const found = near.filter(({ hex }) => hex.startsWith(written.hex));
      if (found.length) return { algorithm, changes: found.map(({ change }) => change) };
    }
    return undefined;
  };
}

export class ChangeIndex {
  readonly ofFile = finderOf(() => this.files);
  readonly ofInlineCode = finderOf(
    lazily(() => this.files.filter(({ file }) => isMarkup(file)).flatMap(this.inlineChangesOf)),
  );

  constructor(
    readonly site: Site,
    readonly files: ContentChange[],
    readonly inlineChangesOf: (page: ContentChange) => ContentChange[],
  ) {}

  /** The files that still have the bytes which a changed one had. */
  readonly unchangedCopiesOf = memoised(({ file, before }: ContentChange): ContentChange[] => {
    const { site } = this;
    const changed = new Set(this.files.map((change) => change.file));
    const isCopy = (other: string) =>
      path.extname(other) === path.extname(file) &&
      !changed.has(other) &&
      (site.isHeld(other) || site.reader.sizeOf(other) === before.length) &&
      site.bytes(other).equals(before);
    return [...site.files].filter(isCopy).map((other) => ({ file: other, before, after: before }));
  });
}

/** Stands for any change of the file: the new bytes differ from those of every other. */
function possibleChange(site: Site, file: string): ContentChange[] {
  const before = site.isHeld(file) ? site.originalBytes(file) : site.finalBytes(file);
  return before ? [{ file, before, after: Buffer.from(file) }] : [];
}

/** As if every file that a task can edit, and all inline code, had changed. */
export function anyChange(site: Site): ChangeIndex {
  const editable = [...site.files].filter((file) => !isMedia(file) && !site.isOversized(file));
  const ofAllCode = ({ file, before }: ContentChange): ContentChange[] =>
    [...inlineCode(decode(before, site.encoding(file))).values()]
      .flat()
      .map((code) => ({ file, before: Buffer.from(code), after: undefined, isInline: true }));
  return new ChangeIndex(
    site,
    editable.flatMap((file) => possibleChange(site, file)),
    ofAllCode,
  );
}

/**
 * The changes after which one digest may have two successors. Equal files may come to differ at any step, so this takes
 * it that they have. Equal inline code comes to differ only by purging, so for pages it has their changes so far.
 */
export function divergingChanges(site: Site, assembled: ReadonlyMap<string, Contents>): ChangeIndex {
  const sizeOf = (file: string) => (site.isHeld(file) ? site.originalBytes(file)?.length : site.reader.sizeOf(file));
  const editable = [...site.files].filter((file) => kindOf(file) !== 'other' && kindOf(file) !== 'svg');
  const mayBeEqual = [...groupBy(editable, sizeOf).values()].filter((group) => group.length > 1).flat();
  const files = new Set([...mayBeEqual, ...[...site.changed].filter(isMarkup)]);
  return new ChangeIndex(
    site,
    [...files].flatMap((file) => possibleChange(site, file)),
    (page) => (site.changed.has(page.file) ? inlineChanges(site, page, assembled.get(page.file)) : []),
  );
}
