// The names that an element's attributes put on it, or may lead a script to write.
import { As, HOLE, type MentionCollector } from '../site/mentions.js';
import { splitList, type Attribute } from './scan.js';
import { findTemplateCode, MASK } from './templates.js';

/** Their values are prose, addresses, numbers or keywords, which no script turns into a class. */
const PLAIN = new Set(
  `class id href src srcset sizes alt title placeholder style type role action method target for width height colspan rowspan tabindex
   lang charset content media integrity crossorigin xmlns xlink:href d points transform viewbox fill stroke autocomplete http-equiv
   aria-label aria-labelledby aria-describedby aria-controls aria-hidden aria-expanded aria-haspopup aria-current`.split(
    /\s+/,
  ),
);

const BINDING_PREFIX = /^(?:data-)?(?:ng-attr-|ng-|v-bind:|x-bind:|th:|bind:|class:|:|\[(?:attr\.|class\.)?)/;
const MASKS = new RegExp(`${MASK}+`, 'g');

export const isPlainAttribute = (name: string): boolean => PLAIN.has(name);

/** `:class`, `ng-class` and the like: a framework computes another attribute from this one. */
export const isBinding = (name: string): boolean => BINDING_PREFIX.test(name);

/** The value with a `HOLE` for each piece of template code, whether masked already or left for a client-side framework. */
export function withHoles(value: string): string {
  if (!/[{<\ue000]/.test(value)) return value;
  let result = '';
  let at = 0;
  for (const { start, end } of findTemplateCode(value)) {
    result += value.slice(at, start) + HOLE;
    at = end;
  }
  return (result + value.slice(at)).replace(MASKS, HOLE).replace(/\$\{[^{}]*\}/g, HOLE);
}

/** Adds the attribute's own name, and the classes or id that it gives. */
export function addOwnNames(names: MentionCollector, { name, value }: Attribute, line: number): void {
  const holed = withHoles(value);
  if (name.includes(MASK)) names.addWords(withHoles(name), As.attribute, line);
  else names.add(name, As.attribute, line);
  if (name !== 'class' && name !== 'id') return;
  if (holed !== value) {
    names.addWords(holed, As[name], line, 'name');
    names.addWords(value.replace(MASKS, ' '), As[name], line);
  } else {
    for (const word of name === 'id' ? [value] : splitList(value)) names.add(word, As[name], line);
  }
}

/** Adds the names that a script could take from the attribute. */
export function addOfferedNames(names: MentionCollector, { name, value }: Attribute, line: number): void {
  if (isBinding(name)) names.addWords(name.replace(BINDING_PREFIX, ''), As.class | As.attribute, line);
  if (value.length > 100_000 || (PLAIN.has(name) && !value.includes('<'))) return;
  names.addWords(value.replace(MASKS, HOLE).replace(/<\//g, '<'), As.anyName, line);
}
