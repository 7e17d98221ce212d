// The positions in which a string's meaning is certain. Renaming needs proof, so a guess counts as unknown.
import type { JQueryUse } from '../../script/jquery.js';
import { useOfArgument, useOfAssigned, type Use } from '../../script/positions.js';
import { asNode, isCall, literalText, nameOf, onlyValueOf, type Call, type Node } from '../../script/tree.js';
import { kindOfAttribute, type AttributeKind, type AttributeKinds } from './references.js';

/** Where a value ends up. `text` is shown to visitors or is a style, while `nothing` is only logged or names no element. */
export type Sink =
  { as: AttributeKind; isLookup?: boolean } | { as: 'query' | 'markup' | 'text' | 'nothing' | 'unknown' };

export const UNKNOWN: Sink = { as: 'unknown' };

const FINDS_ELEMENT = /^(createElement(NS)?|getElementById|querySelector|closest|cloneNode|appendChild)$/;
const IS_ELEMENT = /^(body|documentElement|parentElement|(first|last)ElementChild|(next|previous)ElementSibling)$/;

function isElement(value: Node): boolean {
  const node = onlyValueOf(value) ?? value;
  if (isCall(node)) return FINDS_ELEMENT.test(nameOf(node.callee) ?? '');
  return node.type === 'MemberExpression' && IS_ELEMENT.test(nameOf(node) ?? '');
}

function sinkOf(use: Use | undefined, isShown: boolean): Sink {
  if (!use || use.guessed || use.role === 'unknown') return UNKNOWN;
  if (use.role === 'class') return { as: 'classes', isLookup: use.reads };
  if (use.role === 'id') return { as: use.reads ? 'id-reference' : 'id' };
  if (use.role === 'selector') return { as: 'query' };
  if (use.role === 'navigation') return { as: 'link' };
  return { as: use.role === 'markup' ? 'markup' : isShown && use.role === 'inert' ? 'text' : 'nothing' };
}

export function sinkOfAssigned(target: Node<'MemberExpression'>): Sink {
  const name = nameOf(target);
  if (name === 'htmlFor') return { as: 'id-list' };
  if (name === 'id') return isElement(asNode(target.object)) ? { as: 'id' } : UNKNOWN;
  // `location.hash = 'top'` has no `#`, and a variable called `style` may be anything.
  if (name === 'hash' || (target.object.type === 'Identifier' && target.object.name === 'style')) return UNKNOWN;
  return sinkOf(useOfAssigned(target), true);
}

/** Undefined if the function is none of the DOM's or jQuery's. */
export function sinkOfArgument(call: Call, at: number, jquery: JQueryUse, kinds: AttributeKinds): Sink | undefined {
  const callee = asNode(call.callee);
  const owner = callee.type === 'MemberExpression' ? asNode(callee.object) : undefined;
  const name = nameOf(callee) ?? '';
  if (owner && at === 1 && /^(setAttribute|attr)$/.test(name)) {
    const attribute = literalText(call.arguments[0])?.toLowerCase() ?? '';
    const kind = kindOfAttribute(attribute, kinds);
    if (name === 'attr' && !jquery.isJQueryObject(owner)) return UNKNOWN;
    return kind ? { as: kind } : attribute === 'style' ? { as: 'text' } : UNKNOWN;
  }
  if (at === 1 && name === 'prop' && owner && !jquery.isJQueryObject(owner)) return UNKNOWN;
  const use = useOfArgument(call, at, jquery);
  return (
    use && sinkOf(use, nameOf(owner) !== 'console' && !/Error$|Event(Listener)?$|^(on|one|off|trigger)$/.test(name))
  );
}
