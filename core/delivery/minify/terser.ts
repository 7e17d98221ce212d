// Runs terser with the settings that old sites and old browsers need.
import type { MinifyOptions } from 'terser';
import type { Range } from '../../base/edits.js';
import { firstLineOf } from '../../base/errors.js';
import { onDemand } from '../../base/on-demand.js';
import type { SourceMap } from '../../base/source-maps.js';

interface TerserSettings {
  /** AngularJS finds services by the names of a function's parameters. */
  keepsLocalNames: boolean;
  isAsciiOnly: boolean;
  isMapped: boolean;
}

type TerserResult =
  { code: string; map?: Pick<SourceMap, 'names' | 'mappings'> } | { problem: string; line?: number; column?: number };

const LICENCE = /^\/[*/]\*?!|@preserve|licen[cs]e|copyright|\xa9|\(c\) ?\d{4}/i;
/** RequireJS and Prototype look for these in a function's source. */
const READ_FROM_SOURCE = ['require', 'exports', 'module', '$super'];
/** A variable that gives its name to the class or function that is assigned to it. terser sees only some of these. */
const NAMES_A_FUNCTION = /(?<![\w$.])[\w$]+(?=\s*=\s*(?:(?:class|function|async)\b|(?:[\w$]+|\([^()]*\))\s*=>))/g;

interface ScriptOutline {
  isModule: boolean;
  comments: string[];
}

/** Throws if the text does not parse. Line comments that follow each other count as one. */
function parseAs(text: string, sourceType: 'script' | 'module'): ScriptOutline {
  const comments: Range[] = [];
  const onComment = (type: string, value: string, start: number, end: number) => {
    if ((type !== 'SingleLine' && type !== 'MultiLine') || /^[#@] ?source/.test(value)) return;
    const last = comments.at(-1);
    const followsLine = last && text[last.start + 1] === '/' && /^\r?\n[ \t]*$/.test(text.slice(last.end, start));
    if (followsLine && type === 'SingleLine') last.end = end;
    else comments.push({ start, end });
  };
  onDemand.meriyah().parse(text, { sourceType, webcompat: true, next: true, onComment });
  return {
    isModule: sourceType === 'module',
    comments: comments.map(({ start, end }) => text.slice(start, end)),
  };
}

function parse(text: string): ScriptOutline {
  try {
    return parseAs(text, 'script');
  } catch (error) {
    if (!/\b(import|export|await)\b/.test(text)) throw error;
    return parseAs(text, 'module');
  }
}

function terserOptions(text: string, settings: TerserSettings): MinifyOptions {
  const { isModule, comments } = parse(text);
  // terser drops a comment along with the code that it stands before, so licences are gathered and put first.
  const preamble = [...new Set(comments.filter((comment) => LICENCE.test(comment)))].join('\n');
  return {
    module: isModule,
    // terser then writes no syntax that the script did not have.
    ecma: 5,
    ie8: true,
    safari10: true,
    keep_classnames: true,
    keep_fnames: true,
    // To drop a variable that is used once would leave its function without a name.
    compress: { arrows: false, unused: false },
    mangle: !settings.keepsLocalNames && { reserved: [...READ_FROM_SOURCE, ...new Set(text.match(NAMES_A_FUNCTION))] },
    format: { comments: false, ascii_only: settings.isAsciiOnly, ...(preamble && { preamble }) },
    sourceMap: settings.isMapped && { asObject: true },
  };
}

export function minify(text: string, settings: TerserSettings): TerserResult {
  try {
    const { code = '', map } = onDemand.terser().minify_sync(text, terserOptions(text, settings));
    const { names, mappings } = (map ?? {}) as SourceMap;
    return { code, ...(map && { map: { names, mappings } }) };
  } catch (error) {
    const { description, loc, line, col } = error as {
      description?: string;
      loc?: { start: { line: number; column: number } };
      line?: number;
      col?: number;
    };
    const column = loc?.start.column ?? col;
    return {
      problem: description ?? firstLineOf(error),
      line: loc?.start.line ?? line,
      column: column === undefined ? undefined : column + 1,
    };
  }
}
