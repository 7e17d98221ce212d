// Turns what tsc emits into the published types: only the files that an entry leads to, for `import` and `require`.
import fs from 'node:fs';
import path from 'node:path';
import typescript from 'typescript';
import { ENTRIES } from './entries.js';

// TypeScript lets CommonJS import only declarations that are CommonJS too, so this folder holds a copy.
const COPY = 'dist/commonjs';
// Marks an entry that `require` gives as one function. TypeScript before 5.6 cannot parse it.
const FUNCTION_MARK = /, \w+ as 'module\.exports'/;

function reachableFiles() {
  const files = new Set(ENTRIES.map((entry) => path.join('dist', `${entry}.d.ts`)));
  for (const file of files) {
    for (const [, specifier] of fs.readFileSync(file, 'utf8').matchAll(/(?:from |import\(|import )['"](\.[^'"]*)/g))
      files.add(path.join(path.dirname(file), specifier.replace(/\.js$/, '.d.ts')));
  }
  return files;
}

function exportedTypes(file) {
  const program = typescript.createProgram([file], { noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const { Alias, Type } = typescript.SymbolFlags;
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .filter((symbol) => (symbol.flags & Alias ? checker.getAliasedSymbol(symbol) : symbol).flags & Type)
    .map(({ name }) => name);
}

function typesForRequire(entry) {
  const from = `'../${path.basename(COPY)}/${entry}.js'`;
  const file = `dist/${entry}.d.ts`;
  if (!FUNCTION_MARK.test(fs.readFileSync(file, 'utf8'))) return [`export * from ${from};`];
  const types = exportedTypes(file).filter((name) => name !== 'module.exports');
  return [
    `import types = require(${from});`,
    'declare const entry: typeof types.default;',
    ...(types.includes('default') ? ['type entry = types.default;'] : []),
    'declare namespace entry {',
    ...types.filter((name) => name !== 'default').map((name) => `  type ${name} = types.${name};`),
    '}',
    'export = entry;',
  ];
}

const needed = reachableFiles();
for (const name of fs.readdirSync('dist', { recursive: true })) {
  const file = path.join('dist', name);
  if (/\.d\.c?ts$/.test(file) && !needed.has(file)) fs.rmSync(file);
}
for (const entry of ENTRIES) fs.writeFileSync(`dist/${entry}.d.cts`, `${typesForRequire(entry).join('\n')}\n`);
for (const file of needed) {
  const text = fs.readFileSync(file, 'utf8').replace(FUNCTION_MARK, '');
  const copy = path.join(COPY, path.relative('dist', file));
  fs.mkdirSync(path.dirname(copy), { recursive: true });
  for (const target of [file, copy]) fs.writeFileSync(target, text);
}
fs.writeFileSync(`${COPY}/package.json`, '{ "type": "commonjs" }\n');
