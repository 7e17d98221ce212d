import assert from 'node:assert/strict';
import vm from 'node:vm';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { Builder } from '../../core/jobs/builder.ts';
import { built, CSS, html, link } from '../build/support.js';
import { winnowcss } from '../support/commands.js';
import { makeFolder, packageFile, readText } from '../support/folders.js';

const PAGE = html('<script src="app.js"></script>');
const TWICE = 'function twice(chosenNumber) {\n  // a remark\n  return chosenNumber * 2;\n}\n';
const minified = (code, files, options) =>
  built({ 'index.html': PAGE, 'app.js': code, ...files }, { minifyJs: true, ...options });

describe('minified scripts', () => {
  it('keep their globals and their licences, also those of code that goes', async () => {
    const code = `// Kit 1.0\n// Copyright Ada\n(function () {\n  /*! spare licence */\n  function spare() {}\n})();\n${TWICE}`;
    const { output } = await minified(code);
    assert.equal(vm.runInNewContext(`${output['app.js']};twice(4)`), 8);
    assert.match(output['app.js'], /^\/\/ Kit 1.0\n\/\/ Copyright Ada\n\/\*! spare licence \*\/\n/);
    assert.doesNotMatch(output['app.js'], /chosenNumber|remark/);
  });

  it('use no newer syntax and no other characters than they did', async () => {
    const code =
      'var a = 1, b = { a: a, "default": function () { return "\\u00e9"; } };\ntry { b["default"](); } catch (error) {}\n';
    const { output } = await minified(code);
    assert.match(output['app.js'], /\{a:a,"default":function\(\)\{return"\\xe9"\}\}.*b\["default"\]\(\)\}catch\(\w+\)/);
  });

  it('may be modules, which keep their exports', async () => {
    const { output, codes } = await minified(`const four = await 4;\nexport ${TWICE}export default twice(four);\n`);
    const loaded = await import(`data:text/javascript,${encodeURIComponent(output['app.js'])}`);
    assert.deepEqual([loaded.default, loaded.twice(1), codes], [8, 2, []]);
    assert.doesNotMatch(output['app.js'], /four/);
  });

  it('keep the names that AngularJS, RequireJS and other scripts read', async () => {
    const injected = await minified(
      'angular.module("a").controller("b", function (todoStore) {\n  todoStore.load();\n});',
    );
    assert.match(injected.output['app.js'], /function\(todoStore\)/);
    const code = 'define(function (require) {\n  function save() {}\n  return [require("x"), save][1].name;\n});';
    const { output } = await minified(code);
    assert.match(output['app.js'], /require\("x"\)/);
    assert.equal(vm.runInNewContext(output['app.js'], { define: (factory) => factory(() => 0) }), 'save');
  });

  it('keep the names of functions and classes, however they got them', async () => {
    const code = `(function () {
      function declared() {}
      class Shape {}
      var assigned = function () {};
      const arrow = () => {};
      const Kind = class {};
      const [key, all] = ['na' + 'me', [declared, Shape, assigned, arrow, Kind]];
      return all.map((each) => each[key]).join();
    })();`;
    const { output } = await minified(`var names = ${code}`);
    assert.equal(vm.runInNewContext(`${output['app.js']};names`), 'declared,Shape,assigned,arrow,Kind');
  });

  it('keep functions that are joined into the source of a worker', async () => {
    const code = `var source = (function () {
      function square(n) { return n * n; }
      function work(n) { return square(n) + 1; }
      return [square, work].join(';') + ';work(3)';
    })();`;
    const { output } = await minified(code);
    assert.equal(vm.runInNewContext(`${output['app.js']};eval(source)`), 10);
  });

  const REQUIRE_JS = 'https://cdnjs.cloudflare.com/ajax/libs/require.js/2.3.6/require.min.js';
  for (const [way, [isRun, body, files]] of Object.entries({
    'a module imports': [true, '<script type="module">import "./js/a.js"</script>'],
    'an import map names': [true, '<script type="importmap">{"imports":{"a":"./js/a.js"}}</script>'],
    'a script adds': [true, '<script>tag.src = "js/a.js"</script>'],
    'a worker runs': [true, '<script>new Worker("w.js")</script>', { 'w.js': 'importScripts("js/a.js")' }],
    'RequireJS loads': [true, `<script src="${REQUIRE_JS}"></script><script>require(["js/a"])</script>`],
    "a template's helper links": [true, '', { 'page.twig': '<script src="{{ asset(\'js/a.js\') }}"></script>' }],
    'only old browsers run': [true, '<!--[if IE]><script src="js/a.js"></script><![endif]-->'],
    'nothing loads': [false, ''],
    'a script fetches': [false, '<script>fetch("js/a.js").then(show)</script>'],
    'a script hands to unknown code': [false, '<script>editor.open("js/a.js")</script>'],
    'a page offers for download': [false, '<a href="js/a.js">Install</a>'],
    'a page runs and shows': [false, '<script src="js/a.js"></script><pre data-src="js/a.js"></pre>'],
    'a page runs and fetches': [false, '<script src="js/a.js"></script><script>$.get("js/a.js", show)</script>'],
    'a tag holds as text': [false, '<script type="text/plain" src="js/a.js"></script>'],
  }))
    it(`${isRun ? 'include' : 'leave out'} a file that ${way}`, async () => {
      const { output } = await built({ 'index.html': html('', body), 'js/a.js': TWICE, ...files }, { minifyJs: true });
      assert.equal(output['js/a.js'] !== TWICE, isRun);
    });

  it('leave out what the config file excludes, also with the flag', async () => {
    const cwd = makeFolder({
      'site/index.html': `${PAGE}<script src="lib/own.js"></script>`,
      'site/app.js': TWICE,
      'site/lib/own.js': TWICE,
      'winnowcss.config.json': '{ "minifyJs": { "exclude": "lib" } }',
    });
    await winnowcss(['site', '-d', 'out', '--no-cache', '--minify-js'], { cwd });
    assert.deepEqual([readText(cwd, 'out/app.js') === TWICE, readText(cwd, 'out/lib/own.js')], [false, TWICE]);
    await assert.rejects(minified(TWICE, {}, { minifyJs: { exclude: 1 } }), /"exclude" must be/);
  });

  it('are not those that are minified, do not parse or depend on a comment', async () => {
    const files = { 'lib.js': packageFile('jquery/dist/jquery.min.js'), 'ie.js': 'var isOld = /*@cc_on!@*/ false;\n' };
    files['index.html'] = PAGE + '<script src="lib.js"></script><script src="ie.js"></script>';
    const { output, result } = await minified('var a = 1;\nvar b = ;\n', files);
    assert.deepEqual(output, { 'app.js': 'var a = 1;\nvar b = ;\n', ...files });
    const warned = result.warnings.filter(({ code }) => code === 'script-not-minified');
    assert.deepEqual(
      warned.map(({ file, line }) => [file, line]),
      [
        ['app.js', 2],
        ['ie.js', undefined],
      ],
    );
  });

  it('have maps that lead through a bundle to its sources', async () => {
    const block =
      '\n<!-- build:js all.min.js -->\n<script src="app.js"></script>\n<script src="b.js"></script>\n<!-- /build -->\n';
    const { output } = await minified(
      TWICE,
      { 'index.html': html('', block), 'b.js': '\n\nlater(1);' },
      { sourceMap: true },
    );
    const column = output['all.min.js'].indexOf('later');
    const { source, line } = originalPositionFor(new TraceMap(output['all.min.js.map']), { line: 1, column });
    assert.deepEqual([source.split('/').at(-1), line], ['b.js', 3]);
  });

  it('come from the cache in a later build', async () => {
    const options = { root: makeFolder({ 'index.html': PAGE, 'app.js': TWICE }), cache: makeFolder(), minifyJs: true };
    await new Builder({ ...options, dest: makeFolder() }).run();
    const builder = new Builder({ ...options, dest: makeFolder() });
    builder.job.cache.set = (kind, key, value) => (assert.notEqual(kind, 'minified'), value);
    assert.equal((await builder.run()).scripts.length, 1);
  });

  it('work with every other flag, as a browser confirms, and excluded pages are not missed', async function () {
    this.timeout(60_000);
    const head = link('site.css') + link('bootstrap.css');
    const body = '<button class="btn used" onclick="mark(this)">a</button><script src="app.js"></script>';
    const code = 'function mark(chosenElement) {\n  chosenElement.classList.add("marked");\n}\n';
    const files = {
      'index.html': html(head, body),
      'site.css': `${CSS}.marked { color: red }`,
      'bootstrap.css': packageFile('bootstrap3/dist/css/bootstrap.css'),
      'drafts (old)/a.html': html(''),
    };
    const flags = { critical: true, hash: true, selectors: true, verify: true, exclude: 'drafts*', uncss: false };
    const { result } = await minified(code, files, flags);
    assert.deepEqual(result.verification.differences, []);
    assert.deepEqual([result.critical[0].reason, result.scripts.length], [undefined, 1]);
    assert.equal(result.hashed.filter(({ renamedTo }) => renamedTo).length, 3);
  });
});
