import assert from 'node:assert/strict';
import path from 'node:path';
import { CSS, html, link, PURGED } from '../build/support.js';
import { runNode } from '../support/commands.js';
import { projectRoot, readText } from '../support/folders.js';
import { ENTRY_NAMES, makePackedProject, pack } from '../support/packed.js';

const TSC = path.join(projectRoot, 'node_modules/typescript/bin/tsc');
const STRICT = { strict: true, skipLibCheck: false, target: 'es2022', lib: ['es2022'], types: ['node'] };
const tsconfig = (options) => JSON.stringify({ compilerOptions: { ...STRICT, ...options } });

const CONSUMER = `${ENTRY_NAMES.map((name, index) => `import * as entry${index} from '${name}';`).join('\n')}
  import { build, type BuildOptions, type PinKind, type Warning, type WarningCode } from 'winnowcss';
  import { cssmin, selectors } from 'winnowcss/gulp';
  import plugin, { type Options } from 'winnowcss/postcss';
  import ShorterCSS from 'winnowcss/shortercss';
  import uncss from 'winnowcss/uncss';

  const options: BuildOptions = { root: 'src', dest: 'dist' };
  void build(options);
  cssmin().pipe(process.stdout);
  plugin({ html: ['a.html'] } satisfies Options);
  const shorter: ShorterCSS = new ShorterCSS({});
  void uncss(['a.html']).then(({ css }) => css.length);
  uncss.postcssPlugin({ html: ['a.html'] });
  const library: typeof shorter.classLibrary = selectors.init().classLibrary;

  declare const anyText: string;
  declare const anyOptions: Record<string, unknown>;
  const own: Warning = { code: anyText, message: '' };
  void build({ dest: 'dist', verify: anyOptions, strict: { except: [anyText] }, onPage: (page) => page.click('a') });
  void build({ dest: 'dist', verify: { widths: [375] } }).then(({ names }) => names[0]?.pin?.kind === 'a later kind');
  const known: [WarningCode, PinKind] = ['missing-file', 'script'];
  // @ts-expect-error: the options of verify are typed.
  void build({ dest: 'dist', verify: { widths: 'narrow' } });
  // @ts-expect-error: so are the codes.
  const unknown: WarningCode = 'missing-files';
  // @ts-expect-error: the options are typed.
  void build({ root: 1 });
  // @ts-expect-error: so are those of an entry that is a function.
  plugin({ html: 1 });`;

const WITH_PEERS = `
  import type { Page } from 'playwright-core';
  import postcss, { type Plugin, type PluginCreator } from 'postcss';
  import { build } from 'winnowcss';
  import winnowcss, { type Options } from 'winnowcss/postcss';

  void build({ root: 'src', dest: 'dist', onPage: (page: Page) => page.click('a') });
  const plugin: Plugin = winnowcss();
  const creator: PluginCreator<Options> = winnowcss;
  postcss([plugin, creator, winnowcss]);
  // @ts-expect-error: the plugin has PostCSS's type.
  winnowcss().missing;`;

const GULPFILE = `
  import { cssmin, uncss } from 'winnowcss/gulp';
  const gulp = require('gulp');
  gulp.task('default', () => gulp.src('src/*').pipe(uncss()).pipe(cssmin()).pipe(gulp.dest('dist')));`;

describe('a TypeScript project', () => {
  let tarball;
  before(() => void (tarball = pack()));

  async function succeeds(cwd, args) {
    const { status, stdout, stderr } = await runNode(args, { cwd });
    assert.equal(status, 0, stdout + stderr);
  }

  const compiles = (files, packages = []) =>
    succeeds(makePackedProject(tarball, files, ['@types/node', ...packages]), [TSC, '--noEmit']);

  it('compiles strictly without the optional peers, as CommonJS and as a module', () =>
    compiles({ 'tsconfig.json': tsconfig({ module: 'node16' }), 'a.cts': CONSUMER, 'b.mts': CONSUMER }));

  it('compiles strictly with the resolution that ignores "exports"', () => {
    const options = { module: 'commonjs', moduleResolution: 'node10', ignoreDeprecations: '6.0' };
    return compiles({ 'tsconfig.json': tsconfig(options), 'a.ts': CONSUMER }, ['postcss=postcss7']);
  });

  it("can use the peers' own types", () =>
    compiles({ 'tsconfig.json': tsconfig({ module: 'node16', skipLibCheck: true }), 'a.mts': WITH_PEERS }, [
      'playwright-core',
      'postcss',
    ]));

  const GULP = 'node_modules/gulp/bin/gulp.js';
  for (const [name, commands] of Object.entries({
    tsc: [[TSC], [GULP, '-f', 'gulpfile.js']],
    'ts-node': [[GULP]],
    tsx: [['--require', 'tsx/cjs', GULP]],
  })) {
    it(`runs a CommonJS gulpfile through ${name}`, async () => {
      const files = {
        'tsconfig.json': tsconfig({ module: 'node16', skipLibCheck: true }),
        'gulpfile.ts': GULPFILE,
        'src/index.html': html(link('a.css')),
        'src/a.css': CSS,
      };
      const loader = name === 'tsc' ? [] : [name];
      const cwd = makePackedProject(tarball, files, ['gulp', 'typescript', '@types/node', ...loader]);
      for (const args of commands) await succeeds(cwd, args);
      assert.equal(readText(cwd, 'dist/a.css'), PURGED);
    });
  }
});
