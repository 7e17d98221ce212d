// Names that a script writes without spelling them in a string.
import { As, HOLE } from '../site/mentions.js';
import { asNode, functionAround, isCall, nameOf, onlyValueOf, type Node, type ScriptTree } from './tree.js';

export type Found = (name: string, usage: number, at: Node) => void;

/** Properties that set an attribute of the same name in lower case. */
const REFLECTED = new Set(
  `accept action align alt async autocomplete autofocus autoplay border checked class cols colspan contenteditable controls dir disabled
   download draggable height hidden href id inert label lang loading loop max maxlength media method min minlength multiple muted name
   novalidate open part pattern placeholder popover poster readonly rel required reversed role rows rowspan selected size slot span
   spellcheck src srcset start step tabindex target title translate type value width wrap`.split(/\s+/),
);

const ALIASES = new Map([
  ['htmlFor', 'for'],
  ['defaultChecked', 'checked'],
  ['defaultSelected', 'selected'],
  ['defaultValue', 'value'],
]);

/** What editing, by the user or by `execCommand`, puts into a page. */
export const EDITING_TAGS =
  'a b blockquote br div em font h1 h2 h3 h4 h5 h6 hr i img li ol p pre s span strike strong sub sup table tbody td th thead tr u ul'.split(
    ' ',
  );

const TAGS_MADE_BY = new Map([
  ['Image', ['img']],
  ['Option', ['option']],
  ['Audio', ['audio']],
  ['insertRow', ['tr']],
  ['insertCell', ['td']],
  ['createTHead', ['thead']],
  ['createTFoot', ['tfoot']],
  ['createTBody', ['tbody']],
  ['createCaption', ['caption']],
  ['execCommand', EDITING_TAGS],
]);

const kebabCase = (name: string) => name.replace(/[A-Z]/g, '-$&').toLowerCase();

function attributeSetBy(property: string): string | undefined {
  if (/^aria[A-Z]/.test(property)) return `aria-${property.slice(4)}`;
  return REFLECTED.has(property.toLowerCase()) ? property : ALIASES.get(property);
}

export function findImpliedNames(tree: ScriptTree, found: Found): void {
  for (const assignment of tree.nodesOf('AssignmentExpression')) {
    const { left } = assignment;
    if (left.type !== 'MemberExpression') continue;
    const property = nameOf(left);
    const attribute =
      nameOf(left.object) === 'dataset' ? `data-${kebabCase(property ?? HOLE)}` : property && attributeSetBy(property);
    if (attribute) found(attribute, As.attribute, assignment);
    if (property === 'contentEditable' || property === 'designMode')
      for (const tag of EDITING_TAGS) found(tag, As.tag, assignment);
  }

  for (const call of tree.calls) {
    for (const tag of TAGS_MADE_BY.get(nameOf(call.callee) ?? '') ?? []) found(tag, As.tag, call);
    if (call.arguments.some((argument, at) => at === 0 && nameOf(argument) === 'dataset'))
      found(`data-${HOLE}`, As.attribute, call);
  }

  for (const object of tree.nodesOf('ObjectExpression')) {
    const keysAreNames = keysMayBeNames(object);
    const setsAttributes =
      isCall(object.parent) && /^(attr|prop|attrs|setAttributes)$/.test(nameOf(object.parent.callee) ?? '');
    for (const property of object.properties) {
      const key = nameOf(property);
      const attribute = key && (setsAttributes ? key : attributeSetBy(key));
      if (attribute) found(attribute, As.attribute, asNode(property));
      if (key && keysAreNames) found(key, As.class | As.id | As.attribute, asNode(property));
    }
  }

  for (const element of tree.nodesOf('JSXOpeningElement')) {
    if (element.name.type === 'JSXIdentifier') found(element.name.name, As.tag, element);
  }
  for (const attribute of tree.nodesOf('JSXAttribute')) {
    if (attribute.name.type === 'JSXIdentifier') found(attribute.name.name, As.attribute, attribute);
  }
}

/** `classNames({ active: on })`, `{ class: { active: on } }`, and objects whose keys the script loops over. */
function keysMayBeNames(object: Node<'ObjectExpression'>): boolean {
  const isAboutClasses = (name: string | undefined) => /class|^(cx|cn|clsx)$/i.test(name ?? '');
  const holder = object.parent.type === 'ArrayExpression' ? object.parent.parent : object.parent;
  if (holder.type === 'Property') return isAboutClasses(nameOf(holder));
  if (holder.type === 'ReturnStatement' || holder.type === 'ArrowFunctionExpression') {
    const owner = functionAround(holder);
    return owner?.parent?.type === 'Property' && isAboutClasses(nameOf(owner.parent));
  }
  const variable = holder.type === 'VariableDeclarator' ? asNode(holder.id) : undefined;
  const places = variable && onlyValueOf(variable) ? variable.binding!.reads : [object];
  return places.some(({ parent }) => {
    if (parent.type === 'ForInStatement') return true;
    const callee = isCall(parent) ? (nameOf(parent.callee) ?? '') : '';
    return /^(keys|entries|each|forOwn|forIn)$/.test(callee) || isAboutClasses(callee);
  });
}
