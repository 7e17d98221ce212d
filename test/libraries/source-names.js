// The names that a library's source spells, which reach states that no drive does.
import { parse } from 'meriyah';
import postcss from 'postcss';

/** Stands for the unknown part of a string. A name that holds one is left to the drives. */
const WILDCARD = '\0';
const QUERIES =
  /^(\$|jQuery|find(One)?|filter|is|not|closest|parents?|children|siblings|on|matches|querySelector(All)?)$/;

const nameOf = (node) => node?.name ?? node?.property?.name ?? (typeof node?.value === 'string' ? node.value : '');
const classesIn = (selector) => selector.replace(/\[.*?\]/g, '').match(/(?<=\.)[a-z][\w\0-]*/gi) ?? [];

/** The text of a string, a template or a concatenation, with each choice of a conditional. */
function textOf(node) {
  if (node?.type === 'Literal' && typeof node.value === 'string') return node.value;
  if (node?.type === 'TemplateLiteral') return node.quasis.map(({ value }) => value.cooked).join(WILDCARD);
  if (node?.type === 'ConditionalExpression')
    return `${WILDCARD} ${[node.consequent, node.alternate].map(textOf).join(' ')} ${WILDCARD}`;
  if (node?.type === 'ArrayExpression') return node.elements.map(textOf).join(' ');
  if (node?.type === 'ObjectExpression') return node.properties.map(({ value }) => textOf(value)).join(' ');
  return node?.type === 'BinaryExpression' && node.operator === '+' ? whole(node.left) + whole(node.right) : WILDCARD;
}
const whole = (node) => (node.type === 'ConditionalExpression' ? WILDCARD : textOf(node));

function* nodesIn(root) {
  for (const waiting = [root]; waiting.length > 0;) {
    const node = waiting.pop();
    yield node;
    for (const value of Object.values(node)) if (value && typeof value === 'object') waiting.push(value);
  }
}

export function namesInScript(source) {
  const found = { classes: new Set(), attributes: new Set(), ids: new Set(), tags: new Set(), reads: new Set() };
  const add = (kind, text) => {
    for (const name of text.split(/\s+/)) if (/^[a-z][\w:-]*$/i.test(name)) found[kind].add(name);
  };
  const addAttribute = (name, value) =>
    name === 'class' ? add('classes', value) : add('attributes', name) || (name === 'id' && add('ids', value));
  const addMarkup = (text) => {
    for (const [, tag, rest] of text.matchAll(/<([a-z]\w*)((?:\s[^<>]*)?)(?:\/?>|$)/gi)) {
      add('tags', tag);
      for (const [, name, , value] of rest.matchAll(/\s([\w:-]+)=(["'])(.*?)\2/g)) addAttribute(name, value);
    }
  };
  const addCall = ({ callee, arguments: values }) => {
    const [method, texts] = [nameOf(callee), values.map(textOf)];
    const onClassList = nameOf(callee.object) === 'classList';
    if (method === 'hasClass' || (onClassList && method === 'contains')) add('reads', texts.join(' '));
    else if (onClassList || /^_?(add|remove|toggle)Class$/.test(method)) add('classes', texts.join(' '));
    else if (/^createElement(NS)?$/.test(method)) add('tags', texts[method.endsWith('NS') ? 1 : 0] ?? '');
    else if (/^(setAttribute|attr)$/.test(method) && values.length > 1) addAttribute(...texts);
    else if (/^removeAttr(ibute)?$/.test(method) && texts[0] !== 'class') add('attributes', texts[0]);
    else if (QUERIES.test(method))
      for (const text of texts.slice(method === 'on' ? 1 : 0))
        if (!text.includes('<')) add('reads', classesIn(text).join(' '));
    const attributes = method === 'attr' ? values[0] : /^<\w+ ?\/?>$/.test(texts[0]) && values[1];
    for (const { key, value } of attributes?.properties ?? [])
      if (!/^(text|html|css|click)$/.test(nameOf(key))) addAttribute(nameOf(key), textOf(value));
  };

  for (const node of nodesIn(parse(source, { webcompat: true, next: true }))) {
    if (/^(Literal|TemplateLiteral|BinaryExpression)$/.test(node.type)) addMarkup(textOf(node));
    else if (node.type === 'CallExpression') addCall(node);
    // Constants and default options, such as `CLASS_NAME_SHOW`, `errorClass` and `Selector`.
    const [name, value] = [nameOf(node.id ?? node.key ?? node.left), node.init ?? node.value ?? node.right];
    if (!/^(VariableDeclarator|Property|AssignmentExpression)$/.test(node.type)) continue;
    if (/selector/i.test(name)) add('reads', classesIn(textOf(value)).join(' '));
    else if (/class/i.test(name)) add('reads', textOf(value));
  }
  return found;
}

/** What a sheet styles and reads, and the keyframes that it uses without defining them. */
export function namesInSheet(source) {
  const [reads, keyframes, root] = [new Set(), new Set(), postcss.parse(source)];
  root.walkRules(({ selector, parent }) => {
    if (/keyframes$/.test(parent.name)) return;
    for (const name of classesIn(selector)) reads.add(name);
    for (const [, start] of selector.matchAll(/\[class[*^]=["']? ?([\w-]+)/g)) reads.add(`${start}x`);
  });
  root.walkDecls(/^animation(-name)?$/, ({ value }) =>
    keyframes.add(/(?<![\w.(-])[a-z][\w-]*(?![\w(-])/i.exec(value)?.[0]),
  );
  root.walkAtRules(/keyframes$/, ({ params }) => void keyframes.delete(params));
  for (const other of [undefined, 'none']) keyframes.delete(other);
  return { reads, properties: new Set(source.match(/(?<=var\(\s*)--[\w-]+/g)), keyframes: [...keyframes] };
}
