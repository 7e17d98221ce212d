import assert from 'node:assert/strict';
import { selectors } from '../../core/jobs/selectors.ts';

export const pageWith = (body, head = '') =>
  `<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="site.css">${head}<body>${body}`;

/** Renames files in memory. `out` is by path, and `to('.x')` and `pin('#x')` tell what became of a name. */
export async function rename(files, options) {
  const result = await selectors(files, options);
  const decision = (selector) => {
    const type = selector[0] === '#' ? 'id' : 'class';
    const found = result.names.find((each) => each.type === type && each.name === selector.slice(1));
    assert.ok(found, `${selector} was not seen`);
    return found;
  };
  return {
    ...result,
    out: Object.fromEntries(result.files.map(({ path, contents }) => [path, contents])),
    to: (selector) => decision(selector).renamedTo,
    pin: (selector) => decision(selector).pin,
  };
}

const MARKED = /«([.#])([^»]+)»/g;

/**
 * In the given files, `«.name»` and `«#name»` stand for the bare name, at a place that must be rewritten.
 * Asserts that exactly those places change, each to its name's new one.
 */
export async function assertRewrites(marked, options) {
  const filled = (fill) =>
    Object.fromEntries(Object.entries(marked).map(([path, text]) => [path, text.replace(MARKED, fill)]));
  const result = await rename(
    filled((_, sign, name) => name),
    options,
  );
  const expected = filled((_, sign, name) => {
    assert.ok(result.to(sign + name), `${sign}${name} is pinned: ${result.pin(sign + name)?.message}`);
    return result.to(sign + name);
  });
  assert.deepEqual(result.out, expected);
  return result;
}
