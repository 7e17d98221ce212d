// The purger's options, for either engine: ours, or PurgeCSS itself.
import { fullSafelist } from '../evidence/user-lists.js';
import { UsageError } from '../base/errors.js';
import { checkOptions, is, type OptionRule, type OptionRules } from '../base/options.js';
import type { EngineOptions } from '../types.js';
import { purgeRules } from '../uncss/options.js';
import { purgeCssRules } from './purgecss-engine.js';

export const engineRules: OptionRules<EngineOptions> = {
  ...purgeRules,
  ...purgeCssRules,
  engine: is.oneOf('winnowcss', 'purgecss'),
};

/** Also refuses the options that belong to the other engine. With `takesPurgeCssOptions`, ours accepts PurgeCSS's. */
export function checkPurgeOptions(
  options: EngineOptions,
  rules: Record<string, OptionRule>,
  takesPurgeCssOptions = false,
): void {
  checkOptions('uncss', options, rules);
  // Throws on a malformed list.
  fullSafelist(options.safelist);
  const isPurgeCss = options.engine === 'purgecss';
  if (!isPurgeCss && takesPurgeCssOptions) return;
  const ofOtherEngine = isPurgeCss ? ['ignore', 'render', 'urls'] : Object.keys(purgeCssRules);
  const misplaced = ofOtherEngine.find((name) => options[name as keyof EngineOptions]);
  if (misplaced)
    throw new UsageError(
      `uncss: option "${misplaced}" ${isPurgeCss ? 'does not work with' : 'needs'} engine: 'purgecss'`,
    );
}
