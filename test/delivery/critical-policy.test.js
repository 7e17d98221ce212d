import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { build } from '../../core/index.ts';
import { critical } from '../../core/jobs/critical.ts';
import { makeFolder, readText } from '../support/folders.js';
import { html, inline, link, SPARE } from './critical-support.js';

const sheet = { 'a.css': `.a{top:0}${SPARE}` };
const PAGE = html(link('a.css'));
const SCRIPTED = '<p class="a">x</p><script src="s.js"></script>';
const meta = (policy) => `<meta http-equiv="Content-Security-Policy" content="${policy}">`;
const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
const withoutHashes = (text) => text.replace(/'sha256-[^']{44}'/g, '#');

/** The policy of a page with a script, with `#` for each hash. Undefined if the page stays as it is. */
async function policyAfter(policy, more = '') {
  const page = html(meta(policy) + link('a.css', more), SCRIPTED);
  const { text, reason } = await inline({ 'index.html': page, 's.js': '', ...sheet });
  if (!reason) return withoutHashes(/content="(.*?)"/.exec(text)[1]);
  assert.match(reason, /Content-Security-Policy/);
  assert.equal(text, page);
}

describe('first-paint CSS under a Content-Security-Policy', () => {
  const IN_META = {
    "default-src 'self' 'unsafe-inline'": "default-src 'self' 'unsafe-inline'",
    "img-src 'none'": "img-src 'none'",
    "default-src 'self';": "default-src 'self'; style-src 'self' # #; script-src 'self' #",
    "style-src 'self' 'unsafe-inline'; script-src 'self'": "style-src 'self' 'unsafe-inline'; script-src 'self' #",
    "STYLE-SRC 'self' 'unsafe-inline' 'nonce-x'": "STYLE-SRC 'self' 'unsafe-inline' 'nonce-x' # #",
    "style-src-elem 'self'; style-src 'unsafe-inline'": "style-src-elem 'self' # #; style-src 'unsafe-inline'",
    "style-src 'self'; style-src 'unsafe-inline'": "style-src 'self' # #; style-src 'unsafe-inline'",
    "style-src * 'unsafe-inline', style-src 'self'": "style-src * 'unsafe-inline', style-src 'self' # #",
    "default-src 'none'; style-src 'self'": undefined,
    "script-src 'unsafe-inline' 'strict-dynamic'": undefined,
  };
  for (const [policy, expected] of Object.entries(IN_META))
    it(`${expected ? 'goes with' : 'is not tried under'} ${policy}`, async () =>
      assert.equal(await policyAfter(policy), expected));

  it("uses the page's nonce, and then adds no hash", async () => {
    assert.equal(await policyAfter("default-src 'nonce-abc'", 'nonce="abc"'), "default-src 'nonce-abc'");
    const { text } = await inline({
      'index.html': html(link('a.css'), 'x<script nonce="{N}">go()</script>'),
      ...sheet,
    });
    assert.deepEqual(text.match(/<(style|script)[^>]*data-critical>/g), [
      '<style nonce="{N}" data-critical>',
      '<script nonce="{N}" data-critical>',
    ]);
  });

  const SERVED = {
    _headers: (policy) => `/*\n  Content-Security-Policy: ${policy}\n  X-Frame-Options: DENY\n`,
    '.htaccess': (policy) =>
      `Header unset Content-Security-Policy\r\nHeader set Content-Security-Policy "${policy}"\r\n`,
    'web.config': (policy) =>
      `<remove name="Content-Security-Policy" />\n<add name="Content-Security-Policy" value="${policy}" />`,
    'staticwebapp.config.json': (policy) => JSON.stringify({ globalHeaders: { 'content-security-policy': policy } }),
  };
  for (const [file, format] of Object.entries(SERVED)) {
    it(`adds its hashes to ${file}, and replaces them in a second run`, async () => {
      const first = await inline({ 'index.html': PAGE, ...sheet, [file]: format("style-src 'self'; img-src *") });
      assert.equal(withoutHashes(first.built[file]), format("style-src 'self' # #; img-src *"));
      assert.ok(first.built[file].includes(hashOf('.a{top:0}')));
      const { built } = await inline({ ...first.built, 'a.css': `.a{left:0}${SPARE}` });
      assert.equal(withoutHashes(built[file]), format("style-src 'self' # #; img-src *"));
      assert.ok(built[file].includes(hashOf('.a{left:0}')));
    });
  }

  it('stops adding hashes before a header is too long for its host', async () => {
    const names = Array.from({ length: 40 }, (_, n) => `p${n}`);
    const { pages, files } = await critical({
      ...Object.fromEntries(names.map((name) => [`${name}.html`, html(link('a.css'), `<p class="${name}">x</p>`)])),
      'a.css': names.map((name) => `.${name}{top:0}`).join('') + SPARE,
      _headers: SERVED._headers("style-src 'self'"),
    });
    assert.deepEqual([pages[0].reason, /_headers/.test(pages.at(-1).reason)], [undefined, true]);
    assert.ok(files.find(({ path }) => path === '_headers').contents.length < 2100);
  });

  const STRICT = "default-src 'self'";
  const LAX = "style-src 'self' 'unsafe-inline'";
  const json = (entry) => JSON.stringify({ hosting: { headers: [{ source: '**', headers: [entry] }] } }, undefined, 1);
  /** For each, a file that forbids inline styles, and a like one that allows them. */
  const HEADERS = {
    'beside a report-only header': [
      'site/_headers',
      (policy, other) => `/*\n  Content-Security-Policy: ${policy}\n  Content-Security-Policy-Report-Only: ${other}\n`,
    ],
    'beside comments': [
      'site/_headers',
      (policy, other) => `/*\n  # Content-Security-Policy: ${other}\n  Content-Security-Policy: ${policy} # ${other}\n`,
    ],
    'beside a comment in XML': [
      'site/web.config',
      (policy, other) => SERVED['web.config'](policy) + `<!-- ${SERVED['web.config'](other)} -->`,
    ],
    'over several lines': [
      'site/.htaccess',
      (policy) => `Header set Content-Security-Policy "img-src *; \\\n  ${policy}"`,
    ],
    'in firebase.json': ['firebase.json', (value) => json({ key: 'Content-Security-Policy', value })],
    'in netlify.toml': [
      'netlify.toml',
      (policy, other) => `[headers.values]\n  Content-Security-Policy = """\n  img-src *;\n  ${policy}"""\n# ${other}`,
    ],
    'in YAML': [
      'customHttp.yml',
      (policy) => `- key: 'Content-Security-Policy'\n  value: >-\n    img-src *;\n    ${policy}\n- key: X\n`,
    ],
    'that lies only in the destination': ['out/_headers', SERVED._headers],
  };
  async function reasonWith(files) {
    const cwd = makeFolder({ 'site/index.html': PAGE, 'site/a.css': sheet['a.css'], ...files });
    const result = await build({ root: `${cwd}/site`, dest: `${cwd}/out`, uncss: false, critical: true, cache: false });
    assert.equal(readText(cwd, 'out/index.html') === PAGE, result.critical[0].reason !== undefined);
    return result.critical[0].reason;
  }
  for (const [name, [file, format]] of Object.entries(HEADERS)) {
    it(`obeys a policy ${name}`, async () => {
      assert.match(await reasonWith({ [file]: format(STRICT, LAX) }), /Content-Security-Policy in .* forbids/);
      assert.equal(await reasonWith({ [file]: format(LAX, STRICT) }), undefined);
    });
  }

  it('takes a policy that it cannot read to forbid everything', async () => {
    assert.match(await reasonWith({ 'nginx.conf': 'add_header Content-Security-Policy $policy;' }), /nginx\.conf/);
    assert.match(await reasonWith({ 'vercel.json': json({ value: LAX, key: 'Content-Security-Policy' }) }), /vercel/);
  });

  it('finds a policy beside pages that come alone, and does not edit it', async () => {
    const root = makeFolder({ 'site/a.css': sheet['a.css'], 'site/_headers': SERVED._headers("style-src 'self'") });
    const { files, pages } = await critical({ 'site/index.html': PAGE }, { root });
    assert.match(pages[0].reason, /in site\/_headers/);
    assert.deepEqual(files, [{ path: 'site/index.html', contents: PAGE }]);
  });

  it("keeps the hash of a page's own style true, beside those that it adds", async () => {
    const own = 'p { color: navy }';
    const page = html(`${meta(`style-src 'self' ${hashOf(own)}`)}${link('a.css')}<style>${own}</style>`);
    const cwd = makeFolder({ 'site/index.html': page, 'site/a.css': sheet['a.css'] });
    await build({ root: `${cwd}/site`, dest: `${cwd}/out`, uncss: false, critical: true, cache: false });
    const built = readText(cwd, 'out/index.html');
    const styles = [...built.matchAll(/<style[^>]*>(.*?)<\/style>/g)].map(([, css]) => css);
    assert.equal(styles.length, 4);
    assert.deepEqual(new Set(built.match(/'sha256-.*?'/g)), new Set(styles.map(hashOf)));
  });

  it('keeps its own hashes true when a later build minifies what it has inlined', async () => {
    const files = {
      'index.html': PAGE,
      'a.css': `.a { top: 0px }${SPARE}`,
      _headers: SERVED._headers("style-src 'self'"),
    };
    const [root, dest] = [makeFolder((await inline(files)).built), makeFolder()];
    await build({ root, dest, cache: false });
    assert.ok(readText(dest, 'index.html').includes('>.a{top:0}</style>'));
    assert.ok(readText(dest, '_headers').includes(hashOf('.a{top:0}')));
  });

  it('changes no inline style whose hash stands in a file above the site', async () => {
    const own = 'p { color: navy }';
    const page = html(`<style>${own}</style>`);
    const value = `style-src ${hashOf(own)}`;
    const cwd = makeFolder({
      'site/index.html': page,
      'firebase.json': json({ key: 'Content-Security-Policy', value }),
    });
    await build({ root: `${cwd}/site`, dest: `${cwd}/out`, cache: false });
    assert.equal(readText(cwd, 'out/index.html'), page);
  });
});
