import { firstLineOf, messageOf, UsageError, WinnowError, type Place } from '../base/errors.js';
import { onDemand } from '../base/on-demand.js';
import { toList } from '../base/options.js';
import { loadModule } from '../base/user-modules.js';
import type { BlockProcessor, BlockOptions } from '../types.js';

// Templates may call any of Lodash as `_`, so `lodash/template` alone would not do.
const { lodash } = onDemand;

export const renderTemplate = (text: string, data?: object, settings?: object | null): string =>
  lodash().template(text, settings ?? undefined)(data);

export const copyOf = <T>(data: T): T => lodash().cloneDeep(data);

/** Runs a template or a custom block type, and gives its failure a place. */
export function runUserCode(what: string, place: () => Place, run: () => unknown): string {
  let result: unknown;
  try {
    result = run();
  } catch (error) {
    if (error instanceof WinnowError) throw error;
    throw new WinnowError(`${what} failed: ${messageOf(error)}`, place(), { cause: error });
  }
  if (typeof result !== 'string') throw new WinnowError(`${what} must return the document as a string`, place());
  return result;
}

/** Lets each entry of `customBlockTypes` register its types with `processor`. */
export async function registerCustomTypes(
  { customBlockTypes }: BlockOptions,
  processor: BlockProcessor,
): Promise<void> {
  for (const entry of toList(customBlockTypes)) {
    try {
      const register = typeof entry === 'string' ? await loadModule(entry) : entry;
      if (typeof register !== 'function') throw new Error('it does not export a function');
      await register.call(processor, processor);
    } catch (error) {
      const name = typeof entry === 'string' ? entry : entry.name;
      const reason = firstLineOf(error);
      throw new UsageError(
        `processhtml: customBlockTypes: "${name}" could not be used: ${reason}`,
        {},
        { cause: error },
      );
    }
  }
}
