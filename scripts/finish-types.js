// Turns the declarations that tsc emits, one file for each source, into the published types: core/types.d.ts, and for
// each entry one file with just what its exports lead to. `import` and `require` each get a copy.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { ENTRIES } from './entries.js';

const TYPES = 'core/types';
// TypeScript lets CommonJS import only declarations that are CommonJS too, so this folder holds a copy.
const COPY = 'dist/commonjs';
// The export that marks an entry which `require` gives as one function. TypeScript before 5.6 cannot parse it.
const FUNCTION_MARK = 'module.exports';

const fileOf = (module) => `dist/${module}.d.ts`;
const program = ts.createProgram([TYPES, ...ENTRIES].map(fileOf), { noLib: true, types: [] });
const checker = program.getTypeChecker();

const isAlias = (symbol) => Boolean(symbol.flags & ts.SymbolFlags.Alias);
const targetOf = (symbol) => (isAlias(symbol) ? checker.getAliasedSymbol(symbol) : symbol);
const exportsOf = (module) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(fileOf(module))));

/** Which published file declares a symbol, and under which name: the first that exports it. The others import it. */
const homes = new Map();
for (const module of [TYPES, ...ENTRIES])
  for (const symbol of exportsOf(module))
    if (!homes.has(targetOf(symbol))) homes.set(targetOf(symbol), { module, name: symbol.name });

function specifierOf(from, to) {
  const relative = path.posix.relative(path.posix.dirname(from), to);
  return `'${relative.startsWith('.') ? '' : './'}${relative}.js'`;
}

/** The statement that imports `symbol` from another package, if that is where it comes from. */
function packageImportOf(symbol) {
  const statement = ts.findAncestor(symbol.declarations?.[0], ts.isImportDeclaration);
  return statement && !statement.moduleSpecifier.text.startsWith('.') ? statement : undefined;
}

/** The statements that declare a symbol at the top of one of our files: several for overloads, none for a member. */
const statementsOf = (symbol) =>
  (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter(({ parent }) => parent && ts.isSourceFile(parent) && !program.isSourceFileFromExternalLibrary(parent));

/** With its comments, and without `export`, since the entry lists its exports at the end. */
function textOf(statement) {
  const comments = statement.getFullText().slice(0, statement.getLeadingTriviaWidth());
  return (comments + statement.getText().replace(/^export /, '')).trim();
}

/** tsc writes `import('./file.js').Name` for a type that it has inferred. That must lead to a published file. */
function checkImportType(entry, node) {
  const specifier = node.argument.literal.text;
  const isPublished = [TYPES, ...ENTRIES].some((module) => specifierOf(entry, module) === `'${specifier}'`);
  if (specifier.startsWith('.') && !isPublished) throw new Error(`${entry}: write out the type ${node.getText()}`);
}

function declarationsOf(entry) {
  const imports = new Set();
  const statements = new Set();
  const symbolsByName = new Map();

  /** Makes `name` mean `symbol` in the entry's file. */
  function declare(symbol, name) {
    const fromPackage = packageImportOf(symbol);
    if (fromPackage) return imports.add(fromPackage.getText());
    const target = targetOf(symbol);
    if (!statementsOf(target).length || symbolsByName.get(name) === target) return;
    if (symbolsByName.has(name)) throw new Error(`${entry}: its types lead to two things called ${name}; rename one`);
    symbolsByName.set(name, target);
    const home = homes.get(target);
    if (home && home.module !== entry) {
      const binding = home.name === name ? name : `${home.name} as ${name}`;
      return imports.add(`import type { ${binding} } from ${specifierOf(entry, home.module)};`);
    }
    if (name !== target.name) throw new Error(`${entry}: import ${target.name} under its own name, not as ${name}`);
    for (const statement of statementsOf(target)) statements.add(statement);
  }

  function declareNamesIn(node) {
    if (ts.isImportTypeNode(node)) return checkImportType(entry, node);
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) declare(symbol, node.text);
    ts.forEachChild(node, declareNamesIn);
  }

  const exported = exportsOf(entry).filter(({ name }) => name !== FUNCTION_MARK);
  const exportLines = exported.map((symbol) => {
    const { name } = targetOf(symbol);
    declare(symbol, name);
    const keyword = symbol.declarations.some(ts.isTypeOnlyExportDeclaration) ? 'export type' : 'export';
    return `${keyword} { ${name === symbol.name ? name : `${name} as ${symbol.name}`} };`;
  });
  // A Set's loop also visits what is added on the way.
  for (const statement of statements) declareNamesIn(statement);
  return [...imports, ...[...statements].map(textOf), ...exportLines];
}

function typesForRequire(entry) {
  const from = `'../${path.basename(COPY)}/${entry}.js'`;
  if (!exportsOf(entry).some(({ name }) => name === FUNCTION_MARK)) return [`export * from ${from};`];
  const types = exportsOf(entry)
    .filter((symbol) => targetOf(symbol).flags & ts.SymbolFlags.Type && symbol.name !== FUNCTION_MARK)
    .map(({ name }) => name);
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

const published = new Map([
  [TYPES, fs.readFileSync(fileOf(TYPES), 'utf8')],
  ...ENTRIES.map((entry) => [entry, `${declarationsOf(entry).join('\n')}\n`]),
]);
for (const name of fs.readdirSync('dist', { recursive: true }))
  if (/\.d\.c?ts$/.test(name)) fs.rmSync(path.join('dist', name));
for (const [module, text] of published) {
  for (const file of [fileOf(module), `${COPY}/${module}.d.ts`]) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
}
for (const entry of ENTRIES) fs.writeFileSync(`dist/${entry}.d.cts`, `${typesForRequire(entry).join('\n')}\n`);
fs.writeFileSync(`${COPY}/package.json`, '{ "type": "commonjs" }\n');
