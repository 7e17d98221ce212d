import { IDENTIFIER, unescapeCss } from '../../css/escapes.js';
import type { ProbeSettings, ComparedProperty } from '../page/probe.js';
import type { Inventory } from '../page/sheets.js';
import { hostsOf } from './pseudos.js';

const SIDES = ['top', 'right', 'bottom', 'left'];

/** Read even when no readable sheet declares them: a sheet may come from another origin, or come later. */
const ALWAYS = [
  ...`display position float visibility opacity z-index overflow-x overflow-y width height min-width max-width min-height
    max-height color background-color background-image font-family font-size font-weight font-style line-height text-align
    text-decoration-line text-transform content cursor box-shadow transform animation-name outline-style`.split(/\s+/),
  ...SIDES.flatMap((side) => [side, `margin-${side}`, `padding-${side}`]),
  ...SIDES.flatMap((side) => ['style', 'width', 'color'].map((part) => `border-${side}-${part}`)),
  ...['top-left', 'top-right', 'bottom-left', 'bottom-right'].map((corner) => `border-${corner}-radius`),
];

/** Custom properties matter only through others, and logical ones through their physical counterparts. */
const INDIRECT = /^--|^all$|^(margin|padding|border|inset)-(block|inline|start|end)|(block|inline)-size$/;

export const isGeometric = (property: string): boolean =>
  /^(width|height|top|right|bottom|left|(margin|padding)-\w+|(transform|perspective)-origin|transform|grid-template-(rows|columns))$/.test(
    property,
  );

const INHERITED =
  /^(--|color$|font|line-|letter-|word-|text-(align|indent|transform|shadow|wrap|rendering|size)|white-space|visibility|cursor|list-style|direction|fill|stroke|pointer-events|caret-|border-collapse|caption-|quotes|orphans|widows|overflow-wrap|tab-size|hyphens|-webkit-(font|text|tap|border-\w+-spacing))/;

export const isInherited = (property: string): boolean => INHERITED.test(property);

const NOT_A_CONTAINER = ['block', 'inline', 'inline-block', 'list-item', 'table', 'table-row', 'table-cell'];

/**
 * Properties that have no effect, or all one value, while another has a certain value. Leaving them unread saves most
 * of the time, and lets a minifier write `border: 0` for `border: none`. An empty value is not compared.
 */
const GATES: [members: RegExp, name: string, values: string[], standsFor?: string][] = [
  [/^border-\w+-style$/, 'border-style', ['none'], 'none'],
  ...SIDES.map((side): (typeof GATES)[number] => [
    new RegExp(`^border-${side}-(width|color)$`),
    `border-${side}-style`,
    ['none'],
  ]),
  [/^border-.*-radius$/, 'border-radius', ['0px'], '0px'],
  [/^border-image-(?!source)/, 'border-image-source', ['none']],
  [/^margin-/, 'margin', ['0px'], '0px'],
  [/^padding-/, 'padding', ['0px'], '0px'],
  [/^(top|right|bottom|left)$/, 'position', ['static']],
  [/^outline-(?!style)/, 'outline-style', ['none']],
  [/^column-rule-(?!style)/, 'column-rule-style', ['none']],
  [/^animation-(?!name)/, 'animation-name', ['none']],
  [/^transition-(?!duration)/, 'transition-duration', ['0s']],
  [/^background-(position|size|repeat|origin|attachment|blend)/, 'background-image', ['none']],
  [/^mask-(?!image)/, 'mask-image', ['none']],
  [/^text-decoration-(?!line)/, 'text-decoration-line', ['none']],
  [/^font-variant-/, 'font-variant', ['normal'], 'normal'],
  [
    /^(table-layout|border-collapse|-webkit-border-\w+-spacing)$/,
    'display',
    ['block', 'inline', 'inline-block', 'flex', 'list-item', 'table-cell'],
  ],
  [/^list-style/, 'display', ['block', 'inline', 'inline-block', 'flex', 'table-cell']],
  [/^transform-origin$/, 'transform', ['none']],
  [/^transform$/, 'transform', ['none'], 'none'],
  [/^(flex-(direction|wrap)|grid-(template|auto)-|align-items|justify-content)/, 'display', NOT_A_CONTAINER],
];

function readingOf(name: string): ComparedProperty {
  const [, gate, values = [], standsFor = ''] = GATES.find(([members]) => members.test(name)) ?? [];
  return {
    name,
    isGeometric: isGeometric(name),
    isInherited: isInherited(name),
    gate: gate ? { name: gate, values, standsFor } : undefined,
  };
}

const KEY = new RegExp(`[.[]${IDENTIFIER}`, 'g');

const keysIn = (selectors: string[]) =>
  [...new Set(selectors.flatMap((selector) => selector.match(KEY) ?? []))].map(unescapeCss);

/** What to read in both versions of a page. */
export function propertiesToCompare(original: Inventory, built: Inventory): ComparedProperty[] {
  const declared = [...original.properties, ...built.properties].filter((name) => !INDIRECT.test(name));
  return [...new Set([...ALWAYS, ...declared])].map(readingOf);
}

/** What the probe in one version must know of that version's sheets. */
export function probeSettingsFor(properties: ComparedProperty[], { selectors, keyframes }: Inventory): ProbeSettings {
  const aboutSiblings = selectors
    .flatMap((list) => list.split(', '))
    .filter((selector) => / [+~] |:nth-.* of /.test(selector));
  return {
    properties,
    textPseudos: hostsOf(selectors),
    keyframes,
    attributeKeys: keysIn(selectors).filter((key) => key.startsWith('[')),
    siblingKeys: keysIn(aboutSiblings),
    usesHas: selectors.some((selector) => selector.includes(':has(')),
  };
}
