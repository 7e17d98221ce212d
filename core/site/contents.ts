import { compress, decompress } from '../base/compression.js';

/** More than all the pages of most sites, which then pay nothing for this. */
const RECENT_BYTES = 8 * 1024 * 1024;

/** What a reader made of the text in this encoding. */
export interface Memo {
  encoding: string;
  value: unknown;
}

/** Some bytes, and what has been worked out from them. */
export class Contents {
  digest?: string;
  memos?: Map<object, Memo>;
  /** Hears of each use, and may have the bytes compressed until the next. */
  recent?: RecentContents;
  readonly size: number;
  #bytes: Buffer | undefined;
  #compressed: Uint8Array | undefined;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    this.size = bytes.length;
  }

  /** Always equal, and not always the same object. */
  get bytes(): Buffer {
    const bytes = (this.#bytes ??= decompress(this.#compressed!, this.size));
    this.recent?.add(this);
    return bytes;
  }

  compress(): void {
    if (this.#bytes) this.#compressed ??= compress(this.#bytes);
    this.#bytes = undefined;
  }
}

/** Keeps the latest contents as they are, and compresses the others. */
export class RecentContents {
  readonly #held = new Set<Contents>();
  #size = 0;

  add(contents: Contents): void {
    if (this.#held.has(contents)) return;
    for (const oldest of this.#held) {
      if (this.#size + contents.size <= RECENT_BYTES) break;
      this.#held.delete(oldest);
      this.#size -= oldest.size;
      oldest.compress();
    }
    this.#held.add(contents);
    this.#size += contents.size;
    contents.recent = this;
  }
}
