import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import HTMLProcessor from 'htmlprocessor/lib/htmlprocessor.js';
import { makeFolder, projectRoot, readFolder, readText } from '../support/folders.js';
import { runNode, winnowcss } from '../support/commands.js';
import { block, lines, link, run, script } from './support.js';

const FILES = {
  'css/a.css': 'a { color: red }\n',
  'css/b.css': '/* é */\nb { color: blue }',
  'js/a.js': 'var a = "$&";\n',
  'js/b.js': '(function () {\n  b();\n})() // done',
  'parts/head.html': '<h1>$& $1</h1>\n  <p>two</p>\n\n',
  'parts/outer.html': lines('<div>', block('include head.html'), block('js:dist in.js', script('x.js')), '</div>', ''),
  'parts/css/a.css': 'a { color: green }\n',
  'stamp.cjs': `module.exports = function (processor) {
    processor.registerBlockType('stamp', function (content, block, blockLine, blockContent, filePath) {
      const seen = [block, blockContent, filePath, this.data, this.linefeed, this.options.commentMarker];
      return content.split(blockLine).join(JSON.stringify(seen) + this.template('<%= a %>', { a: 1 }));
    });
  };`,
};

const indented = (text, indent) => text.replace(/^/gm, indent);
const pageOf = (...blocks) => lines('<!doctype html>', '<body>', ...blocks, '</body>', '');

const BLOCKS = {
  js: block('js app.min.js?v=2', script('js/a.js'), script('js/b.js', ' type="text/javascript"')),
  css: block('css /site.css', link('css/a.css', ' type="text/css" media="all"'), link('css/b.css', ' type="text/css"')),
  'js with attributes that differ': block('js app.js', script('js/a.js', ' defer'), script('js/b.js')),
  'css with media that differ': block('css all.css', link('css/a.css', ' media="print"'), link('css/b.css')),
  'inline js from tags': block('js inline', script('js/a.js'), script('js/b.js')),
  'inline js from a value': block('js inline js/b.js', script('other.js')),
  'inline css from tags': block('css inline', link('css/a.css'), link('css/b.css')),
  'inline css from a value': block('css inline css/b.css', link('other.css')),
  'inline css from the root': block('css inline', link('/css/a.css')),
  'scoped css': block('css inline scoped css/a.css'),
  'attribute value': block('[class] live', '<html class="debug" lang="en">'),
  'attribute folder': block('[src] ../cdn/js/', script('js/a.js'), "<img alt='' src='deep/b.png?v=1'>"),
  'attribute host': block('[href] https://cdn.example/v1/', link('css/a.css')),
  'attribute, last on its line': block('[src] z.png', '<img src="a.png" data-src="b.png">', '<img SRC="c.png">'),
  'attribute added': block('[data-mode] live', '<div>', '<p>text</p></div>'),
  include: block('include parts/head.html', 'placeholder'),
  'include on one line': '<!-- build:include /parts/head.html --><!-- /build -->',
  'include with blocks': block('include parts/outer.html'),
  template: block('template', '<p><%= name %> <%- markup %> ${environment}</p>', '', '    <i>$&</i>'),
  'hidden template': lines(
    '<!-- build:template',
    '<% _.each([1, 2], function (n) { %>',
    '<b><%= n %></b>',
    '<% }) %>',
    '/build -->',
  ),
  remove: block('remove', '<p>debug</p>'),
  'targeted remove': block('remove:dev,test', '<p>development</p>'),
  'targeted js': block('js:dist dist.js', script('js/a.js')),
  'tight markers': lines('<!--build:css tight.css-->', link('css/a.css'), '<!--/build-->  '),
  'in a conditional comment': lines('<!--[if IE]>', block('js ie.js', script('js/a.js')), '<![endif]-->'),
  'in a script': lines(
    '<script>',
    '// <!-- build:template -->',
    'var who = "<%= name %>";',
    '// <!-- /build -->',
    '</script>',
  ),
  'in a script template': lines('<script type="text/x-template">', block('include parts/head.html'), '</script>'),
};

const data = { name: 'Ann $&', markup: '<&>' };
const OPTIONS = {
  defaults: {},
  environment: { environment: 'dist' },
  'another environment': { environment: 'test' },
  strip: { strip: true },
  'environment and strip': { environment: 'dev', strip: true },
  recursive: { recursive: true },
  'recursive with an environment': { recursive: true, environment: 'dev', strip: true },
};

describe('processhtml beside htmlprocessor', () => {
  let root;
  before(() => (root = makeFolder(FILES)));

  async function compare(page, options) {
    const file = path.join(root, 'index.html');
    const old = new HTMLProcessor({ data, ...options });
    const applied = old.processContent(page, file);
    const expected = options.process ? old.template(applied, old.data, options.templateSettings) : applied;
    assert.equal((await run(page, { root, data, ...options })).page, expected);
    return expected;
  }

  for (const [name, text] of Object.entries(BLOCKS)) {
    it(`agrees on: ${name}`, async () => {
      const results = new Set();
      for (const indent of ['', '\t  ']) {
        const page = pageOf(indented(text, indent));
        for (const options of Object.values(OPTIONS)) results.add((await compare(page, options)) === page);
      }
      assert.ok(results.has(false), 'the block never ran');
    });
  }

  it('agrees on a hidden template for a target, except that stripping does not reveal it', async () => {
    const page = pageOf(lines('<!-- build:template:dist', '<p>analytics</p>', '/build -->'));
    for (const options of Object.values(OPTIONS).filter(({ strip }) => !strip)) await compare(page, options);
    assert.equal((await run(page, OPTIONS['environment and strip'])).page, pageOf(''));
  });

  it('agrees on any sequence of blocks', async () => {
    const piece = fc.tuple(fc.constantFrom(...Object.values(BLOCKS), '<p>text</p>', ''), fc.constantFrom('', '  '));
    const pieces = fc.uniqueArray(piece, { maxLength: 7, selector: ([text]) => text });
    const property = fc.asyncProperty(pieces, fc.constantFrom(...Object.values(OPTIONS)), async (list, options) => {
      await compare(pageOf(...list.map(([text, indent]) => indented(text, indent))), options);
    });
    await fc.assert(property, { seed: 3, numRuns: 300 });
  });

  it('agrees on commentMarker', async () => {
    const page = pageOf(BLOCKS.js.replaceAll('build', 'process'), BLOCKS.css);
    assert.match(await compare(page, { commentMarker: 'process' }), /app\.min\.js[^]*build:css/);
  });

  it('agrees on includeBase', async () => {
    const page = pageOf(block('include head.html'), block('css inline', link('css/a.css')));
    assert.match(await compare(page, { includeBase: path.join(root, 'parts') }), /<h1>[^]*green/);
  });

  it('agrees on templateSettings and process', async () => {
    const page = pageOf('<title>{{ name }}</title>', block('template', '{{ environment }}'));
    const options = { templateSettings: { interpolate: /{{(.+?)}}/g }, environment: 'dist' };
    assert.match(await compare(page, options), /{{ name }}/);
    assert.match(await compare(page, { ...options, process: true }), /<title>Ann/);
  });

  it('agrees on all that a custom block type is given', async () => {
    const page = pageOf(
      indented(block('stamp:dist,dev inline scoped v1', 'one', 'two'), '  '),
      BLOCKS.js,
      block('stamp'),
    );
    assert.match(await compare(page, { customBlockTypes: [path.join(root, 'stamp.cjs')], environment: 'dev' }), /"v1"/);
  });

  it('agrees on unknown types when an environment is set', async () => {
    const page = pageOf(block('mystery', 'body'));
    assert.equal(await compare(page, { environment: 'dist' }), page);
    assert.equal(await compare(page, { strip: true }), pageOf('body'));
  });

  it('writes the same files from the command line', async () => {
    const page = pageOf(
      BLOCKS.js,
      BLOCKS.css,
      BLOCKS.template,
      BLOCKS['targeted remove'],
      block('include outer.html'),
      block('stamp'),
    );
    const marked = (text) => text.replaceAll('build', 'go');
    const files = {
      ...FILES,
      'parts/outer.html': marked(FILES['parts/outer.html']),
      'stamp.cjs': FILES['stamp.cjs'].replace('filePath, this', 'this'),
      'src/page.html': marked(page),
      'data.json': JSON.stringify(data),
    };
    const flags = '-d data.json -e dist -c go -i parts -s -r true --custom-block-type stamp.cjs'.split(' ');
    const [ours, theirs] = [makeFolder(files), makeFolder(files)];
    for (const output of [[], ['-o', 'out'], ['--output', 'deep/named.htm']]) {
      const args = ['src/page.html', ...flags, ...output];
      const [now, old] = await Promise.all([
        winnowcss(['processhtml', ...args], { cwd: ours }),
        runNode([path.join(projectRoot, 'node_modules/htmlprocessor/bin/htmlprocessor'), ...args], { cwd: theirs }),
      ]);
      assert.deepEqual(now, old);
    }
    assert.deepEqual(readFolder(ours), readFolder(theirs));
    assert.ok(fs.existsSync(path.join(ours, 'page.processed.html')));
  });

  it('writes the same list', async () => {
    const files = {
      'a.html': pageOf(script('outside.js'), BLOCKS.js, BLOCKS.css, BLOCKS['targeted js']),
      'log/list': 'before\n',
    };
    const [ours, theirs] = [makeFolder(files), makeFolder(files)];
    const args = ['a.html', '-e', 'dev', '-l', 'log/list'];
    await winnowcss(['processhtml', ...args], { cwd: ours });
    await runNode([path.join(projectRoot, 'node_modules/htmlprocessor/bin/htmlprocessor'), ...args], { cwd: theirs });
    assert.match(readText(ours, 'log/list'), /^before\na.html:js\/a.js\n/);
    assert.equal(readText(ours, 'log/list'), readText(theirs, 'log/list'));
  });
});
