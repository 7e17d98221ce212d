// Past some size the purger indexes or summarises its input. It must then decide as it does for a small one.
import assert from 'node:assert/strict';
import { readData } from '../../core/script/facts.ts';
import { decides } from './support.js';

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe('large inputs', () => {
  const points = many(3000, (index) => [index + 0.125, -index - 0.5]);

  it('holds no word for each further number of a data file', () => {
    const wordsIn = (data, indent) => readData(JSON.stringify(data, null, indent)).words.data.length;
    assert.ok(wordsIn(points) < 1020);
    const places = points.map(([lat, lon]) => ({ lat, lon }));
    assert.ok(wordsIn(places, 2) < 1020);
  });

  decides('keeps what a number may name, however many come before it', {
    script: "fetch('map.json').then((reply) => reply.json()).then((data) => draw('level-' + data.level));",
    files: { 'map.json': JSON.stringify({ points, year: 20245, size: 77777.5, level: 88888, kind: 'Zone 99999' }) },
    keeps: ['#\\32 0245', '.\\37 7777-5', '.\\37 7777\\.5', '[id^="20245"]', '.level-88888', '.zone-99999'],
    drops: ['.zone-1', '.spare'],
  });

  decides('finds a word, and fills a wildcard, among many scripts', {
    body: many(40, (index) => `<script src="${index}.js"></script><script>show('own-${index}')</script>`).join(''),
    script: "document.body.className = window.side + '-edge';",
    files: Object.fromEntries(many(40, (index) => [`${index}.js`, `show('word-${index}')`])),
    keeps: ['.word-0', '.word-39', '.own-0', '.own-39', '.word-39-edge'],
    drops: ['.word-40', '.own-40'],
  });

  decides('takes names from each of many fragments', {
    body: '<p class="host"></p>',
    script: 'start();',
    files: Object.fromEntries(many(30, (index) => [`parts/${index}.html`, `<div class="part-${index}"></div>`])),
    keeps: ['.host.part-0', '.host.part-29'],
    drops: ['.host.part-30'],
  });

  for (const script of [undefined, 'start();']) {
    const tests = (index) => [`="item-${index}.x"`, `^="item-${index}."`, `$="-${index}.x"`, `*="M-${index}." i`];
    const selectors = (index) => tests(index).map((test) => `a[href${test}]`);
    decides(`tests many values of one attribute, ${script ? 'with' : 'without'} a script`, {
      body: many(40, (index) => `<a href="item-${index}.x"></a>`).join(''),
      script,
      keeps: [...many(40, selectors).flat(), 'a[href$="x"]'],
      drops: selectors(40),
    });
  }
});
