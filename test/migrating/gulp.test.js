import assert from 'node:assert/strict';
import { cleanCss, minifyCss } from '../../gulp-plugin/cssmin.ts';
import { critical, cssmin, processhtml, purgecss, uncss } from '../../gulp-plugin/index.ts';
import { shortercss } from '../../gulp-plugin/selectors.ts';
import { piped, SITE, warningsOf } from './support.js';

const content = [{ raw: '<p class="card">', extension: 'html' }];
const CSS = '.card { top: 0 } .menu { top: 1px }';

describe('old options in Gulp', () => {
  const purged = async (css, options) => (await piped({ 'a.css': css }, purgecss({ content, ...options })))[0][1];

  it("adds PurgeCSS's whitelists to the safelist", async () => {
    const options = {
      safelist: ['a'],
      whitelist: ['b'],
      whitelistPatterns: [/^c$/],
      whitelistPatternsChildren: [/^d$/],
    };
    const kept = '.a{top:0}.b{top:0}.c{top:0}.d .x{top:0}';
    assert.equal(await purged(`${kept}.c .x{top:0}.e{top:0}`, options), kept);
  });

  for (const engine of ['winnowcss', 'purgecss']) {
    it(`keeps what an extractor finds, also one of PurgeCSS 1, with the engine ${engine}`, async () => {
      class Spaced {
        static extract = (text) => text.split('|').map((name) => `md:${name}`);
      }
      const options = {
        engine,
        content: [{ raw: 'w-1/2|x', extension: 'tpl' }],
        extractors: [{ extensions: ['tpl'], extractor: Spaced }],
      };
      assert.equal(await purged('.md\\:w-1\\/2{top:0}.other{top:0}', options), '.md\\:w-1\\/2{top:0}');
    });
  }

  it('names the file on which an extractor fails', () =>
    assert.rejects(purged(CSS, { defaultExtractor: () => assert.fail('no') }), /\.html: the extractor failed: no/));

  it('fails rather than purge against content that matches no file', () =>
    assert.rejects(purged(CSS, { content: ['none/*.html'] }), /no pages found/));

  it('lists the removed selectors with "rejected"', async () =>
    assert.equal(await purged(CSS, { rejected: true }), '.menu {}'));

  it('removes only rules under the name "purgecss"', async () => {
    const css = '@keyframes spin{to{top:0}}:root{--gap:0}';
    assert.equal(await purged(css), css);
  });

  for (const [options, likely] of [
    [{ safeList: ['a'] }, 'safelist'],
    [{ savelist: ['a'] }, 'safelist'],
    [{ whiteListPattern: [/a/] }, 'whitelistPatterns'],
    [{ safelistPatterns: [/a/] }, 'safelist'],
    [{ allowlist: ['a'] }, 'safelist'],
    [{ ignored: '.a' }, 'ignore'],
    [{ keepClasses: ['.a'] }, 'ignore'],
    [{ always: [/a/] }, 'safelist'],
    [{ greedy: [/a/] }, 'safelist.greedy'],
    [{ contnet: ['*.js'] }, 'content'],
    [{ fontface: false }, 'fontFace'],
  ]) {
    const [name] = Object.keys(options);
    it(`refuses "${name}", which may cost rules`, () =>
      assert.throws(() => uncss(options), { message: `uncss: unknown option "${name}". Did you mean "${likely}"?` }));
  }

  it('warns of other options, with the place of the call', async () => {
    const lines = await warningsOf(() => {
      uncss({ keepSpecialComments: '*', keepBreaks: true, css: ['a.css'], stdin: false });
      cleanCss({ compatability: 'ie8', format: 'wrapAt:80;tidy:on', level: { 1: 'specialComments:0;old:on' } });
      processhtml({ minify: true });
    });
    assert.deepEqual(
      lines.map((line) => /gulp\.test\.js:\d+: .*?"(.*?)"/.exec(line)[1]),
      ['keepSpecialComments', 'keepBreaks', 'css', 'compatability', 'level.1.old', 'format.tidy', 'minify'],
    );
    assert.match(lines[3], /Did you mean "compatibility"/);
  });

  it('names the function that was called', async () => {
    for (const [name, plugin] of Object.entries({ cssmin, cleanCss, minifyCss })) {
      assert.throws(() => plugin({ debug: 'yes' }), { name: 'UsageError', message: new RegExp(`^${name}: `) });
      const [line] = await warningsOf(() => plugin({ benchmark: true }));
      assert.match(line, new RegExp(`gulp\\.test\\.js:\\d+: ${name}: option "benchmark"`));
    }
    assert.throws(() => shortercss({ root: 1 }), { message: /^shortercss: / });
    await assert.rejects(piped(SITE, shortercss({ genNameClass: () => 1 })), {
      message: /^shortercss: the name function/,
    });
  });

  it('only warns of the options of the critical package, and takes "base" for the root of URLs', async () => {
    const files = {
      'site/docs/a.html': '<!doctype html><link rel="stylesheet" href="/a.css"><p class="card">Text',
      'site/a.css': `.card{top:1px}${'.card:hover{top:2px}'.repeat(200)}`,
    };
    const lines = await warningsOf(async () => {
      const options = { base: 'site/', inline: true, width: 1300, dimensions: [{}], minify: true, penthouse: {} };
      const [[, page]] = await piped(files, critical(options));
      assert.match(page, /<style.*\.card\{top:1px\}/);
    });
    assert.deepEqual(
      lines.map((line) => /critical: option "(.*?)" has no effect/.exec(line)?.[1]),
      ['width', 'dimensions', 'minify', 'penthouse'],
    );
  });

  it('keeps the known settings beside an unknown one', () =>
    warningsOf(async () => {
      const stream = cssmin({ level: { 1: 'old:on;specialComments:0' } });
      assert.deepEqual(await piped({ 'a.css': '/*! a */b { top: 0 }' }, stream), [['a.css', 'b{top:0}']]);
    }));
});

describe('a sheet by another name in Gulp', () => {
  const both = (files) => piped(files, uncss({ content }), cssmin());

  for (const name of ['a.pcss', 'a.scss', 'a.txt', 'a.css.liquid', 'theme']) {
    it(`is processed alone as ${name}`, async () =>
      assert.deepEqual(await both({ [name]: CSS }), [[name, '.card{top:0}']]));
  }

  it('is processed with others of its kind, in order', async () =>
    assert.deepEqual(await piped({ 'b.less': 'b { top: 0 }', 'a.pcss': 'a { top: 0 }' }, cssmin()), [
      ['b.less', 'b{top:0}'],
      ['a.pcss', 'a{top:0}'],
    ]));

  it('passes in a mixed stream, in order, unless it is finished PostCSS', async () => {
    const others = {
      'a.scss': CSS,
      'b.pcss': `@import "a-package"; ${CSS}`,
      'c.html': '<p>a { top: 0 }',
      'd.js': 'a: { top: 0 }',
      'e.bin': 'a { top: 0 }\0',
    };
    assert.deepEqual(await piped({ ...others, 'f.pcss': 'a { top: 0 }' }, cssmin()), [
      ...Object.entries(others),
      ['f.pcss', 'a{top:0}'],
    ]);
  });

  it('is not any text that a watcher pipes alone', async () => {
    for (const entry of Object.entries({
      'robots.txt': 'User-agent: *\nDisallow: /a  b\n',
      'site.webmanifest': '{ "name": "A", "icons": { "a": 1 } }',
      'notes.md': 'Write\n\n    a { top: 0 }\n\nto do it.\n',
      'a.css.liquid': 'a { top: {{ gap }}px }',
      'a.js': 'a: { top: 0 }',
    }))
      assert.deepEqual(await piped(Object.fromEntries([entry]), cssmin()), [entry]);
  });

  it('keeps its name in maps and messages', async () => {
    let sources;
    await piped(
      { 'a.pcss': CSS },
      cssmin({ sourceMap: true }, (details) => ({ sources } = details.sourceMap)),
    );
    assert.deepEqual(sources, ['a.pcss']);
    await assert.rejects(piped({ 'a.pcss': '@import "gone.css";' }, cssmin()), { message: /^a\.pcss:1:1: / });
  });
});
