// The map as a script, for code that looks names up at run time.
import path from 'node:path';
import { escapeCharacter } from '../site/encoding.js';
import type { NameDecision } from '../types.js';
import { sortedObject } from './map-file.js';
import type { SelectorsOptions } from './options.js';
import { filterType } from './pins.js';

/** Pure ASCII, with nothing that could end a `<script>`, and with `__proto__` as a key like any other. */
const literalOf = (value: unknown) =>
  JSON.stringify(value, undefined, 4)
    .replace(/[<\x7f-\uffff]/g, (unit) => escapeCharacter(unit, 'script'))
    .replace(/^( +)("__proto__"):/m, '$1[$2]:');

function scriptOf(file: string, entries: [string, string][], { jsMapFormat, moduleName }: SelectorsOptions): string {
  const map = literalOf(sortedObject(entries));
  const byExtension = file.endsWith('.mjs')
    ? 'module'
    : file.endsWith('.cjs') || moduleName === ''
      ? 'commonjs'
      : 'global';
  const format = jsMapFormat ?? byExtension;
  const exported = moduleName === '' ? `function () {\n    return ${map.replaceAll('\n', '\n    ')};\n}` : map;
  if (format === 'module') return `export default ${exported};\n`;
  if (format === 'commonjs') return `module.exports = ${exported};\n`;
  return moduleName ? `globalThis[${literalOf(moduleName)}] = ${map};\n` : `var CLASS_ID_MAP = ${map};\n`;
}

/** A name that stays maps to itself, so that no look-up misses. */
export function scriptMaps(names: NameDecision[], options: SelectorsOptions): { path: string; contents: string }[] {
  const { jsMapFile, jsMapDevFile, jsMapFilter = () => true } = options;
  const files = [];
  if (jsMapFile) {
    const chosen = names.filter(({ type, name }) => jsMapFilter(name, filterType(type)));
    const entries = chosen.map(({ name, renamedTo }): [string, string] => [name, renamedTo ?? name]);
    files.push({ path: path.resolve(jsMapFile), contents: scriptOf(jsMapFile, entries, options) });
  }
  if (jsMapDevFile) {
    const entries = names.map(({ name }): [string, string] => [name, name]);
    files.push({ path: path.resolve(jsMapDevFile), contents: scriptOf(jsMapDevFile, entries, options) });
  }
  return files;
}
