import type Vinyl from 'vinyl';
import { parseCss, walkCss } from '../core/css/parse.js';
import { findTemplateCode } from '../core/html/templates.js';
import { extensionOf, isMedia, kindOf } from '../core/site/kinds.js';

const POSTCSS = ['pcss', 'postcss'];
// A plugin that compiles these may leave the name as it was.
const COMPILED = [...POSTCSS, 'scss', 'sass', 'less', 'styl', 'sss'];

function isPlainCss(text: string): boolean {
  const { nodes, problems, closing } = parseCss(text);
  let hasDeclarations = false;
  walkCss(nodes, (node) => void (hasDeclarations ||= node.type === 'declaration'));
  return hasDeclarations && !problems.length && !closing && !/^\s*[<[{]/.test(text);
}

/** The text decides too, since a watcher pipes any changed file alone, such as `robots.txt`. */
function mayBeSheet(file: Vinyl): file is Vinyl.BufferFile {
  const kind = kindOf(file.path);
  if (!file.isBuffer() || isMedia(file.path) || !['other', 'template'].includes(kind) || file.contents.includes(0))
    return false;
  if (COMPILED.includes(extensionOf(file.path))) return true;
  const text = file.contents.toString();
  return isPlainCss(text) && (kind === 'other' || !findTemplateCode(text).length);
}

/** Beside other files, one with imports may be a source that only PostCSS can resolve. */
function isFinishedPostcss({ path, contents }: Vinyl.BufferFile): boolean {
  return POSTCSS.includes(extensionOf(path)) && !contents.includes('@import') && isPlainCss(contents.toString());
}

/** Tells which files of a stream are sheets: those named `.css`, and others if nothing else is piped. */
export class SheetFinder {
  readonly #found = new Set<string>();
  #waiting: Vinyl[] = [];
  #isMixed = false;

  readonly isSheet = (file: string): boolean => kindOf(file) === 'sheet' || this.#found.has(file);

  /** Takes in a file, and gives those that are by now known to be sheets or not, in their order. */
  take(file: Vinyl): Vinyl[] {
    if (file.isNull()) return [file];
    const isLookedAt = !this.#isMixed || POSTCSS.includes(extensionOf(file.path));
    if (!isLookedAt || !mayBeSheet(file)) this.#isMixed = true;
    else if (isFinishedPostcss(file)) this.#found.add(file.path);
    this.#waiting.push(file);
    const isDecided = this.#isMixed || this.#waiting.every(({ path }) => this.isSheet(path));
    return isDecided ? this.#waiting.splice(0) : [];
  }

  /** The files that were still waiting when the stream ended. */
  end(): Vinyl[] {
    for (const { path } of this.#waiting) this.#found.add(path);
    return this.#waiting.splice(0);
  }
}
