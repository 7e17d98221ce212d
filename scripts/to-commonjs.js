// esbuild splits only ES modules into chunks, while Node starts CommonJS sooner. Its own conversion reaches every import
// through a getter, which slows each call between chunks. Its chunks form no cycle and reassign no export, so plain
// variables do.

const IMPORT = /^import (?:(\w+|\{[^}]*\}) from )?("[^"]+");$/gm;
const EXPORT = /^export (\{[^}]*\});$/m;
const OWN_OR_BUILT_IN = /\bimport\(("(?:\.\/|node:)[^"]+")\)/g;

/** Rewrites one unminified chunk. A form that it does not know stays, and fails when the chunk loads. */
export function toCommonJs(chunk) {
  return chunk
    .replace(IMPORT, (_, names, from) =>
      names ? `const ${names.replaceAll(' as ', ': ')} = require(${from});` : `require(${from});`,
    )
    .replace(EXPORT, (_, names) => `module.exports = ${names.replace(/(\S+) as ([^\s,]+)/g, '$2: $1')};`)
    .replace(OWN_OR_BUILT_IN, 'Promise.resolve(require($1))')
    .replaceAll('import.meta.url', `require("node:url").pathToFileURL(__filename).href`)
    .replace(/^(#!.*\n)?/, '$1"use strict";\n');
}
