import { isReadable } from './kinds.js';

const PATH = /(?<![^\s"'`<>()=,;|{}[\]])[^\s"'`<>()=,;|{}[\]?#]+\.[a-z][a-z\d]{1,9}(?=$|[\s"'`<>(),;|?#}\0\\])/gi;
/** What a dot in a string is mostly followed by is no extension, so those of text files are listed. */
const TEXT_FILE =
  /\.([sx]?html?|svg|css|[cm]?js|(geo|topo|nd)?json[cl5]?|[ct]sv|txt|text|md|markdown|mdown|xml|xslt?|rss|atom|[gk]ml|gpx|ya?ml|toml|ini|dat|vtt|srt|ics|log|po|properties|vue|tag|jst|mst|template)$/i;

/** Whether a script could take names from a file of this name. */
export const mayHoldNames = (name: string): boolean => TEXT_FILE.test(name) || isReadable(name);

/** The paths of pages, partials, sheets, scripts and data that a piece of text spells. They may have wildcards. */
export function namedFiles(text: string): string[] {
  if (!text.includes('.')) return [];
  const found = text.match(PATH)?.filter(mayHoldNames) ?? [];
  // A value that is one path may have spaces in it.
  const whole = text.length < 200 && text.includes(' ') && !/["'<>\n]/.test(text) && mayHoldNames(text) ? [text] : [];
  return [...new Set([...found, ...whole])];
}

/** A file for a package manager or a compiler, which no page fetches. */
export const isManifest = (file: string): boolean =>
  /(^|[/\\])(package(-lock)?|\.?bower|composer|component|tsconfig|manifest)\.json$/.test(file);
