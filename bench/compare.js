// winnowcss beside PurgeCSS, uncss and Beasties, on published templates.
import path from 'node:path';
import { parseArgs } from 'node:util';
import { toPosix } from '../core/base/urls.ts';
import { broken } from './broken.js';
import { paint } from './paint.js';
import { speed } from './speed.js';
import { copyOfTemplate, spread, TEMPLATES } from './support.js';
import { filesOf, kilobytesIn } from './tools.js';
import { weight } from './weight.js';

const USAGE = `npm run bench -- [TEMPLATE…] [--only broken,paint,speed,weight] [--pages N] [--actions N]
  TEMPLATE   a part of a name: ${Object.keys(TEMPLATES).join(', ')}
  --pages    how many pages of each template the browser opens; the tools always get them all. Default: 2
  --actions  how many controls are used on each of those pages. Default: 10`;
const PARTS = { broken, paint, speed, weight };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: Object.keys(PARTS).join() },
    pages: { type: 'string', default: '2' },
    actions: { type: 'string', default: '10' },
  },
});
const chosen = values.only.split(',');
const specs = Object.keys(TEMPLATES).filter(
  (spec) => !positionals.length || positionals.some((name) => spec.includes(name)),
);
if (
  !specs.length ||
  !chosen.every((part) => part in PARTS) ||
  !/^[1-9]\d*$/.test(values.pages) ||
  !/^\d+$/.test(values.actions)
) {
  console.error(USAGE);
  process.exit(2);
}

for (const spec of specs) {
  const files = filesOf(await copyOfTemplate(spec));
  const pages = spread(files.pages, Number(values.pages)).map((page) => toPosix(path.relative(files.root, page)));
  console.log(`\n${spec}: ${files.pages.length} pages, ${kilobytesIn(files.root, files)} kB of CSS`);
  for (const [name, measure] of Object.entries(PARTS))
    if (chosen.includes(name)) console.table(await measure(files, pages, Number(values.actions)));
}
