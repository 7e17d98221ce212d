import { TextError } from '../base/errors.js';
import { readSelector } from '../css/selector-names.js';
import { decoded, reportList, reportWords, NameRole, shifted, type Reporter } from '../names/findings.js';
import { Usage } from '../names/mentions.js';
import { childrenOf, literalText, type Syntax } from '../base/syntax-tree.js';
import { parseScript } from '../script/syntax.js';
import type { AttributeKinds } from '../names/attributes.js';
import { SCRIPT_ESCAPES } from '../script/literals.js';

/** Reads a project's own file of names, JSON or a script, in which each value is a selector or a list of classes. */
export function readNameFile(source: string, outer: Reporter, kinds: AttributeKinds): void {
  const opening = /^\s*\{/.test(source) ? '(' : '';
  const text = opening ? `(${source}\n)` : source;
  const parsed = parseScript(text);
  if ('message' in parsed)
    throw new TextError(
      `the file of names does not parse (${parsed.message})`,
      Math.max(parsed.offset - opening.length, 0),
    );

  function visit(node: Syntax, parent: Syntax): void {
    if (parent.type === 'Property' && parent.key === node) return;
    const value = node.type === 'TemplateElement' ? node.value.raw : literalText(node);
    if (value === undefined) return childrenOf(node).forEach((child) => visit(child, node));
    const start = node.start! + 1;
    const report = decoded(
      shifted(outer, start - opening.length),
      text.slice(start, node.end! - 1),
      value,
      SCRIPT_ESCAPES,
    );
    if (!/^(Property|ArrayExpression|VariableDeclarator)$/.test(parent.type)) reportWords(value, report, 'string');
    else if (/[.#[]/.test(value)) readSelector(value, NameRole.referenced, report, kinds);
    else {
      reportList('class', value, NameRole.applied, report);
      reportWords(value, report, 'unclear', Usage.id, 'text');
    }
  }
  visit(parsed.program, parsed.program);
}
