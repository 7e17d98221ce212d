// The tools that are compared, each as a whole process that writes a deployable copy of a site.
import fs from 'node:fs';
import path from 'node:path';
import { SiteGraph } from '../core/graph/index.ts';
import { listFolder } from '../core/site/collect.ts';
import { Site } from '../core/site/site.ts';
import { command, projectRoot, scratch, timeProcess } from './support.js';

/** The other tools are handed the files that the pages load, so finding them costs them nothing. */
export function filesOf(root) {
  const site = new Site({ root });
  for (const file of listFolder(site, root, () => false)) site.add(file);
  const graph = new SiteGraph(site);
  const loads = graph.pages.map((page) => graph.load(page));
  const sheets = [...new Set(loads.flatMap((load) => [...load.sheets]))];
  const scripts = [...new Set(loads.flatMap((load) => load.scripts.map(({ file }) => file)))].filter((file) =>
    file.endsWith('.js'),
  );
  // Both stop at a `//` comment, which browsers step over.
  for (const sheet of sheets) fs.writeFileSync(sheet, site.text(sheet).replace(/;\s*\/\/.*/g, ';'));
  const [busiest] = loads.toSorted((a, b) => b.scripts.length - a.scripts.length);
  return { root, pages: graph.pages, busiestPage: busiest.file, sheets, scripts };
}

const rival = (tool) => (files, out) => {
  const list = path.join(scratch, 'list.json');
  fs.writeFileSync(list, JSON.stringify(files));
  return [path.join(projectRoot, 'bench/rival.js'), tool, list, out];
};
const ours =
  (...flags) =>
  ({ root }, out) => [command, root, '-d', out, '--no-cache', ...flags];

const ARGUMENTS = {
  'uncss + clean-css': rival('uncss'),
  'PurgeCSS + clean-css': rival('purgecss'),
  'PurgeCSS + clean-css + Beasties': rival('beasties'),
  winnowcss: ours(),
  'winnowcss --selectors': ours('--selectors'),
  'winnowcss --critical': ours('--critical'),
  'winnowcss --critical --hash': ours('--critical', '--hash'),
  'winnowcss --subset-fonts': ours('--subset-fonts'),
};

export const out = path.join(scratch, 'out');

/** Builds into `out`, from nothing. Gives the time and the memory that it took. */
export function buildWith(tool, files) {
  fs.rmSync(out, { recursive: true, force: true });
  return timeProcess(ARGUMENTS[tool](files, out));
}

/** The size of the sheets that the pages load, in a copy of the site. */
export function kilobytesIn(folder, { root, sheets }) {
  const sizes = sheets.map((sheet) => fs.statSync(path.join(folder, path.relative(root, sheet))).size);
  return Math.round(sizes.reduce((sum, size) => sum + size, 0) / 100) / 10;
}
