// What a watcher prints after its first build.
import path from 'node:path';
import { formatWarning } from '../../base/errors.js';
import { plural } from '../../base/plural.js';
import { formatBytes } from '../../base/sizes.js';
import { toPosix } from '../../base/urls.js';
import { conclusionOf, formatDifferences } from '../../browser/summary.js';
import type { BuildResult, Warning } from '../../types.js';
import { listSome, warningsOf } from '../build-summary.js';

const listFiles = (files: string[]) => listSome(files.map(toPosix));

/** A warning that an edit has only moved to another line is not new. */
export function newWarnings(result: BuildResult, previous: BuildResult): Warning[] {
  const keyOf = ({ file, message }: Warning) => formatWarning({ file, message });
  const known = new Set(warningsOf(previous).map(keyOf));
  return warningsOf(result).filter((warning) => !known.has(keyOf(warning)));
}

export const summariseCause = (changed: string[]): string =>
  `Changed: ${listFiles(changed.map((file) => path.relative('', file) || '.'))}`;

function sizeLines(result: BuildResult, previous: BuildResult): string[] {
  const sizesOf = ({ sheets }: BuildResult) => new Map(sheets.map(({ file, steps }) => [file, steps.at(-1)!.raw]));
  const before = sizesOf(previous);
  return [...sizesOf(result)].flatMap(([file, size]) => {
    const growth = size - (before.get(file) ?? 0);
    const difference = before.has(file) ? `${growth < 0 ? '-' : '+'}${formatBytes(Math.abs(growth))}` : 'new';
    return growth ? [`${file}: ${formatBytes(size)} (${difference})`] : [];
  });
}

export function summariseRebuild(result: BuildResult, previous: BuildResult, dest: string): string {
  const { written, removed, verification } = result;
  const lines = [
    ...sizeLines(result, previous),
    ...(removed.length ? [`${plural(removed.length, 'file')} removed: ${listFiles(removed)}`] : []),
    `${plural(written.length, 'file')} written to ${dest}${written.length ? `: ${listFiles(written)}` : ''}`,
    ...(verification?.ok === false ? [formatDifferences(verification)] : []),
    ...(verification ? [conclusionOf(verification)] : []),
  ];
  return lines.map((line) => `  ${line}`).join('\n');
}
