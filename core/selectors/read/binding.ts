// Attributes from which a framework computes an element's classes.
import { readTree } from '../../script/read-tree.js';
import { asNode, literalText, type Node } from '../../script/tree.js';
import { EITHER, reportList, Role, shifted, type Finding, type Report } from './findings.js';
import { literalOf, reportInLiteral } from './literals.js';

export const isClassBinding = (name: string): boolean =>
  /^((v-bind|x-bind)?:class|(data-)?ng-class|\[(ng)?class\])$/.test(name);

/** Reads strings and object keys within arrays and conditions. Reports nothing, and says false, if more is going on. */
export function readClassBinding(expression: string, report: Report): boolean {
  const text = `(${expression})`;
  const tree = readTree(text);
  const statement = 'message' in tree ? undefined : tree.nodesOf('Program')[0]?.body;
  if ('message' in tree || statement?.length !== 1 || statement[0]!.type !== 'ExpressionStatement') return false;

  const findings: Finding[] = [];
  const collect = shifted((finding) => findings.push(finding), -1);
  const unread = new Set<Node>(tree.strings);
  const pending = [asNode(statement[0].expression)];
  for (let node; (node = pending.pop());) {
    if (node.type === 'ConditionalExpression') pending.push(asNode(node.consequent), asNode(node.alternate));
    else if (node.type === 'LogicalExpression') pending.push(asNode(node.left), asNode(node.right));
    else if (node.type === 'ArrayExpression') {
      for (const element of node.elements) if (element) pending.push(asNode(element));
    } else if (node.type === 'Literal' && literalText(node) !== undefined) {
      const literal = literalOf(node);
      reportList('class', literal.value, Role.applied, reportInLiteral(text, literal, collect));
      unread.delete(node);
    } else if (node.type === 'ObjectExpression') {
      for (const property of node.properties) {
        if (property.type !== 'Property' || property.computed || property.shorthand) return false;
        const key = asNode(property.key);
        if (key.type !== 'Identifier') pending.push(key);
        else
          collect({
            is: 'spot',
            type: 'class',
            name: key.name,
            role: Role.applied,
            isKey: true,
            start: key.start,
            end: key.end,
          });
      }
    } else if (node.type === 'Identifier') {
      collect({ is: 'global', name: node.name, isShared: true, start: node.start, end: node.end });
    } else if (
      !/^(Literal|(Member|Binary|Unary)Expression)$/.test(node.type) ||
      (node.type === 'BinaryExpression' && node.operator === '+')
    )
      return false;
  }
  // The strings of a condition may be compared with anything.
  for (const string of unread) {
    collect({
      is: 'words',
      text: text.slice(string.start, string.end),
      usage: EITHER,
      doubt: 'script',
      start: string.start,
      end: string.end,
    });
  }
  findings.forEach(report);
  return true;
}
