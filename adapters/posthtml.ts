import { formatWarning } from '../core/base/errors.js';
import { checkOptions, is, pickOptions, type OptionRules } from '../core/base/options.js';
import { renameDocument } from '../core/compat/selectors/document.js';
import { selectorsRules } from '../core/selectors/options.js';
import type { SelectorsOptions } from '../core/types.js';

/** A document has no files beside it, so the options about files do not apply. */
type DocumentOptions = Omit<SelectorsOptions, 'nameFiles' | 'mapFile' | 'moduleName' | `jsMap${string}`>;

export interface PosthtmlOptions extends DocumentOptions {
  /** Deletes the classes that nothing styles or reads, and renames the ids that nothing refers to. */
  removeUnfound?: boolean;
  /** Another name for `removeUnfound`. */
  removeUnused?: boolean;
}

/** What the plugin needs of PostHTML's tree. */
interface Tree extends Array<unknown> {
  options?: object;
  messages: unknown[];
  render(tree: unknown, options?: object): string;
  parser(html: string, options?: object): unknown[];
}

const documentRules = Object.fromEntries(
  Object.entries(selectorsRules).filter(([name]) => !/^(nameFiles|mapFile|moduleName|jsMap)/.test(name)),
) as OptionRules<DocumentOptions>;

/** Shortens the class names and ids of each document on its own. */
function winnowcss(options: PosthtmlOptions = {}): (tree: unknown) => void {
  checkOptions('posthtml', options, { ...documentRules, removeUnfound: is.boolean, removeUnused: is.boolean });
  const removesUnfound = options.removeUnfound ?? options.removeUnused ?? false;
  return (given) => {
    const tree = given as Tree;
    const before = tree.render(tree);
    const { html, warnings } = renameDocument(before, pickOptions(options, documentRules), removesUnfound);
    for (const warning of warnings)
      tree.messages.push({ type: 'warning', plugin: 'winnowcss', message: formatWarning(warning) });
    if (html === before) return;
    tree.length = 0;
    for (const node of tree.parser(html, tree.options)) tree.push(node);
  };
}

export { winnowcss as default, winnowcss as 'module.exports' };
