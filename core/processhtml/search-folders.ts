import path from 'node:path';
import { toPosix } from '../base/urls.js';
import type { Site } from '../site/site.js';
import { isInPackageFolder, yeomanPlaces } from '../site/stand-ins.js';

/**
 * The folders whose files a development server offers as if they lay in the site: those that a block names,
 * and in Yeoman's layout `.tmp` and the package folders beside the site.
 */
export class SearchFolders {
  /** The block's own folders. Each may be meant from the site or from the working directory. */
  readonly named: string[];

  constructor(
    readonly site: Site,
    readonly pageFolder: string,
    readonly searchPath: readonly string[],
  ) {
    this.named = searchPath.flatMap((folder) => [path.resolve(site.root, folder), path.resolve(folder)]);
  }

  /** The file that stands for one that the site lacks. */
  standInFor(served: string): string | undefined {
    const { webRoot } = this.site;
    const project = path.dirname(webRoot);
    const name = path.relative(webRoot, served);
    const folders = [...this.named, ...this.searchPath.map((folder) => path.resolve(project, folder))];
    const named = folders.flatMap((folder) =>
      [path.relative(this.pageFolder, served), name].map((each) => path.join(folder, each)),
    );
    return [...named, ...yeomanPlaces(webRoot, served)].find((file) => this.site.exists(file));
  }

  /** What to tell the user when a file was not found, if it may lie in a folder that cannot be read. */
  adviceFor(served: string): string | undefined {
    const { site } = this;
    const project = path.dirname(site.webRoot);
    const isSearched = (folder: string) => !site.allows(path.resolve(project, folder));
    const mayLieBeside = this.searchPath.some(isSearched) || isInPackageFolder(path.relative(site.webRoot, served));
    return mayLieBeside && !site.allows(project) ? allowAdvice(project) : undefined;
  }
}

export function allowAdvice(folder: string): string {
  return `pass --allow ${toPosix(path.relative('', folder)) || '.'}, or set the option "allow"`;
}
