// Composes small sites from head scripts, body rules, policies and ways to name a file.
import { createHash } from 'node:crypto';
import { Chooser } from '../scripts/chooser.js';

const ROOT = 'document.documentElement';

/** Each runs before the first paint. `css` is the rule that it brings into play. */
const HEAD_SCRIPTS = {
  'a composed theme': {
    code: `${ROOT}.classList.add('theme-' + (localStorage.getItem('look') || 'dark'))`,
    css: '.theme-dark .note{background:#111}',
  },
  'a theme attribute': { code: `${ROOT}.dataset.mode = 'night'`, css: '[data-mode=night] h1{color:#eee}' },
  'a class for :is()': { code: `${ROOT}.classList.add('dim')`, css: '.note:is(.dim *){opacity:.5}' },
  'a class that is taken off': { code: `${ROOT}.classList.remove('no-js')`, css: 'html:not(.no-js) h1{margin:0}' },
  'a custom element': {
    code: `customElements.define('top-bar', class extends HTMLElement {
      connectedCallback() { this.innerHTML = '<nav class="bar">Home</nav>' } })`,
    css: '.bar{height:80px}',
  },
  'a measurement': {
    code: `${ROOT}.classList.add(getComputedStyle(${ROOT}).getPropertyValue('--unit') ? 'sized' : 'bare')`,
    css: ':root{--unit:3px}.sized h1{padding:3px}.bare h1{padding:9px}',
  },
  'a switch of sheets': {
    code: `for (const link of document.getElementsByTagName('link')) if (/print/.test(link.href)) link.media = 'all'`,
  },
  'a counter of visits': { code: 'window.visits = [Date.now()]' },
};

/** Rules that may catch what is added to the body, or that a first paint could get wrong. */
const BODY_RULES = {
  'all children': 'body>*{display:flex;min-height:20px}',
  'all elements, importantly': '#page *:not(script){display:block!important}',
  'spaced children': 'body>*+*{margin-top:7px}',
  'the last child': 'main>:last-child{color:teal}',
  'counted children': 'body>:nth-last-child(3){color:olive}',
  'a layer': '@layer base,top;@layer top{h1{order:2}}@layer base{h1{order:1}}',
  'a custom property': ':root{--gap:5px}main{gap:var(--gap)}',
  'a large picture': `.note{border-image:url(data:image/gif;base64,${'R'.repeat(6000)})}`,
};

const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
const byHash = ({ scripts, styles }) =>
  `default-src 'self' data:; script-src 'self' ${scripts.map(hashOf).join(' ')}; style-src 'self' ${styles.map(hashOf).join(' ')}`;

const POLICIES = {
  none: {},
  "'unsafe-inline' in a meta": { meta: () => "default-src 'self' data: 'unsafe-inline'" },
  'hashes in a meta': { meta: byHash },
  'hashes in a header': { header: byHash },
  'a nonce': { header: () => "default-src 'self' data: 'nonce-n0'", nonce: ' nonce="n0"' },
  "styles that rely on 'unsafe-inline'": {
    header: ({ scripts }) => `style-src 'self' 'unsafe-inline'; script-src 'self' ${scripts.map(hashOf).join(' ')}`,
  },
};

const loading = (tag, attribute, url, more = '') => `new Promise((done) => {
  const element = document.createElement('${tag}');
  ${more} element.onload = element.onerror = (event) => done(event.type);
  element.${attribute} = ${url};
  document.head.append(element);
})`;

/** `code` gives a value, or a promise of one, that must be the same in the built site. */
const FILE_NAMES = {
  'a whole path': { code: loading('script', 'src', "'js/extra.js'"), files: { 'js/extra.js': 'window.extra = 1' } },
  'a path without its ending': {
    head: (nonce) => `<script${nonce} defer src="js/chart.js"></script>`,
    code: `((name) => ${loading('script', 'src', "'js/' + name + '.js'")})('chart')`,
    files: { 'js/chart.js': 'window.charts = 1' },
  },
  'a name with a space': {
    head: () => '<link rel="stylesheet" href="css/my%20skin.css">',
    code: loading('link', 'href', "'css/my skin.css'", "element.rel = 'stylesheet';"),
    files: { 'css/my skin.css': 'h1 { letter-spacing: 1px }' },
  },
  'a script that finds its tag': {
    head: (nonce) => `<script${nonce} defer src="js/editor.js"></script>`,
    code: 'loaded.then(() => window.editorFolder)',
    files: {
      'js/editor.js': `var NAME = 'editor';
        window.editorFolder = [...document.scripts].some(({ src }) => new RegExp(NAME + '[.]js$').test(src));`,
    },
  },
  'a module under two spellings': {
    head: (nonce) => `<script${nonce} type="module" src="js/store.js"></script>`,
    code: `((name) => import('./' + name + '.js'))(['store'][0]).then(() => window.stores)`,
    files: { 'js/store.js': 'window.stores = (window.stores || 0) + 1; export {};' },
  },
  'a worker through a variable': {
    code: `((url) => new Promise((done) => { new Worker(url).onmessage = ({ data }) => done(data) }))('js/work.js')`,
    files: { 'js/work.js': 'postMessage(location.pathname)' },
  },
  'the name of a class': {
    code: '(() => { class ShoppingCart {} return [new ShoppingCart()].map((each) => each.constructor["na" + "me"]) })()',
  },
  'a script that is read as text': {
    code: `fetch('js/sample.js').then((response) => response.text())`,
    files: { 'js/sample.js': 'var  shown = 1;  // as it is written\n' },
  },
};

/** Rules that stay in the sheet and that no first paint needs, so that inlining is worth it. */
const FOR_LATER = Array.from({ length: 60 }, (_, n) => `@media (min-width:${n}em){h1:hover{order:${n}}}`).join('');
const OWN_STYLE = 'h1 { color: navy }';

function siteOf(chooser) {
  const [scripts, rules, names] = [HEAD_SCRIPTS, BODY_RULES, FILE_NAMES].map((table) => chooser.take(table, 2));
  const [policy] = chooser.take(POLICIES);
  const { meta, header, nonce = '' } = policy.entry;
  const inline = { scripts: scripts.map(({ entry }) => entry.code), styles: [OWN_STYLE] };
  const [first, second] = inline.scripts.map((code) => `<script${nonce}>${code}</script>`);
  const sheets = `<link rel="stylesheet" href="css/site.css"><link rel="stylesheet" href="css/print.css" media="print">
    <style${nonce}>${OWN_STYLE}</style>`;
  const head = [
    meta ? `<meta http-equiv="Content-Security-Policy" content="${meta(inline)}">` : '',
    ...chooser.oneOf([
      [first, second, sheets],
      [first, sheets, second],
      [sheets, first, second],
    ]),
    ...names.map(({ entry }) => entry.head?.(nonce) ?? ''),
  ];
  const files = {
    'index.html': `<!doctype html><html class="no-js"><head><meta charset="utf-8"><title>Tea</title>
      <link rel="icon" href="icon.svg">${head.join('\n')}</head>
      <body id="page"><top-bar></top-bar><h1>Tea</h1><main><p class="note">Green</p><p id="end">Black</p></main>
      <script${nonce} src="js/late.js"></script></body></html>`,
    'icon.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
    'css/site.css':
      [...scripts.map(({ entry }) => entry.css ?? ''), ...rules.map(({ entry }) => entry)].join('\n') +
      `.opened{outline:1px solid}${FOR_LATER}`,
    'css/print.css': '.note { word-spacing: 2px }',
    'js/late.js': `document.getElementById('end').className = 'opened';
      const loaded = new Promise((done) => addEventListener('load', done));
      window.results = Promise.all([${names.map(({ entry }) => entry.code).join(',\n')}]);`,
    ...(header && { _headers: `/*\n  Content-Security-Policy: ${header(inline)}\n` }),
    ...Object.assign({}, ...names.map(({ entry }) => entry.files)),
  };
  return { files, parts: [...scripts, ...rules, policy, ...names].map(({ name }) => name) };
}

/** At least `count` sites, and enough to use every entry of the tables. */
export function generatedSites(seed, count) {
  const chooser = new Chooser(seed);
  const sites = [];
  while (sites.length < count || !chooser.hasUsed([HEAD_SCRIPTS, BODY_RULES, POLICIES, FILE_NAMES]))
    sites.push(siteOf(chooser));
  return sites;
}
