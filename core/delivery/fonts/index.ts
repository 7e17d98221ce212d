// Serves the icons that a site uses from small fonts, and every other character from the full font, as before.
//
//   @font-face { font-family: i; src: url(i.woff) }     @font-face { …; src: url(i.woff); unicode-range: U+e001-e400 }
//   .home::before { content: "\e000" }                  @font-face { …; src: url(i-subset-1a2b.woff2), url(i.woff);
//                                                                    unicode-range: U+0-e000, U+e401-10ffff }
//
// A browser fetches a face only to draw a character in its range. So the full font is fetched only for an icon that the
// build did not foresee, and no icon can be lost.
//
// site-faces.ts finds the faces, font-file.ts reads their fonts, usage.ts finds each page's icons, plan.ts decides on
// the subsets, and rewrite.ts and preloads.ts change the site.
import path from 'node:path';
import { groupBy, listIn, memoised } from '../../base/collections.js';
import type { Edit } from '../../base/edits.js';
import { globTest } from '../../base/globs.js';
import { toList } from '../../base/options.js';
import { SiteGraph } from '../../graph/index.js';
import { resolveUrl } from '../../site/resolve.js';
import type { Site } from '../../site/site.js';
import type { IconFont, SubsetFontsOptions } from '../../types.js';
import { DAMAGED, FontFile, type IconFontFacts } from './font-file.js';
import { bytesOf, planSubsets, type FontPlan } from './plan.js';
import { FontPolicies } from './policy.js';
import { redirectPreloads, type Successors } from './preloads.js';
import { splitFace } from './rewrite.js';
import { bytesOfDataUrl, findFaces, type SiteFace } from './site-faces.js';
import { SiteUsage } from './usage.js';
import type { SubsetWeights } from './weight.js';

/** What the main job knows beyond the site. */
interface FontScope {
  pages: string[];
  /** Those that some page loads. */
  sheets: readonly string[];
  /** The folder that the site is written to, as an absolute path. */
  dest?: string;
  /** The parts of each joined script still say what the bundle says. */
  seesThroughBundles: boolean;
}

/** A font, with the faces that take it. They share its subsets. */
interface OpenedFont {
  font: FontFile;
  facts: IconFontFacts;
  faces: SiteFace[];
}

class FontSubsetter {
  readonly results: IconFont[] = [];
  readonly weights: SubsetWeights = new Map();
  readonly #edits = new Map<string, Edit[]>();
  readonly #successors: Successors = new Map();

  constructor(
    readonly site: Site,
    readonly options: SubsetFontsOptions,
    readonly scope: FontScope,
  ) {}

  async run(): Promise<void> {
    const { site } = this;
    const { pages, sheets, dest, seesThroughBundles } = this.scope;
    // A snapshot, so that the warnings of loading each page are not given again.
    const graph = new SiteGraph(site.snapshot(), { pages, seesThroughBundles });
    const fonts = await this.#open(findFaces(site, graph, sheets, new FontPolicies(site, pages, dest)));
    if (!fonts.length) return;

    const families = [...new Set(fonts.flatMap(({ faces }) => faces.map(({ face }) => face.family)))];
    const usage = new SiteUsage(graph, families, new Set(fonts.flatMap(({ facts }) => facts.codePoints)), sheets);
    for (const { font, facts, faces } of fonts) {
      const plan = await planSubsets(font, facts, faces, usage);
      if (typeof plan === 'string') this.#leave(font, faces, plan);
      else this.#apply(font, faces, plan);
    }
    for (const [holder, edits] of this.#edits) site.edit(holder, edits);
    redirectPreloads(site, pages, this.#successors);
  }

  /** Gives the icon fonts that can be subset. */
  async #open(all: SiteFace[]): Promise<OpenedFont[]> {
    const { site } = this;
    const excluded = toList(this.options.exclude);
    const fitsExclude = globTest(excluded);
    const obstacleTo = ({ face, file, obstacle }: SiteFace) =>
      excluded.includes(face.family) || (file && fitsExclude(site.name(file))) ? '"exclude" names it' : obstacle;
    const inFile = memoised((file: string) => new FontFile(site.finalBytes(file), site.cache));
    const inUrl = memoised((url: string) => new FontFile(bytesOfDataUrl(url), site.cache));

    const opened: OpenedFont[] = [];
    for (const [font, faces] of groupBy(all, ({ file, source }) => (file ? inFile(file) : inUrl(source.url)))) {
      const facts = await font.facts();
      if (facts.kind === 'text') continue;
      if (facts.kind !== 'icons') {
        this.#leave(font, faces, facts.reason);
        continue;
      }
      for (const [obstacle, hindered] of groupBy(faces, obstacleTo)) this.#leave(font, hindered, obstacle);
      const free = faces.filter((face) => !obstacleTo(face));
      if (free.length) opened.push({ font, facts, faces: free });
    }
    return opened;
  }

  #describe(font: FontFile, { face, file, holder }: SiteFace): Omit<IconFont, 'subsets'> {
    return { family: face.family, file: this.site.name(file ?? holder), bytes: font.size };
  }

  #leave(font: FontFile, faces: SiteFace[], reason: string): void {
    const described = this.#describe(font, faces[0]!);
    this.results.push({ ...described, subsets: [], reason });
    if (reason === DAMAGED.reason)
      this.site.warn('damaged-font', `the font of "${described.family}" is not subset: ${reason}`, {
        file: described.file,
      });
  }

  #apply(font: FontFile, faces: SiteFace[], plan: FontPlan): void {
    const { site } = this;
    const exceptIn = new Set([...plan.downloads].flatMap(([page, { needsFull }]) => (needsFull ? [page] : [])));
    const [files] = faces.map((found) => {
      const { edit, files } = splitFace(site, found, plan);
      listIn(this.#edits, found.holder).push(edit);
      if (files[0]) this.#noteSuccessor(found, files[0], exceptIn);
      return files;
    });
    const subsets = plan.subsets.map(({ length: bytes }, at) => {
      const file = files![at];
      return { file: file && site.name(file), bytes, icons: plan.iconCounts[at]! };
    });
    this.results.push({ ...this.#describe(font, faces[0]!), subsets });
    this.#weigh(font, faces[0]!.file, plan);
  }

  /** A page may preload the font in any of its formats. */
  #noteSuccessor({ face, base }: SiteFace, subset: string, exceptIn: Set<string>): void {
    for (const { url } of face.sources) {
      const target = resolveUrl(this.site, url, base);
      if (target.type === 'file' && path.dirname(target.file) === path.dirname(subset))
        this.#successors.set(target.file, { subset, exceptIn });
    }
  }

  /** What stands in a `data:` URL weighs as a part of its sheet. */
  #weigh(font: FontFile, file: string | undefined, { downloads, subsets }: FontPlan): void {
    for (const [page, download] of downloads) {
      const before = file && download.subsets.length ? font.size : 0;
      const fetched = { ...download, subsets: download.subsets.filter((at) => file || at > 0) };
      if (!this.weights.has(page)) this.weights.set(page, new Map());
      this.weights.get(page)!.set(file ?? font.key, { before, after: bytesOf(fetched, subsets, font.size) });
    }
  }
}

/** Gives an entry for each icon font, and what the subsets mean for each page. */
export async function subsetFonts(
  site: Site,
  options: SubsetFontsOptions,
  scope: FontScope,
): Promise<{ fonts: IconFont[]; weights: SubsetWeights }> {
  const subsetter = new FontSubsetter(site, options, scope);
  await subsetter.run();
  return { fonts: subsetter.results, weights: subsetter.weights };
}
