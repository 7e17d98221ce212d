import { asNode, isCall, literalText, nameOf, onlyValueOf, type Node, type ScriptTree } from '../../script/tree.js';

/** Escapes, sets, counts, the openings of groups, and optional characters. */
const NOT_PLAIN = /\\[^]|\[(?:\\[^]|[^\]\\[])*\]|\{[\d,]*\}|\(\?<?\w*[>:=!]|[\w-](?=[?*])/g;

/** The runs of plain characters in a regular expression; undefined if the value is none. */
export function runsIn(value: Node): string[] | undefined {
  const node = onlyValueOf(value) ?? value;
  const built = isCall(node) && nameOf(node.callee) === 'RegExp' ? literalText(node.arguments[0]) : undefined;
  const pattern = node.type === 'Literal' && 'regex' in node ? node.regex.pattern : built;
  return pattern === undefined
    ? undefined
    : (pattern
        .replaceAll('\\-', '-')
        .replace(NOT_PLAIN, ' ')
        .match(/[\w-]+/g) ?? []);
}

/** The tree lists no literals but strings, so these are looked for where they can stand. */
export function regExpsIn(tree: ScriptTree): Node[] {
  const candidates = [
    ...tree.calls.flatMap((call) => call.arguments),
    ...tree.nodesOf('MemberExpression').map(({ object }) => object),
    ...tree.nodesOf('VariableDeclarator').map(({ init }) => init),
    ...tree.nodesOf('AssignmentExpression').map(({ right }) => right),
    ...tree.nodesOf('Property').map(({ value }) => value),
    ...tree.nodesOf('ArrayExpression').flatMap(({ elements }) => elements),
    ...tree.nodesOf('LogicalExpression').map(({ right }) => right),
    ...tree.nodesOf('ConditionalExpression').flatMap(({ consequent, alternate }) => [consequent, alternate]),
    ...tree.nodesOf('ReturnStatement').map(({ argument }) => argument),
  ];
  return candidates.filter((node) => node && 'regex' in node).map(asNode);
}
