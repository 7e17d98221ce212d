import assert from 'node:assert/strict';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import postcss from 'postcss';
import winnowcss from '../../adapters/postcss.ts';
import { uncss } from '../../core/index.ts';
import { makeFolder } from '../support/folders.js';

const content = [{ raw: '<p class="card">', extension: 'html' }];
const CSS = '.card{top:0}.menu{top:0}.gone{top:0}';
const run = (options, css = CSS, from = 'a.css') => postcss([winnowcss(options)]).process(css, { from });

describe('winnowcss/postcss in place of postcss-purgecss', () => {
  const cwd = process.cwd();
  const withConfig = (text, type = 'commonjs') =>
    process.chdir(makeFolder({ 'purgecss.config.js': text, 'package.json': JSON.stringify({ type }) }));
  afterEach(() => process.chdir(cwd));

  for (const [text, type] of [
    ["module.exports = { safelist: ['menu'], css: ['*.css'], output: 'out' }"],
    ["exports.whitelist = ['menu']"],
    ["export default { safelist: ['menu'] }", 'module'],
    ["export const safelist = ['menu']", 'module'],
  ]) {
    it(`reads the config file: ${text}`, async () => {
      withConfig(text, type);
      const result = await run({ content });
      assert.deepEqual([result.css, result.warnings()], ['.card{top:0}.menu{top:0}', []]);
    });
  }

  it('puts its own options above those of the file', async () => {
    withConfig(`module.exports = ${JSON.stringify({ content, safelist: ['gone'], verbose: true })}`);
    const result = await run({ safelist: ['menu'] });
    assert.equal(result.css, '.card{top:0}.menu{top:0}');
    assert.match(result.warnings()[0].text, /^purgecss\.config\.js: winnowcss\/postcss: unknown option "verbose"/);
  });

  it('stops at a config file that is broken or has a misspelt safelist', async () => {
    withConfig('module.exports = {');
    await assert.rejects(run({ content }).async(), { message: /^purgecss\.config\.js: could not be read/ });
    withConfig("exports.safeList = ['menu']");
    await assert.rejects(run({ content }).async(), { message: /^purgecss\.config\.js: .*"safelist"/ });
  });

  it('asks contentFunction for each sheet', async () => {
    const contentFunction = (file) => [{ raw: file.endsWith('a.css') ? 'card' : 'menu', extension: 'txt' }];
    const processor = postcss([winnowcss({ contentFunction })]);
    assert.equal((await processor.process(CSS, { from: 'a.css' })).css, '.card{top:0}');
    assert.equal((await processor.process(CSS, { from: 'b.css' })).css, '.menu{top:0}');
  });

  it('lists the removed selectors in its first message', async () => {
    const { css, messages } = await run({ content, rejected: true });
    assert.deepEqual([css, messages[0].text], ['.card{top:0}', 'purging 2 selectors:\n  .menu\n  .gone']);
  });

  it('purges a sheet whatever its name', async () =>
    assert.equal((await run({ content }, CSS, 'theme.scss')).css, '.card{top:0}'));

  it('takes a sheet with a byte order mark', async () => {
    const { css } = await run({ content }, '\ufeff.gone,p{top:0}.menu{top:1px}.card,.gone{top:2px}');
    assert.equal(css.replace(/^\ufeff/, ''), 'p{top:0}.card{top:2px}');
  });
});

describe("engine: 'purgecss'", () => {
  it('carries an inline source map through', async () => {
    const map = { version: 3, sources: ['a.scss'], names: [], mappings: 'AAIA;AAIA' };
    const comment = `/*# sourceMappingURL=data:application/json;base64,${btoa(JSON.stringify(map))} */`;
    const sheet = `.gone{top:0}\n.card{top:0}\n${comment}`;
    const [file] = (await uncss({ 'a.css': sheet }, { engine: 'purgecss', sourceMap: true, content })).files;
    const { source, line } = originalPositionFor(new TraceMap(file.sourceMap), { line: 1, column: 0 });
    assert.deepEqual([file.contents.trim(), source, line], ['.card{top:0}', 'a.scss', 9]);
  });
});
