// What the command, Gulp and Grunt print after the main job.
import path from 'node:path';
import { groupBy } from '../base/collections.js';
import { WinnowError } from '../base/errors.js';
import { plural } from '../base/plural.js';
import { describeSaving, formatBytes, type Size } from '../base/sizes.js';
import { formatDifferences, conclusionOf } from '../browser/summary.js';
import { summariseCritical } from '../delivery/critical/summary.js';
import { summariseNames } from '../selectors/summary.js';
import type {
  BuildResult,
  HashedFile,
  IconFont,
  LargeIconFonts,
  LeftOut,
  MarkupSources,
  MinifiedScript,
  SheetSizes,
  Visit,
  VisitWeight,
  Warning,
} from '../types.js';

const MOST_ROWS = 10;
const MOST_NAMED = 4;

export function totals(sheets: SheetSizes[]): { before: Size; after: Size } {
  const sum = (at: number, key: keyof Size) => sheets.reduce((total, { steps }) => total + steps.at(at)![key], 0);
  return {
    before: { raw: sum(0, 'raw'), gzip: sum(0, 'gzip') },
    after: { raw: sum(-1, 'raw'), gzip: sum(-1, 'gzip') },
  };
}

function row(label: string, sheets: SheetSizes[]): string[] {
  const { before, after } = totals(sheets);
  const saved = before.raw ? `${Math.round((1 - after.raw / before.raw) * 100)}%` : '';
  return [label, ...[before.raw, after.raw, before.gzip, after.gzip].map(formatBytes), saved];
}

function sizeTable(sheets: SheetSizes[]): string[] {
  const sorted = sheets.toSorted((a, b) => b.steps[0]!.raw - a.steps[0]!.raw);
  const rest = sorted.length > MOST_ROWS ? sorted.splice(MOST_ROWS - 1) : [];
  const rows = [
    ['Stylesheet', 'Before', 'After', 'Gzip before', 'Gzip after', 'Saved'],
    ...sorted.map((sheet) => row(sheet.file, [sheet])),
    ...(rest.length ? [row(`${rest.length} more`, rest)] : []),
    ...(sheets.length > 1 ? [row('Total', sheets)] : []),
  ];
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((cells) => cells[column]!.length)));
  return rows.map((cells) =>
    cells.map((cell, column) => (column ? cell.padStart(widths[column]!) : cell.padEnd(widths[0]!))).join('  '),
  );
}

/** The first few, and how many more there are. */
export const listSome = (names: string[]) =>
  names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '');

const LEFT_OUT_AS: Record<LeftOut['reason'], string> = {
  secret: 'as secrets',
  tool: 'as files of editors or version control',
  project: "as the project's build files",
  output: 'as earlier output of winnowcss',
  package: 'as packages that the site does not reach',
  excluded: 'by --exclude',
};

const leftOutLines = (leftOut: LeftOut[]) =>
  [...groupBy(leftOut, ({ reason }) => reason)].map(
    ([reason, group]) => `Left out ${LEFT_OUT_AS[reason]}: ${listSome(group.map(({ file }) => file))}.`,
  );

const sourceLines = ({ hosts, readAsWords }: MarkupSources) => [
  ...hosts.map(({ name, file }) => `Kept the names added by ${name}, going by ${file}.`),
  ...(readAsWords.length ? [`Every word counts as a name in ${listSome(readAsWords)}.`] : []),
];

function scriptsLine(scripts: MinifiedScript[]): string {
  const sum = (key: 'before' | 'after') => formatBytes(scripts.reduce((total, script) => total + script[key], 0));
  return `${plural(scripts.length, 'script')} minified${scripts.length ? `, from ${sum('before')} to ${sum('after')}` : ''}.`;
}

const hashedLines = (hashed: HashedFile[]) => [
  `${plural(hashed.filter(({ renamedTo }) => renamedTo).length, 'file')} named by content.`,
  ...[...groupBy(hashed, ({ reason }) => reason)]
    .slice(0, MOST_ROWS)
    .map(([reason, group]) => `  Not renamed: ${listSome(group.map(({ file }) => file))}: ${reason}.`),
];

/** The mean over the pages. It is an upper limit, since a browser fetches only the faces that it draws with. */
function visitLines(visits: Visit[]): string[] {
  if (!visits.some(({ before }) => before.sheets || before.fonts)) return [];
  const meanOf = (when: 'before' | 'after'): VisitWeight => {
    const mean = (kind: keyof VisitWeight) =>
      Math.round(visits.reduce((sum, visit) => sum + visit[when][kind], 0) / visits.length);
    return { sheets: mean('sheets'), fonts: mean('fonts') };
  };
  const [before, after] = [meanOf('before'), meanOf('after')];
  const total = describeSaving(before.sheets + before.fonts, after.sheets + after.fonts);
  const parts =
    before.fonts || after.fonts
      ? `: gzipped sheets ${describeSaving(before.sheets, after.sheets)}, fonts ${describeSaving(before.fonts, after.fonts)}`
      : ' of gzipped sheets, and no local font';
  return [`A visit downloads up to ${total}${parts}.`];
}

function fontLines(fonts: IconFont[]): string[] {
  if (!fonts.length) return ['No page loads a local icon font.'];
  const subsetLine = ({ file, bytes, subsets: [first, ...further] }: IconFont) => {
    const more = further.reduce((sum, { icons }) => sum + icons, 0);
    const forSome = further.length ? `, and ${more} more in ${plural(further.length, 'file')} for some pages` : '';
    return `  ${file} (${formatBytes(bytes)}): ${plural(first!.icons, 'icon')} in ${formatBytes(first!.bytes)}${forSome}.`;
  };
  const subset = fonts.filter(({ reason }) => !reason);
  return [
    `${subset.length} of ${plural(fonts.length, 'icon font')} subset.`,
    ...subset.slice(0, MOST_ROWS).map(subsetLine),
    ...[...groupBy(fonts, ({ reason }) => reason)].map(
      ([reason, group]) => `  Not subset: ${listSome(group.map(({ file }) => file))}: ${reason}.`,
    ),
  ];
}

const fontHint = ({ files, bytes }: LargeIconFonts) =>
  `--subset-fonts (subsetFonts) could shrink ${formatBytes(bytes)} of icon fonts: ${listSome(files.map((file) => path.posix.basename(file)))}.`;

/** Without a `dest`, the files have gone on in a stream. */
export function summariseBuild(result: BuildResult, { dest, report }: { dest?: string; report?: string }): string {
  const { sheets, names, pages, written, removed, leftOut, critical, scripts, hashed } = result;
  const { verification } = result;
  const removal = removed.length ? `, ${removed.length} removed` : '';
  return [
    ...(sheets.length ? sizeTable(sheets) : ['No page loads a local stylesheet.']),
    ...visitLines(result.visits),
    ...(result.fonts ? fontLines(result.fonts) : []),
    ...(result.largeIconFonts ? [fontHint(result.largeIconFonts)] : []),
    ...(names.length ? [summariseNames(names)] : []),
    ...(critical ? [summariseCritical(critical)] : []),
    ...(scripts ? [scriptsLine(scripts)] : []),
    ...(hashed ? hashedLines(hashed) : []),
    ...(result.sources ? sourceLines(result.sources) : []),
    ...leftOutLines(leftOut),
    `${plural(pages, 'page')} read; ${plural(written.length, 'file')} ${dest ? `written to ${dest}` : 'passed on'}${removal}.`,
    ...(verification?.ok === false ? [`${formatDifferences(verification)}\n`] : []),
    ...(verification ? [conclusionOf(verification)] : []),
    ...(report ? [`Report: ${report}`] : []),
  ].join('\n');
}

/** Those of the build, and of its verification. */
export const warningsOf = ({ warnings, verification }: BuildResult): Warning[] => [
  ...warnings,
  ...(verification?.warnings ?? []),
];

/** For the task runners, where the command exits with status 1. */
export function failOnDifference({ verification }: BuildResult): void {
  if (verification?.ok === false) throw new WinnowError(conclusionOf(verification));
}
