import { digest } from '../base/hash.js';

/** One version of a file. Its bytes lie outside the JavaScript heap, and are hashed once at most. */
export class Contents {
  #digest: string | undefined;

  constructor(readonly bytes: Buffer) {}

  get size(): number {
    return this.bytes.length;
  }

  get digest(): string {
    return (this.#digest ??= digest(this.bytes));
  }
}
