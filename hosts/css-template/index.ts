import { UsageError } from '../../core/base/errors.js';
import { checkOptions, is, matchesAny, toList, type OptionRules } from '../../core/base/options.js';
import { classesIn } from '../../core/css/class-names.js';
import { splitList } from '../../core/html/scan.js';
import { nameGenerator } from '../../core/selectors/names.js';
import { openSite } from '../../core/site/open.js';
import type { NameStyle } from '../../core/types.js';
import { Blocks } from './blocks.js';
import { fill, readTemplate, type Template } from './template.js';

export interface StylesOptions extends NameStyle {
  /** Class names that are never given out. */
  reserved?: string | RegExp | (string | RegExp)[];
  /** Paths of stylesheets whose class names are never given out. */
  reservedIn?: string | string[];
}

type Falsy = false | 0 | null | undefined;
export type ClassList = string | Falsy | readonly ClassList[];

export interface Styles {
  /** Gives the block a class name. Equal blocks share one. */
  css: (strings: TemplateStringsArray, ...values: ({ toString(): string } | Falsy)[]) => string;
  /** The value of a `class` attribute, without falsy entries and repeats. */
  classes: (...names: ClassList[]) => string;
  /** The minified CSS of all blocks, or of those that the HTML uses. */
  render: (html?: string) => string;
}

const stylesRules: OptionRules<StylesOptions> = {
  dictionary: is.string,
  prefix: is.string,
  suffix: is.string,
  reserved: is.listOf(is.stringOrRegExp),
  reservedIn: is.listOf(is.string),
};

/** Letter case does not count, as in a page without a doctype. */
function reservedTest({ reserved, reservedIn }: StylesOptions): (name: string) => boolean {
  const site = openSite({ root: '.' });
  const names = [
    ...toList(reserved).filter((entry) => typeof entry === 'string'),
    ...toList(reservedIn).flatMap((sheet) => [...site.reading(site.add(sheet), classesIn)]),
  ];
  const folded = new Set(names.map((name) => name.replace(/^\./, '').toLowerCase()));
  const patterns = toList(reserved).filter((entry) => entry instanceof RegExp);
  return (name) => folded.has(name.toLowerCase()) || matchesAny(patterns, name);
}

function classes(...names: ClassList[]): string {
  const given = (names as unknown[]).flat(Infinity).filter(Boolean);
  if (!given.every((name) => typeof name === 'string'))
    throw new UsageError('classes: each entry must be a string, a list, or falsy');
  return [...new Set(given.flatMap(splitList))].join(' ');
}

/** Returns functions that share one set of class names, and nothing with any other set. */
export function createStyles(options: StylesOptions = {}): Styles {
  checkOptions('css', options, stylesRules);
  const blocks = new Blocks(nameGenerator(options, reservedTest(options)));
  // Reading a short template takes 19 µs, six times as long as the rest of a repeated call.
  const templates = new WeakMap<object, Template>();
  return {
    css(strings, ...values) {
      // In a string that was put together beforehand, values cannot be told from CSS.
      if (!Array.isArray(strings?.raw)) throw new UsageError('css: use it as a tag, as in css`color: red;`');
      if (!templates.has(strings)) templates.set(strings, readTemplate(strings.raw));
      return blocks.nameFor(fill(templates.get(strings)!, values, (name) => blocks.sourceOf(name)));
    },
    classes,
    render(html) {
      if (html === undefined) return blocks.renderAll();
      if (typeof html !== 'string') throw new UsageError('render: the HTML must be a string');
      return blocks.renderFor(html);
    },
  };
}
