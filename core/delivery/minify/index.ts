// Minifies the scripts that browsers run, and keeps whatever of them other code can see.
import { loadSourceMap } from '../../css/map-comments.js';
import { globTest } from '../../base/globs.js';
import { digest } from '../../base/hash.js';
import { toList } from '../../base/options.js';
import { searchableText } from '../../site/search.js';
import type { Site } from '../../site/site.js';
import type { MinifiedScript, MinifyJsOptions } from '../../types.js';
import { scriptsThatRun } from './running.js';
import { minify } from './terser.js';

const ANGULAR_JS = /\bangular\s*\.\s*(module|injector|bootstrap)\b|\bng-(app|controller)\b/;
/** Internet Explorer runs `@cc_on` comments, and some scripts keep text in the comment of an empty function. */
const RUNS_COMMENTS = /\/[*/]@cc_on|function\s*\w*\(\)\s*\{\s*\/\*(?:(?!\*\/)[^])*\*\/\s*\}\s*\)?\s*\.toString\(/;
/** Markup in the comment of an empty function, as in `multiline(function () { … })`. */
const HAS_TEXT_FUNCTION = /\(\s*function\s*\(\)\s*\{\s*\/\*(?:(?!\*\/)[^])*<\w(?:(?!\*\/)[^])*\*\/\s*\}/;
const LONG_LINE = /^.{500}/m;
const INDENTED_CODE = /^(?:\t| {2})\s*[^\s*]/gm;

/** Judges by the layout, since a bundle named `.min.js` may not be minified, and a library named otherwise may be. */
function looksMinified(text: string): boolean {
  return LONG_LINE.test(text) && (text.match(INDENTED_CODE)?.length ?? 0) < 3 + text.length / 5000;
}

function isMinified(site: Site, file: string): boolean {
  const pieces = site.joinedFrom.get(file) ?? [{ file, text: searchableText(site, file) }];
  const isNamedSo = (piece: { file: string; text: string }) =>
    /[.-]min\.\w+$/.test(piece.file) && !/\n[\t ]+[^\s*]/.test(piece.text);
  return pieces.every((piece) => !piece.text || looksMinified(piece.text) || isNamedSo(piece));
}

export function minifyScripts(site: Site, pages: string[], options: MinifyJsOptions = {}): MinifiedScript[] {
  const isExcluded = globTest(toList(options.exclude));
  const run = scriptsThatRun(site, pages);
  const scripts = run.filter((file) => !isExcluded(site.name(file)) && !site.whyFixed(file) && !isMinified(site, file));
  const keepsLocalNames = [...pages, ...run].some((file) => ANGULAR_JS.test(searchableText(site, file)));

  return scripts.flatMap((file): MinifiedScript[] => {
    const text = site.text(file);
    const leave = (why: string, place = {}) => {
      site.warn('script-not-minified', `the script is not minified: ${why}`, { file: site.name(file), ...place });
      return [];
    };
    if (RUNS_COMMENTS.test(text) || HAS_TEXT_FUNCTION.test(text)) return leave('it depends on one of its comments');
    if (/\p{Surrogate}/u.test(text)) return leave('it has bytes that its encoding does not explain');
    // Where nothing declares the encoding, only ASCII is sure to be read as it is meant.
    const isAsciiOnly = !site.encoding(file).declared || !/[^\0-\x7f]/.test(text);
    const settings = { keepsLocalNames, isAsciiOnly, isMapped: site.sourceMaps };
    const key = digest(site.key(file), JSON.stringify(settings));
    const outcome = site.cache.remember('minified', key, () => minify(text, settings));
    if ('problem' in outcome)
      return leave(`it does not parse (${outcome.problem})`, { line: outcome.line, column: outcome.column });
    if (outcome.code.length >= text.length) return [];
    const before = site.bytes(file).length;
    loadSourceMap(site, file);
    site.write(file, outcome.code, {
      map: outcome.map && { version: 3, sources: [file], sourcesContent: [text], ...outcome.map },
    });
    return [{ file: site.name(file), before, after: site.bytes(file).length }];
  });
}
