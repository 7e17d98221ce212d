import type { Edit } from '../base/edits.js';
import { escapeCharacter } from '../site/encoding.js';
import type { OccurrenceGroup } from '../names/findings.js';

/** The edits that give each mention the name that `rename` returns. Without `isUnicode`, they are pure ASCII. */
export function editsFor(
  names: readonly OccurrenceGroup[],
  rename: (occurrences: OccurrenceGroup) => string | undefined,
  isUnicode: boolean,
): Edit[] {
  const edits: Edit[] = [];
  for (const mentions of names) {
    const name = rename(mentions);
    if (name === undefined || name === mentions.name) continue;
    const { language = 'page', isKey, offsets } = mentions;
    const spelled = isUnicode
      ? name
      : name.replace(/[^\0-\x7f]/gu, (character) => escapeCharacter(character, language));
    // A key stands in an attribute, whose own quotes may be of either kind.
    const text = isKey && !/^\w+$/.test(name) ? `&#39;${spelled}&#39;` : spelled;
    for (let at = 0; at < offsets.length; at += 2) edits.push({ start: offsets[at]!, end: offsets[at + 1]!, text });
  }
  return edits;
}
