import type { SheetSizes, StepSize } from './data.js';
import { digest } from '../site/cache.js';
import type { Site } from '../site/site.js';
import { measure, type Size } from '../base/sizes.js';

/** The size of each sheet after each step. */
export class SizeLog {
  readonly #created = new Map<string, Buffer>();
  readonly #steps = new Map<string, Promise<StepSize>[]>();

  /** The "original" size of the `built` files, such as bundles, is the one that they have now. */
  constructor(
    readonly site: Site,
    built: Iterable<string> = site.changed,
  ) {
    for (const file of built) if (site.kind(file) === 'sheet') this.#created.set(file, site.bytes(file));
  }

  start(sheets: string[]): void {
    for (const file of sheets)
      this.#steps.set(file, [this.#size('original', this.#created.get(file) ?? this.site.originalBytes(file)!)]);
  }

  record(step: StepSize['step']): void {
    for (const [file, steps] of this.#steps) steps.push(this.#size(step, this.site.bytes(file)));
  }

  measure(): Promise<SheetSizes[]> {
    return Promise.all(
      [...this.#steps].map(async ([file, steps]) => ({ file: this.site.name(file), steps: await Promise.all(steps) })),
    );
  }

  async #size(step: StepSize['step'], bytes: Buffer): Promise<StepSize> {
    const { cache } = this.site;
    const key = digest(bytes);
    return { step, ...(cache.get<Size>('size', key) ?? cache.set('size', key, await measure(bytes))) };
  }
}
