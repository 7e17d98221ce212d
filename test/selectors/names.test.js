import assert from 'node:assert/strict';
import { isPlainName, nameGenerator } from '../../core/selectors/names.ts';

const take = (count, next) => Array.from({ length: count }, next);

describe('the name generator', () => {
  it('counts shortest first', () => {
    assert.deepEqual(take(30, nameGenerator()).slice(24), ['y', 'z', 'aa', 'ab', 'ac', 'ae']);
    assert.deepEqual(take(6, nameGenerator({ dictionary: 'bc0' })), ['b', 'c', 'bb', 'bc', 'b0', 'cb']);
  });

  it('starts a code with a digit only after a prefix', () => {
    assert.deepEqual(take(3, nameGenerator({ dictionary: '01', prefix: 't', suffix: '_' })), ['t0_', 't1_', 't00_']);
  });

  it('gives distinct valid names without "ad", across prefix and suffix too', () => {
    for (const style of [
      {},
      { prefix: 'a' },
      { suffix: 'D' },
      { dictionary: 'ad' },
      { dictionary: '-1a', prefix: '-' },
    ]) {
      const names = take(3000, nameGenerator(style));
      assert.equal(new Set(names).size, names.length);
      assert.deepEqual(
        names.filter((name) => !isPlainName(name) || /ad/i.test(name)),
        [],
      );
    }
  });

  it('skips reserved names', () => {
    const next = nameGenerator({}, (name) => name === 'b');
    assert.deepEqual(take(2, next), ['a', 'c']);
  });

  it('refuses a style that gives no valid name', () => {
    assert.throws(() => nameGenerator({ dictionary: '012' }), /must contain a letter/);
    assert.throws(() => nameGenerator({ dictionary: 'abb' }), /repeats/);
    assert.throws(() => nameGenerator({ prefix: '1' }), /digit/);
    assert.throws(() => nameGenerator({ suffix: '"><' }), /"suffix" may hold only/);
    assert.throws(nameGenerator({ dictionary: 'd', prefix: 'a' }), /contains "ad"/);
  });
});
