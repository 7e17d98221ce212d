import assert from 'node:assert/strict';
import { winnowcss } from '../support/commands.js';
import { makeFolder, readText } from '../support/folders.js';

const FILES = { 'css/a.css': '/*! a */ a { cursor: url(a.cur); top: 1.26px }', 'css/b.css': 'b { color: white }' };

describe('winnowcss cssmin', () => {
  it('reads standard input, with imports from the working folder', async () => {
    const result = await winnowcss(['cssmin'], { cwd: makeFolder(FILES), input: '@import "css/b.css";\ni { oops }' });
    assert.deepEqual([result.status, result.stdout], [0, 'b{color:#fff}i{oops}']);
    assert.match(result.stderr, /^warning: \(stdin\):2:5: /);
  });

  it('joins files and globs into a rebased file with a map', async () => {
    const cwd = makeFolder(FILES);
    const flags = [
      '-o',
      'out/all.css',
      '--rebase',
      '--source-map',
      '--special-comments',
      '0',
      '--rounding-precision',
      '1',
      '-O2',
    ];
    assert.equal((await winnowcss(['cssmin', 'css/*.css', ...flags], { cwd })).status, 0);
    assert.equal(
      readText(cwd, 'out/all.css'),
      'a{cursor:url(../css/a.cur);top:1.3px}b{color:#fff}\n/*# sourceMappingURL=all.css.map */',
    );
    assert.deepEqual(JSON.parse(readText(cwd, 'out/all.css.map')).sources, ['../css/a.css', '../css/b.css']);
  });

  it('writes over its source', async () => {
    const cwd = makeFolder(FILES);
    await winnowcss(['cssmin', 'css/b.css', '-o', 'css/b.css'], { cwd });
    assert.equal(readText(cwd, 'css/b.css'), 'b{color:#fff}');
  });

  it('exits with 1 for a missing file and 2 for wrong usage', async () => {
    const cwd = makeFolder(FILES);
    const runs = [['gone.css'], ['css/a.css', '--level', '7'], ['css/a.css', '--source-map']].map((args) =>
      winnowcss(['cssmin', ...args], { cwd }),
    );
    assert.deepEqual(
      (await Promise.all(runs)).map(({ status }) => status),
      [1, 2, 2],
    );
  });
});
