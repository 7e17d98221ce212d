import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { Builder } from '../../core/jobs/builder.ts';
import { built, CSS, html, link, PURGED, SITE } from '../build/support.js';
import { makeFolder, packageFile, readFolder, writeFiles } from '../support/folders.js';

const md5 = (text) => createHash('md5').update(text).digest('hex');
const script = (src, more = '') => `<script src="${src}"${more}></script>`;

async function hashed(files, options = {}) {
  const outcome = await built(files, { hash: true, ...options });
  return { ...outcome, names: JSON.parse(outcome.output['rev-manifest.json']) };
}

describe('hashed names', () => {
  it('are those of the final contents, and links, imports and preloads follow', async () => {
    const head = `<link rel="preload" as="style" href="/css/parts.css">${link('css/my%20site.css?v=2')}<!--[if IE]>${script('ie.js')}<![endif]-->`;
    const page = html(head, '<p class="used">see css/parts.css');
    const { output, names } = await hashed({
      'index.html': page,
      'css/my site.css': '@import "parts.css";',
      'css/parts.css': CSS,
      'ie.js': 'old();',
    });
    for (const [name, to] of Object.entries(names))
      assert.equal(to, name.replace('.', `-${md5(output[to]).slice(0, 10)}.`));
    assert.deepEqual(Object.keys(output), [...Object.values(names), 'index.html', 'rev-manifest.json'].sort());
    assert.ok(output[names['css/my site.css']].includes(path.basename(names['css/parts.css'])));
    const expected = page
      .replace('/css/parts.css', `/${names['css/parts.css']}`)
      .replace('css/my%20site.css', encodeURI(names['css/my site.css']))
      .replace('ie.js', names['ie.js']);
    assert.equal(output['index.html'], expected);
  });

  it('replace a hash that a name holds, and carry on a manifest', async () => {
    const files = { 'index.html': html(link('site.3f9a1c2e.css')), 'site.3f9a1c2e.css': CSS };
    const { names, codes } = await hashed({ ...files, 'rev-manifest.json': '{ "site.css": "site.3f9a1c2e.css" }' });
    assert.deepEqual([names['site.css'], codes], [`site.${md5(PURGED).slice(0, 10)}.css`, []]);
  });

  it('follow import maps and modules, also in a circle', async () => {
    const files = (last) => ({
      'index.html': html(
        '<script type="importmap">{"imports":{"app":"./js/a.js"}}</script><script type="module">import "app"</script>',
      ),
      'js/a.js': 'import "./b.js"; export const a = 1;',
      'js/b.js': 'import { a } from "./a.js"; import("./c.js");',
      'js/c.js': last,
    });
    const [{ output, names }, changed] = [await hashed(files('one();')), await hashed(files('two();'))];
    const [a, b, c] = ['a', 'b', 'c'].map((name) => path.basename(names[`js/${name}.js`]));
    assert.ok(output['index.html'].includes(`"./js/${a}"`));
    assert.equal(output[`js/${b}`], `import { a } from "./${a}"; import("./${c}");`);
    for (const name of Object.keys(names)) assert.notEqual(changed.names[name], names[name]);
  });

  it('follow a large script that only a data file names', async () => {
    const page = html(script('js/base.js'));
    const large = `import "./base.js";${' '.repeat(70_000)}`;
    const { output, names } = await hashed({
      'index.html': page,
      'js/base.js': 'a()',
      'js/large.js': large,
      'parts.json': '["js/large.js"]',
    });
    assert.ok(output['js/large.js'].startsWith(`import "./${path.basename(names['js/base.js'])}"`));
  });

  it("reach a service worker's list, headers, compressed copies, maps and integrity", async () => {
    const worker = (name, css) => `precacheAndRoute([{ url: "${name}", revision: "${md5(css)}" }]);`;
    const head =
      '<link rel="stylesheet" href="site.css" integrity="sha256-old"><script>navigator.serviceWorker.register("/sw.js")</script>';
    const files = {
      'index.html': html(head),
      'site.css': CSS,
      'site.css.gz': zlib.gzipSync(CSS),
      'sw.js': worker('site.css', CSS),
    };
    const { output, names, dest } = await hashed(
      { ...files, _headers: '/*\n  Link: </site.css>; rel=preload' },
      { sourceMap: true },
    );
    const name = names['site.css'];
    const css = `${PURGED}\n/*# sourceMappingURL=${name}.map */`;
    assert.deepEqual([output[name], JSON.parse(output[`${name}.map`]).file], [css, name]);
    assert.ok(output['sw.js'].startsWith(worker(name, css)));
    assert.ok(output._headers.includes(`</${name}>`));
    assert.ok(output['index.html'].includes(`sha256-${createHash('sha256').update(css).digest('base64')}`));
    assert.equal(String(zlib.gunzipSync(fs.readFileSync(path.join(dest, `${name}.gz`)))), css);
  });

  for (const [way, code] of Object.entries({
    'a folder and an ending': 'link.href = "skins/" + localStorage.skin + ".css"',
    'a template': 'link.href = `${base}/skins/${skin}.css`',
    'a word and an ending': 'function use(name) { link.href = base + name + ".css" } use("light")',
    'a base and a name': 'link.href = base + "light.css"',
    'a list of names': 'var skins = ["light.css", "dark.css"]',
    'a comparison': 'if (link.getAttribute("href") === "skins/light.css") toggle()',
    'a selector': 'document.querySelector(\'link[href$="light.css"]\')',
    'a regular expression': 'if (/light(\\.min)?\\.css$/.test(link.href)) toggle()',
    'a swapped word': 'link.href = link.href.replace("light", "dark")',
    'a swapped variable': 'function swap(a, b) { link.href = link.href.replace(a, b) } swap("light", "dark")',
    'a swapped ending': 'link.href = link.href.replace(".css", "-rtl.css")',
    'a word that the page swaps': 'var old = $(link).attr("href"); $(link).attr("href", old.replace(now(), next()))',
    'a swapped folder': 'var steps = link.href.split("/"); steps[3] = skin; link.href = steps.join("/")',
    'a path that it edits': 'var day = "skins/light.css"; use(day.replace("light", "dark"))',
    'a path that it stores': 'localStorage.setItem("skin", "skins/light.css")',
    'the stem that it cuts out': 'label.textContent = /(\\w+)\\.css/.exec(link.getAttribute("href"))[1]',
    'the end of its name': 'if (link.href.endsWith("ght.css")) toggle()',
    escapes: 'link.href = "skins\\/l\\x69ght.css"',
    'a type that it adds': 'function use(name, type) { link.href = name + "." + type } use("skins/light", "css")',
    'markup that it writes': 'document.write(\'<link rel="stylesheet" href="skins/light.css">\')',
    'code that does not parse': 'link.href = "skins/light.css" +',
  }))
    it(`are not given to a file that a script names by ${way}`, async () => {
      const page = html(link('skins/light.css') + script('app.js'));
      const { output, names } = await hashed({
        'index.html': page,
        'app.js': code,
        'skins/light.css': CSS,
        'skins/dark.css': CSS,
      });
      assert.equal(output['index.html'], page.replace('app.js', names['app.js']));
      assert.deepEqual([names['skins/light.css'], names['skins/dark.css']], ['skins/light.css', 'skins/dark.css']);
      assert.notEqual(names['app.js'], 'app.js');
    });

  /** What becomes of `file` in a site with this head: it is `renamed`, `copied` as well, or `kept`. */
  async function outcomeOf(file, head, files) {
    const { output, names } = await hashed({ 'index.html': html(head), [file]: '/* */', ...files }, { uncss: false });
    return names[file] === file ? 'kept' : file in output ? 'copied' : 'renamed';
  }
  const inline = (code) => `<script>${code}</script>`;
  const module = (src) => script(src, ' type="module"');
  const APP = script('js/app.js');
  const REQUIRE_JS = 'https://cdnjs.cloudflare.com/ajax/libs/require.js/2.3.6/require.min.js';

  for (const [situation, [expected, file, head, files]] of Object.entries({
    'a stem in prose, a comment and unrelated strings': [
      'renamed',
      'js/app.js',
      `${APP}<!-- js/app.js --><title>app.js</title>${inline('/* app.js */ $("#app").data("app", e.css ? 1 : 2)')}`,
    ],
    'a sheet beside links that a script edits': [
      'renamed',
      'style.css',
      link('style.css') + inline('a.href = a.href.replace("http:", "https:"); $(a.href.split("#")[1]).attr("style")'),
    ],
    'a script that another adds': ['renamed', 'js/app.js', inline('tag.src = "js/app.js"')],
    'a script that adds an analytics tag': [
      'renamed',
      'js/app.js',
      APP,
      { 'js/app.js': 'var first = document.getElementsByTagName("script")[0]; first.before(tag);' },
    ],
    'a name with a space, as a whole string': ['renamed', 'css/my skin.css', inline('use("css/my skin.css")')],
    'a name with a space, in an attribute': [
      'kept',
      'css/my skin.css',
      `${link('css/my%20skin.css')}<meta data-skin="css/my skin.css">`,
    ],
    'a name with a space, in a list beside its last word': [
      'kept',
      'my skin.css',
      link('my%20skin.css') + link('skin.css'),
      { 'skin.css': CSS, 'skins.json': '["my skin.css"]' },
    ],
    'a name with an accent, in escaped data': [
      'copied',
      'café.css',
      link('caf%C3%A9.css'),
      { 'skins.json': '["caf\\u00e9.css"]' },
    ],
    'a name with brackets, in a note': ['copied', 'a (1).css', link('a (1).css'), { 'page.md': 'Link "a (1).css".' }],
    'a name with an entity, in one of two links': ['copied', 'a&b.css', link('a&b.css') + link('./a&amp;b.css')],
    'a name in other letters': ['kept', 'js/app.js', APP + inline('if (src.endsWith("App.JS")) start()')],
    'a stem for a remote RequireJS': ['copied', 'js/app.js', APP + script(REQUIRE_JS, ' data-main="js/app"')],
    'a stem for an unknown remote script': [
      'copied',
      'js/app.js',
      APP + script('https://cdn.example/loader') + inline('need("js/app")'),
    ],
    "a stem for a server's helper": ['copied', 'js/app.js', APP, { 'page.erb': "<%= javascript_include_tag 'app' %>" }],
    'a folder to which a script adds a name': ['copied', 'js/app.js', APP + inline('tag.src = "js/" + reply.file')],
    'a download': ['copied', 'js/app.js', `${APP}<a href="js/app.js">`],
    'a script that takes its own tag': [
      'kept',
      'js/app.js',
      APP,
      { 'js/app.js': 'navigator.serviceWorker.register(document.currentScript.src)' },
    ],
    'a script that another seeks by its stem': [
      'kept',
      'js/app.js',
      APP + script('find.js') + inline('folderOf("app")'),
      { 'find.js': 'function folderOf(name) { return $(`script[src$="${name}.js"]`) }' },
    ],
    'a worker that a remote library starts': ['kept', 'push.js', inline('Push.init({ path: "/push.js" })')],
    'a worker that another script registers': [
      'kept',
      'offline.js',
      `<link rel="prefetch" href="offline.js">${inline('var OFFLINE = "/offline.js"')}${inline('start(OFFLINE)')}`,
    ],
    'a worker that a template names': [
      'kept',
      'js/app.js',
      APP,
      { 'page.twig': inline("start('{{ asset('js/app.js') }}')") },
    ],
    'a shared worker that a page also runs': ['kept', 'js/app.js', APP + inline('new SharedWorker("js/app.js")')],
    'a worklet': ['kept', 'js/app.js', APP + inline('CSS.paintWorklet.addModule("js/app.js")')],
    'a script that a worker imports': ['kept', 'js/app.js', APP, { 'sw.js': 'importScripts("a.js", "js/app.js")' }],
    'a precache list': ['renamed', 'js/app.js', APP, { 'sw.js': 'cache.addAll(["./", "./js/app.js?v=2"])' }],
    'a precache list that is put together': [
      'kept',
      'js/app.js',
      APP,
      { 'sw.js': 'cache.addAll(["app"].map((name) => `/js/${name}.js`))' },
    ],
    'a worker that routes by ending': [
      'renamed',
      'js/app.js',
      `${APP}<meta id="app">`,
      { 'sw.js': 'route(/\\.js$/); if (url.endsWith(".js")) cache()' },
    ],
    'a module whose name may come from anywhere': [
      'kept',
      'cart.js',
      module('cart.js') + inline('import(`./${v}.js`)'),
    ],
    'a module that a full address imports': [
      'kept',
      'cart.js',
      module('cart.js') + inline('import("https://example.com/cart.js")'),
    ],
    'a module behind a folder of an import map': [
      'kept',
      'vendor/cart.js',
      `<script type="importmap">{"imports":{"lib/":"./vendor/"}}</script>${module('vendor/cart.js')}${module('a.js')}`,
      { 'a.js': 'import "lib/cart.js"' },
    ],
    'a module that a bare name of an import map leads to': [
      'renamed',
      'js/cart.js',
      `<script type="importmap">{"imports":{"cart":"./js/cart.js"}}</script>`,
    ],
  }))
    it(`leave the file ${expected} for ${situation}`, async () => {
      assert.equal(await outcomeOf(file, head, files), expected);
    });

  it('stay as they are in a second run on the output', async () => {
    const head = `${link('site.css')}${module('a.js')}${APP}<a href="js/app.js"></a>`;
    const files = { 'site.css': CSS, 'a.js': 'import "./b.js";', 'b.js': 'b();', 'js/app.js': 'app();' };
    const { output } = await hashed({ 'index.html': html(head), ...files, 'sw.js': 'cache(["/site.css"]);' });
    assert.deepEqual((await hashed(output)).output, output);
  });

  it('are given to the sheets and scripts of a site with jQuery and Bootstrap', async () => {
    const vendor = ['jquery/dist/jquery.js', 'bootstrap3/dist/js/bootstrap.js', 'bootstrap3/dist/css/bootstrap.css'];
    const files = {
      ...Object.fromEntries(vendor.map((name) => [name, packageFile(name)])),
      'bootstrap3/dist/css/style.css': CSS,
    };
    const tags = Object.keys(files).map((name) => (name.endsWith('.js') ? script(name) : link(name)));
    const { output } = await hashed({ ...files, 'index.html': html(tags.join('')) }, { uncss: false, cssmin: false });
    assert.deepEqual(
      Object.keys(files).filter((name) => name in output),
      [],
    );
  });

  it('are not given to what a loader names without its ending, or to what the user keeps', async () => {
    const page = html(`${script('loader.js')}${script('lib.js')}${script('widget.js')}<script>need(["lib"])</script>`);
    const files = {
      'index.html': page,
      'loader.js': 'tag.src = base + id + ".js"',
      'lib.js': 'a()',
      'widget.js': 'b()',
    };
    const { names } = await hashed(files, { hash: { keep: 'widget.js' } });
    assert.deepEqual([names['lib.js'], names['widget.js']], ['lib.js', 'widget.js']);
  });

  it("leave the old name in place for a server's template, which may also use the manifest", async () => {
    const page = html(link("{{ asset('css/site.css') }}"));
    const { output, names } = await hashed({ 'page.twig': page, 'css/site.css': CSS }, { uncss: false });
    assert.equal(output['page.twig'], page);
    assert.notEqual(names['css/site.css'], 'css/site.css');
    assert.equal(output[names['css/site.css']], output['css/site.css']);
  });

  it('change with an edit to a page, and the earlier file goes', async () => {
    const [root, dest] = [makeFolder(SITE), makeFolder()];
    const builder = new Builder({ root, dest, cache: false, hash: { manifest: false } }, { isRepeated: true });
    await builder.run();
    writeFiles(root, { 'index.html': html(link('site.css'), '<p class="unused">') });
    await builder.run();
    assert.deepEqual(Object.keys(readFolder(dest)), ['index.html', `site-${md5('.unused{order:2}').slice(0, 10)}.css`]);
  });
});
