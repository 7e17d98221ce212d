// winnowcss beside PurgeCSS + clean-css and uncss + clean-css, on published templates.
import fs from 'node:fs';
import path from 'node:path';
import { SiteGraph } from '../core/graph/index.ts';
import { listFolder } from '../core/site/collect.ts';
import { Site } from '../core/site/site.ts';
import { watch } from '../dist/core/index.js';
import { command, copyOfTemplate, median, medianRun, projectRoot, scratch, TEMPLATES, timeProcess } from './support.js';

const RUNS = 5;
const [out, list] = ['out', 'list.json'].map((name) => path.join(scratch, name));
const rival = path.join(projectRoot, 'bench/rival.js');

/** The other tools are handed the files that the pages load, so finding them costs them nothing. */
function filesOf(root) {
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

/** From saving an edit to the end of the rebuild, in a running watcher. */
async function watcherTimes({ root, busiestPage, sheets }) {
  let onBuilt = () => {};
  const watcher = await watch({ root, dest: out, cache: path.join(scratch, 'cache') }, (error) => onBuilt(error));
  const times = {};
  for (const [kind, file, line] of [
    ['sheet', sheets[0], (n) => `\nbody{order:${n}}`],
    ['page', busiestPage, (n) => `\n<p class="n${n}">`],
  ]) {
    const runs = [];
    for (let run = 0; run < 2 * RUNS + 1; run++) {
      const start = performance.now();
      await new Promise((resolve, reject) => {
        onBuilt = (error) => (error ? reject(error) : resolve());
        fs.appendFileSync(file, line(run));
      });
      runs.push(performance.now() - start);
    }
    times[`winnowcss, watcher, ${kind} edited`] = { ms: Math.round(median(runs)) };
  }
  await watcher.close();
  return times;
}

for (const spec of Object.keys(TEMPLATES)) {
  const files = filesOf(await copyOfTemplate(spec));
  const { root, sheets, pages } = files;
  fs.writeFileSync(list, JSON.stringify(files));
  const kilobytesIn = (folder) =>
    Math.round(
      sheets.reduce((sum, sheet) => sum + fs.statSync(path.join(folder, path.relative(root, sheet))).size, 0) / 100,
    ) / 10;
  const fresh = (args, runs = RUNS) => ({
    ...medianRun(runs, () => (fs.rmSync(out, { recursive: true, force: true }), timeProcess(args))),
    'CSS kB': kilobytesIn(out),
  });

  console.log(`\n${spec}: ${pages.length} pages, ${kilobytesIn(root)} kB of CSS`);
  const rows = {
    'uncss + clean-css': fresh([rival, 'uncss', list, out], 1),
    'PurgeCSS + clean-css': fresh([rival, 'purgecss', list, out]),
    'winnowcss --selectors': fresh([command, root, '-d', out, '--no-cache', '--selectors']),
    winnowcss: fresh([command, root, '-d', out, '--no-cache']),
  };
  fs.writeFileSync(path.join(scratch, 'package.json'), '{}');
  timeProcess([command, root, '-d', out]);
  rows['winnowcss, cached, sheet edited'] = medianRun(
    RUNS,
    (_, run) => (fs.appendFileSync(sheets[0], `\nbody{z-index:${run}}`), timeProcess([command, root, '-d', out])),
  );
  console.table({ ...rows, ...(await watcherTimes(files)) });
}
