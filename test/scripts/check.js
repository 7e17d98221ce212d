// Builds each program's site, plain and minified. A result that differs from the original in more than the unrelated
// names is compared with it in Chromium.
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { transform } from 'esbuild';
import { minify } from 'terser';
import { build } from '../../core/index.ts';
import { makeFolder, readFolder } from '../support/folders.js';
import { UNRELATED } from './site.js';
import { withVisitor } from './visitor.js';

const MINIFIERS = {
  terser: async (code) => (await minify(code)).code,
  esbuild: async (code) => (await transform(code, { minify: true })).code,
  // Only one file, since the helpers that this adds are global and would clash.
  'esbuild for ES2016': async (code, name) => {
    const older = name === 'main.js' && { target: 'es2016', supported: { 'dynamic-import': true } };
    return (await transform(code, { minify: true, ...older })).code;
  },
};

async function buildFiles(files, tasks) {
  const dest = path.join(makeFolder(), 'out');
  await build({ root: makeFolder(files), dest, cache: false, cssmin: false, processhtml: false, ...tasks });
  return readFolder(dest);
}

function whyInvalid({ expected }, { errors, styled, result }) {
  if (errors.length) return errors[0];
  if (expected.styled && !styled) return 'its rule does not apply';
  if (!result.includes(expected.text)) return `it gives "${result}", not "${expected.text}"`;
}

function difference(site, before, after) {
  if (after.errors.length) return after.errors[0];
  for (const { selector, mark } of site.rules) {
    const isNeeded = before.matches[mark].length || site.mustStay.includes(selector);
    if (isNeeded && !after.matches[mark]) return `${selector} was dropped`;
    if (!isDeepStrictEqual(after.matches[mark] ?? [], before.matches[mark]))
      return `${selector} matches other elements`;
  }
  const changed = ['styles', 'text', 'result'].find((key) => !isDeepStrictEqual(after[key], before[key]));
  const only = (one, other) => JSON.stringify(Array.isArray(one) ? one.filter((line, at) => line !== other[at]) : one);
  return (
    changed && `${changed}: ${only(before[changed], after[changed])} became ${only(after[changed], before[changed])}`
  );
}

/** A site's files without the unrelated rules, and with a blank for each unrelated name, however it is spelled. */
function ownParts(site, files) {
  const unrelated = [...UNRELATED.rules, `.${UNRELATED.className}`, `#${UNRELATED.id}`];
  const marks = site.rules.filter(({ selector }) => unrelated.includes(selector)).map(({ mark }) => mark);
  const isOwn = (line) => line && !marks.some((mark) => line.endsWith(`{ z-index: ${mark} }`));
  // The footer must still have its rules, under whichever names.
  const [footer, className, id] = /<footer class="(.*?)"><address id="(.*?)">/.exec(files[site.page]);
  return {
    ...files,
    [site.page]: files[site.page].replace(footer, ''),
    'site.css': files['site.css'].split('\n').filter(isOwn),
    isFooterStyled: [`.${className} {`, `#${id} {`].every((start) => files['site.css'].includes(start)),
  };
}

/** What a visitor finds changed in the built site, and which step is to blame. */
async function faultInBrowser(site, { files, built }, { visit, original }) {
  const before = await original();
  if (whyInvalid(site, before)) return undefined;
  const differenceIn = async (other) => difference(site, before, await visit(site, other));
  const broken = await differenceIn(built);
  if (!broken) return undefined;
  const byMinifier = await differenceIn(files);
  if (byMinifier) return ['invalid', byMinifier];
  const byPurger = await differenceIn(await buildFiles(files, { selectors: false }));
  return ['broken', byPurger ? `purged: ${byPurger}` : `renamed: ${broken}`];
}

/** `note(kind, message)` hears of each fault. */
async function checkBuild({ site, renames }, files, browser, note) {
  const built = await buildFiles(files, { selectors: true });
  // A visit costs five builds, and most builds leave every byte that the program has to do with as it was.
  const isUntouched = isDeepStrictEqual(ownParts(site, built), ownParts(site, files));
  const fault = !isUntouched && (await faultInBrowser(site, { files, built }, browser));
  if (fault) note(...fault);

  const kept = (selectors) =>
    site.rules
      .filter(({ selector, mark }) => selectors.includes(selector) && built['site.css'].includes(`z-index: ${mark}`))
      .map(({ selector }) => selector);
  for (const [kind, selectors] of [
    ['unpurged', UNRELATED.rules],
    ['wasteful', site.mustGo],
  ])
    if (kept(selectors).length) note(kind, `kept ${kept(selectors).join(', ')}`);

  const pinned = renames.filter((name) => built[site.page].includes(name));
  if (pinned.length && pinned.length === renames.length) note('unrenamed', `pinned ${pinned.join(' and ')}`);
}

/**
 * Resolves to a report for each program at fault, by kind: `invalid` (the test's own fault), `broken`, `unpurged`,
 * `unrenamed` and `wasteful`. Without `runsAll`, a program is run only if a build touched it.
 */
export function checkPrograms(programs, { runsAll }) {
  return withVisitor(async (visit) => {
    const reports = { invalid: [], broken: [], unpurged: [], unrenamed: [], wasteful: [] };
    for (const program of programs) {
      const { site, parts, minifier } = program;
      const faults = [];
      const plain = await site.files();
      let visited;
      const original = () => (visited ??= visit(site, plain));

      for (const [form, files] of Object.entries({ plain, [minifier]: await site.files(MINIFIERS[minifier]) })) {
        const note = (kind, message) => faults.push({ kind, line: `[${form}] ${message}` });
        await checkBuild(program, files, { visit, original }, note).catch((error) => note('broken', error.stack));
      }
      const invalid = (runsAll || visited) && whyInvalid(site, await original());
      if (invalid) faults.push({ kind: 'invalid', line: invalid });
      for (const kind of new Set(faults.map((fault) => fault.kind))) {
        const lines = faults.filter((fault) => fault.kind === kind).map(({ line }) => line);
        reports[kind].push([parts.join(' > '), ...lines, ...site.describe()].join('\n    '));
      }
    }
    return reports;
  });
}
