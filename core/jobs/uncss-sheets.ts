// The task as PurgeCSS's plugins know it: sheets in, and the same sheets out.
import fs from 'node:fs';
import path from 'node:path';
import { settleSourceMaps } from '../css/map-comments.js';
import type { ReportData } from '../explain/report/data.js';
import { joinSheets, writeJoined } from '../join/index.js';
import { openInMemory } from '../site/memory.js';
import { withSheetNames } from '../site/sheet-names.js';
import type { MemoryFile, UncssOptions, Warning } from '../types.js';
import type { Purger } from './uncss.js';

interface PurgedSheets {
  files: MemoryFile[];
  warnings: Warning[];
}

/** URLs and imports stay as written. */
function joinInto(sheets: readonly MemoryFile[], dest: string, { sourceMap, root = '.' }: UncssOptions): PurgedSheets {
  if (sheets.length === 1 && !sourceMap) return { files: [{ ...sheets[0]!, path: dest }], warnings: [] };
  const { site } = openInMemory(sheets, { root, sourceMap });
  const parts = sheets.map(({ path: file }) => ({ file }));
  writeJoined(site, joinSheets(site, parts, path.resolve(dest), { inlineImports: false, singleFile: true }));
  settleSourceMaps(site);
  const files = [...site.changed].map((file) => ({ path: file, contents: site.bytes(file) }));
  return { files, warnings: site.warnings };
}

/** Purges the sheets on disk together, and gives each destination its own, joined in order. */
export async function purgeMappings(
  purger: Purger,
  mappings: readonly { sources: string[]; dest: string }[],
  reports = false,
): Promise<PurgedSheets & { report?: ReportData }> {
  const paths = [...new Set(mappings.flatMap(({ sources }) => sources.map((source) => path.resolve(source))))];
  const { files, warnings, report } = await withSheetNames(
    paths.map((file) => ({ path: file, contents: fs.readFileSync(file) })),
    () => true,
    (sheets) => purger.run(sheets, { root: '.', allow: paths.map((file) => path.dirname(file)), reports }),
  );
  const purged = new Map(files.map((file) => [file.path, file]));
  const outputs = mappings.map(({ sources, dest }) => {
    const sheets = sources.map((source) => purged.get(path.resolve(source))!);
    return joinInto(sheets, dest, purger.options);
  });
  return {
    files: outputs.flatMap((output) => output.files),
    warnings: [...warnings, ...outputs.flatMap((output) => output.warnings)],
    report,
  };
}
