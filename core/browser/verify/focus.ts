import type { Focus } from '../page/probe.js';
import type { Inventory } from '../page/sheets.js';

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

/** Custom properties matter only through others, and logical ones through their physical twins. */
const INDIRECT = /^--|^all$|^(margin|padding|border|inset)-(block|inline|start|end)|(block|inline)-size$/;

export const isGeometric = (property: string): boolean =>
  /^(width|height|top|right|bottom|left|(margin|padding)-\w+|(transform|perspective)-origin|transform|grid-template-(rows|columns))$/.test(
    property,
  );

/** What the probes of both versions read. */
export function focusOn(original: Inventory, built: Inventory): Omit<Focus, 'keyframes'> {
  const declared = [...original.properties, ...built.properties].filter((name) => !INDIRECT.test(name));
  const properties = [...new Set([...ALWAYS, ...declared])];
  const mentions = (text: string) => original.selectors.some((selector) => selector.includes(text));
  return {
    properties,
    geometric: properties.filter(isGeometric),
    textPseudos: ['::first-letter', '::first-line', '::selection'].filter(mentions),
    isEntangled: mentions(':has('),
  };
}
