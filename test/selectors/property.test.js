import assert from 'node:assert/strict';
import fc from 'fast-check';
import { withPage } from '../support/browser.js';
import { rename } from './support.js';

const CLASSES = [
  'card',
  'card-title',
  'Card',
  'col-1',
  'col-2',
  'a',
  'b',
  'md:wide',
  'is-open',
  'fade',
  'menu',
  'note',
];
const IDS = ['menu', 'facade', 'tab-1', 'tab-2', 'a', 'search-box'];
const className = fc.constantFrom(...CLASSES);
const id = fc.constantFrom(...IDS);
const escaped = (name) => name.replace(':', '\\:');

const { selector, element } = fc.letrec((tie) => ({
  part: fc.oneof(
    { maxDepth: 2 },
    { weight: 12, arbitrary: className.map((name) => `.${escaped(name)}`) },
    { weight: 4, arbitrary: id.map((name) => `#${name}`) },
    fc
      .tuple(
        fc.constantFrom('class', 'id', 'for'),
        fc.constantFrom('', '~', '^', '$', '*', '|'),
        fc.oneof(className, id),
        fc.nat(4),
      )
      .map(([attribute, operator, name, cut]) => `[${attribute}${operator}="${name.slice(0, cut || undefined)}"]`),
    fc.tuple(fc.constantFrom('not(', 'is(', 'nth-child(1 of '), tie('part')).map(([open, part]) => `:${open}${part})`),
  ),
  selector: fc
    .array(fc.tuple(tie('part'), fc.constantFrom('', ' ', ' > ', ' ~ ', ', ')), { minLength: 1, maxLength: 2 })
    .map((parts) => parts.flat().slice(0, -1).join('')),
  element: fc
    .tuple(
      fc.array(className, { maxLength: 4 }),
      fc.option(id),
      fc.option(id),
      fc.array(fc.oneof({ maxDepth: 2 }, fc.constant(''), tie('element')), { maxLength: 3 }),
    )
    .map(([classes, own, target, children]) => {
      const ids = `${own ? ` id=${own}` : ''}${target ? ` for='${target}'` : ''}`;
      return `<div class="${classes.join(' ')}"${ids}>${children.join('')}</div>`;
    }),
}));

const statement = fc.oneof(
  className.map((name) => `all[3]?.classList.add('${name}');`),
  className.map((name) => `all[4]?.classList.add('${name.slice(0, 2)}' + String('${name.slice(2)}'));`),
  className.map((name) => `all[5]?.insertAdjacentHTML('beforeend', '<div class="${name}"></div>');`),
  selector.map((text) => `document.querySelectorAll(${JSON.stringify(text)}).forEach((each) => (each.title += '+'));`),
  id.map((name) => `document.getElementById('${name}')?.append('found');`),
);

const siteOf = ([doctype, elements, selectors, statements]) => ({
  'index.html': `${doctype}<html><link rel="stylesheet" href="one.css"><link rel="stylesheet" href="two.css">
    <body>${elements.join('')}<script src="app.js"></script>`,
  'one.css': selectors
    .slice(0, 4)
    .map((text) => `${text} {}`)
    .join('\n'),
  'two.css': selectors
    .slice(4)
    .map((text) => `${text} {}`)
    .join('\n'),
  'app.js': `const all = document.querySelectorAll('div');\n${statements.join('\n')}`,
});

const sites = fc
  .tuple(
    fc.constantFrom('<!doctype html>', ''),
    fc.array(element, { minLength: 4, maxLength: 8 }),
    fc.array(selector, { minLength: 8, maxLength: 12 }),
    fc.array(statement, { maxLength: 4 }),
  )
  .map(siteOf);

/** For each frame: which elements each rule matches, and the marks that the script left. */
const observe = (page) =>
  page.evaluate(() =>
    [...document.querySelectorAll('iframe')].map(({ contentDocument: frame }) => {
      const all = [...frame.querySelectorAll('div')];
      const rules = [...frame.styleSheets].flatMap((sheet) => [...sheet.cssRules]);
      return {
        matches: rules.map(({ selectorText }) => all.flatMap((each, at) => (each.matches(selectorText) ? [at] : []))),
        marks: all.map((each) => each.title + each.textContent),
      };
    }),
  );

/** All sites in the frames of one page, since opening a page costs more than the rest. */
function observeAll(list) {
  const files = list.flatMap((site, at) => Object.entries(site).map(([name, text]) => [`${at}/${name}`, text]));
  const index = list.map((_, at) => `<iframe src="${at}/index.html"></iframe>`).join('');
  return withPage({ ...Object.fromEntries(files), 'index.html': index }, observe);
}

describe('renaming, on generated sites', function () {
  this.timeout(120_000);
  const samples = fc.sample(sites, { seed: 4, numRuns: Number(process.env.RENAMING_RUNS ?? 60) });

  it('leaves each selector matching the same elements in Chromium', async () => {
    const results = await Promise.all(samples.map((site, at) => rename(site, { mode: at % 2 ? 'all' : 'safe' })));
    const [before, after] = [await observeAll(samples), await observeAll(results.map(({ out }) => out))];
    samples.forEach((site, at) =>
      assert.deepEqual(after[at], before[at], JSON.stringify([site, results[at].out], null, 1)),
    );

    const renamed = results.flatMap(({ names }) => names.filter(({ renamedTo }) => renamedTo));
    const matching = before.flatMap(({ matches }) => matches.filter((list) => list.length));
    assert.ok(
      renamed.length > 4 * samples.length && matching.length > 2 * samples.length,
      'the sites must exercise renaming',
    );
  });

  it('gives the same output in any file order', async () => {
    for (const [seed, site] of samples.entries()) {
      const entries = Object.entries(site);
      const [shuffled] = fc.sample(fc.shuffledSubarray(entries, { minLength: entries.length }), { seed, numRuns: 1 });
      const [first, second] = [await rename(site), await rename(Object.fromEntries(shuffled))];
      assert.deepEqual([second.out, second.names, second.map], [first.out, first.names, first.map]);
    }
  });
});
