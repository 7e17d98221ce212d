import path from 'node:path';
import { build } from '../../core/index.ts';
import { makeFolder, readFolder } from '../support/folders.js';

export const html = (head, body = '<p class="used">') =>
  `<!doctype html>\n<html><head>${head}</head>\n<body>${body}</body></html>`;
export const link = (href) => `<link rel="stylesheet" href="${href}">`;
export const CSS = '.used { order: 1 }\n.unused { order: 2 }\n';
export const PURGED = '.used{order:1}';
export const SITE = { 'index.html': html(link('site.css')), 'site.css': CSS };

/** Builds a site made of `files`, and gives the result with the folders and the output's texts. */
export async function built(files, options = {}) {
  const [root, dest] = [makeFolder(files), path.join(makeFolder(), 'out')];
  const result = await build({ root, dest, cache: false, ...options });
  return { root, dest, result, output: readFolder(dest), codes: result.warnings.map(({ code }) => code) };
}
