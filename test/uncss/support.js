import assert from 'node:assert/strict';
import { uncss } from '../../core/index.ts';

export const page = (body, head = '') =>
  `<!doctype html>\n<html><head><link rel="stylesheet" href="site.css">${head}</head>\n<body>${body}</body></html>`;

export async function purge(files, options) {
  const result = await uncss(files, options);
  return { ...result, text: Object.fromEntries(result.files.map(({ path, contents }) => [path, contents])) };
}

/** What is left of `css` for a page with this body. */
export const purgeCss = async (css, body, options) =>
  (await purge({ 'index.html': page(body), 'site.css': css }, options)).text['site.css'];

/** Declares a test: of one rule for each selector, exactly those in `keeps` stay. */
export function decides(title, { body = '', head, script, files, options, keeps = [], drops = [] }) {
  it(title, async () => {
    const selectors = [...keeps, ...drops];
    const site = {
      'index.html': page(script === undefined ? body : `${body}<script src="site.js"></script>`, head),
      'site.css': selectors.map((selector, index) => `${selector}{order:${index}}`).join('\n'),
      ...(script !== undefined && { 'site.js': script }),
      ...files,
    };
    const { text } = await purge(site, options);
    assert.deepEqual(
      selectors.filter((_, index) => text['site.css'].includes(`{order:${index}}`)),
      keeps,
    );
  });
}
