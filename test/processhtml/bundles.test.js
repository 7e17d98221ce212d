import assert from 'node:assert/strict';
import path from 'node:path';
import vm from 'node:vm';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { bundleTargetOf } from '../../core/processhtml/index.ts';
import { openInMemory } from '../../core/site/memory.ts';
import { makeFolder, packageFile } from '../support/folders.js';
import { block, bundle, lines, link, script } from './support.js';

const SHEETS = { 'css/a.css': 'a{background:url(a.png)}', 'lib/b.css': 'b{top:0}' };
const SCRIPTS = { 'a.js': 'a();', 'b.js': 'b();' };
const styles = (...body) => bundle({ 'index.html': block('css out/all.css', ...body), ...SHEETS });
const scripts = (...body) => bundle({ 'index.html': block('js app.js', ...body), ...SCRIPTS });
const squeezed = (css) => css.replace(/\s+/g, '');

describe('bundles', () => {
  describe('of sheets', () => {
    it('joins links and styles in order, rebased, without commented-out tags', async () => {
      const { page, out, warnings } = await styles(
        link('css/a.css?v=1'),
        `<!-- ${link('no.css')} -->`,
        '<style>i{background:url(i.png)}</style>',
        link('/lib/b.css', ' media="print"'),
      );
      assert.deepEqual([page, warnings], [link('out/all.css'), []]);
      assert.equal(
        squeezed(out['out/all.css']),
        'a{background:url(../css/a.png)}i{background:url(../i.png)}@mediaprint{b{top:0}}',
      );
    });

    it('puts media that all share on the tag', async () => {
      const { page, out } = await styles(link('lib/b.css', ' media="print"'));
      assert.deepEqual([page, squeezed(out['out/all.css'])], [link('out/all.css', ' media="print"'), 'b{top:0}']);
    });

    it('imports a remote sheet that comes first', async () => {
      const { page, out } = await styles(link('https://fonts.example/css?a=1&amp;b=2'), link('lib/b.css'));
      assert.equal(page, link('out/all.css'));
      assert.match(out['out/all.css'], /^@import [^;]*https:\/\/fonts.example\/css\?a=1&b=2[^]*b{top:0}/);
    });

    for (const kept of [
      '<link rel="alternate stylesheet" title="Dark" href="css/a.css">',
      link('css/a.css', ' disabled'),
      link('css/a.css', ' id="theme"'),
      link('https://cdn.example/x.css', ' integrity="sha256-x" crossorigin'),
      link('missing.css'),
      `<!--[if IE]>${link('css/a.css')}<![endif]-->`,
      `<noscript>${link('css/a.css')}</noscript>`,
      '<style>a{color:<?= $color ?>}</style>',
    ]) {
      it(`leaves ${kept} in its place`, async () => {
        const { page, out, codes } = await styles(link('lib/b.css'), kept, link('css/a.css'));
        assert.equal(page, lines(link('out/all.css'), kept, link('out/all-2.css')));
        assert.deepEqual([out['out/all.css'][0], out['out/all-2.css'][0]], ['b', 'a']);
        assert.ok(codes.includes('numbered-bundle'));
      });
    }

    it('keeps other markup without splitting for it', async () => {
      const icon = '<link rel="icon" href="i.png">';
      assert.equal((await styles(link('lib/b.css'), icon, link('css/a.css'))).page, lines(icon, link('out/all.css')));
    });

    it('links the compiled sheet in place of Less', async () => {
      const page = block('css site.css', '<link rel="stylesheet/less" href="site.less">', script('less.js'));
      const result = await bundle({ 'index.html': page, 'site.css': 'a{}' });
      assert.deepEqual([result.page, result.out['site.css']], [link('site.css'), 'a{}']);
    });
  });

  describe('of scripts', () => {
    /** What the sources log when each runs by itself must be what the page's bundles log. */
    async function runsAlike(...sources) {
      const files = Object.fromEntries(sources.map((code, index) => [`${index}.js`, code]));
      const { page, out } = await bundle({
        'index.html': block('js app.js', ...Object.keys(files).map((name) => script(name))),
        ...files,
      });
      const loaded = [...page.matchAll(/src="(.*?)"/g)].map(([, name]) => name);
      const [before, after] = [sources, loaded.map((name) => out[name])].map((list) => {
        const log = [];
        const context = vm.createContext({ log: (value) => void log.push(value) });
        vm.runInContext('var window = this; window.given = () => log("given")', context);
        for (const code of list) {
          try {
            vm.runInContext(code, context);
          } catch (error) {
            log.push(error.name);
          }
        }
        return log;
      });
      assert.deepEqual(after, before);
      assert.ok(before.length);
      return loaded;
    }

    it('survives missing semicolons, line comments and hashbangs', async () => {
      const sources = [
        'var a = log // note',
        '/* only a comment */',
        '(function () { log(1) })()',
        '#!/bin/node\n[2].forEach(log)',
        '`x`; log(3)',
      ];
      assert.deepEqual(await runsAlike(...sources), ['app.js']);
    });

    it('keeps each script as strict or as sloppy as it was', async () => {
      const mode = 'log((function () { return this === undefined })());';
      const strict = `/* licence */ 'use strict'\nvar shared = 1; function withDefault(a = 1) {} ${mode}`;
      assert.deepEqual(await runsAlike(strict, `leak = shared; ${mode}`), ['app.js']);
      assert.deepEqual(await runsAlike(mode, strict), ['app.js']);
      assert.deepEqual(await runsAlike(strict, `"use strict"; ${mode} leak = 1`), ['app.js']);
    });

    it('splits where a name would clash, but not for the same helper twice', async () => {
      const init = (n) => `function init() { log(${n}) } init();`;
      assert.deepEqual(await runsAlike(init(1), init(2)), ['app.js', 'app-2.js']);
      assert.deepEqual(await runsAlike(init(1), init(1)), ['app.js']);
      assert.deepEqual(await runsAlike('const a = 1; log(a)', 'let { a } = {}'), ['app.js', 'app-2.js']);
    });

    for (const [situation, sources] of Object.entries({
      'typeof tests for a later constant': ['log(typeof LIMIT)', 'const LIMIT = 1'],
      'a method tests for a later class': ['var app = { start() { log(typeof Cart) } }; app.start()', 'class Cart {}'],
      'typeof tests for a later function': ['log(typeof save)', 'function save() {}'],
      'the window is asked for a later function': ['log(Boolean(window.save))', 'function save() {}'],
      'the window is asked for a later variable': ['log("cart" in window)', 'var cart'],
      'a later function replaces a stub': ['window.save = () => log(1); save()', 'function save() { log(2) } save()'],
      'a wrapper makes the stub': [
        '(function (w, key) { w[key] = () => log(1) })(this, "save")',
        'function save() { log(2) } save()',
      ],
      'the stub is an implicit global': ['save = () => log(1)', 'function save() { log(2) } save()'],
      'a later function replaces one from outside': ['function run() { given() } run()', 'function given() {}'],
      'a later constant hides a global': ['[1].forEach(() => given())', 'const given = 1'],
      'a variable in a block meets a constant': ['if (log) { var size = 1 } log(size)', 'const size = 2'],
      'a script ends itself by throwing': ['if (!window.cart) throw new Error("no cart")', 'log(2)'],
      'a strict function can have no directive': [
        '"use strict"; function isBare(a = 1) { return !this } log(isBare())',
        'leak = 1',
      ],
      'a strict block has a function': ['leak = 1', '"use strict"; { function given() {} } given()'],
    }))
      it(`splits where ${situation}`, async () => {
        assert.deepEqual(await runsAlike(...sources), ['app.js', 'app-2.js']);
      });

    it('does not split for names that are local, shared or only used later', async () => {
      const first =
        'var app = app || {}; (function (size) { var save = typeof size; log(save) })(); app.go = () => show()';
      const second = 'var app = app || {}; const size = 1; function save() {} function show() { log(size) } app.go()';
      assert.deepEqual(await runsAlike(first, second), ['app.js']);
    });

    it('joins jQuery, Bootstrap and a script that only adds a tag before the first', async () => {
      const { page } = await bundle({
        'index.html': block('js app.js', script('a.js'), script('b.js'), script('c.js')),
        'a.js': packageFile('jquery/dist/jquery.js'),
        'b.js': packageFile('bootstrap3/dist/js/bootstrap.js'),
        'c.js': 'document.getElementsByTagName("script")[0].before(document.createElement("script"))',
      });
      assert.equal(page, script('app.js'));
    });

    it('leaves the tag of a script that another looks for', async () => {
      const seeker = '<script>base = $(\'script[src$="b.js"]\').attr("src")</script>';
      const { page } = await scripts(script('a.js'), script('b.js'), seeker);
      assert.equal(page, lines(script('app.js'), script('b.js'), seeker));
    });

    it('gives a broken script a file to itself', async () => {
      assert.deepEqual(await runsAlike('log(1)', 'log(', 'log(2)'), ['app.js', 'app-2.js', 'app-3.js']);
    });

    it('takes inline scripts in, and moves templates ahead', async () => {
      const template = '<script type="text/x-template" id="t"><p></script>';
      const { page, out } = await scripts(script('a.js'), template, '<script>c()</script>', script('b.js'));
      assert.deepEqual([page, out['app.js']], [lines(template, script('app.js')), 'a();\nc()\nb();']);
    });

    for (const kept of [
      script('//cdn.example/x.js'),
      script('a.js', ' data-main="config"'),
      '<script>base = document.currentScript.src</script>',
      '<script>own = [].pop.call(document.scripts)</script>',
      '<script>tags = document.getElementsByTagName("script")</script>',
      '<script>own = $("script:last")</script>',
      '<script>var TAG = "script"; tags = document.querySelectorAll(TAG)</script>',
      '<script>import("./lazy.js")</script>',
      '<script>user = "<?php echo $name ?>"</script>',
      '<div id="app">\n  text </div>',
    ]) {
      it(`keeps the order around ${kept.split('\n')[0]}`, async () => {
        const { page, out } = await scripts(script('a.js'), kept, script('b.js'));
        assert.deepEqual(
          [page, out['app.js'], out['app-2.js']],
          [lines(script('app.js'), kept, script('app-2.js')), 'a();', 'b();'],
        );
      });
    }

    it('ends a file after document.write, and where the timing changes', async () => {
      assert.equal(
        (await scripts('<script>document.write("x")</script>', script('b.js'))).page,
        lines(script('app.js'), script('app-2.js')),
      );
      assert.equal(
        (await scripts(script('a.js'), script('b.js', ' defer'))).page,
        lines(script('app.js'), script('app-2.js', ' defer')),
      );
    });

    it('imports modules', async () => {
      const { page, out } = await scripts(script('a.js', ' type="module"'), script('b.js', ' type="module"'));
      assert.deepEqual(
        [page, out['app.js']],
        [script('app.js', ' type="module"'), 'import "./a.js";\nimport "./b.js";\n'],
      );
    });

    it('drops stale map comments and maps back to the sources', async () => {
      const page = block('js app.js', script('a.js'), '<script>inline()</script>', script('b.js'));
      const b = 'x = "//# sourceMappingURL=text";\nsecond();';
      const { files } = await bundle(
        { 'index.html': page, 'a.js': 'a();\n//# sourceMappingURL=a.js.map', 'b.js': b },
        { sourceMap: true },
      );
      const { contents, sourceMap } = files.find((file) => file.path === 'app.js');
      assert.equal(contents, `a();\n\ninline()\n${b}`);
      const { source, line } = originalPositionFor(new TraceMap(sourceMap), { line: 5, column: 0 });
      assert.deepEqual([source, line], ['b.js', 2]);
    });

    it('reads each source in its own encoding, and marks UTF-8 for a page in another', async () => {
      const page = `<meta charset="iso-8859-2">\n${block('js app.js', script('a.js'), script('b.js', ' charset="utf-8"'))}`;
      const { out } = await bundle({
        'index.html': Buffer.from(page),
        'a.js': Buffer.from('a="\xb1";', 'latin1'),
        'b.js': Buffer.from('b="→";'),
      });
      assert.equal(out['app.js'].toString(), '\ufeffa="ą";\nb="→";');
    });
  });

  describe('names', () => {
    it('are shared by pages in any folder', async () => {
      const { out } = await bundle({
        'index.html': block('js js/app.js?v=3', script('a.js')),
        'deep/one.html': block('js /js/app.js', script('../a.js')),
        'deep/two.html': `<base href="../">\n${block('js js/app.js', script('a.js'))}`,
        ...SCRIPTS,
      });
      assert.deepEqual(Object.keys(out).slice(5), ['js/app.js']);
      assert.deepEqual([out['index.html'], out['deep/one.html']], [script('js/app.js?v=3'), script('/js/app.js')]);
    });

    it('must stand for one list', async () => {
      const pages = (...body) => ({
        'a.html': block('js app.js', script('a.js'), script('b.js')),
        'b.html': `\n${block('js app.js', ...body)}`,
        ...SCRIPTS,
      });
      const message = /^b.html:2:1: "app.js" is also made at a.html:1:1, from different tags: here b.js, there a.js/;
      await assert.rejects(bundle(pages(script('b.js'), script('a.js'))), { message });
      await assert.rejects(bundle(pages(script('a.js'))), /different tags/);
      const styled = (color) => block('css all.css', `<style>a{color:${color}}</style>`);
      await assert.rejects(bundle({ 'a.html': styled('red'), 'b.html': styled('blue') }), /different tags/);
    });

    it('may be that of a source, which other bundles still read as it was', async () => {
      const page = lines(block('js b.js', script('a.js'), script('b.js')), block('js c.js', script('b.js')));
      const { out } = await bundle({ 'index.html': page, ...SCRIPTS });
      assert.deepEqual([out['b.js'], out['c.js']], ['a();\nb();', 'b();']);
    });

    it('never replace a file that a page loads by itself', async () => {
      const page = block('js b.js', script('a.js'), script('b.js'));
      const { out, codes } = await bundle({
        'index.html': page,
        'other.html': script('b.js'),
        'b-2.js': 'mine',
        ...SCRIPTS,
      });
      assert.deepEqual(
        [out['index.html'], out['b.js'], out['b-2.js'], codes],
        [script('b-3.js'), 'b();', 'mine', ['numbered-bundle']],
      );
    });

    it('stay within the site, and off files of other kinds', async () => {
      for (const [name, message] of [
        ['../app.js', /outside the site/],
        ['%2e%2e/app.js', /outside the site/],
        ['js/', /names a folder/],
        ['index.html', /not a script/],
        ['logo.png', /not a script/],
      ]) {
        await assert.rejects(
          bundle({ 'index.html': block(`js ${name}`, script('a.js')), 'logo.png': '', ...SCRIPTS }),
          message,
        );
      }
    });

    it('give no file when they are remote or unknown', async () => {
      const named = (name, options) =>
        bundle({ 'index.html': block(`js ${name}`, script('a.js')), ...SCRIPTS }, options);
      assert.equal((await named('https://cdn.example/app.js')).page, script('https://cdn.example/app.js'));
      const { page, codes } = await named('app.<%= v %>.js');
      assert.deepEqual([page, codes], [script('a.js'), ['not-bundled']]);
      assert.equal((await named('app.<%= v %>.js', { process: true, data: { v: 2 } })).out['app.2.js'], 'a();');
    });
  });

  it("reads usemin's search path and endbuild", async () => {
    const page = lines('<!-- build:css({.tmp,app}) css/all.css -->', link('css/a.css'), '<!-- endbuild -->');
    const { out } = await bundle({ 'index.html': page, '.tmp/css/a.css': 'a{background:url(../i.png)}' });
    assert.deepEqual(
      [out['index.html'], out['css/all.css'].trim()],
      [link('css/all.css'), 'a{background:url(../i.png)}'],
    );
  });

  it('reads no source from outside the site', async () => {
    const root = path.join(makeFolder({ 'site/a.js': 'a();', 'private/p.js': 'secret();' }), 'site');
    const { page, out, codes } = await bundle(
      block('js(../private) app.js', script('a.js'), script('../private/p.js'), script('p.js')),
      { root },
    );
    assert.deepEqual([out['app.js'], codes], ['a();', ['outside-root', 'missing-file']]);
    assert.equal(page, lines(script('app.js'), script('../private/p.js'), script('p.js')));
  });

  it('takes the tags of nested blocks, and those of included files as the page sees them', async () => {
    const part = block(
      'js app.js',
      script('a.js'),
      block('remove', script('debug.js')),
      block('js inner.js', script('b.js')),
    );
    const root = makeFolder({ 'parts/foot.html': part, ...SCRIPTS });
    const { out } = await bundle(block('include parts/foot.html'), { root, recursive: true });
    assert.deepEqual(out, { 'index.html': script('app.js'), 'app.js': 'a();\nb();' });
  });

  it("tells where a page's sheets will be served", () => {
    const page = lines(
      block('css:dev dev.css', link('a.css')),
      block('css ../css/all.css?v=1', link('a.css'), link('b.css')),
    );
    const { site } = openInMemory({ 'deep/a.html': page, 'b.html': link('a.css') }, {});
    assert.equal(bundleTargetOf(site, path.resolve('deep/a.html')), path.resolve('css/all.css'));
    assert.equal(bundleTargetOf(site, path.resolve('b.html')), undefined);
  });
});
