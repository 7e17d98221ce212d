// Collects the bundles that the blocks of all pages ask for. Blocks that name the same file share it, and must then
// hold the same tags.
import path from 'node:path';
import { joinSheets, writeJoined, type JoinedFile, type JoinPart } from '../join/index.js';
import { loadSourceMap } from '../css/map-comments.js';
import { rebase } from '../css/urls.js';
import { readAssets } from '../html/assets.js';
import { findTemplateCode } from '../html/templates.js';
import { digest } from '../base/hash.js';
import { listIn } from '../base/collections.js';
import { UTF8 } from '../site/encoding.js';
import { formatPlace, WinnowError, type Place } from '../base/errors.js';
import { localPath } from '../site/resolve.js';
import type { Site } from '../site/site.js';
import { relativeUrl } from '../base/urls.js';
import { joinScripts, type ScriptPart } from './join-scripts.js';
import { FreeNames, numberedUrl, problemWithTarget } from './names.js';
import { OutsideFiles } from './outside-files.js';
import { linkedFile } from '../graph/linked-tags.js';
import { noteJoinedSheets, sheetParts, type AssetBlock, type TagRun } from './runs.js';
import type { SearchFolders } from './search-folders.js';
import { isModule } from './loading.js';

/** What one file is made of. It holds the sources only, and so keeps no page in memory. */
type BundleContents = { sheets: JoinPart[] } | { scripts: ScriptPart[] } | { modules: string[] };

/** Tells one tag of a block from any other. */
interface TagIdentity {
  /** What an error calls it. */
  label: string;
  /** Inline code, of which the label says too little. */
  codeDigest?: string;
}

const END_OF_RUN: TagIdentity = { label: 'the end of a file' };

interface Bundle {
  identity: TagIdentity[];
  /** The first block that names it. */
  place: Place;
  /** `number` is 1 for the name that the block gives. */
  outputs: { file: string; number: number; contents: BundleContents }[];
  pages: Set<string>;
  folders: SearchFolders;
}

const filesOf = (run: TagRun) => run.flatMap(({ source }) => ('file' in source ? [source.file] : []));

/** The files that blocks name. They are written last, since one may replace a file that another is made from. */
export class Bundles {
  /** The files that each page's blocks produce. */
  readonly ofPage = new Map<string, string[]>();
  /** The files that bundles are made from. */
  readonly sourceFiles = new Set<string>();
  readonly outside: OutsideFiles;
  readonly #byTarget = new Map<string, Bundle>();
  readonly #names: FreeNames;

  constructor(
    readonly site: Site,
    readonly isLinkedOutsideBlocks: (file: string) => boolean,
  ) {
    this.#names = new FreeNames(site);
    this.outside = new OutsideFiles(site);
  }

  addToPage(page: string, files: readonly string[]): void {
    for (const file of files) listIn(this.ofPage, page).push(file);
  }

  /** The URL for each run among the pieces, or undefined when the block's tags must stay. */
  claim(block: AssetBlock, url: string, pieces: readonly (TagRun | string)[]): Map<TagRun, string> | undefined {
    const { site } = this;
    const place = block.place();
    const runs = pieces.filter((piece) => typeof piece !== 'string');
    const target = findTemplateCode(url).length ? undefined : localPath(site, url, block.base);
    const problem = target && problemWithTarget(site, url, target, block.kind);
    if (problem) throw new WinnowError(`the bundle "${url}" ${problem}`, place);
    if (!target || !runs.length) {
      const reason = target ? 'none of its tags can be joined' : 'its name does not lead to a file of the site';
      site.warn('not-bundled', `"${url}" was not made and the block's tags stay: ${reason}`, place);
      return undefined;
    }

    const identity = runs.flatMap((run) => [...identityOf(block, run, target), END_OF_RUN]);
    const bundle = this.#byTarget.get(target) ?? this.#create(block, target, pieces, identity);
    const at = [...identity, undefined].findIndex((entry, index) => !isSameTag(entry, bundle.identity[index]));
    if (at !== -1) {
      const [here, there] = [identity, bundle.identity].map((list) => list[at]?.label ?? 'nothing more');
      const reason = `"${url}" is also made at ${formatPlace(bundle.place)}, from different tags: here ${here}, there ${there}`;
      throw new WinnowError(reason, place);
    }

    bundle.pages.add(block.page);
    return new Map(runs.map((run, index) => [run, numberedUrl(url, bundle.outputs[index]!.number)]));
  }

  write(): void {
    const { site } = this;
    const bundles = [...this.#byTarget.values()].map(({ outputs, pages, folders }) => {
      const isUtf8 = [...pages]
        .map((page) => site.encoding(page))
        .every(({ name, declared }) => declared && name === 'utf-8');
      const joined = outputs.flatMap(({ file, contents }) => joinContents(site, file, contents, isUtf8));
      for (const { file, contents } of outputs) {
        if ('sheets' in contents) noteJoinedSheets(site, file, contents.sheets);
        if (!('scripts' in contents)) continue;
        const textOf = (part: ScriptPart) =>
          'file' in part ? { ...part, text: site.text(part.file) } : { file, text: part.code };
        site.joinedFrom.set(file, contents.scripts.map(textOf));
      }
      return { joined, pages, folders };
    });
    writeJoined(
      site,
      bundles.flatMap(({ joined }) => joined),
    );
    for (const { joined, pages, folders } of bundles) {
      const files = joined.map(({ file }) => file);
      const sheets = files.filter((file) => site.kind(file) === 'sheet');
      const copies = sheets.flatMap((sheet) => this.outside.copyForSheet(sheet, folders));
      for (const page of pages) this.addToPage(page, [...files, ...copies]);
    }
  }

  #create(block: AssetBlock, target: string, pieces: readonly (TagRun | string)[], identity: TagIdentity[]): Bundle {
    const { site } = this;
    const place = block.place();
    if (this.#names.has(target)) {
      throw new WinnowError(`${site.name(target)} is already a numbered part of another bundle`, place);
    }
    const runs = pieces.filter((piece) => typeof piece !== 'string');
    for (const file of runs.flatMap(filesOf)) this.sourceFiles.add(file);
    const keepsTarget = this.#isStillNeeded(block, target, pieces);
    const outputs = runs.map((run, index) => {
      const { file, number } = this.#names.take(target, index > 0 || keepsTarget);
      return { file, number, contents: contentsOf(block, run) };
    });
    if (keepsTarget || runs.length > 1) {
      const reason = keepsTarget
        ? 'that file is still needed as it is'
        : 'one file would not keep the order and timing of its tags';
      const names = outputs.map(({ file }) => site.name(file)).join(', ');
      site.warn('numbered-bundle', `the bundle ${site.name(target)} is written as ${names}: ${reason}`, place);
    }
    const bundle = { identity, place, outputs, pages: new Set<string>(), folders: block.folders };
    this.#byTarget.set(target, bundle);
    return bundle;
  }

  /** A bundle may replace one of its own sources, unless something still loads that source by itself. */
  #isStillNeeded(block: AssetBlock, target: string, pieces: readonly (TagRun | string)[]): boolean {
    return pieces.some((piece) => {
      if (typeof piece === 'string')
        return readAssets(piece).assets.some(({ tag }) => linkedFile(block, tag) === target);
      if (!filesOf(piece).includes(target)) return false;
      const isOnlyCopied = piece.length === 1 && piece === pieces.find((other) => typeof other !== 'string');
      return isModule(piece[0]!.tag) || (!isOnlyCopied && this.isLinkedOutsideBlocks(target));
    });
  }
}

const isSameTag = (a?: TagIdentity, b?: TagIdentity) => a?.label === b?.label && a?.codeDigest === b?.codeDigest;

function identityOf(block: AssetBlock, run: TagRun, target: string): TagIdentity[] {
  const { site, kind } = block;
  if (kind === 'sheet') return sheetParts(block, run).map((part) => identityOfSheet(site, part, target));
  return run.map(({ source, tag }) => {
    if ('file' in source) return { label: `${isModule(tag) ? 'the module ' : ''}${site.name(source.file)}` };
    return { label: 'an inline script', codeDigest: 'code' in source ? digest(source.code.trim()) : undefined };
  });
}

function identityOfSheet(site: Site, part: JoinPart, target: string): TagIdentity {
  const condition = part.media ? ` for ${part.media}` : '';
  if (!('css' in part)) return { label: ('url' in part ? part.url : site.name(part.file)) + condition };
  // Pages in different folders spell the same URL differently.
  const css = rebase(part.css, part.from, path.dirname(target));
  return { label: `a <style>${condition}`, codeDigest: digest(css.trim()) };
}

function contentsOf(block: AssetBlock, run: TagRun): BundleContents {
  if (block.kind === 'sheet') return { sheets: sheetParts(block, run) };
  return isModule(run[0]!.tag) ? { modules: filesOf(run) } : { scripts: run.map(({ source }) => source as ScriptPart) };
}

function joinContents(site: Site, file: string, contents: BundleContents, pagesAreUtf8: boolean): JoinedFile[] {
  const folder = path.dirname(file);
  if ('sheets' in contents) return joinSheets(site, contents.sheets, file, { rebaseTo: folder });
  site.loadAs(file, 'script');
  if ('modules' in contents) {
    const urls = contents.modules.map((module) => relativeUrl(folder, module).replace(/^(?!\.\.?\/)/, './'));
    return [{ file, text: urls.map((url) => `import "${url}";\n`).join(''), options: { encoding: UTF8 } }];
  }
  for (const part of contents.scripts) if ('file' in part) loadSourceMap(site, part.file);
  const { code, map } = joinScripts(site, contents.scripts, site.sourceMaps);
  // A script cannot declare its encoding, and would be read in the page's.
  const bom = !pagesAreUtf8 && /[^\0-\x7f]/.test(code);
  return [{ file, text: code, options: { map, encoding: { ...UTF8, bom } } }];
}
