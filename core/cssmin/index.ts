// The minifier. clean-css loses or breaks much of today's CSS, so it never sees a whole sheet. The steps are:
//
// 1. tree.ts parses the sheet, and squeeze.ts takes out white space and comments. That is safe for any CSS.
// 2. level1.ts has clean-css shorten each selector list and declaration that allow-list.ts knows it to handle.
// 3. Empty blocks go. After purging, neighbours.ts joins alike rules; on request, level2.ts has clean-css merge rules.
// 4. print.ts prints what is left.
//
// So `a { color: #ff0000; top: calc(1px + 0vw) }` gives `a{color:red;top:calc(1px + 0vw)}`: only the first
// declaration went through clean-css, which would have made the second invalid.
import { mapOfMarks } from '../base/source-maps.js';
import { parseClosed } from '../css/closed.js';
import { loadSourceMap } from '../css/map-comments.js';
import type { CssProblem } from '../css/scanner.js';
import { editableStyles } from '../html/embedded.js';
import { escapeForStyle } from '../html/raw-text.js';
import { hasServerSyntax } from '../html/templates.js';
import { digest } from '../base/hash.js';
import { TextError } from '../base/errors.js';
import { locator } from '../base/lines.js';
import type { Site } from '../site/site.js';
import { shorten, type Answers } from './level1.js';
import { merge } from './level2.js';
import { withNeighboursJoined } from './neighbours.js';
import type { CssminOptions } from './options.js';
import { print, type Printed } from './print.js';
import { isOn, settingsFor, type CssminSettings } from './settings.js';
import { treeOf, withoutEmptyBlocks } from './tree.js';

export { cssminRules, type CssminOptions } from './options.js';

interface Minified extends Printed {
  problems: CssProblem[];
}

function minify(
  text: string,
  settings: CssminSettings,
  mapped = false,
  known?: Answers,
): [Minified, Answers | undefined] {
  const outline = parseClosed(text);
  let items = treeOf(outline, settings);
  const answers = settings.level1 && shorten(items, settings, known);
  if (isOn(settings, 'removeEmpty')) items = withoutEmptyBlocks(items);
  if (settings.joinsNeighbours) items = withNeighboursJoined(items);
  if (settings.level2) items = merge(items, settings, mapped);
  const { css, marks } = print(items, settings.format, mapped);
  return [{ css, marks, problems: outline.problems }, answers];
}

/** Minifies a text. URLs and `@import` statements stay. */
export function minifyCss(text: string, options: CssminOptions = {}): string {
  const bom = text.startsWith('\ufeff') ? '\ufeff' : '';
  return bom + minify(text.slice(bom.length), settingsFor(options))[0].css;
}

/** `problems` have offsets in the file's current text. */
export function warnOfProblems(site: Site, file: string, problems: readonly CssProblem[]): void {
  // After a change the places would be wrong, and the task that made it has reported the right ones.
  if (!problems.length || site.changed.has(file)) return;
  const locate = locator(site.text(file));
  for (const { offset, message } of problems)
    site.warn('css-syntax', message, { file: site.name(file), ...locate(offset) });
}

/** After an edit, only the selectors and declarations that the file did not have last time reach clean-css. */
function minifyChanged(site: Site, file: string, settings: CssminSettings, settingsKey: string): Minified {
  const key = digest(file, settingsKey);
  const known = new Map(site.cache.get<[string, string][]>('cssmin-parts', key));
  const [result, used] = site.reading(file, (text) => minify(text, settings, site.sourceMaps, known));
  if (used && [...used.keys()].some((question) => !known.has(question))) site.cache.set('cssmin-parts', key, [...used]);
  return result;
}

/** Minifies a sheet where it stands. URLs and `@import` statements stay. */
export function minifySheet(site: Site, file: string, options: CssminOptions = {}, isPurged = false): void {
  const given = settingsFor(options);
  const settings = isPurged && given.isDefault ? { ...given, key: 'purged', joinsNeighbours: true } : given;
  const { key } = settings;
  loadSourceMap(site, file);
  const { css, marks, problems } =
    key === undefined
      ? site.reading(file, (text) => minify(text, settings, site.sourceMaps)[0])
      : site.cache.remember('cssmin', digest(site.key(file), key, String(site.sourceMaps)), () =>
          minifyChanged(site, file, settings, key),
        );
  warnOfProblems(site, file, problems);
  const origin = { file, text: site.text(file) };
  // Text of which nothing is CSS is there for some other reader.
  const isNotCss = problems.length > 0 && !css.trim();
  if (css === origin.text || isNotCss) return;
  const map = site.sourceMaps
    ? mapOfMarks(
        css,
        marks.map(({ at, offset }) => ({ at, origin, offset })),
      )
    : undefined;
  site.write(file, css, { map });
}

/** Minifies the `<style>` elements of a page. */
export function minifyStyles(site: Site, page: string, options: CssminOptions = {}): void {
  const settings = settingsFor(options);
  function minifyAt(text: string, start: number): Minified {
    try {
      const compute = () => minify(text, settings)[0];
      return settings.key === undefined
        ? compute()
        : site.cache.remember('cssmin', digest(text, settings.key), compute);
    } catch (error) {
      throw error instanceof TextError ? new TextError(error.reason, start + error.offset) : error;
    }
  }
  const ranges = site.memoize(page, editableStyles);
  if (!ranges.length) return;
  const styles = site.reading(page, (html) =>
    ranges.map(({ start, end }) => {
      const text = html.slice(start, end);
      return { start, end, text, ...minifyAt(text, start) };
    }),
  );
  const problems = styles.flatMap(({ start, problems }) =>
    problems.map((each) => ({ ...each, offset: start + each.offset })),
  );
  warnOfProblems(site, page, problems);
  // `@media print{#id{…}}` would open a comment in Twig, Jinja and their kin.
  const opensTemplateCode = (css: string) =>
    /\{[{%#]/.test(css) && (site.kind(page) === 'template' || hasServerSyntax(site.text(page)));
  const edits = styles
    .filter(({ text, css }) => css !== text && escapeForStyle(css) === css && !opensTemplateCode(css))
    .map(({ start, end, css }) => ({ start, end, text: css }));
  site.edit(page, edits);
}
