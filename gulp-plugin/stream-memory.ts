import fs from 'node:fs';
import path from 'node:path';
import Vinyl from 'vinyl';
import { expandGlobs } from '../core/base/globs.js';

const contentsOf = (file: Vinyl) => file.contents as Buffer;

/** Lets a task that needs the whole site be given only the files that changed, as with `gulp.src(globs, { since })`. */
export class StreamMemory {
  readonly #inputs = new Map<string, Vinyl.BufferFile>();
  readonly #outputs = new Map<string, Buffer>();

  /** Passing files that a strict stream kept back when it failed. They may not be piped again, so the next emits them. */
  readonly withheld: Vinyl[] = [];

  /** Takes in the files that have arrived, and gives copies of all known files. */
  add(arrived: Vinyl.BufferFile[]): Vinyl.BufferFile[] {
    const fresh = new Set(arrived.map((file) => file.path));
    for (const file of arrived) this.#inputs.set(file.path, file);
    for (const file of [...this.#inputs.values()]) if (!fresh.has(file.path)) this.#forgetIfGone(file);
    const inOrder = [...this.#inputs.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
    return inOrder.map((file) => file.clone({ contents: false }));
  }

  /** Runs `task` on all known files. Gives the results for those that arrived, and any others that came out differently. */
  async run(
    arrived: Vinyl.BufferFile[],
    task: (files: Vinyl.BufferFile[]) => Vinyl[] | Promise<Vinyl[]>,
  ): Promise<Vinyl[]> {
    const fresh = new Set(arrived.map((file) => file.path));
    const results = await task(this.add(arrived));
    const due = results.filter(
      (file) => fresh.has(file.path) || !this.#outputs.get(file.path)?.equals(contentsOf(file)),
    );
    this.#outputs.clear();
    for (const file of results) this.#outputs.set(file.path, contentsOf(file));
    return due;
  }

  /** A renamed file keeps its modification time, so `since` may never deliver it; it is found by its inode. */
  #forgetIfGone(file: Vinyl.BufferFile): void {
    const source = file.history[0]!;
    if (!file.stat || fs.existsSync(source)) return;
    this.#inputs.delete(file.path);
    const { ino, size } = file.stat;
    const isSame = (candidate: string) =>
      !this.#inputs.has(candidate) && fs.statSync(candidate).ino === ino && fs.statSync(candidate).size === size;
    const moved =
      source === file.path &&
      expandGlobs([`**/*${path.extname(source)}`, '!**/node_modules/**'], file.base).find(isSame);
    if (!moved) return;
    const { cwd, base, contents, stat } = file;
    this.#inputs.set(moved, new Vinyl({ cwd, base, contents, stat, path: moved }));
  }
}
