import path from 'node:path';
import { applyEdits } from '../../core/base/edits.js';
import { formatWarning, UsageError } from '../../core/base/errors.js';
import { checkOptions, is, type OptionRules } from '../../core/base/options.js';
import { editsForScript } from '../../core/html/raw-text.js';
import { digest } from '../../core/base/hash.js';
import { extensionOf } from '../../core/site/kinds.js';
import { openSite } from '../../core/site/open.js';
import type { Warning } from '../../core/types.js';
import { bundle } from './bundle.js';
import { Collection, type CollectedItem, type ItemReader } from './collection.js';
import { PagePurger } from './page-purger.js';
import { sheetReader } from './sheets.js';
import type { Inline, InlineOptions, UncssOptions } from './types.js';

const inlineRules: OptionRules<InlineOptions> = { root: is.string, onWarning: is.function };
const SCRIPT_EXTENSION = /^[cm]?[jt]s$|^[jt]sx$/;
/** Pages can bring new warnings without end. */
const MOST_WARNINGS = 500;

function onceEach(report: (warning: Warning) => void): (warning: Warning) => void {
  const seen = new Set<string>();
  return (warning) => {
    const key = digest(warning.file ?? '', warning.message);
    if (seen.has(key) || seen.size >= MOST_WARNINGS) return;
    seen.add(key);
    report(warning);
  };
}

const scriptReader = (root: string, warn: (warning: Warning) => void): ItemReader<CollectedItem> => ({
  fromText: (raw) => ({ raw: applyEdits(raw, editsForScript(raw)) }),
  fromFile: (file, options) => bundle(file, options, root, warn),
});

const textReader = (root: string, extension: string): ItemReader<CollectedItem> => ({
  fromText: (raw) => ({ raw }),
  fromFile(file, options) {
    const [given] = Object.keys(options);
    if (given) throw new UsageError(`inline.${extension}: unknown option "${given}". It takes none.`);
    const site = openSite({ root });
    return { raw: site.bytes(site.add(file)).toString() };
  },
});

/** Returns an `inline` that shares nothing with any other. */
export function createInline(options: InlineOptions = {}): Inline {
  checkOptions('inline', options, inlineRules);
  const root = path.resolve(options.root ?? '.');
  const warn = onceEach(options.onWarning ?? ((warning) => console.warn(`winnowcss: ${formatWarning(warning)}`)));
  const purger = new PagePurger(root, warn);
  const collections = new Map<string, Collection<CollectedItem>>();
  const scripts: Collection<CollectedItem>[] = [];
  let lastResult = '';

  function add<Item extends CollectedItem>(extension: string, reader: ItemReader<Item>): Collection<Item> {
    const collection = new Collection(`inline.${extension}`, reader);
    collections.set(extension, collection);
    if (SCRIPT_EXTENSION.test(extension)) scripts.push(collection);
    Object.assign(inline, { [extension]: collection.collector });
    return collection;
  }

  function collectionFor(file: unknown): Collection<CollectedItem> {
    if (typeof file !== 'string') throw new UsageError('inline: each argument must be a path');
    const extension = extensionOf(file);
    const known = collections.get(extension);
    if (known) return known;
    // With a `then`, `inline` would pass for a promise.
    if (!extension || extension in inline || extension === 'then')
      throw new UsageError(`no collector can be named after the extension "${extension}"`, { file });
    return add(extension, SCRIPT_EXTENSION.test(extension) ? scriptReader(root, warn) : textReader(root, extension));
  }

  async function inline(...paths: string[]): Promise<void> {
    const targets = paths.map(collectionFor);
    await Promise.all(targets.map((collection, at) => collection.collect(paths[at])));
  }

  async function uncss(given: unknown, settings: UncssOptions = {}): Promise<string> {
    const [pages] = await Promise.all([
      Promise.all<unknown>(Array.isArray(given) ? given : [given]),
      ...[sheets, ...scripts].map((collection) => collection.settled()),
    ]);
    if (!pages.length || !pages.every((page) => typeof page === 'string'))
      throw new UsageError('inline.uncss: give one or more strings of HTML, or promises of them');
    const evidence = scripts.flatMap(({ entries }) => entries);
    return (lastResult = await purger.run(pages, sheets.entries, evidence, settings));
  }

  const sheets = add('css', sheetReader(root, warn));
  add('js', scriptReader(root, warn));
  inline.uncss = (...given: [pages?: unknown, options?: UncssOptions]) =>
    given.length ? uncss(given[0], given[1]) : lastResult;
  return inline as Inline;
}
