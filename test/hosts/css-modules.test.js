import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { promisify } from 'node:util';
import postcss from 'postcss';
import postcssModules from 'postcss-modules';
import webpack from 'webpack';
import { createNames, onCreateWebpackConfig } from 'winnowcss/css-modules';
import { runNode } from '../support/commands.js';
import { makeFolder, makeProject, readText, writeFiles } from '../support/folders.js';

const require = createRequire(import.meta.url);
const cssLoader = require.resolve('css-loader');
const SHEETS = {
  'one.module.css': '.container { top: 0 } .footer { top: 0 }',
  'two.module.css': '.container { top: 0 }',
};

/** Builds the sheets, in one bundle, and gives what each exports. */
async function build(config, sheets) {
  const { context } = config;
  const entry = `module.exports = [${sheets.map((sheet) => `require('./${sheet}').default`)}]`;
  writeFiles(context, { 'entry.js': entry });
  const output = { path: makeFolder(), filename: 'main.cjs', library: { type: 'commonjs2' } };
  const compiler = webpack({ ...config, mode: 'none', target: 'node', entry: './entry.js', output, parallelism: 1 });
  const stats = await promisify(compiler.run.bind(compiler))();
  await promisify(compiler.close.bind(compiler))();
  assert.deepEqual(stats.compilation.errors, []);
  return require(path.join(output.path, 'main.cjs')).map((sheet) => sheet.locals ?? String(sheet));
}

const configFor = (context, { getLocalIdent }) => ({
  context,
  module: {
    rules: [{ test: /\.css$/, loader: cssLoader, options: { modules: { namedExport: false, getLocalIdent } } }],
  },
});

async function viaPostcss(root, { generateScopedName }, sheet) {
  let names;
  const plugin = postcssModules({ generateScopedName, getJSON: (_, json) => (names = json) });
  const { css } = await postcss([plugin]).process(readText(root, sheet), { from: path.join(root, sheet) });
  for (const name of Object.values(names)) assert.ok(css.includes(name));
  return { ...names };
}

describe('css-modules: names', () => {
  const EXPECTED = [{ container: 'b_b', footer: 'b_c' }, { container: 'c_b' }];

  it('names classes in webpack', async () => {
    const config = configFor(makeFolder(SHEETS), createNames({ enable: true }));
    assert.deepEqual(await build(config, Object.keys(SHEETS)), EXPECTED);
  });

  it('names classes in postcss-modules, with a map file or without', async () => {
    const root = makeFolder(SHEETS);
    for (const mapFile of [undefined, path.join(root, 'names.json')]) {
      const names = createNames({ enable: true, mapFile });
      for (const [at, sheet] of Object.keys(SHEETS).entries())
        assert.deepEqual(await viaPostcss(root, names, sheet), EXPECTED[at]);
    }
  });

  it('gives readable names when off, the same in each host and folder', async () => {
    const [first, second] = [makeFolder(SHEETS), makeFolder(SHEETS)];
    const [built] = await build(configFor(first, createNames({ enable: false, root: first })), ['one.module.css']);
    assert.match(built.footer, /^one_footer_[\da-f]{6}$/);
    assert.deepEqual(await viaPostcss(second, createNames({ enable: false, root: second }), 'one.module.css'), built);
  });

  it('is on by default only in production', async () => {
    const script = `console.log(require('winnowcss/css-modules').createNames().generateScopedName('a b', '404.css'))`;
    const nameIn = (NODE_ENV) => runNode(['-e', script], { cwd: makeProject(), env: { NODE_ENV } });
    assert.equal((await nameIn('production')).stdout, 'b_b\n');
    assert.match((await nameIn('development')).stdout, /^_404_a-b_\w+\n$/);
  });

  it('counts through the dictionary, and starts with a letter', () => {
    const { generateScopedName: name } = createNames({ enable: true, dictionary: '0x', prefix: 'p-', suffix: '-s' });
    assert.deepEqual(
      [name('a', 'f'), name('b', 'f'), name('__proto__', 'g'), name('a', 'g?used'), name('a', 'g?vue&index=1')],
      ['p-x_0-s', 'p-x_x-s', 'p-x0_00-s', 'p-x0_0-s', 'p-xx_0-s'],
    );
    const usual = createNames({ enable: true });
    const names = Array.from({ length: 53 }, (_, at) => usual.generateScopedName(`n${at}`, 'f'));
    assert.deepEqual([names[21], names[42], names[52]], ['b_B', 'b_0', 'b_bb']);
    assert.equal(createNames({ enable: true, prefix: 'a', dictionary: 'dx' }).generateScopedName('a', 'f'), 'ax_d');
  });

  it('refuses wrong options, even when off', () => {
    assert.throws(() => createNames({ dictionary: '012' }), /must contain a letter/);
    assert.throws(() => createNames({ dictionary: 'aba' }), /repeats/);
    assert.throws(() => createNames({ dictionary: 'a_' }), /joins codes/);
    assert.throws(() => createNames({ prefix: '1' }), /"prefix"/);
    assert.throws(() => createNames({ enabled: true }), /unknown option "enabled"/);
  });

  it("gives no name twice when webpack's cache is warm", async () => {
    const context = makeFolder(SHEETS);
    const cache = { type: 'filesystem', cacheDirectory: makeFolder() };
    const cached = (sheets) => build({ ...configFor(context, createNames({ enable: true })), cache }, sheets);
    await cached(['one.module.css']);
    const [one, two] = await cached(Object.keys(SHEETS));
    assert.notEqual(one.container, two.container);
  });
});

describe('css-modules: the map file', () => {
  function withMap(files) {
    const root = makeFolder(files);
    const mapFile = path.join(root, 'maps/names.json');
    const open = (options) => {
      const { generateScopedName } = createNames({ enable: true, root, mapFile, ...options });
      return (local, file) => generateScopedName(local, path.join(root, file));
    };
    return { root, mapFile, open, stored: () => JSON.parse(readText(mapFile)) };
  }

  it('keeps names equal between builds that meet the files in another order', async () => {
    const { root, mapFile, stored } = withMap(SHEETS);
    const names = () => createNames({ enable: true, root, mapFile });
    const client = await build(configFor(root, names()), ['two.module.css', 'one.module.css']);
    assert.deepEqual(await viaPostcss(root, names(), 'one.module.css'), client[1]);
    assert.deepEqual(stored().classes, {
      'one.module.css container': 'c_b',
      'one.module.css footer': 'c_c',
      'two.module.css container': 'b_b',
    });
  });

  it('keeps them equal between processes that run at the same time', async () => {
    const script = `const { generateScopedName } = require('winnowcss/css-modules').createNames({ enable: true, mapFile: 'names.json' });
      const fs = require('node:fs'), me = Number(process.argv[1]), names = [];
      fs.writeFileSync('ready/' + me, '');
      while (fs.readdirSync('ready').length < 4) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      for (let step = 0; step < 101; step++) {
        const at = (step * me * 7) % 101;
        names[at] = generateScopedName('n' + (at >> 2), 'f' + (at % 4));
      }
      console.log(names.join(' '));`;
    const cwd = makeProject({ 'ready/0': '' });
    const results = await Promise.all(
      ['1', '2', '3'].map((me) => runNode(['-e', script, me], { cwd, timeout: 50_000 })),
    );
    const names = results[0].stdout.toLowerCase().trim().split(' ');
    assert.equal(new Set(names).size, 101, results[0].stderr);
    assert.deepEqual(results.slice(1), [results[0], results[0]]);
    assert.deepEqual(fs.readdirSync(cwd).sort(), ['names.json', 'node_modules', 'package.json', 'ready']);
  });

  it('never gives a name to another class', () => {
    const { open, stored } = withMap();
    assert.equal(open()('a', 'old file.css'), 'b_b');
    assert.equal(open({ prefix: 'x-' })('a', 'old file.css'), 'x-b_b');
    assert.deepEqual(stored().retired.classes, { b_b: 'old file.css a' });
    assert.equal(open()('a', 'new.css'), 'c_b');
    assert.equal(open()('a', 'old file.css'), 'b_b');
  });

  it('refuses a damaged map, and leaves it alone', () => {
    const { root, mapFile, open } = withMap();
    const name = open();
    for (const damaged of ['{"version": 1, "cla', '{"version": 2}']) {
      writeFiles(root, { 'maps/names.json': damaged });
      assert.throws(open, /names\.json: the map cannot be used/);
      assert.throws(() => name('a', 'f'), /the map cannot be used/);
      assert.deepEqual([readText(mapFile), fs.readdirSync(path.dirname(mapFile))], [damaged, ['names.json']]);
    }
  });

  it('takes over a lock that a dead process left', () => {
    const { mapFile, open } = withMap();
    fs.mkdirSync(`${mapFile}.lock`, { recursive: true });
    fs.utimesSync(`${mapFile}.lock`, 1, 1);
    assert.equal(open()('a', 'f'), 'b_b');
  });
});

describe("css-modules: Gatsby's hook", () => {
  const LANGUAGES = ['css', 'scss', 'less', 'styl'];
  const sheets = LANGUAGES.map((language) => `a.module.${language}`);
  const files = {
    ...Object.fromEntries(sheets.map((sheet) => [sheet, '.box { top: 0 }'])),
    'a.module.scss': '.box { &-top { top: 0 } top: 0 }',
    'plain.css': '.box{top:0}',
    'sass-loader.cjs': `module.exports = (text) => require(${JSON.stringify(require.resolve('sass'))}).compileString(text).css`,
  };

  /** As in Gatsby, each language has a `oneOf` with a rule for modules and one for plain sheets. */
  function configAfter(hook, context, options) {
    const modules = { auto: undefined, namedExport: false, localIdentName: '[name]--[local]--[hash:hex:5]' };
    const rulesFor = (language) => {
      const compilers = language === 'scss' ? [path.join(context, 'sass-loader.cjs')] : [];
      const use = (setting) => [{ loader: cssLoader, options: { modules: setting } }, ...compilers];
      return [
        { test: new RegExp(`\\.module\\.${language}$`), use: use(modules) },
        { test: new RegExp(`\\.${language}$`), use: use(false) },
      ];
    };
    let config = { context, module: { rules: LANGUAGES.map((language) => ({ oneOf: rulesFor(language) })) } };
    const actions = { replaceWebpackConfig: (replacement) => (config = replacement) };
    hook({ stage: 'build-javascript', getConfig: () => config, actions }, options);
    return config;
  }

  it('patches the rules of every language, and its stages agree', async () => {
    const context = makeFolder(files);
    const stage = () => configAfter(onCreateWebpackConfig, context, { plugins: [], enable: true, prefix: 'x' });
    const client = await build(stage(), [...sheets, 'plain.css']);
    assert.equal(client.pop(), '.box{top:0}');
    const names = client.flatMap(Object.values);
    assert.equal(new Set(names.filter((name) => /^x[b-f]_[bc]$/.test(name))).size, 5, names.join());
    assert.deepEqual(await build(stage(), sheets.toReversed()), client.toReversed());
  });

  it("leaves Gatsby's own names when off", async () => {
    const context = makeFolder(files);
    const [{ box }] = await build(configAfter(createNames({ enable: false }).onCreateWebpackConfig, context), [
      sheets[0],
    ]);
    assert.match(box, /^a-module--box--/);
  });

  it('finds css-loader in any form of rule, and makes no plain sheet a module', async () => {
    const context = makeFolder(files);
    for (const use of [cssLoader, () => [{ loader: cssLoader }]]) {
      let config = { context, module: { rules: [null, { rules: [{ test: /\.css$/, use }] }] } };
      const actions = { replaceWebpackConfig: (replacement) => (config = replacement) };
      createNames({ enable: true }).onCreateWebpackConfig({ getConfig: () => config, actions });
      assert.deepEqual(await build(config, [sheets[0], 'plain.css']), ['.b_b { top: 0 }', '.box{top:0}']);
    }
  });
});
