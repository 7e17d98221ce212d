import fs from 'node:fs';

const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));

/** The public entries, as paths without an extension, such as `adapters/uncss`. Those in dist/ mirror the sources. */
export const ENTRIES = Object.values(manifest.exports).flatMap(
  (target) => target.import?.replace(/^\.\/dist\/|\.js$/g, '') ?? [],
);
