// Loads a user's module as it is now. Node keeps a module for good, so an edited one is imported under a new URL.
import fs from 'node:fs';
import { createRequire, register } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isFile } from './disk-paths.js';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*(['"`])(\.\.?\/[^'"`\n]*)\1/g;

/** A hook for Node's loader: what an edited ES module imports by a relative path is loaded afresh too. */
const INHERIT_VERSION = `export async function resolve(specifier, context, next) {
  const found = await next(specifier, context);
  const version = /[?]winnowcss=[0-9]+$/.exec(context.parentURL ?? '');
  return version && specifier.startsWith('.') ? { ...found, url: found.url + version[0] } : found;
}`;

// These two mirror Node's loader, of which a process has one.
const loaded = new Map<string, { source: string; version: number }>();
let hasHook = false;

function registerHook(): void {
  if (!hasHook) register(`data:text/javascript,${encodeURIComponent(INHERIT_VERSION)}`);
  hasHook = true;
}

/** The paths that `require` tries for a module. */
const moduleCandidates = (file: string): string[] => [file, `${file}.js`, `${file}.json`, path.join(file, 'index.js')];

function textOf(file: string): string {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** The absolute paths that a module imports by relative ones. */
function importsOf(file: string): string[] {
  try {
    const folder = path.dirname(fs.realpathSync(file));
    return [...textOf(file).matchAll(RELATIVE_IMPORT)].map(([, , specifier]) => path.resolve(folder, specifier!));
  } catch {
    return [];
  }
}

/** Every path at which a module, or one that it imports by a relative path, is or could be. */
export function moduleFiles(entry: string): string[] {
  const files = new Set(moduleCandidates(entry));
  for (const file of files) for (const candidate of importsOf(file).flatMap(moduleCandidates)) files.add(candidate);
  return [...files];
}

/** The default export of a CommonJS or ES module. It runs again only if it, or one of its `moduleFiles`, has changed. */
export async function importCurrent(entry: string): Promise<unknown> {
  const file = fs.realpathSync(entry);
  const files = moduleFiles(file).filter(isFile);
  const source = JSON.stringify(files.map(textOf));
  const known = loaded.get(file) ?? { source, version: 0 };
  loaded.set(file, known);
  if (known.source !== source) {
    known.source = source;
    known.version = Date.now();
    for (const each of files) delete createRequire(file).cache[fs.realpathSync(each)];
    if (files.length > 1) registerHook();
  }
  const query = known.version ? `?winnowcss=${known.version}` : '';
  return ((await import(pathToFileURL(file).href + query)) as { default?: unknown }).default;
}

/** Like `importCurrent`, for a module or JSON file that is found as `require` would find it from the working directory. */
export async function loadModule(name: string): Promise<unknown> {
  const require = createRequire(import.meta.url);
  const file = require.resolve(path.resolve(name));
  return file.endsWith('.json') ? require(file) : await importCurrent(file);
}
