import { enforceStrict } from '../base/strict.js';
import { IDENTIFIER, unescapeCss } from '../css/escapes.js';
import type { BuildOptions, Decision, Explanation } from '../types.js';
import { openInput } from './build-input.js';
import { newBuildJob } from './build-options.js';
import { transform } from './build-steps.js';

const NAME = new RegExp(`[.#]?${IDENTIFIER}`, 'g');
const normalised = (selector: string) =>
  unescapeCss(selector)
    .replace(/\s*([>+~,])\s*/g, '$1')
    .replace(/\s+/g, ' ')
    .replace(/["']/g, '')
    .trim();

/** Says what a build would do with a selector, or with the name of a keyframes rule, font or custom property, and why. */
export async function why(
  selector: string,
  options: Omit<BuildOptions, 'dest'> & { dest?: string },
): Promise<Explanation> {
  const job = newBuildJob({ ...options, cssmin: false });
  const { input, purged, renaming } = await transform(job, await openInput(job));
  const { warnings } = input.site;
  enforceStrict(warnings, options.strict);
  const decisions = purged?.decisions() ?? [];
  const names = renaming?.names ?? [];

  const wanted = normalised(selector);
  const spellings = /^[\w-]+$/.test(wanted) ? [wanted, `.${wanted}`, `#${wanted}`] : [wanted];
  const isExact = ({ text }: Decision) => spellings.includes(normalised(text));
  const contains = ({ text }: Decision) => spellings.some((spelling) => hasWholeNames(normalised(text), spelling));
  const inSelector = new Set([...spellings, ...(selector.match(NAME) ?? []).map(unescapeCss)]);
  return {
    decisions: [
      ...decisions.filter(isExact),
      ...decisions.filter((each) => each.type === 'selector' && !isExact(each) && contains(each)),
    ],
    names: names.filter(({ type, name }) => inSelector.has((type === 'id' ? '#' : '.') + name)),
    warnings,
  };
}

/** Whether `part` stands in the selector as whole names: `.btn` is in `.btn:hover`, but not in `.btn-lg`. */
function hasWholeNames(selector: string, part: string): boolean {
  for (let at = selector.indexOf(part); at !== -1; at = selector.indexOf(part, at + 1)) {
    const startsName = !/^[\w-]/.test(part) || !/[\w.#:-]/.test(selector[at - 1] ?? '');
    if (startsName && !/[\w-]/.test(selector[at + part.length] ?? '')) return true;
  }
  return false;
}
