import assert from 'node:assert/strict';
import fs from 'node:fs';
import { build } from '../../core/index.ts';
import { makeFolder, writeFiles } from '../support/folders.js';

const page = (body) => `<!doctype html><link rel="stylesheet" href="site.css">\n${body}`;
const SITE = {
  'a.html': page('<script src="app.js"></script>'),
  'b.html': page('<p class="level-two" style="animation: spin">x</p>'),
  'app.js': `\n\ndocument.body.classList.add('opened');\ndocument.body.className = 'level-' + n;`,
  'site.css': '.opened{top:0}.level-one{top:0}.level-two{top:0}.gone{top:0}@keyframes spin{to{top:0}}',
};
const EXPECTED = [
  ['.opened', 'script', 'app.js', 3],
  ['.level-one', 'pattern', 'app.js', 4],
  ['.level-two', 'markup', 'b.html', 2],
  ['.gone', 'unused', undefined, undefined],
  ['spin', 'content', 'b.html', 2],
];
const brief = ({ decisions }) => decisions.map(({ text, reason }) => [text, reason.kind, reason.file, reason.line]);

describe('reasons that are asked for late', () => {
  it('tell of the files as they were before later tasks changed them', async () => {
    const options = { selectors: true, minifyJs: true, hash: true, cache: false };
    assert.deepEqual(brief(await build({ root: makeFolder(SITE), dest: makeFolder(), ...options })), EXPECTED);
  });

  it('stay the same when the files have since been changed or removed on disk', async () => {
    const [root, cache] = [makeFolder(SITE), makeFolder()];
    const cold = await build({ root, dest: makeFolder(), cache });
    const warm = await build({ root, dest: makeFolder(), cache });
    writeFiles(root, { 'a.html': page('<p class="opened gone">'), 'app.js': '' });
    assert.deepEqual(brief(cold), EXPECTED);
    fs.rmSync(root, { recursive: true });
    fs.rmSync(cache, { recursive: true });
    assert.deepEqual(brief(warm), EXPECTED);
  });
});
