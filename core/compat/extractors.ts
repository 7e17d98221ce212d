import { messageOf, WinnowError } from '../base/errors.js';
import { is, isRecord, toList, type OptionRule, type OptionRules } from '../base/options.js';
import type { Site } from '../site/site.js';
import type { ExtractFunction, Extractor, ExtractorOptions } from '../types.js';

const extractor: OptionRule = {
  expects: 'a function',
  accepts: (value) => typeof value === 'function' || (isRecord(value) && typeof value.extract === 'function'),
};

export const extractorRules: OptionRules<ExtractorOptions> = {
  defaultExtractor: extractor,
  extractors: is.listOf({
    expects: '{ extensions, extractor }',
    accepts: (value) => isRecord(value) && Array.isArray(value.extensions) && extractor.accepts(value.extractor),
  }),
};

const asFunction = (given: Extractor): ExtractFunction => ('extract' in given ? (text) => given.extract(text) : given);

/** The options as PurgeCSS 8 takes them. */
export function plainExtractors({ defaultExtractor, extractors }: ExtractorOptions) {
  return {
    ...(defaultExtractor && { defaultExtractor: asFunction(defaultExtractor) }),
    extractors: toList(extractors).map((each) => ({ ...each, extractor: asFunction(each.extractor) })),
  };
}

/** An extractor gives a list of strings, or an object of such lists. */
function stringsIn(found: unknown): string[] {
  if (typeof found === 'string') return [found];
  if (found instanceof Set) return stringsIn([...found]);
  return typeof found === 'object' && found ? Object.values(found).flatMap(stringsIn) : [];
}

/** The names that the user's extractors find in the files. */
export async function extractNames(site: Site, files: readonly string[], options: ExtractorOptions): Promise<string[]> {
  const { defaultExtractor, extractors } = plainExtractors(options);
  const names = new Set<string>();
  for (const file of files) {
    const own = extractors.find(({ extensions }) => extensions.some((extension) => file.endsWith(extension)));
    try {
      for (const name of stringsIn(await (own?.extractor ?? defaultExtractor)?.(site.textToSearch(file))))
        names.add(name);
    } catch (error) {
      throw new WinnowError(`the extractor failed: ${messageOf(error)}`, { file: site.name(file) }, { cause: error });
    }
  }
  return [...names];
}
