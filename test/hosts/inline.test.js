import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { createInline } from 'winnowcss/inline';
import { shopPage } from '../../bench/shop-page.js';
import { minifyCss } from '../../core/cssmin/index.ts';
import { uncss } from '../../core/jobs/uncss.ts';
import { withPage } from '../support/browser.js';
import { runNode } from '../support/commands.js';
import { makeFolder, makeProject, packageFile, projectRoot } from '../support/folders.js';

function inlineOver(files = {}) {
  const [root, warnings] = [makeFolder(files), []];
  return { root, warnings, inline: createInline({ root, onWarning: (warning) => warnings.push(warning) }) };
}

async function withCss(...sheets) {
  const { inline } = inlineOver();
  for (const raw of sheets) await inline.css({ raw });
  return inline;
}

const page = (body) => `<!doctype html><body>${body}`;
const mapIn = (comment) => JSON.parse(Buffer.from(/base64,([\w+/=]+)/.exec(comment)[1], 'base64').toString());
function run(code, globals = {}) {
  vm.runInNewContext(code, Object.assign(globals, { self: globals }));
  return globals;
}

describe('inline: collecting', () => {
  it('collects by extension, and makes collectors on demand', async () => {
    const { inline } = inlineOver({ 'a.txt': 'One </script>\n', 'b.TXT': 'Two', 'c.css': 'a { color: #ff0000; }' });
    assert.equal(inline.txt, undefined);
    await inline('a.txt', 'c.css', 'b.TXT');
    assert.deepEqual(inline.txt(), [
      { raw: 'One </script>\n', map: null, file: 'a.txt' },
      { raw: 'Two', map: null, file: 'b.TXT' },
    ]);
    assert.deepEqual(inline.css(), [{ raw: 'a{color:red}', map: null, file: 'c.css' }]);
    assert.deepEqual([inline.js(), createInline().css(), createInline().txt], [[], [], undefined]);
  });

  it('keeps the order of the calls, and leaves no trace of a failed one', async () => {
    const { inline } = inlineOver({ 'slow.js': 'self.a = 1' });
    const calls = [inline.js('slow.js'), inline.js('gone.js'), inline.js({ raw: 'b ( )' })];
    await assert.rejects(calls[1], { name: 'WinnowError', file: 'gone.js' });
    await Promise.allSettled(calls);
    assert.deepEqual(
      inline.js().map(({ file }) => file),
      ['slow.js', null],
    );
    assert.equal(inline.js()[1].raw, 'b ( )');
  });

  it('refuses what it cannot collect', async () => {
    const { inline } = inlineOver({ 'a.txt': '' });
    for (const file of ['README', 'a.uncss', 'a.then', 'a.__proto__', 'a.name'])
      await assert.rejects(inline(file), { name: 'UsageError', file });
    await assert.rejects(inline('gone.txt'), /gone\.txt: could not be read/);
    await assert.rejects(inline.css('gone.css'), /gone\.css: could not be read/);
    await assert.rejects(inline.css(undefined), /give a path or \{ raw \}/);
    await assert.rejects(inline.css('a.css', { levle: 2 }), /unknown option "levle"/);
    await assert.rejects(inline.css({ raw: '' }, { level: 2 }), /"level" needs a path/);
    await assert.rejects(inline.txt('a.txt', { level: 2 }), /unknown option "level"/);
  });

  it('inlines imports, rebases URLs to the root, and takes clean-css options', async () => {
    const { inline } = inlineOver({
      'css/a.css': '@charset "utf-8";\n@import "parts/b.css";\n.a { color: red }\n.b { color: red }',
      'css/parts/b.css': '.c { background: url(c.png); content: "é" }',
    });
    await inline.css('css/a.css');
    await inline.css('css/a.css', { level: 2, rebase: false });
    await inline.css('css/a.css', { sourceMap: true, rebaseTo: 'css' });
    const [plain, merged, mapped] = inline.css();
    assert.equal(plain.raw, '.c{background:url(css/parts/c.png);content:"é"}.a{color:red}.b{color:red}');
    assert.equal(merged.raw, '.c{background:url(c.png);content:"é"}.a,.b{color:red}');
    const found = originalPositionFor(new TraceMap(mapIn(mapped.map)), { line: 1, column: mapped.raw.indexOf('.b{') });
    assert.deepEqual([found.source, found.line], ['css/a.css', 4]);
    assert.match(mapped.raw, /url\(parts\/c\.png\)/);
  });
});

describe('inline.js', () => {
  it('bundles TypeScript and JSX into a minified IIFE with a map', async () => {
    const { inline } = inlineOver({
      'main.tsx':
        'import { view } from "./view.js";\nconst longName: number = 2;\nself.result = <b>{view(longName)}</b>;',
      'view.js': 'export const view = (count) => <i id={count} />;',
    });
    await inline('main.tsx');
    const [{ raw, map }] = inline.tsx();
    const globals = run(raw + map, { v: (tag, props, child) => `${tag}(${props?.id ?? child})` });
    assert.deepEqual([globals.result, Object.keys(globals)], ['b(i(2))', ['v', 'self', 'result']]);
    assert.doesNotMatch(raw, /longName/);
    assert.deepEqual(mapIn(map).sources, ['view.js', 'main.tsx']);
  });

  it("honours Rollup's options where esbuild has a counterpart", async () => {
    const { inline } = inlineOver({ 'a.js': 'import $ from "jquery"; export const answer = $(FACTOR);' });
    const [{ raw, map }] = await inline.js('a.js', {
      define: { FACTOR: '21' },
      inputOptions: { external: [/^jq/] },
      outputOptions: { name: 'App', globals: { jquery: 'lib.$' }, banner: '/* top */', sourcemap: false },
    });
    assert.equal(run(raw, { lib: { $: (number) => number * 2 } }).App.answer, 42);
    assert.deepEqual([raw.slice(0, 9), map], ['/* top */', null]);
    const [, esm] = await inline.js('a.js', { inputOptions: { external: 'jquery' }, outputOptions: { format: 'es' } });
    assert.match(esm.raw, /from"jquery".*export\{/);
  });

  it('refuses the other options by name, and places errors', async () => {
    const { inline } = inlineOver({
      'a.js': 'import "x"',
      'bad.js': '\nlet = = 1',
      'styled.js': 'import "./a.css"',
      'a.css': 'a{top:0}',
    });
    await assert.rejects(
      inline.js('a.js', { inputOptions: { plugins: [] } }),
      /inputOptions: unknown option "plugins"/,
    );
    await assert.rejects(inline.js('a.js', { outputOptions: { format: 'umd' } }), /option "format" must be/);
    await assert.rejects(inline.js('a.js', { inputOptions: { external: ['x'] } }), /a\.js:1:8: "x" is external/);
    await assert.rejects(inline.js('bad.js'), { name: 'WinnowError', file: 'bad.js', line: 2 });
    await assert.rejects(inline.js('styled.js'), /imports a stylesheet/);
  });

  it('gives the install command when esbuild is missing', async () => {
    const { dependencies } = JSON.parse(fs.readFileSync(path.join(projectRoot, 'package.json')));
    const script = `import { createInline } from './dist/adapters/inline.js';
      await createInline().js('main.js').catch((error) => console.log(error.message));`;
    const packages = Object.keys(dependencies).filter((name) => !name.startsWith('@'));
    const cwd = makeProject({ 'package.json': '{"type":"module"}', 'main.js': script }, packages);
    fs.cpSync(path.join(projectRoot, 'dist'), path.join(cwd, 'dist'), { recursive: true });
    assert.match((await runNode(['main.js'], { cwd })).stdout, /npm install esbuild/);
  });
});

describe('inline.uncss', () => {
  it('gives the minified CSS that the pages need', async () => {
    const inline = await withCss('span{display:block} span.hello{display:inline-block}');
    assert.equal(inline.uncss(), '');
    assert.equal(await inline.uncss(['<span>Hello world</span>']), 'span{display:block}');
    assert.equal(inline.uncss(), 'span{display:block}');
    assert.equal(
      await inline.uncss([page('<p>'), Promise.resolve(page('<span class="hello">'))]),
      'span{display:block}span.hello{display:inline-block}',
    );
    assert.equal(await inline.uncss(page('<p>span hello')), '');
    assert.equal(await createInline().uncss(['<p>']), '');
  });

  it('counts the collected scripts, also those that are still being bundled', async () => {
    const { inline } = inlineOver({ 'a.ts': 'document.body.classList.add(`is-${location.hash}`, "open")' });
    await inline.css({ raw: '.open{top:0}.is-wide{top:1px}.other{top:2px}' });
    assert.equal(await inline.uncss(page('')), '');
    const collecting = inline('a.ts');
    assert.equal(await inline.uncss(page('')), '.open{top:0}.is-wide{top:1px}');
    await collecting;
  });

  it('joins sheets without changing what they mean, and sees later ones', async () => {
    const inline = await withCss('@charset "utf-8";p{content:"é";top:var(--a)', ':root{--a:0;--c:1;color:red;--b:1}');
    assert.equal(await inline.uncss(page('<p>')), 'p{content:"é";top:var(--a)}:root{--a:0;color:red}');
    await inline.css({ raw: '@import "https://fonts.googleapis.com/css?family=Lato";' });
    assert.match(await inline.uncss(page('<p>')), /^@import ?"https:[^;]*;p\{/);
  });

  it('keeps what a linked sheet may refer to', async () => {
    const inline = await withCss(':root{--a:0}');
    assert.equal(await inline.uncss(page('')), '');
    assert.equal(await inline.uncss(page('<link rel="stylesheet" href="/other.css">')), ':root{--a:0}');
  });

  it('heeds keep comments, although sheets are minified', async () => {
    const css = '/* purgecss ignore */ .a { top: 0 } .b { top: 0 } .c { left: 0; /* purgecss ignore current */ }';
    const { inline } = inlineOver({ 'a.css': css });
    await inline.css('a.css', { level: 2, specialComments: 0 });
    for (const each of [inline, await withCss(css)])
      for (const engine of ['winnowcss', 'purgecss'])
        assert.equal(await each.uncss(page(''), { engine }), '.a{top:0}.c{left:0}');
  });

  it("takes PurgeCSS's options, for that call only", async () => {
    const [frames, font] = ['@keyframes k{to{top:0}}', '@font-face{font-family:F;src:url(f)}'];
    const inline = await withCss(`.a{top:0}.b{top:1px}:root{--v:1}${frames}${font}`);
    const purge = (options) => inline.uncss([page('<p class="a">')], options);
    assert.equal(await purge({ safelist: [/^b$/], blocklist: ['a'] }), '.b{top:1px}');
    assert.equal(
      await purge({ keyframes: false, fontFace: false, variables: false }),
      `.a{top:0}:root{--v:1}${frames}${font}`,
    );
    assert.equal(await purge({ content: [{ raw: 'b', extension: 'txt' }] }), '.a{top:0}.b{top:1px}');
    assert.equal(await purge({ defaultExtractor: () => ['b'] }), '.b{top:1px}');
    assert.equal(await purge({ extractors: [{ extensions: ['html'], extractor: async () => ['b'] }] }), '.b{top:1px}');
    assert.equal(await purge({ rejected: false }), '.a{top:0}');
    await assert.rejects(purge({ rejected: true }), /option "rejected" must be false/);
    await assert.rejects(purge({ css: [] }), /unknown option "css"/);
    await assert.rejects(purge({ engine: 'winnowcss', extractors: [] }), /"extractors" needs engine/);
    for (const pages of [undefined, [], [1]]) await assert.rejects(inline.uncss(pages), /strings of HTML/);
  });

  it('reads `content` files once, and no file that a page names', async () => {
    const { inline, root, warnings } = inlineOver({
      'app.js': 'el.className = "a"',
      'views/row.html': '<p class="b">',
    });
    await inline.css({ raw: '.a{top:0}.b{top:1px}' });
    const html = page(
      '<script src="app.js"></script><iframe src="views/row.html"></iframe><script>get("views/row.html")</script>',
    );
    assert.equal(await inline.uncss(html), '');
    const options = { content: [`${root}/views/*.html`] };
    assert.equal(await inline.uncss(html, options), '.b{top:1px}');
    fs.rmSync(path.join(root, 'views'), { recursive: true });
    assert.equal(await inline.uncss(html, options), '.b{top:1px}');
    assert.deepEqual(
      warnings.map(({ code }) => code),
      ['remote-script'],
    );
  });

  it('does not mix calls that run at the same time', async () => {
    const numbers = Array.from({ length: 24 }, (_, at) => at + 1);
    const inline = await withCss(numbers.map((at) => `.c${at}{order:${at}}`).join(''));
    const late = (at) => new Promise((resolve) => setTimeout(resolve, (at * 7) % 5, page(`<p class="c${at}">`)));
    assert.deepEqual(
      await Promise.all(numbers.map((at) => inline.uncss([late(at)], at % 2 ? { engine: 'purgecss' } : {}))),
      numbers.map((at) => `.c${at}{order:${at}}`),
    );
  });

  it('gives for Bootstrap what the uncss and cssmin jobs give', async () => {
    const [css, js] = ['css/bootstrap.css', 'js/bootstrap.bundle.js'].map((file) =>
      packageFile(`bootstrap/dist/${file}`),
    );
    const inline = await withCss(css);
    await inline.js({ raw: js });
    for (const html of [1, 2, 3].map(shopPage)) {
      const { files } = await uncss({ 'a.css': css, 'a.js': js }, { html });
      assert.equal(await inline.uncss([html]), minifyCss(files[0].contents).replace('@charset "UTF-8";', ''));
    }
  });

  it('holds no more memory after hundreds of distinct pages', async () => {
    const script = `import { createInline } from 'winnowcss/inline';
      const inline = createInline({ onWarning() {} });
      await inline.css({ raw: '.a{top:0}.b{top:1px}' });
      await inline.js({ raw: 'el.className = "b"' });
      async function heldAfter(from, to) {
        for (let n = from; n < to; n++) {
          const word = ('w' + n).repeat(2000);
          await inline.uncss([\`<!doctype html><style>.\${word}{top:0}</style><p class="a \${word}" data-x="\${word}">
            <script src="/\${word}.js"></script><script>state = "\${word}"</script>\`], { safelist: [word] });
        }
        gc(); gc();
        const { heapUsed, arrayBuffers } = process.memoryUsage();
        return heapUsed + arrayBuffers;
      }
      const before = await heldAfter(1850, 2000);
      console.log(await heldAfter(2000, 2500) - before);`;
    const { stdout, stderr } = await runNode(['--expose-gc', 'a.mjs'], { cwd: makeProject({ 'a.mjs': script }) });
    // Keeping one word of each page would take 5 MB. What V8 compiles meanwhile takes up to 2 MB.
    assert.ok(parseInt(stdout) < 3e6, stdout + stderr);
  });
});

describe('inline: results in a page', () => {
  it('cannot end their element, and mean what they meant', async () => {
    const text = '</style></STYLE ><!--<script></script></ScRiPt><b>';
    const code = (name) => `var script = 2;
      self.${name} = ['${text}', /(?<script>[<!--])(?<!--)/.exec('#').groups.script, 1 <script / 1];`;
    const { inline } = inlineOver({
      'a.css': `p::before { content: "${text}" }`,
      'a.js': `${code('bundled')}\nself.tagged = String.raw\`${text}\`;\nself.last = 1;`,
    });
    await inline('a.css', 'a.js');
    await inline.css({ raw: `p::after { content: '${text}' }` });
    await inline.js({ raw: code('given') });
    const styles = [inline.css().map(({ raw }) => raw), [await inline.uncss(page('<p>'))]];
    const scripts = inline.js().map(({ raw, map }) => `<script>${raw}${map ?? ''}</script>`);
    for (const sheets of styles) {
      const html = page(`<style>${sheets.join('')}</style>${scripts.join('')}<p>`);
      const found = await withPage({ 'index.html': html }, async (tab, problems) => [
        problems,
        await tab.evaluate(() => [
          document.querySelectorAll('b').length,
          ...['::before', '::after'].map((part) => getComputedStyle(document.querySelector('p'), part).content),
          self.bundled,
          self.given,
          self.tagged,
        ]),
      ]);
      assert.deepEqual(found, [[], [0, `"${text}"`, `"${text}"`, [text, '#', true], [text, '#', true], text]]);
    }

    const [{ raw, map }] = inline.js();
    assert.doesNotMatch(raw, /<!--|<\/script/i);
    const before = raw.slice(0, raw.indexOf('self.last')).split('\n');
    const place = { line: before.length, column: before.at(-1).length };
    const { source, line, column } = originalPositionFor(new TraceMap(mapIn(map)), place);
    assert.deepEqual([source, line, column], ['a.js', 4, 0]);
  });
});
