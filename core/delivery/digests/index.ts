// Keeps true the digests that a site holds of its own files and inline code.
//
// No format is parsed. Any string that equals the digest of something's old bytes must be a digest of it. So if `sw.js`
// lists `{ url: 'site.css', revision: '<MD5 of the old sheet>' }`, that string becomes the MD5 of the purged sheet.
// The same rule serves a Content-Security-Policy, a list of checksums and `site.css?v=3f9a1c2e`.
import path from 'node:path';
import { lazily } from '../../base/collections.js';
import type { Edit } from '../../base/edits.js';
import { WinnowError } from '../../base/errors.js';
import { isInside } from '../../base/urls.js';
import type { Contents } from '../../site/contents.js';
import { headerFiles } from '../../site/header-files.js';
import { isForTools, isMarkup, isMedia, kindOf } from '../../site/kinds.js';
import { findPaths } from '../../site/references.js';
import { mayListFiles } from '../../site/search.js';
import type { Site } from '../../site/site.js';
import {
  anyChange,
  ChangeIndex,
  divergingChanges,
  hexOf,
  inlineChanges,
  type ContentChange,
  type DigestMatch,
} from './changes.js';
import { COMPRESSED_ENDINGS } from '../compressed.js';
import { DigestScanner } from './scanner.js';
import { spellLike, digestsIn, type WrittenDigest } from './written.js';

/** A file that is signed in clear text says so within this many bytes. */
const SIGNATURE_START = 40;
const SIGNATURES = ['.sig', '.asc', '.minisig', '.p7s'];
/** What separates one entry of a list from the next, from the narrowest guess to the widest. */
const ENTRY_ENDS = [/[,;\n{}[\]<>]/, /[\n{}[\]<>]/, /[{}[\]<>]/, /[}\]]/];
const LONGEST_ENTRY = 400;
/** So far before a digest, a directive such as `script-src` shows that it stands in a policy. */
const LONGEST_POLICY = 8192;
const ANY_EXTENSION = /\.\w+(?![\w.@~/-])/g;

/** Hears of a file whose digest cannot be refreshed. */
type GiveUp = (file: string, why: string) => void;

export class Digests {
  /** The contents that the digests now describe. The key is a file's original contents, since its name may change. */
  readonly #described = new Map<Contents, Contents>();

  /** The files that build blocks have changed, as the blocks left them. */
  readonly #assembled = new Map<string, Contents>();

  readonly #scanner: DigestScanner;

  /** The host may read these from above the site. */
  readonly #headerFiles = lazily(() => headerFiles(this.site).filter((file) => !this.site.files.has(file)));

  /** Make it once the build blocks have run, or else only to call `fixFiles` before they do and `restorePages` after. */
  constructor(readonly site: Site) {
    this.#scanner = new DigestScanner(site);
    for (const file of site.changed) this.#assembled.set(file, site.versions(file).contents);
  }

  /**
   * Marks as fixed the files that must not change, since a signature or a digest of theirs could not follow. That bears
   * on which names may be shortened, so it is worked out beforehand, by asking what `refresh` would do if they changed.
   * A file that was only purged so far gets its original contents back: no other file relies on a purge.
   */
  fixFiles(): void {
    const { site } = this;
    const fix: GiveUp = (file, why) => this.#fix(file, why);
    const holders = this.#holders().filter((holder) => this.#scanner.digestsOf(holder).length);
    for (const file of site.files) if (this.#isSigned(file)) fix(file, 'a signature beside it covers its bytes');

    const ofAnyFile = lazily(() => anyChange(site));
    const ofEqualFiles = lazily(() => divergingChanges(site, this.#assembled));
    // A file that is fixed may itself hold digests, which then fix further files.
    let count: number;
    do {
      count = site.fixed.size;
      for (const holder of holders) {
        const changes = this.#isUnchangeable(holder) ? ofAnyFile() : ofEqualFiles();
        for (const written of this.#digestsOf(holder, changes)) this.#editsFor(holder, written, changes, fix);
      }
    } while (site.fixed.size > count);
  }

  /**
   * Takes back what build blocks did to a page whose inline code can no longer be matched with its digests, as when a
   * block joins scripts that a policy allows one by one. Call it right after the blocks, on an object made before them.
   */
  restorePages(): void {
    const { site } = this;
    const pages = this.#takeChanges().filter(({ file }) => isMarkup(file));
    const changes = new ChangeIndex(site, pages, (page) => inlineChanges(site, page, undefined));
    const fix: GiveUp = (file, why) => this.#fix(file, why);
    for (const holder of pages.length ? this.#holders() : [])
      for (const written of this.#digestsOf(holder, changes)) this.#editsFor(holder, written, changes, fix);
  }

  #fix(file: string, why: string): void {
    const { site } = this;
    if (site.fixed.has(file) || !site.files.has(file) || this.#assembled.has(file)) return;
    site.fixed.set(file, why);
    if (site.changed.has(file)) {
      site.revert(file);
      site.warn('left-unchanged', `the file stays as it is: ${why}`, { file: site.name(file) });
    }
    // A compressed copy is made again whenever its file changes.
    const ending = COMPRESSED_ENDINGS.find((each) => file.endsWith(each));
    if (ending) this.#fix(file.slice(0, -ending.length), `its copy ${site.name(file)} must stay as it is`);
  }

  /** Follows the changes since the last call. True if that changed a file, whose own digests are then due. */
  refresh(): boolean {
    const { site } = this;
    const changes = new ChangeIndex(site, this.#takeChanges(), (page) =>
      inlineChanges(site, page, this.#assembled.get(page.file)),
    );
    if (!changes.files.length) return false;
    // A last guard: a digest that is wrong would keep a browser from loading the file.
    const refuse: GiveUp = (file, why) => {
      throw new WinnowError(`the build changes this file, but ${why}; update or remove that digest`, {
        file: site.name(file),
      });
    };
    let hasEdited = false;
    for (const holder of this.#holders()) {
      const edits = this.#digestsOf(holder, changes).flatMap((written) =>
        this.#editsFor(holder, written, changes, refuse),
      );
      site.edit(holder, edits);
      hasEdited ||= edits.length > 0;
    }
    this.#scanner.remember();
    return hasEdited;
  }

  /** The files that have changed since the last call. */
  #takeChanges(): ContentChange[] {
    const changes: ContentChange[] = [];
    for (const file of this.site.changed) {
      const { original, contents } = this.site.versions(file);
      const described = original && (this.#described.get(original) ?? original);
      if (!described || described === contents || described.bytes.equals(contents.bytes)) continue;
      // Getters, so that the bytes of all pages need not be in memory at once.
      changes.push({
        file,
        get before() {
          return described.bytes;
        },
        get after() {
          return contents.bytes;
        },
      });
    }
    for (const { file } of changes) {
      const { original, contents } = this.site.versions(file);
      this.#described.set(original!, contents);
    }
    return changes;
  }

  /** The files that may hold a digest. */
  #holders(): string[] {
    const { site } = this;
    const own = [...site.files].filter((file) => {
      const kind = kindOf(file);
      if (kind === 'svg' || isMedia(file)) return false;
      if (site.isHeld(file) || isMarkup(file)) return true;
      if (kind === 'other') return !isForTools(file) || /^\.|\.conf/.test(path.basename(file));
      return kind === 'script' && mayListFiles(site, file);
    });
    const outside = site.dependencies.filter(
      (file) => !site.files.has(file) && site.isHeld(file) && !isInside(site.root, file),
    );
    return [...new Set([...own, ...outside, ...this.#headerFiles()])];
  }

  /** Only a file that has the digest of something changed is decoded and searched in full. */
  #digestsOf(holder: string, changes: ChangeIndex): WrittenDigest[] {
    const { site } = this;
    const isWorthIt = this.#scanner.digestsOf(holder).some((written) => this.#find(holder, written, changes));
    return isWorthIt ? digestsIn(site.text(holder), site.kind(holder)) : [];
  }

  #find(holder: string, written: WrittenDigest, changes: ChangeIndex): DigestMatch | undefined {
    const mayBeInline =
      written.sourcePrefix !== undefined || (this.site.kind(holder) === 'other' && written.hex.length >= 64);
    return changes.ofFile(written) ?? (mayBeInline ? changes.ofInlineCode(written) : undefined);
  }

  #editsFor(holder: string, written: WrittenDigest, all: ChangeIndex, onGiveUp: GiveUp): Edit[] {
    const { site } = this;
    const { algorithm, changes } = this.#find(holder, written, all) ?? {};
    if (!algorithm || !changes || this.#isPartOfName(written)) return [];
    const giveUp = (why: string) => {
      for (const { file } of changes) onGiveUp(file, `${site.name(holder)} has a digest of it ${why}`);
      return [];
    };
    if (this.#isUnchangeable(holder)) return giveUp('and cannot be changed');
    if (changes.some(({ after }) => !after))
      return giveUp('that fits inline code which cannot be told from other code');

    const spell = ({ after }: ContentChange) => spellLike(written, hexOf(algorithm, after!));
    const [first] = changes as [ContentChange];
    // Files that had the same bytes may differ now, so that the one digest would have to become several.
    const meant = [...changes, ...(first.isInline ? this.#stillInline(first) : all.unchangedCopiesOf(first))];
    const spellings = [...new Set(meant.map(spell))];
    const chosen = spellings.length > 1 && !first.isInline ? this.#namedBeside(holder, written, meant) : undefined;
    const { start, end, sourcePrefix } = written;
    if (chosen) return chosen.after === chosen.before ? [] : [{ start, end, text: spell(chosen) }];
    // A policy may list any number of digests.
    const isPolicy =
      sourcePrefix !== undefined && /-src\b/.test(site.text(holder).slice(Math.max(0, start - LONGEST_POLICY), start));
    if (spellings.length > 1 && !isPolicy) return giveUp('that fits other files too');
    return [{ start, end, text: spellings.join(`' '${sourcePrefix}`) }];
  }

  /** The same code, where it has not changed. */
  #stillInline({ before }: ContentChange): ContentChange[] {
    const { site } = this;
    const code = before.toString();
    const hasCode = (file: string) => {
      const html = isMarkup(file) ? site.text(file).replace(/\r\n?/g, '\n') : '';
      return [`>${code}</`, `"${code}"`, `'${code}'`].some((written) => html.includes(written));
    };
    const file = [...site.files].find(hasCode);
    return file ? [{ file, before, after: before }] : [];
  }

  /** Of files that had the same bytes, the one whose path stands in the same entry of a list as the digest. */
  #namedBeside(holder: string, { start, end }: WrittenDigest, candidates: ContentChange[]): ContentChange | undefined {
    const text = this.site.text(holder);
    const around = [text.slice(Math.max(0, start - LONGEST_ENTRY), start), text.slice(end, end + LONGEST_ENTRY)];
    const [before, after] = around.map((part) => part.replace(/\\\/?/g, '/')) as [string, string];
    for (const entryEnd of ENTRY_ENDS) {
      const entry = `${before.split(entryEnd).at(-1)} ${after.split(entryEnd)[0]}`;
      // A key or a scheme may stand before the path, as in `url:js/app.js`.
      const paths = findPaths(entry, ANY_EXTENSION, 'code').map(({ written }) => written.replace(/^.*:/, ''));
      const scores = candidates.map(({ file }) => Math.max(0, ...paths.map((each) => this.#fit(each, holder, file))));
      const best = Math.max(...scores);
      if (best) return scores.indexOf(best) === scores.lastIndexOf(best) ? candidates[scores.indexOf(best)] : undefined;
    }
    return undefined;
  }

  /** How many last steps a path in `holder` shares with the file's. Infinite if it leads there from `holder`. */
  #fit(spelled: string, holder: string, file: string): number {
    if (path.join(path.dirname(holder), spelled) === file) return Infinity;
    const steps = this.site.name(file).split('/').reverse();
    const spelledSteps = spelled.split('/').reverse();
    const firstDifference = spelledSteps.findIndex((step, at) => step !== steps[at]);
    return firstDifference === -1 ? spelledSteps.length : firstDifference;
  }

  /** A file that is named after its digest keeps that name, and so must all that spells it. */
  #isPartOfName({ hex, spelling }: WrittenDigest): boolean {
    const { site } = this;
    return /hex/i.test(spelling) && [...site.files].some((file) => site.name(file).toLowerCase().includes(hex));
  }

  #isUnchangeable(holder: string): boolean {
    const { site } = this;
    if (!site.files.has(holder) || site.fixed.has(holder)) return true;
    if (!site.isHeld(holder)) return hasSignatureInside(site.reader.head(holder, SIGNATURE_START));
    return site.whyFixed(holder) !== undefined || this.#isSigned(holder);
  }

  #isSigned(file: string): boolean {
    const { site } = this;
    if (SIGNATURES.some((ending) => site.files.has(file + ending))) return true;
    const original = site.isHeld(file) && site.originalBytes(file);
    return original ? hasSignatureInside(original) : false;
  }
}

const hasSignatureInside = (bytes: Buffer) => bytes.subarray(0, SIGNATURE_START).includes('BEGIN PGP SIGNED');
