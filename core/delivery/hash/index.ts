// Names sheets and scripts after their contents.
//
// A hash must cover the names that a file refers to. If `site.css` imports `base.css`, then `base.css` becomes
// `base-1a2b3c4d5e.css` first, the import is rewritten, and only then is `site.css` hashed.
import { createHash } from 'node:crypto';
import path from 'node:path';
import { applyEdits, type Edit } from '../../base/edits.js';
import { messageOf, UsageError, WinnowError } from '../../base/errors.js';
import { globTest } from '../../base/globs.js';
import { isRecord, toList } from '../../base/options.js';
import { isInside } from '../../base/urls.js';
import { loadSourceMap, settleSourceMaps } from '../../css/map-comments.js';
import { UTF8 } from '../../site/encoding.js';
import { isMarkup } from '../../site/kinds.js';
import type { Site } from '../../site/site.js';
import { COMPRESSED_ENDINGS } from '../compressed.js';
import { hashInName } from '../hashed-names.js';
import type { HashedFile, HashOptions } from '../../types.js';
import { ASSET } from './mentions.js';
import { RenamePlan } from './plan.js';

const HASH_LENGTH = 10;

/** As gulp-rev hashes. */
function hashOf(parts: (string | Buffer)[]): string {
  const hash = createHash('md5');
  for (const part of parts) hash.update(part);
  return hash.digest('hex').slice(0, HASH_LENGTH);
}

/** Replaces the hash that a name has, or adds one. The name may be written as in a URL, with escapes. */
function withHash(name: string, hash: string): string {
  const old = hashInName(name);
  return old ? name.slice(0, old.start) + hash + name.slice(old.end) : name.replace(/(?=\.\w+$)/, `-${hash}`);
}

/** Works out each file's hash after those of the files that it refers to. */
class Hasher {
  readonly hashes = new Map<string, string>();

  constructor(
    readonly plan: RenamePlan,
    readonly renamed: ReadonlySet<string>,
  ) {}

  hashAll(): void {
    const { site } = this.plan;
    const reach = new Map([...this.renamed].map((file) => [file, this.#reachedFrom(file)]));
    // A file reaches more than any that it refers to, unless they refer to each other.
    for (const file of [...this.renamed].sort((a, b) => reach.get(a)!.size - reach.get(b)!.size)) {
      if (this.hashes.has(file)) continue;
      const unhashed = [...reach.get(file)!].filter((other) => !this.hashes.has(other)).sort();
      if (unhashed.length > 1 || this.#refersTo(file).includes(file)) {
        this.#hashCycle(unhashed);
      } else {
        this.rewrite(file);
        this.hashes.set(file, hashOf([site.bytes(file)]));
      }
    }
  }

  /** Files in a cycle cannot hold each other's final hash, so each is named after the texts of all of them. */
  #hashCycle(files: string[]): void {
    const texts = files.map((file) => this.#textOf(file));
    for (const file of files) this.hashes.set(file, hashOf([this.plan.site.name(file), ...texts]));
    for (const file of files) this.rewrite(file);
  }

  /** Puts the hashes that are known so far into the paths that a file holds. */
  rewrite(holder: string): void {
    const { site } = this.plan;
    const edits = this.#editsOf(holder);
    if (!edits.length) return;
    const isCode = /^(sheet|script)$/.test(site.kind(holder));
    if (isCode) loadSourceMap(site, holder);
    site.edit(holder, edits);
    if (isCode) settleSourceMaps(site, { writeMaps: false, files: [holder] });
  }

  #editsOf(holder: string): Edit[] {
    const references = (this.plan.references.get(holder) ?? []).filter(({ file }) => this.hashes.has(file));
    const text = references.length ? this.plan.site.text(holder) : '';
    return references.map(({ start, end, file }) => ({
      start,
      end,
      text: withHash(text.slice(start, end), this.hashes.get(file)!),
    }));
  }

  #textOf(file: string): string {
    return applyEdits(this.plan.site.text(file), this.#editsOf(file));
  }

  #refersTo(holder: string): string[] {
    return (this.plan.references.get(holder) ?? []).map(({ file }) => file).filter((file) => this.renamed.has(file));
  }

  #reachedFrom(file: string): Set<string> {
    const reached = new Set([file]);
    for (const each of reached) for (const other of this.#refersTo(each)) reached.add(other);
    return reached;
  }
}

/** Renames what can be renamed, rewrites all that refers to it, and writes the manifest. */
export function hashNames(site: Site, options: HashOptions = {}): HashedFile[] {
  const manifest =
    options.manifest === false ? undefined : path.resolve(site.root, options.manifest ?? 'rev-manifest.json');
  if (manifest && !isInside(site.root, manifest))
    throw new UsageError('hash: option "manifest" must be a path within the destination');
  const plan = new RenamePlan(site, manifest);
  const isKept = globTest(toList(options.keep));
  const reasonFor = (file: string) =>
    isKept(site.name(file)) ? 'the option "keep" names it' : (site.whyFixed(file) ?? plan.kept.get(file));
  const assets = [...plan.reached].filter((file) => !isMarkup(file)).sort();
  const hasher = new Hasher(plan, new Set(assets.filter((file) => !reasonFor(file))));
  hasher.hashAll();
  for (const holder of plan.references.keys()) if (!hasher.renamed.has(holder)) hasher.rewrite(holder);

  const hashed = assets.map((file): HashedFile => {
    const hash = hasher.hashes.get(file);
    if (!hash) return { file: site.name(file), reason: reasonFor(file) };
    const to = path.join(path.dirname(file), withHash(path.basename(file), hash));
    if (to !== file) move(site, file, to, plan.alsoOld.has(file));
    return { file: site.name(file), renamedTo: site.name(to) };
  });
  if (manifest) writeManifest(site, manifest, hashed);
  return hashed;
}

function move(site: Site, file: string, to: string, keepsOld: boolean): void {
  for (const ending of ['', ...COMPRESSED_ENDINGS].filter((each) => site.files.has(file + each))) {
    site.copy(file + ending, to + ending);
    if (!keepsOld) site.remove(file + ending);
  }
  // A file that is unchanged still names its map, which stays where it is.
  const map = `${file}.map`;
  if (site.changed.has(to) || !site.files.has(map)) return;
  const field = /(?<="file"\s*:\s*")[^"]*/.exec(site.text(map));
  if (field?.[0] !== path.basename(file)) return;
  const text = JSON.stringify(path.basename(to)).slice(1, -1);
  site.edit(map, [{ start: field.index, end: field.index + field[0].length, text }]);
}

/** A file that keeps its name maps to itself, so that no look-up misses. The site's own manifest is carried on. */
function writeManifest(site: Site, manifest: string, hashed: HashedFile[]): void {
  const names = new Map(hashed.map(({ file, renamedTo = file }) => [file, renamedTo]));
  const others = [...site.files].filter((file) => ASSET.test(file)).map((file) => site.name(file));
  const given = new Set(names.values());
  const entries = new Map([
    ...others.filter((name) => !given.has(name)).map((name) => [name, name] as const),
    ...names,
  ]);
  const earlier = Object.entries(earlierManifest(site, manifest));
  // A hashed name that stays needs no entry beside the one that leads to it.
  for (const [, to] of earlier) if (entries.get(to) === to) entries.delete(to);
  for (const [name, to] of earlier) entries.set(name, names.get(to) ?? to);
  const sorted = [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
  site.write(manifest, `${JSON.stringify(Object.fromEntries(sorted), undefined, 2)}\n`, { encoding: UTF8 });
}

function earlierManifest(site: Site, manifest: string): Record<string, string> {
  if (!site.files.has(manifest)) return {};
  try {
    const parsed: unknown = JSON.parse(site.text(manifest));
    if (isRecord(parsed) && Object.values(parsed).every((name) => typeof name === 'string'))
      return parsed as Record<string, string>;
    throw new Error('it is no object from names to names');
  } catch (error) {
    const reason = `the manifest cannot be carried on (${messageOf(error)}); name another file in hash.manifest`;
    throw new WinnowError(reason, { file: site.name(manifest) });
  }
}
