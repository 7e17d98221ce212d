// The names, words and code in one attribute. `href="shop.html?tab=new#top"` gives an occurrence of the id `top`, and
// words such as `shop` and `new`, since a script may make a class of any part of an address.
import { decodeHTMLAttribute } from 'entities/decode';
import { readValue } from '../css/names.js';
import { readAttributeValue } from '../css/selector-names.js';
import {
  reportPartsOfCompounds,
  reportWords,
  shifted,
  type Code,
  type Escapes,
  type Reporter,
} from '../names/findings.js';
import { Usage, CLASS_OR_ID, WILDCARD } from '../names/mentions.js';
import { kindOfAttribute, withoutPercents, type AttributeKind, type AttributeKinds } from '../names/attributes.js';
import { attributeOf, type Attribute, type StartTag } from './scan.js';
import { findTemplateCode, MASK, maskTemplateCode, withOpenEnds, withSilentCodeAsSpaces } from './templates.js';

export const ENTITIES: Escapes = {
  language: 'page',
  pattern: /&#?\w+;?/g,
  lengthOf: (entity) => decodeHTMLAttribute(entity).length,
};

/** Attributes that hold CSS. */
const PRESENTATION = /^(style|fill|stroke|filter|mask|clip-path|marker(-\w+)?|cursor|face|font-family)$/;
/** Attributes that are often long, and never hold a name. */
export const HOLDS_NO_NAMES = /^(d|points|transform|viewbox|integrity|xmlns(:\w+)?)$/;
/** SVG's `<animate>` and `<set>`, which can give any attribute any value. */
const ANIMATION = /^(attributename|begin|end|to|from|by|values)$/;
/** Vue's, Alpine's and Angular's attributes for an expression that gives the classes. */
const CLASS_BINDING = /^((v-bind|x-bind)?:class|(data-)?ng-class|\[(ng)?class\])$/;
/** The prefixes of frameworks' attributes, whose values are expressions: `v-if`, `@click`, `[attr.id]`, `th:text`. */
const DIRECTIVE =
  /^(?:data-)?(?:ng-attr-|(?:ng|v|x|hx)-(?:bind:|on:?)?|th:|bind[:-]?|class:|[:@(*]|\[(?:attr\.|class\.)?)/;
const LONGEST_VALUE = 100_000;

export const isCodeAttribute = ({ name, value }: Attribute): boolean =>
  name === 'style' || /^on[a-z]{3,}$/.test(name) || /^\s*javascript:/i.test(value);

/** Blanks out template code, every word of which may end up in the page. Offsets stay. */
export function maskCode(text: string, report: Reporter): string {
  const code = /[{<]/.test(text) ? findTemplateCode(text) : [];
  for (const { start, end } of code)
    reportWords(
      withOpenEnds(text.slice(start, end)).replaceAll('\\', ' '),
      shifted(report, start),
      'template',
      Usage.anyName,
    );
  return maskTemplateCode(text, code);
}

export const masksAsWildcards = (text: string): string =>
  text.includes(MASK) ? text.replaceAll(MASK, WILDCARD) : text;

/** What an attribute's name may lead to: `[class.open]` gives a class, and a script may list `data-` attributes. */
export function readAttributeName(name: string, report: Reporter): void {
  const [prefix] = DIRECTIVE.exec(name) ?? [];
  if (prefix) reportWords(name.slice(prefix.length), report, 'template', CLASS_OR_ID | Usage.attribute, 'text');
  else if (/^data-|^on/.test(name))
    reportWords(name.replace(/^data-|^on/, ''), report, 'attribute', Usage.class, 'name');
}

export interface ValueContext {
  kinds: AttributeKinds;
  isTemplate: boolean;
  /** The value as it stands in the file, with its template code. */
  source: string;
}

/** `report` takes positions in the decoded value. */
export function readValueOf(tag: StartTag, attribute: Attribute, report: Reporter, context: ValueContext): void {
  const { name } = attribute;
  const value = masksAsWildcards(attribute.value);
  const code = (kind: Code['kind'], text = value) =>
    report({ is: 'code', kind, text, owner: selectorOf(tag), start: 0, end: text.length });
  const kind = kindIn(tag, name, context.kinds);
  if ((value.length > LONGEST_VALUE && !kind) || /^\s*data:[^,\s]*;base64,/i.test(value)) return;

  if (PRESENTATION.test(name)) {
    readValue(masksAsWildcards(maskCode(value, report)), report, context.kinds);
    reportWords(value, report, 'style', 0);
  } else if (isCodeAttribute(attribute))
    code(
      'handler',
      value.replace(/^\s*javascript:/i, (scheme) => ' '.repeat(scheme.length)),
    );
  else if (kind) readNames(kind, value, report, context);
  else if (CLASS_BINDING.test(name)) code('classes');
  else if (name === 'usemap' || (name === 'name' && /^(a|map)$/.test(tag.name))) {
    reportWords(value, report, 'unclear', Usage.id);
    reportWords(value, report, 'attribute', Usage.class);
  } else if (DIRECTIVE.test(name)) {
    code('directive');
    reportWords(value, report, 'template', Usage.anyName);
  } else if (ANIMATION.test(name)) reportWords(value, report, 'animation', Usage.anyName);
  else reportWords(value, report, 'attribute', Usage.anyName);
  // Scripts take plain values apart, as in `data-skin="nav-dark"`.
  if (!kind && /^[\w-]+$/.test(value)) reportWords(value, report, 'attribute', Usage.anyName, 'parts');
  else if (!kind && /^data-/.test(name)) reportPartsOfCompounds(value, report, 'attribute');
  // A form puts its values into the next page's address.
  if (name === 'value') reportWords(value, report, 'query', CLASS_OR_ID, 'text');

  // A framework takes the values in `{{ … }}` from the scripts.
  for (const { 1: text, index } of value.includes('{{') ? value.matchAll(/\{\{([^{}]+)\}\}/g) : [])
    report({ is: 'code', kind: 'directive', text: text!, fixed: 'template', start: index, end: index });
}

/** Reads an attribute of a kind that holds names. */
function readNames(kind: AttributeKind, value: string, report: Reporter, { source, isTemplate, kinds }: ValueContext) {
  let names = masksAsWildcards(maskCode(value, report));
  if (kind === 'classes' && source.length === names.length) names = withSilentCodeAsSpaces(names, source);
  if (kind === 'link' || kind === 'url') {
    readAddress(names, report);
  } else if (/[{}]|\[\[/.test(names) || (isTemplate && /[@$]/.test(names))) {
    // Braces and calls belong to a template language that we do not know.
    const text = `${names} ${names.replace(/[$#]?\{[^{}]*\}|\[\[[^[\]]*\]\]|@[\w.(]+\)?/g, WILDCARD)}`;
    return report({
      is: 'words',
      form: 'list',
      text,
      usage: CLASS_OR_ID,
      source: 'template',
      start: 0,
      end: value.length,
    });
  } else if (kind !== 'classes') {
    // An id is rewritten itself, but a script may make a class of it, or any name of a part of it.
    reportWords(names.replace(/\.[\w-]+/g, kind === 'selector' ? '' : '$&'), report, 'id', Usage.class, 'text');
    reportWords(names, report, 'id', CLASS_OR_ID, 'parts');
  }
  readAttributeValue(kind, names, report, kinds);
}

/** A script may take any part of a URL, here or on the page that it leads to. */
function readAddress(url: string, report: Reporter): void {
  const address = withoutPercents(url.replace(/#.*/s, '')).replaceAll('+', ' ');
  for (const piece of address.split(/[/?&=]/)) reportWords(piece, report, 'url', CLASS_OR_ID, 'text');
  reportWords(address, report, 'url', CLASS_OR_ID, 'parts');
  const carriesValues = url.includes('?') || url.indexOf('#') > 0;
  if (!carriesValues) return;
  const [, ...values] = withoutPercents(url).split(/[?#&=]/);
  for (const value of values)
    for (const form of ['text', 'parts'] as const)
      reportWords(value.replaceAll('+', ' '), report, 'query', CLASS_OR_ID, form);
}

/** What the attribute holds on this element. */
function kindIn(tag: StartTag, name: string, custom: AttributeKinds): AttributeKind | undefined {
  const kind = kindOfAttribute(name, custom);
  if (kind === 'link' && name.endsWith('href') && !/^(a|area|link|base)$/.test(tag.name) && !tag.name.includes('-'))
    return 'url';
  if (kind === 'url' && /^i?frame$/.test(tag.name)) return 'link';
  // A custom element gives its attributes a meaning of its own.
  const isOwn = tag.name.includes('-') && kind?.startsWith('id-') && !name.startsWith('aria-');
  return isOwn || (name === 'data' && tag.name !== 'object') ? undefined : kind;
}

/** A selector that the element matches, which stands for `this` in its handlers. */
function selectorOf(tag: StartTag): string {
  const [id, firstClass] = ['id', 'class'].map((name) => /^[\w-]+(?=\s|$)/.exec(attributeOf(tag, name)?.value ?? ''));
  return id ? `#${id[0]}` : firstClass ? `.${firstClass[0]}` : tag.name;
}
