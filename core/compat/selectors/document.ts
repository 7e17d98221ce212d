// One document on its own, as posthtml-minify-classnames sees it.
import { applyEdits, type Edit } from '../../base/edits.js';
import { toList } from '../../base/options.js';
import { scanHtml, splitList } from '../../html/scan.js';
import { NameRole } from '../../names/findings.js';
import { renameInMemory } from '../../selectors/in-memory.js';
import type { SelectorsOptions, Warning } from '../../types.js';

const PATH = 'document.html';

/** With `removesUnfound`, a class that nothing styles, reads or excludes is deleted. */
export function renameDocument(
  html: string,
  options: SelectorsOptions,
  removesUnfound: boolean,
): { html: string; warnings: Warning[] } {
  const rename = (text: string) =>
    renameInMemory({ [PATH]: text }, removesUnfound ? { ...options, mode: 'all' } : options);
  let result = rename(html);
  if (removesUnfound) {
    const idle = [...result.nameTable.entries.class.values()].filter(
      ({ roles, pin }) => roles === NameRole.applied && (!pin || pin.kind === 'short'),
    );
    result = rename(
      withoutClasses(html, new Set(idle.map(({ name }) => name)), ['class', ...toList(options.customAttributes)]),
    );
  }
  return { html: String(result.files[0]!.contents), warnings: result.warnings };
}

function withoutClasses(html: string, names: Set<string>, attributes: string[]): string {
  const edits: Edit[] = [];
  for (const tag of scanHtml(html)) {
    for (const attribute of tag.type === 'start' ? tag.attributes : []) {
      if (!attributes.some((name) => name.toLowerCase() === attribute.name)) continue;
      const written = splitList(html.slice(attribute.valueStart, attribute.valueEnd));
      const kept = written.filter((each) => !names.has(each));
      if (kept.length === written.length) continue;
      if (kept.length) edits.push({ start: attribute.valueStart, end: attribute.valueEnd, text: kept.join(' ') });
      else edits.push({ start: attribute.start, end: attribute.end, text: '' });
    }
  }
  return applyEdits(html, edits);
}
