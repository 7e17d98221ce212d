import path from 'node:path';
import type { BuildOptions, Message, Plugin } from 'esbuild';
import { applyEdits, mapEdits } from '../../core/base/edits.js';
import { messageOf, WinnowError } from '../../core/base/errors.js';
import { checkOptions, is, matchesAny, toList, type OptionRules } from '../../core/base/options.js';
import { composeMaps } from '../../core/base/source-maps.js';
import { editsForScript } from '../../core/html/raw-text.js';
import type { Place, SourceMap, Warning } from '../../core/types.js';
import { mapAnnotation, type CollectedItem } from './collection.js';
import type { InputOptions, OutputOptions, ScriptOptions } from './types.js';

const FORMATS = { iife: 'iife', es: 'esm', esm: 'esm', module: 'esm', cjs: 'cjs', commonjs: 'cjs' } as const;

const scriptRules: OptionRules<ScriptOptions> = {
  inputOptions: is.object,
  outputOptions: is.object,
  jsxFactory: is.string,
  jsxFragment: is.string,
  target: is.listOf(is.string),
  define: is.object,
};

const inputRules: OptionRules<InputOptions> = {
  external: is.either(is.listOf(is.stringOrRegExp), is.function),
  treeshake: is.boolean,
  preserveSymlinks: is.boolean,
  onwarn: is.function,
};

const outputRules: OptionRules<OutputOptions> = {
  format: is.oneOf(...Object.keys(FORMATS)),
  name: is.string,
  globals: is.either(is.object, is.function),
  banner: is.string,
  footer: is.string,
  compact: is.boolean,
  sourcemap: is.oneOf(true, false, 'inline'),
  sourcemapExcludeSources: is.boolean,
};

/** In an IIFE, an external module is a global variable. */
function externals({ external }: InputOptions, { globals, format }: OutputOptions): Plugin {
  const isExternal = typeof external === 'function' ? external : (id: string) => matchesAny(toList(external), id);
  const globalOf = (id: string) =>
    typeof globals === 'function' ? globals(id) : globals && Object.hasOwn(globals, id) && globals[id];
  return {
    name: 'externals',
    setup(build) {
      build.onResolve({ filter: /^/ }, ({ path: id, importer, kind }) => {
        if (kind === 'entry-point' || !isExternal(id, importer)) return undefined;
        if ((format ?? 'iife') !== 'iife' || kind === 'dynamic-import') return { path: id, external: true };
        const name = globalOf(id);
        if (name) return { path: name, namespace: 'global' };
        return { errors: [{ text: `"${id}" is external; name its global variable in "outputOptions.globals"` }] };
      });
      build.onLoad({ filter: /^/, namespace: 'global' }, ({ path: name }) => {
        const keys = name.split('.').map((key) => `[${JSON.stringify(key)}]`);
        return { contents: `module.exports = self${keys.join('')}` };
      });
    },
  };
}

function esbuildOptions(options: ScriptOptions): BuildOptions {
  checkOptions('inline.js', options, scriptRules);
  const input = options.inputOptions ?? {};
  const output = options.outputOptions ?? {};
  checkOptions('inline.js inputOptions', input, inputRules);
  checkOptions('inline.js outputOptions', output, outputRules);
  return {
    bundle: true,
    logLevel: 'silent',
    loader: { '.js': 'jsx', '.mjs': 'jsx', '.cjs': 'jsx' },
    jsxFactory: options.jsxFactory ?? 'v',
    jsxFragment: options.jsxFragment ?? undefined,
    target: options.target ?? 'es2020',
    define: options.define ?? {},
    treeShaking: input.treeshake ?? true,
    preserveSymlinks: input.preserveSymlinks ?? false,
    plugins: input.external ? [externals(input, output)] : [],
    format: FORMATS[output.format ?? 'iife'],
    globalName: output.name ?? undefined,
    banner: { js: output.banner ?? '' },
    footer: { js: output.footer ?? '' },
    minify: output.compact ?? true,
    sourcemap: output.sourcemap === false ? false : 'external',
    sourcesContent: !output.sourcemapExcludeSources,
  };
}

const placeOf = ({ location }: Message, file: string): Place =>
  location ? { file: location.file, line: location.line, column: location.column + 1 } : { file };

async function build(file: string, settings: BuildOptions) {
  const esbuild = await import('esbuild').catch((cause: unknown) => {
    throw new WinnowError('bundling a script needs the package esbuild: run "npm install esbuild"', {}, { cause });
  });
  const { outputFiles, warnings } = await esbuild.build({ ...settings, write: false }).catch((cause: unknown) => {
    const [first] = (cause as { errors?: Message[] }).errors ?? [];
    throw new WinnowError(first?.text ?? messageOf(cause), first ? placeOf(first, file) : { file }, { cause });
  });
  const output = (ending: string) => outputFiles.find((each) => each.path.endsWith(ending))?.text;
  if (output('.css') !== undefined)
    throw new WinnowError('the script imports a stylesheet; collect that with inline.css instead', { file });
  return { code: output('.js')!, map: output('.js.map'), warnings };
}

/** esbuild prints `<!--` only in literals and comments, where an escaped dash means the same. */
const editsForBundle = (code: string) => [
  ...editsForScript(code),
  ...[...code.matchAll(/(?<=<!-)-/g)].map(({ index }) => ({ start: index, end: index + 1, text: '\\x2d' })),
];

/** Bundles a script with all that it imports, for a `<script>` element. */
export async function bundle(
  file: string,
  options: ScriptOptions,
  root: string,
  warn: (warning: Warning) => void,
): Promise<CollectedItem> {
  const outfile = path.join(root, 'inline-bundle.js');
  const settings = {
    ...esbuildOptions(options),
    entryPoints: [path.resolve(root, file)],
    absWorkingDir: root,
    outfile,
  };
  let built = await build(file, settings);
  // A tag function sees escapes as they are written, so its templates become ordinary strings first.
  if (editsForBundle(built.code).length)
    built = await build(file, { ...settings, supported: { 'template-literal': false } });
  for (const warning of built.warnings)
    (options.inputOptions?.onwarn ?? warn)({ code: 'bundle', message: warning.text, ...placeOf(warning, file) });

  const edits = editsForBundle(built.code);
  const raw = applyEdits(built.code, edits);
  if (built.map === undefined) return { raw };
  const map = JSON.parse(built.map) as SourceMap;
  const shifted = edits.length ? composeMaps(mapEdits(built.code, edits, 'bundle'), () => map) : map;
  return { raw, map: `//${mapAnnotation(shifted)}` };
}
