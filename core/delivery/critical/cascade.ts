// The sheets of one page in cascade order, followed through their imports.
import path from 'node:path';
import type { Range } from '../../base/edits.js';
import { LIMITS } from '../../base/limits.js';
import { isRemoteUrl } from '../../base/urls.js';
import type { CssImport } from '../../css/imports.js';
import type { CssUrl } from '../../css/urls.js';
import { hasCssType, relOf } from '../../html/assets.js';
import { attributeOf } from '../../html/scan.js';
import { isFontServiceUrl } from '../../libraries/index.js';
import { handedDown } from '../../site/encoding.js';
import { resolveUrl } from '../../site/resolve.js';
import type { Site } from '../../site/site.js';
import type { PageElement } from './layout.js';
import { isForPrint } from './excerpt.js';
import { parseSheet, type ParsedSheet } from './sheets.js';

/** Readers that remember their answers, since pages share most of their CSS. */
export interface SheetReaders {
  parse: (file: string) => ParsedSheet;
  urlsIn: (css: string) => CssUrl[];
  holdsOnlyFonts: (url: string) => boolean;
}

/** The page that is being worked on. */
export interface CriticalContext extends SheetReaders {
  site: Site;
  file: string;
  text: string;
  /** What its relative URLs start from. */
  base: string;
}

/** A sheet as one link or import brings it. */
export interface LoadedSheet {
  url: string;
  /** Undefined if it cannot be read. */
  parsed?: ParsedSheet;
  file?: string;
  bytes: number;
  /** It is reached by a URL that starts with `/`, so its own URLs must not depend on the page's. */
  isRootRelative: boolean;
  imports: { statement: CssImport; loaded: LoadedSheet }[];
}

export interface PageSheet {
  element: PageElement;
  loaded: LoadedSheet;
  /** The browser paints nothing until it is there. */
  isBlocking: boolean;
  /** Its rules can be put into the page, and the link itself deferred. */
  canDefer: boolean;
}

/** Such a sheet asks for text to be shown in another font until its own has come, so no paint need wait for it. */
export const isSwappingFont = (url: string): boolean =>
  /[?&]display=swap\b/.test(url) && isFontServiceUrl(url) && !/icon|symbols/i.test(url);

/** A sheet and all that it imports. */
export const withImports = (loaded: LoadedSheet): LoadedSheet[] => [
  loaded,
  ...loaded.imports.flatMap((each) => withImports(each.loaded)),
];

/**
 * A sheet counts once for each chain of imports that leads to it, and among sheets that import each other the chains
 * multiply. Further copies count as unread, so that their link goes on blocking.
 */
const MOST_COPIES = 4;

/** Where the walk through the imports of one link or `<style>` stands. */
interface ImportWalk {
  /** The sheets that led here. */
  importers: string[];
  /** How often each sheet has been reached so far, by any chain. */
  copies: Map<string, number>;
}

const newWalk = (): ImportWalk => ({ importers: [], copies: new Map() });

function followImports(
  page: CriticalContext,
  holder: Omit<LoadedSheet, 'imports'>,
  from: string,
  walk: ImportWalk,
): LoadedSheet {
  const imports = (holder.parsed?.imports ?? []).flatMap((statement) => {
    const loaded = load(page, statement.url, from, holder.isRootRelative, walk);
    return loaded ? [{ statement, loaded }] : [];
  });
  return { ...holder, imports };
}

/** Undefined for an import that leads back to its own importer, which browsers skip. */
function load(
  page: CriticalContext,
  url: string,
  from: string,
  isImporterRootRelative: boolean,
  { importers, copies }: ImportWalk,
): LoadedSheet | undefined {
  const { site } = page;
  const target = resolveUrl(site, url, from);
  const isRootRelative = isImporterRootRelative || /^\s*[/\\]/.test(url);
  const unread = { url, bytes: 0, isRootRelative, imports: [] };
  // A server may not find a name in another letter case, and what was fetched may change.
  if (target.type !== 'file' || target.wrongCase || isRemoteUrl(target.file)) return unread;
  const { file } = target;
  if (importers.includes(file)) return undefined;
  if (path.extname(file).toLowerCase() !== '.css' || importers.length > LIMITS.importDepth) return unread;
  copies.set(file, (copies.get(file) ?? 0) + 1);
  if (copies.get(file)! > MOST_COPIES) return unread;
  site.loadAs(file, 'sheet', handedDown(site.encoding(page.file)));
  const holder = { url, file, parsed: page.parse(file), bytes: site.bytes(file).length, isRootRelative };
  return followImports(page, holder, file, { importers: [...importers, file], copies });
}

/** An import that was not read can be repeated only as it stands, and `@namespace` holds for one whole sheet. */
function canBeInlined({ parsed, imports }: LoadedSheet, isConditional = false): boolean {
  if (!parsed || parsed.sheet.candidates[0]?.context.hasNamespace) return false;
  return imports.every(({ statement: { url, media, supports, layer }, loaded }) =>
    loaded.parsed
      ? canBeInlined(loaded, isConditional || (media ?? supports ?? layer) !== undefined)
      : isRemoteUrl(url) && !isConditional,
  );
}

function loadStyle(page: CriticalContext, { start, end }: Range): LoadedSheet {
  const css = page.text.slice(start, end);
  const sheet = { url: '', parsed: parseSheet(css), bytes: Buffer.byteLength(css), isRootRelative: false };
  return followImports(page, sheet, page.base, newWalk());
}

export function sheetOf(page: CriticalContext, element: PageElement): PageSheet {
  const { tag } = element;
  const has = (name: string) => attributeOf(tag, name) !== undefined;
  const loaded =
    element.url === undefined ? loadStyle(page, tag.content!) : load(page, element.url, page.base, false, newWalk())!;
  const media = attributeOf(tag, 'media')?.value ?? '';
  const isBlocking =
    element.isInHead && !element.wrapper && !isForPrint(media) && !has('disabled') && !relOf(tag).includes('alternate');
  // A visitor can switch a titled sheet off, which its rules in the page would not follow.
  const isPlain = !has('title') && !has('blocking') && !tag.attributes.some(({ name }) => name.startsWith('on'));
  const canDefer =
    isBlocking &&
    tag.name === 'link' &&
    isPlain &&
    hasCssType(tag) &&
    (canBeInlined(loaded) || isSwappingFont(loaded.url));
  return { element, loaded, isBlocking, canDefer };
}
