import assert from 'node:assert/strict';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { grunt } from '../support/commands.js';
import { makeProject, readFolder, readText } from '../support/folders.js';

const SOURCES = {
  'src/a.css': `@charset "UTF-8";
/*! first */
@import "part.css" print;
/* plain */
h2 , h1 > a[rel="next"] , *:hover { margin: 0px 0px 0px 0px; color: #FF0000; font-weight: bold; width: 1.23456px }
.a { padding-top: 1px; padding-right: 1px; padding-bottom: 1px; padding-left: 1px; transition: top 500ms }
.a { font-family: "Arial", serif; background: white url("img/a.png") no-repeat; border-color: rgba(0, 0, 0, 0); left: 0rem }
@media (min-width: 10px) { .b { top: 96px } }
.empty { }
/*! second */
@media (min-width: 10px) { .c { top: 96px } }
@keyframes idle { from { opacity: 0.0 } to { opacity: 1.0 } }
@font-face { font-family: "Idle"; src: url("idle.woff") format("woff") }
.d { display: block; color: red } .e { float: left } .f { display: block; color: red; clear: both }
`,
  'src/part.css': '.part { color: red }',
  'src/b.css': 'li:nth-child(even) + li { z-index: 1 !important }',
  'lib/c.css': '.lib { cursor: url(c.cur), auto }',
  'src/keywords.css': 'a { outline: none; background: none }',
};
const PLUGINS = `[
  { level1: { value: (name, value) => (value === 'block' ? 'flex' : value) } },
  { level1: { property: (rule, property) => { property.unused ||= rule === '.e' } } },
]`;

// Options as Gruntfile text. A pair gives ours first, then what the old task needs for the same effect.
const CASES = {
  defaults: '{}',
  level0: '{ level: 0 }',
  level2: '{ level: 2 }',
  level2All: '{ level: { 2: { all: true } } }',
  level2Some: '{ level: { 2: { all: false, mergeMedia: true } } }',
  level1None: '{ level: { 1: { all: false } } }',
  level1String: '{ level: { 1: "removeQuotes:off;specialComments:1;selectorsSortingMethod:none" } }',
  precision: '{ level: { 1: { roundingPrecision: "all=3,px=1" } } }',
  ie7: '{ compatibility: "ie7" }',
  ie8: '{ compatibility: "ie8" }',
  ie9: '{ compatibility: "ie9,-properties.zeroUnits" }',
  flags: '{ compatibility: { properties: { colors: false, shorterLengthUnits: true, urlQuotes: false } } }',
  beautify: '{ format: "beautify" }',
  keepBreaksFormat: '{ format: "keep-breaks" }',
  formatObject:
    '{ format: { breaks: { afterRuleEnds: 2, afterProperty: true }, indentBy: 1, indentWith: "tab", breakWith: "crlf", semicolonAfterLastProperty: true } }',
  formatString: '{ format: "breaks:afterBlockBegins=on;spaces:beforeValue=on" }',
  inlineLocal: '{ inline: ["local"], inlineTimeout: 10, inlineRequest: {} }',
  rebase: '{ rebase: true, rebaseTo: "lib" }',
  rebaseTo: '{ rebase: false, rebaseTo: "lib" }',
  noRebase: '{ rebase: false }',
  reports: '{ report: "gzip", debug: true }',
  plugins: `{ plugins: ${PLUGINS} }`,
  blockPlugin:
    '{ level: 2, plugins: [{ level2: { block: (tokens) => tokens.forEach((token) => { if (token[1][0][1] === ".e") token[2] = [] }) } }] }',
  readme: '{ mergeIntoShorthands: false, roundingPrecision: -1 }',
  noComments: ['{ keepSpecialComments: 0 }', '{ level: { 1: { specialComments: 0 } } }'],
  oneComment: ['{ keepSpecialComments: 1 }', '{ level: { 1: { specialComments: 1 } } }'],
  allComments: '{ keepSpecialComments: "*", aggressiveMerging: false, processImport: true }',
  rounding: ['{ roundingPrecision: 2 }', '{ level: { 1: { roundingPrecision: 2 } } }'],
  keepBreaks: ['{ keepBreaks: true }', '{ format: "keep-breaks" }'],
  advanced: [
    '{ advanced: true, mediaMerging: false, shorthandCompacting: false }',
    '{ level: { 2: { mergeMedia: false, mergeIntoShorthands: false } } }',
  ],
  restructuring: [
    '{ restructuring: true, semanticMerging: true }',
    '{ level: { 2: { restructureRules: true, mergeSemantically: true } } }',
  ],
  notAdvanced: '{ advanced: false, restructuring: true }',
  noAdvanced: ['{ noAdvanced: true, noRebase: 1, root: "lib" }', '{}'],
  version2: ['{ noAdvanced: false, selectorsMergeMode: "ie8" }', '{ level: 2, compatibility: "ie8" }'],
  keepEmpty: ['{ removeEmpty: false }', '{ level: { 1: { removeEmpty: false } } }'],
  unknown: '{ check: "gzip", level: { 1: { gone: true, specialComments: 0 }, 3: true }, compatibility: "ie6" }',
  relativeTo: ['{ relativeTo: "lib" }', '{ rebaseTo: "lib" }'],
  target: ['{ target: "lib/x.css" }', '{ rebaseTo: "lib" }'],
};

// With tidying off, clean-css leaves stray spaces and still sorts selectors.
const UNTIDY = ['level0', 'level1None'];

async function runTask(plugin, config, files = SOURCES, args = []) {
  const gruntfile = `module.exports = (grunt) => { grunt.initConfig({ cssmin: ${config} }); grunt.loadNpmTasks('${plugin}'); };`;
  const cwd = makeProject({ ...files, 'Gruntfile.js': gruntfile }, ['grunt', 'grunt-contrib-cssmin']);
  return { cwd, ...(await grunt(['cssmin', ...args], { cwd })) };
}

describe('the Grunt cssmin task beside grunt-contrib-cssmin', () => {
  let ours, theirs;
  before(async () => {
    [ours, theirs] = await Promise.all(
      ['winnowcss', 'grunt-contrib-cssmin'].map(async (plugin, side) => {
        const target = (name, options, src) =>
          `${name}: { options: ${options}, src: ${JSON.stringify(src)}, dest: 'dist/${name}.css' }`;
        const targets = [
          ...Object.entries(CASES).map(([name, options]) =>
            target(name, Array.isArray(options) ? options[side] : options, ['src/a.css', 'src/b.css', 'lib/c.css']),
          ),
          target('inlineNone', '{ inline: false }', ['src/a.css']),
          target('nothing', '{}', ['src/gone.css']),
          target('keywords', '{}', ['src/keywords.css']),
          target('keywordsByName', '{ level: { 1: { optimizeOutline: true, optimizeBackground: true } } }', [
            'src/keywords.css',
          ]),
          target('mapped', '{ sourceMap: true }', ['src/b.css']),
          target('mappedInline', '{ sourceMap: true, sourceMapInlineSources: true }', ['src/b.css']),
        ];
        const { cwd, status, stdout } = await runTask(plugin, `{ ${targets.join(',\n')} }`);
        assert.equal(status, 0, stdout);
        return readFolder(`${cwd}/dist`);
      }),
    );
  });

  for (const name of [...Object.keys(CASES).filter((name) => !UNTIDY.includes(name)), 'keywordsByName', 'mapped']) {
    it(`writes the same bytes for "${name}"`, () => assert.equal(ours[`${name}.css`], theirs[`${name}.css`]));
  }

  for (const name of UNTIDY) {
    it(`differs only in spaces and the order of selectors for "${name}"`, () => {
      const parts = (css) =>
        css
          .replace(/ +(?=[ !])/g, '')
          .split(/[{}]/)
          .map((part) => part.split(',').sort());
      assert.deepEqual(parts(ours[`${name}.css`]), parts(theirs[`${name}.css`]));
    });
  }

  it('leaves an import that is not inlined as written, as documented', () => {
    assert.equal(ours['inlineNone.css'], theirs['inlineNone.css'].replace('url(src/part.css)', '"part.css"'));
  });

  it('writes the same files, except an empty one for a destination without a source', () => {
    const { 'nothing.css': empty, ...others } = theirs;
    assert.equal(empty, '');
    assert.deepEqual(Object.keys(ours), Object.keys(others));
  });

  it('keeps "none" in outline and background, as documented', () => {
    assert.deepEqual(
      [ours['keywords.css'], theirs['keywords.css']],
      ['a{outline:none;background:none}', 'a{outline:0;background:0 0}'],
    );
  });

  it('embeds the same sources, and names them from the map', () => {
    for (const name of ['mapped.css.map', 'mappedInline.css.map']) {
      assert.deepEqual(JSON.parse(ours[name]).sourcesContent, JSON.parse(theirs[name]).sourcesContent);
      assert.deepEqual(JSON.parse(ours[name]).sources, ['../src/b.css']);
    }
  });
});

describe('the Grunt cssmin task', () => {
  it('minifies a file in place, twice, with a map that still leads to the first source', async () => {
    const config = `{ options: { sourceMap: true }, join: { files: { 'dist/a.css': ['src/a.css', 'lib/c.css'] } }, again: { files: { 'dist/a.css': 'dist/a.css' } } }`;
    const { cwd, status, stdout } = await runTask('winnowcss', config);
    assert.equal(status, 0, stdout);
    assert.match(stdout, /1 file created\. .*B → .*B/);
    const css = readText(cwd, 'dist/a.css');
    assert.equal(css.match(/sourceMappingURL/g).length, 1);
    const { source, line } = originalPositionFor(new TraceMap(readText(cwd, 'dist/a.css.map')), {
      line: 1,
      column: css.indexOf('.b{'),
    });
    assert.deepEqual([source, line], ['../src/a.css', 8]);
  });

  it('fails on a missing import and keeps the previous output', async () => {
    const files = { 'a.css': '\n@import "gone.css";', 'out.css': 'before' };
    const { cwd, status, stdout } = await runTask('winnowcss', `{ all: { files: { 'out.css': 'a.css' } } }`, files);
    assert.notEqual(status, 0);
    assert.match(stdout, /a\.css:2:1: the imported "gone\.css" was not found/);
    assert.equal(readText(cwd, 'out.css'), 'before');
  });
});
