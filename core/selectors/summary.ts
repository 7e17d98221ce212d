import { plural } from '../base/plural.js';
import type { NameDecision } from '../types.js';

const REASONS = new Map([
  ['script', 'a script may use them'],
  ['read-back', 'their spelling is read back'],
  ['library', 'a library uses them'],
  ['unread', 'an unread script or sheet may use them'],
  ['unstyled', 'no rule styles them'],
  ['unreferenced', 'nothing refers to them'],
  ['unapplied', 'no element has them'],
  ['link', 'links point at them'],
  ['attribute', 'attributes hold them'],
  ['attribute-selector', 'attribute selectors match them'],
  ['template', 'template code may write them'],
  ['data', 'data holds them'],
  ['fixed-file', 'they are in code that cannot be changed'],
  ['letter-case', 'they differ only in case'],
  ['rendered', 'a browser saw them'],
  ['ignored', 'you excluded them'],
  ['short', 'they are short already'],
  ['unclear', 'they cannot be rewritten safely'],
]);
const TOP = 3;

/** One line: how many names were renamed and pinned, and the commonest reasons. */
export function summariseNames(names: readonly NameDecision[]): string {
  const reasons = new Map<string, number>();
  for (const { pin } of names) if (pin) reasons.set(pin.kind, (reasons.get(pin.kind) ?? 0) + 1);
  const renamed = (type: NameDecision['type'], one: string, many: string) => {
    const { length } = names.filter((each) => each.type === type && each.renamedTo !== undefined);
    return plural(length, one, many);
  };
  const top = [...reasons]
    .sort(([, a], [, b]) => b - a)
    .slice(0, TOP)
    .map(([kind, count]) => `${REASONS.get(kind) ?? kind}: ${count}`);
  const pinned = `pinned ${names.filter(({ pin }) => pin).length}${top.length ? ` (${top.join('; ')})` : ''}`;
  return `Renamed ${renamed('class', 'class', 'classes')} and ${renamed('id', 'id', 'ids')}, ${pinned}`;
}
