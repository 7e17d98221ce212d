// What only a large site reaches: a cache that is over its budget, and the table of words.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { WordTable } from '../../core/base/word-table.ts';
import { Cache } from '../../core/site/cache.ts';
import { OutputRecord } from '../../core/site/output-record.ts';
import { Site } from '../../core/site/site.ts';
import { SpilledValues } from '../../core/site/spill-file.ts';
import { makeFolder } from '../support/folders.js';

const factsOf = (key) => ({ key, text: 'é'.repeat(10_000) });
const ROOM_FOR_FIVE = 55_000;

/** Asks for each key in turn, and gives those that had to be computed. */
function computedOf(cache, keys) {
  let computed = '';
  for (const key of keys) {
    const facts = cache.remember('facts', key, () => ((computed += key), factsOf(key)));
    assert.deepEqual(facts, factsOf(key));
  }
  return computed;
}

function withoutTemporaryFolder(run) {
  const names = ['TMPDIR', 'TEMP'];
  const before = names.map((name) => process.env[name]);
  try {
    for (const name of names) process.env[name] = import.meta.filename;
    return run();
  } finally {
    names.forEach((name, at) => (before[at] ? (process.env[name] = before[at]) : delete process.env[name]));
  }
}

describe('a large site', () => {
  it('drops the facts that were used least recently, once they are over the budget', () => {
    const cache = new Cache(undefined, ROOM_FOR_FIVE);
    assert.equal(computedOf(cache, 'abcdeabcdea'), 'abcde');
    assert.equal(computedOf(cache, 'fafb'), 'fb');
  });

  it('reads dropped facts from the cache folder', () => {
    assert.equal(computedOf(new Cache(makeFolder(), ROOM_FOR_FIVE), 'abcdefghabcdefgh'), 'abcdefgh');
  });

  it('reads dropped facts from the spill file, and computes them again where none can be made', () => {
    const computed = () => computedOf(new Cache(undefined, ROOM_FOR_FIVE, new SpilledValues()), 'abcdefghab');
    assert.equal(computed(), 'abcdefgh');
    assert.equal(withoutTemporaryFolder(computed), 'abcdefghab');
  });

  it('holds facts that are over the budget by themselves, until others come', () => {
    assert.equal(computedOf(new Cache(undefined, 100), 'aabba'), 'aba');
  });

  it('counts the estimate for what is no plain data', () => {
    const cache = new Cache(undefined, ROOM_FOR_FIVE);
    computedOf(cache, 'a');
    cache.memoize('parsed', 'sheet', () => new Map(), ROOM_FOR_FIVE);
    assert.equal(computedOf(cache, 'a'), 'a');
  });

  it('does not forget what it wrote to the destination', () => {
    const [cache, dest] = [new Cache(undefined, ROOM_FOR_FIVE), makeFolder()];
    const files = new Map([['index.html', { stamps: ['1 2'] }]]);
    new OutputRecord(dest, 'source', cache).write(files);
    computedOf(cache, 'abcdefgh');
    assert.deepEqual(new OutputRecord(dest, 'source', cache).read(), files);
  });

  it('gives back the pages that wait in the spill file, and holds them where none can be made', () => {
    function isLastSpilled() {
      const site = new Site({ root: '/site', disk: false });
      const page = (number) => `<p>é ${number}</p>`.padEnd(2_000_000);
      const files = Array.from({ length: 12 }, (_, number) => site.add(`${number}.html`, 'old'));
      files.forEach((file, number) => site.write(file, page(number)));
      assert.ok(files.every((file, number) => site.text(file) === page(number)));
      return site.bytes(files.at(-1)) !== site.bytes(files.at(-1));
    }
    assert.equal(isLastSpilled(), true);
    assert.equal(withoutTemporaryFolder(isLastSpilled), false);
  });

  it('finds each word in the table as a Map would', () => {
    // The first two have the same hash.
    const words = ['costarring', 'liquid', '', ...fc.sample(fc.string({ unit: 'binary' }), { seed: 3, numRuns: 6000 })];
    const [table, map] = [new WordTable(2), new Map()];
    words.forEach((word, at) => {
      assert.equal(table.get(table.rowOf(word), 1), map.get(word) ?? 0);
      table.set(table.add(word), 1, at + 1);
      map.set(word, at + 1);
    });
    for (const [word, value] of map)
      assert.deepEqual(
        [0, 1].map((column) => table.get(table.rowOf(word), column)),
        [0, value],
      );
  });
});
