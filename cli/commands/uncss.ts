import { writeAtomically } from '../../core/base/atomic-write.js';
import { UsageError } from '../../core/base/errors.js';
import { withoutUnset } from '../../core/base/options.js';
import { uncssJoined } from '../../core/jobs/uncss-joined.js';
import { decode, detectEncoding } from '../../core/site/encoding.js';
import { defineCommand, printWarnings, strictFlag, readStandardInput } from '../command.js';

/** Splits comma lists, but not inside a `/pattern/`. */
const items = (lists: string[] | undefined) =>
  lists?.flatMap((list) => list.match(/\s*\/(?:\\.|[^/\\])+\/[a-z]*(?=,|$)|[^,]+/g) ?? []).map((item) => item.trim());

async function pageFromStandardInput(): Promise<string> {
  if (process.stdin.isTTY) throw new UsageError('name pages or URLs, or pipe a page in');
  const bytes = await readStandardInput();
  return decode(bytes, detectEncoding(bytes, 'page'));
}

export const command = defineCommand({
  usage: `Usage: winnowcss uncss [options] [PAGE or URL ...]

Prints the CSS that the pages need, as one sheet. Without pages, one is read from standard input.`,
  flags: {
    output: { short: 'o', value: 'FILE', help: 'Write to this file' },
    ignore: { short: 'i', value: 'LIST', repeatable: true, help: 'Selectors or /patterns/ to keep' },
    media: { short: 'm', value: 'LIST', repeatable: true, help: 'Media whose sheets are wanted; all are by default' },
    stylesheets: { short: 's', value: 'LIST', repeatable: true, help: 'Use these sheets instead of the linked ones' },
    ignoreSheets: { short: 'S', value: 'LIST', repeatable: true, help: 'Links or /patterns/ to leave out' },
    csspath: { short: 'C', value: 'PATH', help: 'Where the sheets are, relative to the pages' },
    raw: { short: 'r', value: 'CSS', help: 'CSS to add after the sheets' },
    htmlroot: { short: 'H', value: 'FOLDER', help: 'The folder that / means in a URL' },
    uncssrc: { short: 'u', value: 'FILE', help: 'A JSON file of options' },
    noBanner: { short: 'n', help: 'Leave out the comments that name the sheets' },
    timeout: { short: 't', value: 'MS', help: 'Render the pages, and wait this long after each has loaded' },
    userAgent: { short: 'a', value: 'TEXT', help: 'Render the pages with this user agent' },
    inject: { short: 'I', value: 'FILE', help: 'Render the pages, and run this module in each' },
    render: { help: 'Also load each page in a browser' },
    safelist: { value: 'LIST', repeatable: true, help: 'Names or /patterns/ that count as present' },
    content: { value: 'GLOB', repeatable: true, help: 'Further files whose names count on every page' },
    allow: { value: 'FOLDER', repeatable: true, help: 'A further folder that pages may reach into' },
    engine: { value: 'NAME', help: '"purgecss" gives PurgeCSS\'s own result' },
    'no-fetch': { help: 'Leave remote sheets as @import' },
    'no-single-file': { help: 'With --output, keep the place of such an @import exactly, with a second file' },
    'source-map': { help: 'With --output, write a map beside the file' },
    strict: strictFlag,
  },
  async run(
    {
      output,
      noBanner,
      timeout,
      'no-fetch': noFetch,
      'no-single-file': hasParts,
      'source-map': sourceMap,
      engine,
      ...flags
    },
    pages,
  ) {
    const lists = {
      ignore: items(flags.ignore),
      media: items(flags.media),
      stylesheets: items(flags.stylesheets),
      ignoreSheets: items(flags.ignoreSheets),
      safelist: items(flags.safelist),
    };
    const options = withoutUnset({
      ...flags,
      ...lists,
      engine: engine as 'purgecss' | undefined,
      banner: noBanner && false,
      singleFile: hasParts && false,
      fetch: noFetch && false,
      timeout: timeout === undefined ? undefined : Number(timeout),
      sourceMap,
    });
    const inputs = pages.length ? pages : [await pageFromStandardInput()];
    const result = await uncssJoined(inputs, options, { dest: output, isLikeUncss: true });
    printWarnings(result.warnings);
    for (const file of result.files) writeAtomically(file.path, file.contents);
    if (!output) console.log(result.css);
  },
});
