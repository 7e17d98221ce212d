import { processhtml } from '../../core/jobs/processhtml.ts';

export const lines = (...parts) => parts.join('\n');
export const link = (href, rest = '') => `<link rel="stylesheet" href="${href}"${rest}>`;
export const script = (src, rest = '') => `<script src="${src}"${rest}></script>`;
export const block = (header, ...body) => lines(`<!-- build:${header} -->`, ...body, '<!-- /build -->');

/** Runs the job, and resolves to every file by path, the text of index.html, and the warnings. */
export async function run(files, options) {
  const result = await processhtml(typeof files === 'string' ? { 'index.html': files } : files, options);
  const out = Object.fromEntries(result.files.map(({ path, contents }) => [path, contents]));
  return { ...result, out, page: out['index.html'], codes: result.warnings.map(({ code }) => code) };
}

export const bundle = (files, options) => run(files, { bundle: true, ...options });
