// Finds the faces of a site whose font it holds, and says which of them must stay as they are.
import path from 'node:path';
import { isInside, isRemoteUrl } from '../../base/urls.js';
import type { SiteGraph } from '../../graph/index.js';
import { editableStyles } from '../../html/embedded.js';
import { baseOf } from '../../site/resolve.js';
import type { Site } from '../../site/site.js';
import { isDataUrl, localSource, readFaces, type FontFace, type FontSource } from './faces.js';
import type { FontPolicies } from './policy.js';

export interface SiteFace {
  face: FontFace;
  /** The sheet or page that has the rule. */
  holder: string;
  /** The CSS that the face's offsets count in, and where that starts in the holder. */
  css: string;
  offset: number;
  /** What its URLs start from. */
  base: string;
  /** The one that a browser takes. */
  source: FontSource;
  /** Undefined for a `data:` URL. */
  file?: string;
  /** Why it cannot be changed. */
  obstacle?: string;
}

type Css = Pick<SiteFace, 'holder' | 'css' | 'offset' | 'base' | 'obstacle'>;

export function bytesOfDataUrl(url: string): Buffer {
  const comma = url.indexOf(',');
  const isBase64 = /;\s*base64\s*$/i.test(url.slice(0, comma));
  return Buffer.from(unescape(url.slice(comma + 1)), isBase64 ? 'base64' : 'latin1');
}

function stylesOf(graph: SiteGraph, page: string): Css[] {
  const { site } = graph;
  const { styles, base: href } = graph.factsOf(page);
  if (!styles.some(({ text }) => /@font-face/i.test(text))) return [];
  const [text, base] = [site.text(page), baseOf(site, page, href)];
  const editable = editableStyles(text).map(({ start, end }) => ({ css: text.slice(start, end), offset: start }));
  const obstacle = 'its <style> has template code, or a policy allows it by its hash';
  const others = styles.filter((style) => !editable.some(({ css }) => css === style.text));
  return [...editable, ...others.map((style) => ({ css: style.text, offset: 0, obstacle }))].map((style) => ({
    ...style,
    holder: page,
    base,
  }));
}

function obstacleTo(site: Site, graph: SiteGraph, policies: FontPolicies, found: SiteFace): string | undefined {
  const { face, holder, base, file } = found;
  if (face.unicodeRange !== undefined) return 'its face already has a unicode-range';
  if (site.whyFixed(holder)) return `${site.name(holder)} stays as it is: ${site.whyFixed(holder)}`;
  const hasInlineFont = face.urls.some(({ url }) => isDataUrl(url));
  const isPlaceKnown = site.kind(holder) === 'sheet' || graph.roleOf(holder) === 'page';
  if (hasInlineFont && (!isPlaceKnown || isRemoteUrl(base))) return 'no file has a known place beside its data: URL';
  if (isRemoteUrl(file ?? base) || !isInside(site.root, path.dirname(file ?? base))) return 'it lies outside the site';
  return policies.obstacleToNewFiles(hasInlineFont);
}

export function findFaces(site: Site, graph: SiteGraph, sheets: readonly string[], policies: FontPolicies): SiteFace[] {
  const all: Css[] = [
    ...sheets.map((sheet) => ({ holder: sheet, css: site.textToSearch(sheet), offset: 0, base: sheet })),
    ...[...graph.pages, ...graph.parts].filter((page) => site.files.has(page)).flatMap((page) => stylesOf(graph, page)),
  ];
  return all.flatMap((css) =>
    readFaces(css.css).flatMap((face) => {
      const local = localSource(site, face.sources, css.base);
      if (!local || (local.file && site.isOversized(local.file))) return [];
      const found = { ...css, ...local, face };
      return [{ ...found, obstacle: css.obstacle ?? obstacleTo(site, graph, policies, found) }];
    }),
  );
}
