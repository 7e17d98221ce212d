import { plural } from '../base/plural.js';
import type { Difference, Effect, VerifyResult } from '../types.js';

const DIFFERENCES_SHOWN = 20;
const EFFECTS_SHOWN = 2;

function effectLine({ page, action, element, property, original, built }: Effect): string {
  const change = element ? `: ${element} has ${property}: ${built} instead of ${original}` : '';
  return `  ${page}, on ${action}${change}`;
}

function paragraph({ message, rule, pages, effects, effectCount }: Difference): string {
  const more = effectCount - EFFECTS_SHOWN;
  return [
    message,
    ...effects.slice(0, EFFECTS_SHOWN).map(effectLine),
    ...(more > 0 ? [`  and ${plural(more, 'more effect')}, on ${plural(pages.length, 'page')} in all`] : []),
    ...(rule?.keep ? [`  To keep it: ${rule.keep}`] : []),
  ].join('\n');
}

/** One sentence. */
export function conclusionOf({ ok, pages, states, differences }: VerifyResult): string {
  const extent = `${plural(states, 'state')} of ${plural(pages.length, 'page')}`;
  return `${ok ? 'No difference' : plural(differences.length, 'difference')} in ${extent}.`;
}

/** The differences as text for a terminal, without the conclusion; empty when there are none. */
export function formatDifferences({ differences }: VerifyResult): string {
  const hidden = differences.length - DIFFERENCES_SHOWN;
  const rest = hidden > 0 ? [`… and ${hidden} more, which a report lists.`] : [];
  // A page's text must not be able to drive the terminal.
  return [...differences.slice(0, DIFFERENCES_SHOWN).map(paragraph), ...rest]
    .join('\n\n')
    .replace(/[^\P{Cc}\n]/gu, ' ');
}
