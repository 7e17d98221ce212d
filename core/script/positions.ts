import { TRAVERSALS, type JQueryUse } from './jquery.js';
import { asNode, literalText, nameOf, type Call, type Node } from './tree.js';

export type Role =
  /** A CSS selector; for jQuery, perhaps markup instead. */
  | 'selector'
  /** One class, or several with spaces between. */
  | 'class'
  | 'id'
  | 'tag'
  /** The name of an attribute. */
  | 'attribute'
  | 'markup'
  /** A message, a style value or something else that never becomes a name. */
  | 'inert'
  /** The address of a page to go to. */
  | 'navigation'
  | 'unknown';

/** What a string is used as at one place. */
export interface Use {
  role: Role;
  /** It is only looked up, never put on an element. */
  reads?: boolean;
  /** The role is a guess from a method name that other objects have too. */
  guessed?: boolean;
}

export const UNKNOWN_USE: Use = { role: 'unknown' };
const INERT: Use = { role: 'inert' };
const SELECTOR: Use = { role: 'selector', reads: true };

const table = (rows: [names: string, use: Use][]): ReadonlyMap<string, Use> =>
  new Map(rows.flatMap(([names, use]) => names.split(' ').map((name) => [name, use] as const)));

const FIRST_ARGUMENTS = table([
  ['querySelector querySelectorAll closest matches webkitMatchesSelector msMatchesSelector', SELECTOR],
  ['getElementById', { role: 'id', reads: true }],
  ['getElementsByClassName hasClass', { role: 'class', reads: true }],
  ['addClass removeClass toggleClass', { role: 'class' }],
  ['getElementsByTagName', { role: 'tag', reads: true }],
  ['createElement', { role: 'tag' }],
  ['getAttribute hasAttribute', { role: 'attribute', reads: true }],
  ['setAttribute toggleAttribute removeAttribute', { role: 'attribute' }],
  [
    'addEventListener removeEventListener attachEvent detachEvent getPropertyValue createTextNode matchMedia getContext',
    INERT,
  ],
]);

const ASSIGNED_PROPERTIES = table([
  ['className', { role: 'class' }],
  ['id htmlFor', { role: 'id', guessed: true }],
  ['innerHTML outerHTML', { role: 'markup' }],
  ['textContent innerText cssText', INERT],
  ['location', { role: 'navigation' }],
]);

const JQUERY_INSERTIONS = /^(html|append|prepend|before|after|replaceWith|wrap|wrapAll|wrapInner)$/;
const JQUERY_DESTINATIONS = /^(appendTo|prependTo|insertAfter|insertBefore|replaceAll)$/;

/** The use of the value in `target = value`. */
export function useOfAssigned(target: Node<'MemberExpression'>): Use {
  const owner = nameOf(target.object);
  if (owner === 'style') return INERT;
  if (owner === 'location') return { role: 'navigation' };
  if (owner === 'classList' && nameOf(target) === 'value') return { role: 'class' };
  return ASSIGNED_PROPERTIES.get(nameOf(target) ?? '') ?? UNKNOWN_USE;
}

/** The use of an argument to a DOM or jQuery function, if the function is one. */
export function useOfArgument(call: Call, at: number, jquery: JQueryUse): Use | undefined {
  const callee = asNode(call.callee);
  const name = nameOf(callee) ?? '';
  if (jquery.isJQuery(callee)) return at === 0 ? SELECTOR : undefined;
  if (callee.type === 'Identifier')
    return callee.binding?.values.length || !/^(\w*Error|alert|confirm)$/.test(name) ? undefined : INERT;
  if (callee.type !== 'MemberExpression') return undefined;

  const owner = nameOf(callee.object);
  if (owner === 'console' || owner === 'style') return INERT;
  if (owner === 'location') return { role: 'navigation' };
  if (owner === 'classList') return { role: 'class', reads: name === 'contains' };
  if (owner === 'document' && /^write(ln)?$/.test(name)) return { role: 'markup' };
  if (name === 'insertAdjacentHTML') return at ? { role: 'markup' } : INERT;
  if (at === 1 && /^(setAttribute|attr|prop)$/.test(name)) return useOfAttributeValue(literalText(call.arguments[0]));
  // `dom.addClass(element, 'name')` and its kin
  if (at > 0 && /^(add|remove|toggle)Class$/.test(name)) return { role: 'class', guessed: true };
  return (
    (at === 0 ? FIRST_ARGUMENTS.get(name) : undefined) ??
    useOfJQueryArgument(call, at, name, jquery.isJQueryObject(asNode(callee.object)))
  );
}

function useOfAttributeValue(attribute: string | undefined): Use {
  if (attribute === 'class' || attribute === 'className') return { role: 'class' };
  if (attribute === 'id' || attribute === 'for') return { role: 'id' };
  return attribute === 'style' ? INERT : UNKNOWN_USE;
}

function useOfJQueryArgument(call: Call, at: number, name: string, isJQuery: boolean): Use | undefined {
  const guessed = !isJQuery;
  if (name === 'css') return { role: 'inert', guessed };
  if (/^(on|one|off)$/.test(name) && (isJQuery || at === 0))
    return at === 0 ? { role: 'inert', guessed } : at === 1 ? SELECTOR : undefined;
  if (at > 0) return undefined;
  if (/^(attr|prop)$/.test(name)) return { role: 'attribute', reads: call.arguments.length === 1, guessed };
  if (isJQuery && /^(text|trigger|bind|unbind)$/.test(name)) return INERT;
  if (isJQuery && JQUERY_INSERTIONS.test(name)) return { role: 'markup' };
  if (!TRAVERSALS.has(name) && !JQUERY_DESTINATIONS.test(name) && !/^(un)?delegate$/.test(name)) return undefined;
  // `set.add('name')` is no selector, but `thing.add('.name')` is.
  const mayBeOther =
    guessed &&
    /^(add|remove|has|filter|not|is|next|prev)$/.test(name) &&
    !/^[.#[:]/.test(literalText(call.arguments[0]) ?? '');
  return mayBeOther ? undefined : { ...SELECTOR, guessed };
}
