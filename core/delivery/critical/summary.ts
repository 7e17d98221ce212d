import { groupBy } from '../../base/collections.js';
import { plural } from '../../base/plural.js';
import { formatBytes } from '../../base/sizes.js';
import type { CriticalPage } from '../../types.js';

const MOST_NAMED = 3;

export function summariseCritical(pages: readonly CriticalPage[]): string {
  if (!pages.length) return 'No page waits for a stylesheet.';
  const mean = (key: 'before' | 'after') =>
    formatBytes(Math.round(pages.reduce((sum, page) => sum + page[key], 0) / pages.length));
  const inlined = `inlined in ${pages.filter(({ reason }) => !reason).length} of ${plural(pages.length, 'page')}`;
  const left = [...groupBy(pages, ({ reason }) => reason)].map(([reason, group]) => {
    const names = group.slice(0, MOST_NAMED).map(({ page }) => page);
    const more = group.length > MOST_NAMED ? ` and ${group.length - MOST_NAMED} more` : '';
    return `  Not inlined in ${names.join(', ')}${more}: ${reason}.`;
  });
  return [
    `CSS blocking the first paint, per page: ${mean('before')} before, ${mean('after')} after; ${inlined}.`,
    ...left,
  ].join('\n');
}
