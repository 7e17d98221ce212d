import { UsageError } from '../../core/base/errors.js';
import { isRecord } from '../../core/base/options.js';
import type { SourceMap } from '../../core/types.js';
import type { Collected } from './types.js';

export type CollectedItem = Pick<Collected, 'raw'> & Partial<Collected>;

/** How one kind of file becomes an entry. */
export interface ItemReader<Item extends CollectedItem> {
  fromText(raw: string): Item;
  fromFile(file: string, options: object): Item | Promise<Item>;
}

export const mapAnnotation = (map: SourceMap): string =>
  `# sourceMappingURL=data:application/json;charset=utf-8;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;

/** The entries of one extension. Each takes its place when it is asked for, so that a slow file keeps its turn. */
export class Collection<Item extends CollectedItem> {
  readonly #places = new Set<{ item?: Item }>();
  readonly #running = new Set<Promise<unknown>>();

  constructor(
    readonly name: string,
    readonly reader: ItemReader<Item>,
  ) {}

  readonly collector = (...given: [source?: unknown, options?: unknown]) =>
    given.length ? this.collect(given[0], given[1]) : this.#list();

  get entries(): Item[] {
    return [...this.#places].flatMap(({ item }) => item ?? []);
  }

  /** Waits for the files that are being read now. A result without one of them would be wrong, so its failure is passed on. */
  settled(): Promise<unknown> {
    return Promise.all(this.#running);
  }

  async collect(source: unknown, options: unknown = {}): Promise<Collected[]> {
    if (!isRecord(options)) throw new UsageError(`${this.name}: the options must be an object`);
    if (typeof source === 'string') await this.#read(source, options);
    else if (isRecord(source) && typeof source.raw === 'string') {
      const [given] = Object.keys(options);
      if (given) throw new UsageError(`${this.name}: option "${given}" needs a path; { raw } is stored as it is`);
      this.#places.add({ item: { ...source, ...this.reader.fromText(source.raw) } });
    } else throw new UsageError(`${this.name}: give a path or { raw }`);
    return this.#list();
  }

  async #read(file: string, options: object): Promise<void> {
    const reading = Promise.resolve(this.reader.fromFile(file, options));
    const place: { item?: Item } = {};
    this.#places.add(place);
    const running = reading.then((item) => (place.item = { ...item, file }));
    this.#running.add(running);
    await running.finally(() => {
      this.#running.delete(running);
      if (!place.item) this.#places.delete(place);
    });
  }

  #list(): Collected[] {
    return this.entries.map(({ raw, map = null, file = null }) => ({ raw, map, file }));
  }
}
