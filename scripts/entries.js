import fs from 'node:fs';

const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));

/** The entry behind a target in "exports", as a path such as `adapters/uncss`. dist/ mirrors the sources. */
export const entryOf = (target) => target.import?.replace(/^\.\/dist\/|\.js$/g, '');

export const ENTRIES = Object.values(manifest.exports).flatMap((target) => entryOf(target) ?? []);
