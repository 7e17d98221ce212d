// The built-in processors. Each sees one text, so it can keep a name safe only from that text onwards.
import { applyEdits, type Edit } from '../../base/edits.js';
import { parseCss, preludeOf, walkCss } from '../../css/parse.js';
import { NameRole } from '../../names/findings.js';
import { followLoads } from '../../selectors/loads.js';
import { editsFor } from '../../selectors/rewrite.js';
import { NameScan } from '../../selectors/scan.js';
import type { FileKind } from '../../site/kinds.js';
import { openSite } from '../../site/open.js';
import type { Library } from './library.js';

export type Processor = (text: string, classLibrary: Library, idLibrary: Library) => string;

function rename(text: string, name: string, classLibrary: Library, idLibrary: Library): string {
  const libraries = { class: classLibrary, id: idLibrary };
  const site = openSite({ root: '/' }, { disk: false });
  const file = site.add(name, text);
  const loads = followLoads(site, { renames: [] }, () => true);
  const none = new Set<string>();
  const { nameTable, editable } = new NameScan(site, {
    loads,
    declared: none,
    skipped: none,
    attributes: [],
    leavesUnloaded: false,
  });
  const occurrences = editable.get(file)?.flatMap((list) => list()) ?? [];
  for (const { type, name, role } of occurrences)
    if (role & NameRole.linked || nameTable.pinOf(type, name)) libraries[type].set(name);

  const inOrder = occurrences.toSorted((a, b) => a.offsets[0]! - b.offsets[0]!);
  const edits = editsFor(inOrder, ({ type, name, role }) => libraries[type].get(name, role === NameRole.styled), true);
  return applyEdits(text, edits);
}

/** Deletes each rule whose whole selector is one class that nothing has used. */
function removeUnused(text: string, classLibrary: Library): string {
  const unused = new Set(classLibrary.getUnused().map((name) => `.${name}`));
  const edits: Edit[] = [];
  walkCss(parseCss(text).nodes, (node) => {
    if (node.type === 'rule' && unused.has(preludeOf(text, node).trim()))
      edits.push({ start: node.start, end: node.end, text: '' });
    return node.type !== 'rule';
  });
  return applyEdits(text, edits);
}

export const PROCESSORS = Object.freeze({
  css: (text, classes, ids) => rename(text, 'text.css', classes, ids),
  html: (text, classes, ids) => rename(text, 'text.html', classes, ids),
  'js-strings': (text, classes, ids) => rename(text, 'text.js', classes, ids),
  'remove-unused': (text, classes) => removeUnused(text, classes),
} satisfies Record<string, Processor>) as Readonly<Record<'css' | 'html' | 'js-strings' | 'remove-unused', Processor>>;

/** The language that a built-in renaming processor reads. */
export function kindReadBy(processor: Processor): FileKind | undefined {
  if (processor === PROCESSORS.css) return 'sheet';
  return processor === PROCESSORS.html ? 'template' : processor === PROCESSORS['js-strings'] ? 'script' : undefined;
}
