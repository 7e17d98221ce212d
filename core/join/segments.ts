// Flattens the tree of imports into one list in cascade order.
//
//   a.css:  @layer x;  @import "b.css" print;  @import "//cdn/c.css";  p { color: red }
//
// gives a's text before the first import, b's text under `print`, the kept import of c.css, and the rest of a's text.
import { digest } from '../base/hash.js';
import type { Range } from '../base/edits.js';
import { isLeftOut } from './edits.js';
import type { ImportCondition, SourceSheet, ImportNode } from './sources.js';
import { valueOf, walkCss, type CssNode } from '../css/parse.js';
import { rebaseUrl } from '../css/urls.js';

/** The text of a source before, between or after its imports. */
export interface SourceSegment extends Range {
  source: SourceSheet;
  conditions: ImportCondition[];
  /**
   * What limits its place most. Comments may stand anywhere, `@layer` statements also before the first import, rules
   * only after the last, and `@namespace` only in a file of its own.
   */
  holds: 'comments' | 'layers' | 'rules' | 'namespaces';
  /** Whether it follows the source's last import. */
  isBody: boolean;
}

/** A sheet that stays an `@import`. */
export interface KeptImport {
  source?: undefined;
  url: string;
  conditions: ImportCondition[];
  /** The statement as its author wrote it, if that still holds. */
  written?: string;
}

export type Segment = SourceSegment | KeptImport;

const isStatement = (node: CssNode, name: string) => node.type === 'at-rule' && node.name === name && !node.children;

function contentsOf(text: string, nodes: readonly CssNode[]): SourceSegment['holds'] {
  const rules = nodes.filter((node) => node.type !== 'comment' && !isLeftOut(text, node));
  const first = rules.find((node) => !isStatement(node, 'layer'));
  if (!first) return rules.length ? 'layers' : 'comments';
  return isStatement(first, 'namespace') ? 'namespaces' : 'rules';
}

/** Appends the segments of the sheets that the cascade needs, and of all that they import. */
export function segmentsOf(
  sheets: readonly ImportNode[],
  rebaseTo: string | undefined,
  segments: Segment[] = [],
): Segment[] {
  for (const sheet of sheets) {
    const { source, conditions } = sheet;
    if (!source) {
      const importer = sheet.parent?.source;
      const url = importer ? rebaseUrl(sheet.url, importer.from, rebaseTo) : sheet.url;
      const isAsWritten = sheet.statement && url === sheet.url && !sheet.parent?.conditions.length;
      const written = isAsWritten
        ? importer?.outline.text.slice(sheet.statement!.start, sheet.statement!.end)
        : undefined;
      segments.push({ url, conditions, written });
    } else if (sheet.isNeeded) {
      const { text, nodes } = source.outline;
      const statements = source.imports.filter(({ effective }) => effective);
      let next = 0;
      for (let index = 0; index <= statements.length; index++) {
        const start = statements[index - 1]?.end ?? 0;
        const end = statements[index]?.start ?? text.length;
        const first = next;
        while (next < nodes.length && nodes[next]!.start < end) next++;
        const holds = contentsOf(text, nodes.slice(first, next));
        const isBody = index === statements.length;
        // Even an empty layer takes its place in the order.
        const isLayered = isBody && conditions.some(({ layer }) => layer !== undefined);
        const isBlock = holds === 'layers' ? conditions.length > 0 : holds === 'comments' && isLayered;
        segments.push({ source, start, end, conditions, isBody, holds: isBlock ? 'rules' : holds });
        if (!isBody) segmentsOf([sheet.imported![index]!], rebaseTo, segments);
      }
    }
  }
  return segments;
}

/** Names each anonymous layer that may be spread over several files, since its parts would otherwise be layers apart. */
export function nameSplitLayers(segments: readonly Segment[], seed: string): void {
  let count = 0;
  for (const segment of segments) {
    if (segment.source ? segment.holds !== 'namespaces' : segment.written) continue;
    for (const condition of segment.conditions) {
      if (condition.layer === '') condition.layer = `layer-${digest(seed, String(count++)).slice(0, 8)}`;
    }
  }
}

// These serve nothing but @font-face rules, except for icon fonts, which come with a class.
const FONT_SERVICE = /^(https?:)?\/\/(fonts\.(googleapis\.com|bunny\.net|cdnfonts\.com)|api\.fontshare\.com\/v2)\/css/i;
/** A family name in a form that its spelling in CSS and in a URL share. */
const letters = (text: string) => text.toLowerCase().replace(/%20|[^a-z\d]/g, '');

function declaredFonts(sources: readonly SourceSheet[]): string[] {
  const families: string[] = [];
  for (const { outline } of sources) {
    walkCss(outline.nodes, (node, parent) => {
      const isDescriptor = node.type === 'declaration' && parent?.type === 'at-rule' && parent.name === 'font-face';
      if (isDescriptor && /^font-family$/i.test(node.name)) families.push(letters(valueOf(outline.text, node)));
    });
  }
  return families.filter(Boolean);
}

/** Returns a test for imports whose place in the cascade does not matter: web fonts that no joined sheet also declares. */
export function webFontTest(sources: readonly SourceSheet[]): (kept: KeptImport) => boolean {
  let families: string[] | undefined;
  return ({ url, conditions }) =>
    FONT_SERVICE.test(url) &&
    !/material|icon|symbols/i.test(url) &&
    conditions.every(({ layer }) => layer === undefined) &&
    !(families ??= declaredFonts(sources)).some((family) => letters(url).includes(family));
}
