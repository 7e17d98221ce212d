import { digest } from '../base/hash.js';
import type { Spilled, SpillFile } from './spill-file.js';

/** One version of a file. Its bytes lie outside the JavaScript heap, and are hashed once at most. */
export class Contents {
  readonly size: number;
  #held: Buffer | Spilled;
  #digest: string | undefined;

  constructor(bytes: Buffer) {
    this.#held = bytes;
    this.size = bytes.length;
  }

  /** Always equal, and not always the same object. */
  get bytes(): Buffer {
    return typeof this.#held === 'function' ? this.#held() : this.#held;
  }

  get digest(): string {
    return (this.#digest ??= digest(this.bytes));
  }

  /** Saves memory, at the cost of reading the bytes back for each use. Without room for them in the file, they stay. */
  spillTo(file: SpillFile): void {
    if (typeof this.#held !== 'function') this.#held = file.write(this.#held) ?? this.#held;
  }
}
