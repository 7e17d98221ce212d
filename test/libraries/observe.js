// Runs a real library in Chromium and compares what it does with its model.
import fs from 'node:fs';
import { withPage } from '../support/browser.js';

const IN_PAGE = fs.readFileSync(new URL('in-page.js', import.meta.url));

/** Observation starts after the markup and jQuery, and before the library. */
function pageWith(markup, { before = [], scripts }) {
  const load = (files) => files.map((file) => `<script src="${file}"></script>`).join('');
  return `<!doctype html><meta charset="utf-8">${load(['in-page.js'])}
    <body style="overflow: auto; padding-right: 1px">${markup}${load(before)}
    <script>observe()</script>${load(scripts)}`;
}

const fitsAny = (patterns, name) =>
  patterns.some((pattern) => new RegExp(`^${pattern.replaceAll('*', '.*')}$`, 's').test(name));

/** The components that the purger would start for this markup and this script. */
async function startedComponents(page, model, markup, script) {
  const called = script.match(/(?<=\.)\w+(?=\(|\.getOrCreateInstance)/g) ?? [];
  const matching = await page.evaluate(
    ([html, selectors]) => {
      const parsed = new DOMParser().parseFromString(html, 'text/html');
      return selectors.filter((selector) => parsed.querySelector(selector));
    },
    [markup, model.components.flatMap(({ startedBy }) => startedBy?.markup ?? [])],
  );
  const started = new Set(
    model.components.filter(
      ({ startedBy }) =>
        !startedBy ||
        startedBy.markup.some((selector) => matching.includes(selector)) ||
        startedBy.calls.some((name) => called.includes(name)),
    ),
  );
  for (const { starts } of started) {
    for (const other of model.components) if (starts.includes(other.name)) started.add(other);
  }
  return [...started];
}

/** Runs `drive` in the open page. Resolves to what the library did, and to the part of it that `models` lack. */
async function compare(page, models, { markup, drive }) {
  await page.evaluate(`settle().then(async () => { ${drive} }).then(settle)`);
  const seen = await page.evaluate('observed()');
  const started = [];
  for (const model of models) started.push(...(await startedComponents(page, model, markup, drive)));
  const lacking = Object.entries(seen).flatMap(([kind, names]) => {
    const holders = kind === 'reads' || kind === 'properties' ? models : started;
    const allowed = holders.flatMap((holder) => holder[kind]);
    return names.filter((name) => !fitsAny(allowed, name)).map((name) => `${kind}: ${name}`);
  });
  return { seen, lacking };
}

/** Opens each drive on a page of its own, and resolves to everything that is amiss. */
export function faultsOf(drives, models, { before = {}, scripts }) {
  const order = { before: Object.keys(before), scripts: Object.keys(scripts) };
  const pages = Object.entries(drives).map(([name, { markup }]) => [`${name}.html`, pageWith(markup, order)]);
  const site = { 'index.html': '', 'in-page.js': IN_PAGE, ...before, ...scripts, ...Object.fromEntries(pages) };
  const run = async (page, problems) => {
    const faults = [];
    for (const [name, drive] of Object.entries(drives)) {
      await page.goto(`http://localhost/${name}.html`);
      const { seen, lacking } = await compare(page, models, drive);
      const written = [...seen.classes, ...seen.attributes, ...seen.tags];
      const idle = drive.shows.match(/\S+/g).filter((word) => !written.includes(word));
      const found = [...lacking, ...idle.map((word) => `never wrote ${word}`), ...problems.splice(0)];
      faults.push(...found.map((fault) => `${name}: ${fault}`));
    }
    return faults;
  };
  return withPage(site, run, { hasTouch: true });
}
