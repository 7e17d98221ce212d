// Digests of changed files and inline code, wherever the site has them.
import path from 'node:path';
import { lazily } from '../../base/collections.js';
import type { Edit } from '../../base/edits.js';
import { WinnowError } from '../../base/errors.js';
import { isInside } from '../../base/urls.js';
import type { Contents } from '../../site/contents.js';
import { isForTools, isMarkup, kindOf } from '../../site/kinds.js';
import { mayListFiles } from '../../site/search.js';
import type { Site } from '../../site/site.js';
import { anyChange, Changes, divergingChanges, hexOf, inlineChanges, type Change } from './changes.js';
import { COMPRESSED_ENDINGS } from '../compressed.js';
import { Sampler } from './sampler.js';
import { spellLike, tokensIn, type Token } from './tokens.js';

/** A file that is signed in clear text says so within this many bytes. */
const SIGNATURE_START = 40;
const SIGNATURES = ['.sig', '.asc', '.minisig', '.p7s'];
/** What parts one entry of a list from the next, from the narrowest guess to the widest. */
const ENTRY_ENDS = [/[,;\n{}[\]<>]/, /[\n{}[\]<>]/, /[{}[\]<>]/, /[}\]]/];
const LONGEST_ENTRY = 400;

/** Hears of a file whose digest cannot be refreshed. */
type GiveUp = (file: string, why: string) => void;

/** Keeps the digests in a site true while its files change. */
export class Digests {
  /** The bytes that digests now describe, by a file's original ones, which stay with it under a new name. */
  readonly #described = new Map<Contents, Contents>();

  /** The files that build blocks have changed, as the blocks left them. */
  readonly #assembled = new Map<string, Contents>();

  readonly #sampler: Sampler;

  /** Make it once the build blocks have run, or else only to call `fixFiles` before they do. */
  constructor(readonly site: Site) {
    this.#sampler = new Sampler(site);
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
    const holders = this.#holders().filter((holder) => this.#sampler.tokensOf(holder).length);
    for (const file of site.files) if (this.#isSigned(file)) fix(file, 'a signature beside it covers its bytes');

    const ofAnyFile = lazily(() => anyChange(site));
    const ofEqualFiles = lazily(() => divergingChanges(site, this.#assembled));
    // A file that is fixed may itself hold digests, which then fix further files.
    let count: number;
    do {
      count = site.fixed.size;
      for (const holder of holders) {
        const changes = this.#isUnchangeable(holder) ? ofAnyFile() : ofEqualFiles();
        for (const token of this.#tokensOf(holder, changes)) this.#editsFor(holder, token, changes, fix);
      }
    } while (site.fixed.size > count);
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
    const changes = new Changes(site, this.#takeChanges(), (page) =>
      inlineChanges(site, page, this.#assembled.get(page.file)),
    );
    if (!changes.files.length) return false;
    // What `fixFiles` cannot foresee, as when a build block joins inline scripts that a policy allows one by one.
    const refuse: GiveUp = (file, why) => {
      throw new WinnowError(`the build changes this file, but ${why}; update or remove that digest`, {
        file: site.name(file),
      });
    };
    let hasEdited = false;
    for (const holder of this.#holders()) {
      const edits = this.#tokensOf(holder, changes).flatMap((token) => this.#editsFor(holder, token, changes, refuse));
      site.edit(holder, edits);
      hasEdited ||= edits.length > 0;
    }
    this.#sampler.remember();
    return hasEdited;
  }

  #takeChanges(): Change[] {
    const changes: Change[] = [];
    for (const file of this.site.changed) {
      const { original, contents } = this.site.versions(file);
      const described = original && (this.#described.get(original) ?? original);
      if (!described || described === contents || described.bytes.equals(contents.bytes)) continue;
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

  #holders(): string[] {
    const { site } = this;
    const own = [...site.files].filter((file) => {
      const kind = kindOf(file);
      if (kind === 'svg') return false;
      if (site.isHeld(file) || isMarkup(file)) return true;
      if (kind === 'other') return !isForTools(file) || /^\.|\.conf/.test(path.basename(file));
      return kind === 'script' && mayListFiles(site, file);
    });
    return [
      ...own,
      ...site.dependencies.filter((file) => !site.files.has(file) && site.isHeld(file) && !isInside(site.root, file)),
    ];
  }

  /** Only a file that has the digest of something changed is decoded and searched in full. */
  #tokensOf(holder: string, changes: Changes): Token[] {
    const { site } = this;
    const isWorthIt = this.#sampler.tokensOf(holder).some((token) => this.#find(holder, token, changes));
    return isWorthIt ? tokensIn(site.text(holder), site.kind(holder)) : [];
  }

  #find(holder: string, token: Token, changes: Changes): ReturnType<Changes['ofFile']> {
    const mayBeInline =
      token.sourcePrefix !== undefined || (this.site.kind(holder) === 'other' && token.hex.length >= 64);
    return changes.ofFile(token) ?? (mayBeInline ? changes.ofInlineCode(token) : undefined);
  }

  #editsFor(holder: string, token: Token, all: Changes, onGiveUp: GiveUp): Edit[] {
    const { site } = this;
    const { algorithm, changes } = this.#find(holder, token, all) ?? {};
    if (!algorithm || !changes || this.#isPartOfName(token)) return [];
    const giveUp = (why: string) => {
      for (const { file } of changes) onGiveUp(file, `${site.name(holder)} has a digest of it ${why}`);
      return [];
    };
    if (this.#isUnchangeable(holder)) return giveUp('and cannot be changed');
    if (changes.some(({ after }) => !after))
      return giveUp('that fits inline code which cannot be told from other code');

    const spell = ({ after }: Change) => spellLike(token, hexOf(algorithm, after!));
    const [first] = changes as [Change];
    const meant = [...changes, ...(first.isInline ? this.#stillInline(first) : all.twinsOf(first))];
    const spellings = [...new Set(meant.map(spell))];
    const chosen = spellings.length > 1 && !first.isInline ? this.#namedBeside(holder, token, meant) : undefined;
    const { start, end, sourcePrefix } = token;
    if (chosen) return chosen.after === chosen.before ? [] : [{ start, end, text: spell(chosen) }];
    // A policy may list any number of digests.
    const isPolicy =
      sourcePrefix !== undefined && /-src\b/.test(site.text(holder).slice(Math.max(0, start - 8192), start));
    if (spellings.length > 1 && !isPolicy) return giveUp('that fits other files too');
    return [{ start, end, text: spellings.join(`' '${sourcePrefix}`) }];
  }

  /** The same code, where it has not changed. */
  #stillInline({ before }: Change): Change[] {
    const { site } = this;
    const code = before.toString();
    const hasCode = (file: string) => {
      const html = isMarkup(file) ? site.text(file).replace(/\r\n?/g, '\n') : '';
      return [`>${code}</`, `"${code}"`, `'${code}'`].some((written) => html.includes(written));
    };
    const file = [...site.files].find(hasCode);
    return file ? [{ file, before, after: before }] : [];
  }

  /** Of files that had the same bytes, the one whose path stands in the token's entry. */
  #namedBeside(holder: string, { start, end }: Token, candidates: Change[]): Change | undefined {
    const text = this.site.text(holder);
    const around = [text.slice(Math.max(0, start - LONGEST_ENTRY), start), text.slice(end, end + LONGEST_ENTRY)];
    const [before, after] = around.map((part) => part.replace(/\\\/?/g, '/')) as [string, string];
    for (const entryEnd of ENTRY_ENDS) {
      const entry = `${before.split(entryEnd).at(-1)} ${after.split(entryEnd)[0]}`;
      const paths = entry.match(/[\w.@~/-]+/g) ?? [];
      const scores = candidates.map(({ file }) => {
        const steps = this.site.name(file).split('/').reverse();
        const isBeside = (written: string) => path.resolve(path.dirname(holder), written.replace(/^\//, '')) === file;
        const shared = (written: string) =>
          [...written.split('/').reverse(), '/'].findIndex((step, at) => step !== steps[at]);
        return Math.max(0, ...paths.map((written) => (isBeside(written) ? Infinity : shared(written))));
      });
      const best = Math.max(...scores);
      if (best) return scores.indexOf(best) === scores.lastIndexOf(best) ? candidates[scores.indexOf(best)] : undefined;
    }
    return undefined;
  }

  /** A file that is named after its digest keeps that name, and so must all that spells it. */
  #isPartOfName({ hex, spelling }: Token): boolean {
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
