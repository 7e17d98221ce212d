import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { digest } from '../base/hash.js';

/** One version of a file. Its bytes lie outside the JavaScript heap, and are hashed once at most. */
export class Contents {
  readonly size: number;
  #held: { bytes: Buffer } | { deflated: Uint8Array };
  #digest: string | undefined;

  constructor(bytes: Buffer) {
    this.#held = { bytes };
    this.size = bytes.length;
  }

  /** Always equal, and not always the same object. */
  get bytes(): Buffer {
    if ('bytes' in this.#held) return this.#held.bytes;
    return inflateRawSync(this.#held.deflated, { chunkSize: this.size + constants.Z_MIN_CHUNK });
  }

  get digest(): string {
    return (this.#digest ??= digest(this.bytes));
  }

  /** Saves memory, at the cost of inflating the bytes for each use. */
  deflate(): void {
    // A copy, since zlib's result is a view of a larger buffer.
    if ('bytes' in this.#held)
      this.#held = { deflated: new Uint8Array(deflateRawSync(this.#held.bytes, { level: 1 })) };
  }
}
