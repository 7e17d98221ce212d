import assert from 'node:assert/strict';
import fc from 'fast-check';
import { withPage } from '../support/browser.js';
import { purge } from './support.js';

const SEED = 20261220;
const pick = (...values) => fc.constantFrom(...values);
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const repeated = (part, minLength, maxLength, separator = '') =>
  fc.array(part, { minLength, maxLength, size: 'max' }).map((texts) => texts.join(separator));

const COMMON_TAGS = ['div', 'p', 'b', 'a', 'li', 'ul', 'span'];
const ODD_TAGS =
  'table tr td tbody caption form button h1 svg foreignObject math details img br body html nobr dd select option template title noscript';
const tag = fc.oneof({ weight: 4, arbitrary: pick(...COMMON_TAGS) }, pick(...ODD_TAGS.split(' ')));
const attribute = pick(
  '',
  ' class="a"',
  ' class=b',
  ' class="a b"',
  " CLASS='C'",
  ' id=i',
  ' id="J"',
  ' data-x="a-b c"',
  ' data-x',
  ' type=Text',
  ' class="w/2 é"',
);
const token = fc.oneof(
  { weight: 5, arbitrary: joined(pick('<'), tag, attribute, attribute, pick('>', '>', '>', '/>')) },
  { weight: 3, arbitrary: joined(pick('</'), tag, pick('>')) },
  pick('text', ' ', '\n', '<!-- c -->', '&#32;', '&nbsp;'),
);
const markup = joined(
  pick('<!doctype html>', '', '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN">'),
  pick('<html><link rel=stylesheet href=site.css>'),
  repeated(token, 5, 40),
);

const NAMES = [
  '.a',
  '.b',
  '.c',
  '.C',
  '#i',
  '#j',
  '.w\\/2',
  '.\\e9 ',
  '[data-x]',
  '[data-x=""]',
  '[data-x|=a]',
  '[data-x~=c]',
  '[data-x$="C" i]',
  '[type=text]',
  '[class^=a]',
];
const PSEUDOS =
  ':first-child :last-child :only-child :empty :root :nth-child(2n+1) :nth-last-child(2) :nth-of-type(2) :last-of-type :only-of-type :nth-child(-n+2) :hover'.split(
    ' ',
  );
const combinator = pick(' ', ' ', ' > ', ' + ', '~');

function selectorOf(depth) {
  const simple = [pick(...NAMES), pick(...NAMES), pick(...PSEUDOS)];
  if (depth) {
    const list = repeated(selectorOf(depth - 1), 1, 2, ', ');
    simple.push(
      joined(
        pick(':not(', ':not(', ':is(', ':where(', ':has(', ':has(> ', ':has(+ ', ':has(~ ', ':nth-child(1 of '),
        list,
        pick(')'),
      ),
    );
  }
  const compound = fc.oneof(
    tag,
    fc.oneof(...simple),
    joined(fc.oneof(pick('*'), tag), repeated(fc.oneof(...simple), 0, 2)),
  );
  return joined(compound, repeated(joined(combinator, compound), 0, depth ? 2 : 1));
}

describe('uncss against Chromium', () => {
  it('never drops a selector that Chromium matches, on generated pages', async () => {
    const cases = fc.sample(fc.tuple(markup, fc.array(selectorOf(2), { minLength: 120, maxLength: 120 })), {
      seed: SEED,
      numRuns: Number(process.env.RUNS ?? 250),
    });
    const counts = { matched: 0, dropped: 0 };
    await withPage({ 'index.html': '<iframe></iframe>', 'site.css': '' }, async (page) => {
      for (const [html, selectors] of cases) {
        const matches = await page.evaluate(
          ([source, list]) => {
            const frame = document.querySelector('iframe').contentDocument;
            frame.open().write(source);
            frame.close();
            return list.map(
              (selector) => CSS.supports(`selector(${selector})`) && frame.querySelector(selector) !== null,
            );
          },
          [html, selectors],
        );
        const { text } = await purge({
          'index.html': html,
          'site.css': selectors.map((selector, index) => `${selector}{order:${index}}`).join('\n'),
        });
        const isKept = (index) => text['site.css'].includes(`{order:${index}}`);
        assert.deepEqual(
          selectors.filter((_, index) => matches[index] && !isKept(index)),
          [],
          html,
        );
        counts.matched += matches.filter(Boolean).length;
        counts.dropped += selectors.filter((_, index) => !isKept(index)).length;
      }
    });
    // Neither side of the claim may be empty.
    assert.ok(counts.matched > 1000 && counts.dropped > 10000, JSON.stringify(counts));
  });
});
