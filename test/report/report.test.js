import assert from 'node:assert/strict';
import path from 'node:path';
import { renderReport } from '../../core/explain/report/render.ts';
import { writeReport } from '../../core/explain/report/write.ts';
import { withPage } from '../support/browser.js';
import { makeFolder, readText } from '../support/folders.js';

const EMPTY = { sheets: [], decisions: [], names: [], warnings: [] };
const decision = (text, size, reason) => ({
  type: 'selector',
  text,
  file: 'site.css',
  line: 7,
  size,
  kept: reason.kind !== 'unused',
  reason: { message: 'because', ...reason },
});
const show = (data, use) =>
  withPage({ 'index.html': renderReport({ ...EMPTY, ...data }) }, async (page, problems) => {
    await use(page);
    assert.deepEqual(problems, []);
  });
const firstCells = (page, section) => page.locator(`#${section} td:first-child code`).allTextContents();

describe('the report', () => {
  it('shows hostile text as text, in every section', async () => {
    const text = '</script><img src=x onerror=document.title=1><!--<script>';
    const effect = { page: text, action: text, element: text, property: text, original: text, built: text };
    const data = {
      sheets: [{ file: text, steps: [{ step: 'original', raw: 10, gzip: 5 }] }],
      decisions: [{ ...decision(text, 5, { kind: 'script', message: text, file: text, subject: text }), file: text }],
      keepers: [{ kind: text, name: text, file: text, size: 1, count: 1, examples: [text], advice: text }],
      names: [{ type: 'class', name: text, uses: 1, pin: { kind: text, message: text, file: text } }],
      warnings: [{ code: text, message: text, file: text }],
      verification: {
        ok: false,
        pages: [text],
        states: 1,
        warnings: [],
        differences: [
          {
            kind: 'lost-rule',
            message: text,
            rule: { selector: text, file: text, keep: text },
            pages: [text],
            effects: [effect],
            effectCount: 2,
          },
        ],
      },
    };
    await show(data, async (page) => {
      const sections = await page.locator('section').allInnerTexts();
      assert.deepEqual(
        sections.map((shown) => shown.includes(text)),
        Array(6).fill(true),
      );
      assert.deepEqual([await page.locator('img').count(), await page.title()], [0, 'winnowcss report']);
    });
  });

  it('charts each step, and ranks what keeps CSS alive', async () => {
    const steps = [
      { step: 'original', raw: 8000, gzip: 2000 },
      { step: 'uncss', raw: 2000, gzip: 800 },
    ];
    const keepers = [
      { kind: 'script', name: 'app.js', file: 'app.js', size: 400, count: 2, examples: ['.a'], advice: 'Drop it.' },
      {
        kind: 'pattern',
        name: 'level-*',
        file: 'app.js',
        line: 3,
        size: 300,
        count: 1,
        examples: [],
        advice: 'Spell.',
      },
    ];
    await show({ sheets: [{ file: 'site.css', steps }], keepers }, async (page) => {
      assert.match(await page.locator('.card').first().innerText(), /2\.0 kB\s+from 8\.0 kB, 75% less/);
      const widths = await page.locator('#sizes .bar span').evaluateAll((bars) => bars.map(({ style }) => style.width));
      assert.deepEqual(widths, ['100%', '25%', '25%', '10%']);
      assert.deepEqual(await firstCells(page, 'keepers'), ['app.js', 'level-*']);
      assert.match(
        await page.locator('#keepers tr').last().innerText(),
        /app\.js:3\s+pattern\s+300 B in 1 selector\s+Spell/,
      );
    });
  });

  it('searches, filters and sorts 50,000 selectors while drawing only a few', async () => {
    const decisions = Array.from({ length: 50_000 }, (_, index) =>
      decision(`.rule-${index}`, index, { kind: index % 2 ? 'unused' : 'markup' }),
    );
    await show({ decisions }, async (page) => {
      assert.equal((await firstCells(page, 'selectors')).length, 25);
      await page.getByText('Show more').click();
      assert.equal((await firstCells(page, 'selectors')).length, 125);
      await page.getByLabel('Search').fill('RULE-4999');
      await page.getByLabel('Outcome').selectOption('Kept');
      await page.getByLabel('Order').selectOption('Largest first');
      assert.deepEqual(
        await firstCells(page, 'selectors'),
        [8, 6, 4, 2, 0].map((digit) => `.rule-4999${digit}`),
      );
      assert.equal(await page.locator('output').innerText(), '5 of 50,000');
    });
  });

  it('is written as a page, or as JSON by its extension', () => {
    const folder = makeFolder();
    const data = { ...EMPTY, warnings: [{ code: 'missing-file', message: 'gone' }] };
    for (const name of ['out/report.html', 'report.JSON']) writeReport(path.join(folder, name), data);
    assert.match(readText(folder, 'out/report.html'), /^<!doctype html>/);
    assert.deepEqual(JSON.parse(readText(folder, 'report.JSON')), data);
    assert.throws(() => writeReport(path.join(folder, 'out'), data), /out: could not be written/);
  });
});
