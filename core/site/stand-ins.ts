// Files that do not lie where a page's link says, because a development server or a later build step puts them there.
//
//   app/index.html has <script src="scripts/main.js">    and the file is .tmp/scripts/main.js
//   public/blog/post.html has <script src="/js/app.js">  and the file is public/js/app.js
//   public/index.html links css/site.min.css             and scss/site.css is in the Gulp stream
import path from 'node:path';
import { isInside, urlPath } from '../base/urls.js';
import { kindOf, PACKAGE_FOLDERS } from './kinds.js';
import type { Site } from './site.js';

/** What compiling and minifying add to a file's name, or take from it. */
const BUILD_ENDINGS = /([.-]min)?(\.(s[ac]ss|less|styl|pcss|postcss))?\.\w+$/i;

/** Whether a path from the web root starts with a folder of packages. */
export const isInPackageFolder = (name: string): boolean =>
  PACKAGE_FOLDERS.some((folder) => name.startsWith(folder + path.sep));

/** Where Yeoman's server looks for a file that the site lacks: in `.tmp`, and in the package folders beside the site. */
export function yeomanPlaces(webRoot: string, served: string): string[] {
  if (!isInside(webRoot, served)) return [];
  const project = path.dirname(webRoot);
  const name = path.relative(webRoot, served);
  return [path.join(project, '.tmp', name), ...(isInPackageFolder(name) ? [path.join(project, name)] : [])];
}

/** Any folder above a page may be the one that is served. */
function possibleWebRoots(site: Site, page: string): string[] {
  const folders = [site.webRoot];
  for (let folder = path.dirname(page); site.allows(folder); folder = path.dirname(folder)) {
    folders.push(folder);
    if (path.dirname(folder) === folder) break;
  }
  return folders;
}

function servedFromElsewhere(site: Site, url: string, page: string, missing: string): string | undefined {
  const spelled = urlPath(url);
  return possibleWebRoots(site, page)
    .flatMap((webRoot) => {
      const served = spelled.startsWith('/') ? path.join(webRoot, path.posix.normalize(spelled)) : missing;
      return [served, ...yeomanPlaces(webRoot, served)];
    })
    .find((file) => site.exists(file));
}

/** The given files that a later step of the pipeline may move to `missing`. */
function namesakes(site: Site, missing: string): string[] {
  const stemOf = (file: string) => path.basename(file).replace(BUILD_ENDINGS, '');
  return [...site.files].filter((file) => kindOf(file) === kindOf(missing) && stemOf(file) === stemOf(missing));
}

/** The files that stand for `missing`, which is where the `url` of a sheet or script in `page` leads. */
export function standInsFor(site: Site, url: string, page: string, missing: string): string[] {
  const served = servedFromElsewhere(site, url, page, missing);
  return served ? [served] : site.isComplete ? [] : namesakes(site, missing);
}
