import path from 'node:path';
import { lazily, memoised, weaklyMemoised } from '../base/collections.js';
import { isFile } from '../base/disk-paths.js';
import { commonFolder, urlPath } from '../base/urls.js';
import type { MarkupFacts } from '../html/facts.js';
import type { SheetLink } from '../html/links.js';
import { hasPlaceholders, type MarkupRole } from '../html/roles.js';
import type { HostId } from '../libraries/hosts.js';
import { isOwnSheetOf, librariesResembling, recogniseSheetUrl, recogniseUrl } from '../libraries/index.js';
import { isGeneratorSettings, isInNodeModules, isMarkup, isServerCode, isVendored, kindOf } from '../site/kinds.js';
import type { AttributeKinds } from '../names/attributes.js';
import { FileFinder } from '../site/references.js';
import type { Site } from '../site/site.js';
import { baseOf, resolveUrl } from '../site/resolve.js';
import { filesBelow } from '../site/surroundings.js';
import { scriptsOfBuildFile } from './build-files.js';
import { sortOutPartials } from './partial-sets.js';
import { importsIn, inlineScript, markupFacts, markupRole, type LoadedScript } from './readers.js';

export interface GraphOptions {
  /** Default: every page, fragment and template of the site. */
  pages?: string[];
  /** Files that reach every page although none links them: sheets, scripts, partials or any text. */
  everywhere?: string[];
  /** Files that were seen to reach one page. */
  seenIn?: (page: string) => string[];
  /** Stands between a page's folder and the URLs of its stylesheet links. */
  csspath?: string;
  /** Reads a joined script as the scripts that it was made of. */
  seesThroughBundles?: boolean;
  /** Is told which sheets a page may load, each time that it is loaded. */
  onSheets?: (page: string, sheets: ReadonlySet<string>) => void;
  skipsSheet?: (link: SheetLink) => boolean;
  /** Has markup read for renaming as well, with these further attributes as lists of classes. */
  renames?: AttributeKinds;
}

const VIEWS_FOLDER = /(^|\/)(_?layouts|_includes|templates|views)\//i;

/** The pages, fragments and templates among a site's files, without those that come with npm's packages. */
export const markupFiles = (site: Site): string[] =>
  [...site.files].filter((file) => isMarkup(file) && !isInNodeModules(site.name(file))).sort();

/** What the loads of all pages share: the files of the site, and what is known of each. */
export class SiteFiles {
  readonly finder: FileFinder;
  /** Pages that stand alone. */
  readonly pages: string[];
  /** Fragments and templates, which come together in ways that we cannot see. */
  readonly parts: string[];
  /** A page with `{{ title }}` in it is a template if there is something to fill that in. */
  readonly roleOf = memoised((file: string): MarkupRole => {
    const role = markupRole(this.site, file);
    const isServed = role === 'page' && (this.#hasServer || VIEWS_FOLDER.test(this.site.name(file)));
    return isServed && this.site.memoize(file, hasPlaceholders) ? 'template' : role;
  });
  /** The sheets whose names come from markup that we cannot see. It grows as pages are loaded. */
  readonly keptSheets = new Set<string>();
  /** The hosts that add markup, each with the first file that shows it. It grows as pages are loaded. */
  readonly hosts = new Map<HostId, string>();
  /** The site's files. For a task that was given only some, also those that the main job would find in their folder. */
  readonly reachable: ReadonlySet<string>;
  /** Searches the whole root, even where `reachable` is less. */
  readonly #projectFinder: FileFinder;
  readonly #hasServer: boolean;
  readonly importsOf = memoised((sheet: string) => this.site.memoize(sheet, importsIn));
  /** The scripts that the gulpfile or Gruntfile names. A script that is not built yet may be made of these. */
  readonly bundleSources = lazily(() => scriptsOfBuildFile(this.site, this.#projectFinder));
  /** For a list of files that many pages get, as the same object. */
  readonly sortOutPartials = weaklyMemoised((files: readonly string[]) =>
    sortOutPartials(files, (file) => this.factsOf(file, true)),
  );
  readonly #pieces = new Map<string, LoadedScript[]>();

  // Most pages link the same few remote files, so each URL is looked up once.
  readonly recogniseUrl = memoised(recogniseUrl);
  readonly librariesResembling = memoised(librariesResembling);
  readonly recogniseSheetUrl = memoised(recogniseSheetUrl);
  readonly isOwnSheetOf = memoised((sheet: string) => memoised((script: string) => isOwnSheetOf(sheet, script)));

  constructor(
    public site: Site,
    readonly options: GraphOptions = {},
  ) {
    const named = options.pages ?? markupFiles(site);
    const content = options.everywhere?.filter(isMarkup) ?? [];
    const isTemplate = (file: string) => markupRole(site, file) === 'template';
    // Markup that came as text says nothing of where the site lies.
    const hasPath = (file: string) => site.files.has(file) || isFile(file);
    // A task that was given only some files looks around them on disk for the rest of the site.
    const placed = site.isComplete ? [] : [...named, ...content].filter(hasPath);
    const hasTemplates = placed.some(isTemplate);
    const around = placed.length ? filesBelow(site, this.#foldersOf(placed, hasTemplates)) : [];
    this.reachable = new Set([...site.files, ...site.unlisted, ...around]);
    this.#hasServer = [...this.reachable].some(
      (file) => (isServerCode(file) || isGeneratorSettings(file)) && !isVendored(site.name(file)),
    );
    // Templates include each other in ways that we cannot see, so one that is named brings the others.
    const neighbours = hasTemplates ? around.filter((file) => isMarkup(file) && !isVendored(site.name(file))) : [];
    const markup = new Set([
      ...named,
      ...content.filter((file) => this.roleOf(file) === 'template'),
      ...neighbours.filter((file) => this.roleOf(file) !== 'page'),
    ]);
    this.pages = [...markup].filter((file) => this.roleOf(file) === 'page');
    this.parts = [...markup].filter((file) => this.roleOf(file) !== 'page');

    const inProject = lazily(
      () => new Set([...this.reachable, ...(site.isComplete ? [] : filesBelow(site, [site.root]))]),
    );
    this.finder = new FileFinder(site, named.every(hasPath) ? () => this.reachable : inProject);
    this.#projectFinder = new FileFinder(site, inProject);
  }

  /** From now on pages are loaded as they are at this moment, whatever is edited later, in the site or on disk. */
  freeze(): void {
    this.site = this.site.snapshot();
  }

  /** For a link that leads nowhere: the scripts anywhere in the project whose path ends as it does. */
  scriptsInProject(url: string): string[] {
    return kindOf(urlPath(url)) === 'script' ? this.#projectFinder.find(url, []) : [];
  }

  /** With `asPartial`, the file is read as markup that is put into another page. */
  factsOf(file: string, asPartial = false): MarkupFacts {
    return markupFacts(this.site, file, this.roleOf(file), asPartial, this.options.renames);
  }

  /** The scripts that this one was joined from, if it is to be read as those. */
  piecesOf(script: string): LoadedScript[] | undefined {
    const sources = this.options.seesThroughBundles ? this.site.joinedFrom.get(script) : undefined;
    if (sources && !this.#pieces.has(script)) {
      this.#pieces.set(
        script,
        sources.map(({ file, text }) => ({ ...inlineScript(this.site, text), file, line: 1 })),
      );
    }
    return this.#pieces.get(script);
  }

  /** The folder that holds the markup and what it links. A template's links are code, so the given files stand for them. */
  #foldersOf(markup: string[], hasTemplates: boolean): string[] {
    const { site } = this;
    const linked = markup.flatMap((file) => {
      const facts = markupFacts(site, file, markupRole(site, file), false, this.options.renames);
      const base = baseOf(site, file, facts.base);
      return [...facts.sheets, ...facts.scripts].flatMap(({ url }) => {
        const target = resolveUrl(site, url, base);
        return target.type === 'file' && !isVendored(site.name(target.file)) ? [target.file] : [];
      });
    });
    const sheets = this.options.everywhere?.filter((file) => kindOf(file) === 'sheet') ?? [];
    const given = hasTemplates ? [...site.files, ...sheets].filter((file) => !isVendored(site.name(file))) : [];
    const files = [...markup, ...linked, ...given].filter((file) => path.isAbsolute(file));
    const folder = commonFolder(files);
    return site.allows(folder) ? [folder] : markup.map((file) => path.dirname(file));
  }
}
