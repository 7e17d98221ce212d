// How time grows with ten times the input, along each axis, beside PurgeCSS + clean-css where that does the same job.
//
//   npm run bench:scale                    every axis, each run with a 512 MB heap
//   npm run bench:scale -- fragments       one axis
//   npm run bench:scale -- fragments 300   one size on it, with Node's usual heap; a number alone counts pages
import fs from 'node:fs';
import path from 'node:path';
import { command, medianRun, projectRoot, scratch, timeProcess } from './support.js';

const RIVAL = path.join(projectRoot, 'bench/rival.js');
const packaged = (file) => fs.readFileSync(path.join(projectRoot, 'node_modules', file), 'utf8');
const BOOTSTRAP = packaged('bootstrap/dist/css/bootstrap.css');
const SCRIPT = packaged('bootstrap4/dist/js/bootstrap.js');
const CLASSES = [...new Set(BOOTSTRAP.match(/(?<=^\.)[\w-]+/gm))];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('\n');

/** About 20 kB, with text, ids and one class that no other page has. */
function page(number) {
  const name = (index) => CLASSES[(number * 31 + index * 7) % 900];
  const card = (index) =>
    `<section class="card ${name(index)}" id="item-${number}-${index}"><h2 class="card-title">Item ${index}</h2>
    <p class="card-text ${name(index + 1)}">Notes on item ${index} of page ${number}, long enough to stand for a sentence of prose.</p>
    <a class="btn btn-primary" href="${(number + index) % 500}.html" data-item="${number}-${index}">More</a></section>`;
  return `<!doctype html><meta charset="utf-8"><title>Page ${number}</title><link rel="stylesheet" href="site.css">
    <style>.only-on-page-${number} { margin: 0 }</style><main class="container only-on-page-${number}">${times(64, card)}</main>
    <script src="site.js"></script><script>track('page-${number}')</script>`;
}

const named = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, index) => make(index)));
const shortPage = (body) => `<!doctype html><title>Page</title><link rel="stylesheet" href="site.css">${body}`;

/** Copies get names of their own, so that no work on one is saved by another. */
const bootstrapSite = ({ pages = 20, sheets = 1, scripts = 1 }) => ({
  'site.css': times(sheets, (copy) =>
    copy ? BOOTSTRAP.replace(/\.([a-z][\w-]*)(?=[^{}]*\{)/g, `.$1-c${copy}`) : BOOTSTRAP,
  ),
  'site.js': times(scripts, (copy) => SCRIPT.replace(/'([a-z][\w-]{3,})'/g, `'$1${copy}'`)),
  ...named(pages, (number) => [`${number}.html`, page(number)]),
});

/** As many pages as fragments. Each page fetches one. */
const fragmentSite = (count) => ({
  'site.css': BOOTSTRAP,
  'site.js': `fetch(document.body.dataset.part).then((reply) => reply.text()).then((html) => { document.body.innerHTML = html; });`,
  ...named(count, (number) => [
    `${number}.html`,
    shortPage(`<body data-part="parts/${number}.html"><p>Page ${number}</p><script src="site.js"></script>`),
  ]),
  ...named(count, (number) => [
    `parts/${number}.html`,
    `<div class="card ${CLASSES[number % 900]}" id="part-${number}"><a href="#top" title="Part ${number}">Top</a></div>`,
  ]),
});

/** Likewise, but the script puts the fragment's path together, so that each page may fetch them all. */
const fetchedFragmentSite = (count) => ({
  ...fragmentSite(count),
  'site.js': `fetch('parts/' + location.hash.slice(1) + '.html').then((reply) => reply.text()).then((html) => { document.body.innerHTML = html; });`,
});

/** Each script keeps a rule of its own. */
const inlineScriptSite = (count) => ({
  'site.css': BOOTSTRAP + times(count, (number) => `.state-${number} { order: ${number} }`),
  'index.html': shortPage(
    times(count, (number) => `<p>Text</p><script>document.body.classList.add('state-${number}')</script>`),
  ),
});

/** Half of the selectors match. */
const attributeSite = (count) => ({
  'site.css': times(
    count,
    (number) => `a[data-item${['', '^', '$', '*'][number % 4]}="item-${number * 2}."] { top: 0 }`,
  ),
  'index.html': shortPage(times(count, (number) => `<a data-item="item-${number}.">Item</a>`)),
});

/** Each sheet imports three others, in circles. */
function importSite(count) {
  const imports = (number) => times(3, (step) => `@import "${(number + step + 1) % count}.css";`);
  return {
    'site.css': '@import "0.css";',
    ...named(count, (number) => [`${number}.css`, `${imports(number)} p { order: ${number} }`]),
    'index.html': shortPage('<p>Text</p>'),
  };
}

/** `base` is the smaller size. PurgeCSS neither explains nor inlines, so some axes have no rival. */
const AXES = {
  pages: { base: 500, site: (pages) => bootstrapSite({ pages }), runs: [[], ['--selectors']], hasRival: true },
  sheets: { base: 4, site: (sheets) => bootstrapSite({ sheets }), runs: [['--selectors']], hasRival: true },
  scripts: { base: 4, site: (scripts) => bootstrapSite({ scripts }), runs: [['--selectors']], hasRival: true },
  fragments: { base: 200, site: fragmentSite, runs: [[], ['--json']], hasRival: true },
  'fetched-fragments': { base: 200, site: fetchedFragmentSite, runs: [[], ['--json']], hasRival: true },
  'inline-scripts': { base: 200, site: inlineScriptSite, runs: [['--json']] },
  attributes: { base: 1000, site: attributeSite, runs: [[]], hasRival: true },
  imports: { base: 3, site: importSite, runs: [['--critical']] },
};

const [root, out, list] = ['site', 'out', 'list.json'].map((name) => path.join(scratch, name));

function writeSite(files) {
  fs.rmSync(root, { recursive: true, force: true });
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  }
  const endingIn = (ending) =>
    Object.keys(files).flatMap((name) => (name.endsWith(ending) ? path.join(root, name) : []));
  const [pages, sheets, scripts] = ['.html', '.css', '.js'].map(endingIn);
  fs.writeFileSync(list, JSON.stringify({ root, pages, sheets, scripts }));
}

/** One row for each way to build the site. */
function measure({ site, runs, hasRival }, size, nodeFlags) {
  const files = site(size);
  writeSite(files);
  const time = (args) =>
    medianRun(Object.keys(files).length > 1000 ? 1 : 3, () => {
      fs.rmSync(out, { recursive: true, force: true });
      return timeProcess(args);
    });
  const rival = hasRival && { 'PurgeCSS ms': time([RIVAL, 'purgecss', list, out]).ms };
  return runs.map((flags) => ({
    size,
    flags: flags.join(' '),
    ...time([...nodeFlags, command, root, '-d', out, '--no-cache', ...flags]),
    ...rival,
  }));
}

function tenfold(axis) {
  const [small, large] = [axis.base, axis.base * 10].map((size) => measure(axis, size, ['--max-old-space-size=512']));
  return [...small, ...large.map((row, at) => ({ ...row, times: Math.round((row.ms / small[at].ms) * 10) / 10 }))];
}

const given = process.argv.slice(2);
const size = /^[1-9]\d*$/.test(given.at(-1)) ? Number(given.pop()) : undefined;
for (const name of given.length ? given : size ? ['pages'] : Object.keys(AXES)) {
  if (!Object.hasOwn(AXES, name)) throw new Error(`"${name}" is no size, and none of ${Object.keys(AXES).join(', ')}`);
  console.log(name);
  console.table(size ? measure(AXES[name], size, []) : tenfold(AXES[name]));
}
