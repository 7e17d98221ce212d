// Does the main job with another tool: `node rival.js purgecss|uncss LIST OUT`. LIST names the site's files.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);
const [tool, list, out] = process.argv.slice(2);
const { root, pages, sheets, scripts } = JSON.parse(fs.readFileSync(list, 'utf8'));
const CleanCSS = require('clean-css');
const write = (sheet, css) =>
  fs.writeFileSync(path.join(out, path.relative(root, sheet)), new CleanCSS({ inline: false }).minify(css).styles);

fs.cpSync(root, out, { recursive: true });
if (tool === 'purgecss') {
  const { PurgeCSS } = require('purgecss');
  for (const { file, css } of await new PurgeCSS().purge({
    content: [...pages, ...scripts],
    css: sheets,
    keyframes: true,
  }))
    write(file, css);
} else {
  // uncss gives one sheet, which takes the place of the first. Its pages may load local files only.
  const { ResourceLoader } = createRequire(require.resolve('uncss'))('jsdom');
  const resources = new ResourceLoader();
  resources.fetch = (url, options) =>
    url.startsWith('file:') ? ResourceLoader.prototype.fetch.call(resources, url, options) : null;
  const stylesheets = sheets.map((sheet) => path.relative(path.dirname(pages[0]), sheet));
  require('uncss')(pages, { stylesheets, banner: false, jsdom: { resources } }, (error, css) => {
    if (error) throw error;
    sheets.forEach((sheet, index) => write(sheet, index ? '' : css));
    process.exit();
  });
}
