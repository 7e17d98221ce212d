// Builds the site with and without `selectors`, and prints what renaming alone saves.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'winnowcss';

const root = path.join(import.meta.dirname, 'src');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'winnowcss-bem-'));

async function filesOf(selectors) {
  const dest = path.join(scratch, String(selectors));
  const { written } = await build({ root, dest, selectors, cache: false });
  return written.map((name) => ({ name, bytes: fs.readFileSync(path.join(dest, name)) }));
}

const builds = [await filesOf(false), await filesOf(true)];
fs.rmSync(scratch, { recursive: true });

for (const extension of ['css', 'html', 'js']) {
  for (const [form, pack] of Object.entries({ raw: (bytes) => bytes, gzip: gzipSync })) {
    const [before, after] = builds.map((files) =>
      files.filter(({ name }) => name.endsWith(extension)).reduce((sum, { bytes }) => sum + pack(bytes).length, 0),
    );
    console.log(
      `${extension} ${form}: ${before} -> ${after} bytes, ${(100 - (100 * after) / before).toFixed(1)}% less`,
    );
  }
}
