import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { writeAtomically } from '../../core/base/atomic-write.ts';
import { makeFolder, readText } from '../support/folders.js';

describe('writing a file', () => {
  it('keeps its mode', () => {
    const file = path.join(makeFolder({ 'a.css': 'old' }), 'a.css');
    for (const mode of [0o600, 0o777, 0o444]) {
      fs.chmodSync(file, mode);
      writeAtomically(file, `new ${mode}`);
      assert.deepEqual([fs.statSync(file).mode & 0o777, readText(file)], [mode, `new ${mode}`]);
    }
  });

  it('follows links to a file or folder that does not exist yet', () => {
    const folder = makeFolder({ 'deep/er/keep': '' });
    const link = (name, target) => fs.symlinkSync(target, path.join(folder, name));
    link('short', 'deep/er');
    link('deep/er/a.css', '../b.css');
    link('deep/b.css', 'new/c.css');
    link('out', 'served');
    writeAtomically(path.join(folder, 'short/a.css'), 'one');
    writeAtomically(path.join(folder, 'out/css/d.css'), 'two');
    assert.deepEqual([readText(folder, 'deep/new/c.css'), readText(folder, 'served/css/d.css')], ['one', 'two']);
  });

  it('refuses the name of a folder', () => {
    const folder = makeFolder();
    for (const name of [folder, `${folder}/new/`]) assert.throws(() => writeAtomically(name, 'new'), /EISDIR/);
  });

  it('names the file when links form a loop', () => {
    const file = path.join(makeFolder(), 'a.css');
    fs.symlinkSync('a.css', file);
    assert.throws(() => writeAtomically(file, 'new'), /a\.css: could not be written: ELOOP/);
  });
});
