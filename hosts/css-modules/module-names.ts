// A short name is a code for the file and a code for the local name, so that names repeat and compress well:
//
//   .title in card.css is b_b,   .body in card.css is b_c,   .title in menu.css is c_b
import { UsageError } from '../../core/base/errors.js';
import { nextMap } from '../../core/selectors/map-file.js';
import { nameGenerator } from '../../core/selectors/names.js';
import type { NameMap, NameStyle } from '../../core/types.js';

const JOINER = '_';

/** A local name holds no space, so the last one parts the two. */
export const originalOf = (file: string, local: string): string => `${file} ${local.replaceAll(' ', '%20')}`;

function partsOf(original: string): [file: string, local: string] {
  const space = original.lastIndexOf(' ');
  return [original.slice(0, space), original.slice(space + 1)];
}

/** The codes of files, or of local names. */
class Codes {
  readonly #byOwner = new Map<string, string>();
  readonly #taken = new Set<string>();
  readonly #next: () => string;

  /** `lead` is what precedes a code in a name. `fits` tells whether a code may stand beside the prefix or suffix. */
  constructor(
    dictionary: string,
    readonly lead: string,
    fits: (code: string) => boolean,
    readonly fold: (name: string) => string,
  ) {
    this.#next = nameGenerator({ dictionary, prefix: lead }, (name) => {
      const code = name.slice(lead.length);
      return this.#taken.has(fold(code)) || !fits(code);
    });
  }

  note(owner: string, code: string): string {
    this.#byOwner.set(owner, code);
    this.#taken.add(this.fold(code));
    return code;
  }

  of(owner: string): string {
    return this.#byOwner.get(owner) ?? this.renew(owner);
  }

  renew(owner: string): string {
    return this.note(owner, this.#next().slice(this.lead.length));
  }
}

/** Gives each local name of each file its short name. */
export class ModuleNames {
  readonly #files: Codes;
  readonly #locals: Codes;
  readonly #names = new Map<string, string>();
  /** From each name that was ever given out to its original. */
  readonly #owners = new Map<string, string>();
  readonly #fold: (name: string) => string;

  /** `isStored`: the names go into a map file, which allows no two names that differ only in letter case. */
  constructor(
    readonly style: Required<NameStyle>,
    isStored: boolean,
    readonly stored?: NameMap,
  ) {
    const { dictionary, prefix, suffix } = style;
    // Refuses a wrong prefix or suffix.
    nameGenerator(style);
    if (dictionary.includes(JOINER)) throw new UsageError(`"dictionary" must not hold "${JOINER}", which joins codes`);
    this.#fold = (name) => (isStored ? name.toLowerCase() : name);
    // Ad blockers hide elements whose names have "ad".
    const fits = (joint: string) => joint.toLowerCase() !== 'ad';
    this.#files = new Codes(dictionary, '', (code) => fits(prefix.slice(-1) + code[0]), this.#fold);
    this.#locals = new Codes(dictionary, JOINER, (code) => fits(code.at(-1) + suffix.slice(0, 1)), this.#fold);
    for (const [name, original] of Object.entries(stored?.retired.classes ?? {})) this.#note(original, name);
    for (const [original, name] of Object.entries(stored?.classes ?? {}))
      if (this.#note(original, name)) this.#names.set(original, name);
  }

  /** The stored map with the new names. Those that they replace are retired. */
  get map(): NameMap {
    const { classes = {}, ids = {} } = this.stored ?? {};
    const renames = { class: new Map([...Object.entries(classes), ...this.#names]), id: new Map(Object.entries(ids)) };
    return nextMap(renames, this.stored);
  }

  known(original: string): string | undefined {
    return this.#names.get(original);
  }

  assign(original: string): string {
    const { prefix, suffix } = this.style;
    const [file, local] = partsOf(original);
    const nameWith = (code: string) => prefix + this.#files.of(file) + JOINER + code + suffix;
    let name = this.known(original) ?? nameWith(this.#locals.of(local));
    while ((this.#owners.get(this.#fold(name)) ?? original) !== original) name = nameWith(this.#locals.renew(local));
    this.#owners.set(this.#fold(name), original);
    this.#names.set(original, name);
    return name;
  }

  /** Takes in a stored name, and returns whether the present options could have made it. */
  #note(original: string, name: string): boolean {
    const { dictionary, prefix, suffix } = this.style;
    this.#owners.set(this.#fold(name), original);
    const codes = name.slice(prefix.length, name.length - suffix.length).split(JOINER);
    const isCode = (code: string) => code !== '' && [...code].every((character) => dictionary.includes(character));
    if (!name.startsWith(prefix) || !name.endsWith(suffix) || codes.length !== 2 || !codes.every(isCode)) return false;
    const [file, local] = partsOf(original);
    this.#files.note(file, codes[0]!);
    this.#locals.note(local, codes[1]!);
    return true;
  }
}
