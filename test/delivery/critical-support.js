import assert from 'node:assert/strict';
import { critical } from '../../core/jobs/critical.ts';

/** Rules that no test page matches, so that inlining is worth it. */
export const SPARE = Array.from({ length: 200 }, (_, n) => `.spare-${n}{order:${n}}`).join('');

export const link = (href, more = '') => `<link rel="stylesheet" href="${href}"${more && ` ${more}`}>`;
export const html = (head, body = '<p class="a">Text</p>') =>
  `<!doctype html><html><head><title>Page</title>${head}</head><body>${body}</body></html>`;

/** Runs the job on one page's site. `built` has the same form as `files`. */
export async function inline(files, page = 'index.html', options = {}) {
  const result = await critical(files, options);
  const built = Object.fromEntries(result.files.map(({ path, contents }) => [path, contents]));
  return { built, text: String(built[page]), ...result.pages.find((entry) => entry.page === page) };
}

/** The CSS that one sheet puts into a page. */
export async function inlined(css, body, { head = '', options, ...files } = {}) {
  const site = { 'index.html': html(head + link('a.css'), body), 'a.css': css + SPARE, ...files };
  const { text, reason } = await inline(site, undefined, options);
  assert.equal(reason, undefined);
  return [...text.split('</head>')[0].matchAll(/<style[^>]*>(.*?)<\/style>/gs)].map(([, inside]) => inside).join('|');
}
