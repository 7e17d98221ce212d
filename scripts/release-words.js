// Reads released files into the tables of core/libraries/release-words.json. embedded-table.ts has their format.
import { deflateRawSync } from 'node:zlib';
import { parse } from 'meriyah';
import { addChildren, childrenOf, isFunction } from '../core/base/syntax-tree.ts';
import { MAX_COUNT } from '../core/libraries/embedded-table.ts';
import { hashOf, wordsIn } from '../core/libraries/embedded-words.ts';

/** Visits what belongs to one function, and returns the functions inside it. */
function walkOwn(root, visit = () => {}) {
  const inner = [];
  const pending = childrenOf(root);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isFunction(node)) inner.push(node);
    else if (node.type !== 'Identifier' && visit(node) !== false) addChildren(node, pending);
  }
  return inner;
}

const isConcatenation = (node) =>
  node.type === 'TemplateLiteral' || (node.type === 'BinaryExpression' && node.operator === '+');

/** The expression that a variable, or a property of an object in a variable, starts with. */
function definitionOf(node, scope) {
  if (node.type === 'Identifier') return scope.get(node.name);
  if (node.type !== 'MemberExpression' || node.computed) return undefined;
  const object = definitionOf(node.object, scope);
  const property = object?.node.properties?.find(({ key }) => (key?.name ?? key?.value) === node.property.name);
  return property && { node: property.value, scope: object.scope };
}

/** The terms of a concatenation: text where it is constant, else null. Variables are filled in `depth` deep. */
function termsOf(node, scope, depth) {
  if (node.type === 'Literal') return [node.regex ? null : String(node.value)];
  if (node.type === 'TemplateLiteral') {
    const after = (at) => (node.expressions[at] ? termsOf(node.expressions[at], scope, depth) : []);
    return node.quasis.flatMap(({ value }, at) => [value.cooked, ...after(at)]);
  }
  if (isConcatenation(node)) return [...termsOf(node.left, scope, depth), ...termsOf(node.right, scope, depth)];
  if (node.object?.regex && node.property.name === 'source') return [node.object.regex.pattern];
  if (node.callee?.property?.name === 'concat' && typeof node.callee.object.value === 'string')
    return [node.callee.object, ...node.arguments].flatMap((term) => termsOf(term, scope, depth));
  const definition = depth > 0 && definitionOf(node, scope);
  if (!definition) return [null];
  const terms = termsOf(definition.node, definition.scope, depth - 1);
  return terms.includes(null) ? terms : [terms.join('')];
}

const LONGEST_RUN = 6;

/** Adds what a minifier can make by filling in constants: longer strings, and `a.b` for `a[B]`. */
function addFolded(root, outer, words) {
  const scope = { get: (name) => (own.has(name) ? own.get(name) : outer?.get(name)) };
  const own = new Map(root.params?.map(({ name }) => [name, undefined]));
  const concatenations = [];
  const keys = [];
  const inner = walkOwn(root, (node) => {
    if (node.type === 'VariableDeclarator') own.set(node.id.name, node.init && { node: node.init, scope });
    else if (isConcatenation(node) || node.object?.regex) concatenations.push(node);
    else if (node.computed && (node.property ?? node.key).type !== 'Literal') keys.push(node.property ?? node.key);
  });
  const operands = new Set(concatenations.flatMap(({ left, right }) => [left, right]));
  for (const whole of concatenations.filter((one) => !operands.has(one))) {
    for (const depth of [0, 4]) {
      const terms = termsOf(whole, scope, depth);
      for (let from = 0; from < terms.length; from++) {
        for (let to = from; typeof terms[to] === 'string'; to++) {
          const isWhole = typeof terms[from - 1] !== 'string' && typeof terms[to + 1] !== 'string';
          const text = terms.slice(from, to + 1).join('');
          if ((isWhole || (depth > 0 && to - from < LONGEST_RUN)) && /\p{L}/u.test(text)) words.strings.add(text);
        }
      }
    }
  }
  for (const key of keys) {
    const [name, ...more] = termsOf(key, scope, 4);
    if (name && more.length === 0 && /^[a-z_$]/i.test(name)) words.names.set(name, (words.names.get(name) ?? 0) + 1);
  }
  for (const node of inner) addFolded(node, scope, words);
}

const lengthOf = ({ start, end }) => end - start;

/** The innermost function that is nearly all of the code. */
function wrapperIn(node) {
  const code = node.type === 'Program' ? node.body.reduce((sum, one) => sum + lengthOf(one), 0) : lengthOf(node);
  const share = node.type === 'Program' ? 0.7 : 0.9;
  const inner = walkOwn(node).find((one) => lengthOf(one) > code * share);
  return inner ? wrapperIn(inner) : node;
}

/** The words of a released file, by part. If it has several, `partOf` names each top-level function. */
export function partsOf(text, partOf) {
  const isModule = /(^|[;}])(export\s*\{|export default )/m.test(text);
  const sourceType = isModule ? 'module' : 'script';
  const program = parse(text, { ranges: { start: true, end: true }, webcompat: true, sourceType });
  const roots = partOf ? walkOwn(program) : [isModule ? program : wrapperIn(program)];
  return roots.flatMap((root) => {
    const part = partOf ? partOf(text.slice(root.start, root.end)) : 'all';
    if (!part || (root === program && !isModule)) return [];
    const words = wordsIn([root]);
    addFolded(root, undefined, words);
    return [{ part, names: words.names, strings: words.strings, text: text.slice(root.start, root.end) }];
  });
}

/** One column for a build's plain and minified files. `stable` are the names that a minifier leaves in. */
export function columnOf(part, files) {
  const column = { part, stable: new Map(), others: new Map() };
  for (const { names, strings } of files) {
    for (const [name, uses] of names) {
      const hash = hashOf('name', name);
      // Minifiers dissolve objects of constants, such as `ClassName.SHOW`.
      const rows = /^[A-Z_\d]+$/.test(name) ? column.others : column.stable;
      rows.set(hash, Math.min(MAX_COUNT, Math.max(uses, rows.get(hash) ?? 0)));
    }
    // Version numbers would make every column differ.
    for (const text of strings) if (!/^\d+\.\d+\.\d+$/.test(text)) column.others.set(hashOf('string', text), 1);
  }
  return column;
}

/** Equal columns become one, and like rows stand together, which deflates best. */
export function pack(all) {
  const keyOf = ({ part, stable, others }) => `${part} ${[...stable, ...others].sort().join(' ')}`;
  const columns = [...new Map(all.map((column) => [keyOf(column), column])).values()];
  const rowsOf = (kind) =>
    [...new Set(columns.flatMap((column) => [...column[kind].keys()]))]
      .map((hash) => ({ hash, cells: Buffer.from(columns.map((column) => column[kind].get(hash) ?? 0)) }))
      .sort((a, b) => Buffer.compare(a.cells, b.cells) || a.hash - b.hash);
  const stable = rowsOf('stable');
  const rows = [...stable, ...rowsOf('others')];
  const hashes = Buffer.alloc(rows.length * 4);
  rows.forEach(({ hash }, at) => hashes.writeInt32LE(hash, at * 4));
  const cells = deflateRawSync(Buffer.concat([hashes, ...rows.map((row) => row.cells)]), { level: 9 });
  return {
    parts: columns.map(({ part }) => part).join(' '),
    stableRows: stable.length,
    cells: cells.toString('base64'),
  };
}
