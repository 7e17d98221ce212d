import { digest } from '../site/cache.js';
import type { Range } from '../base/edits.js';
import { isLeftOut } from './edits.js';
import type { ImportCondition, SourceSheet, ImportNode } from './sources.js';
import { valueOf, walkCss, type CssNode } from '../css/parse.js';
import { rebaseUrl } from '../css/urls.js';

/** A stretch of a source between its imports. */
export interface SourceSegment extends Range {
  source: SourceSheet;
  conditions: ImportCondition[];
  /** The most demanding thing in it: comments may stand anywhere, `@layer` statements also before the first import. */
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

const isStatement = (node: CssNode | undefined, name: string) =>
  node?.type === 'at-rule' && node.name === name && !node.children;

function contentsOf(text: string, nodes: readonly CssNode[]): SourceSegment['holds'] {
  const rules = nodes.filter((node) => node.type !== 'comment' && !isLeftOut(text, node));
  const first = rules.find((node) => !isStatement(node, 'layer'));
  if (!first) return rules.length ? 'layers' : 'comments';
  return isStatement(first, 'namespace') ? 'namespaces' : 'rules';
}

/** The needed uses as one list in cascade order. */
export function segmentsOf(
  uses: readonly ImportNode[],
  rebaseTo: string | undefined,
  pieces: Segment[] = [],
): Segment[] {
  for (const use of uses) {
    const { source, conditions } = use;
    if (!source) {
      const importer = use.parent?.source;
      const url = importer ? rebaseUrl(use.url, importer.from, rebaseTo) : use.url;
      const isAsWritten = use.statement && url === use.url && !use.parent?.conditions.length;
      const written = isAsWritten ? importer?.outline.text.slice(use.statement!.start, use.statement!.end) : undefined;
      pieces.push({ url, conditions, written });
    } else if (use.isNeeded) {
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
        pieces.push({ source, start, end, conditions, isBody, holds: isBlock ? 'rules' : holds });
        if (!isBody) segmentsOf([use.imported![index]!], rebaseTo, pieces);
      }
    }
  }
  return pieces;
}

/** A layer that is spread over several files needs a name. */
export function nameSplitLayers(pieces: readonly Segment[], seed: string): void {
  let count = 0;
  for (const piece of pieces) {
    if (piece.source ? piece.holds !== 'namespaces' : piece.written) continue;
    for (const condition of piece.conditions) {
      if (condition.layer === '') condition.layer = `layer-${digest(seed, String(count++)).slice(0, 8)}`;
    }
  }
}

// These serve nothing but @font-face rules, except for icon fonts, which come with a class.
const FONT_SERVICE = /^(https?:)?\/\/(fonts\.(googleapis\.com|bunny\.net|cdnfonts\.com)|api\.fontshare\.com\/v2)\/css/i;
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
export function webFontTest(sources: readonly SourceSheet[]): (reference: KeptImport) => boolean {
  let families: string[] | undefined;
  return ({ url, conditions }) =>
    FONT_SERVICE.test(url) &&
    !/material|icon|symbols/i.test(url) &&
    conditions.every(({ layer }) => layer === undefined) &&
    !(families ??= declaredFonts(sources)).some((family) => letters(url).includes(family));
}
