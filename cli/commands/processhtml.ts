import path from 'node:path';
import { writeAtomically } from '../../core/base/atomic-write.js';
import { firstLineOf, UsageError, WinnowError } from '../../core/base/errors.js';
import { checkOptions } from '../../core/base/options.js';
import { loadModule } from '../../core/base/user-modules.js';
import { VERSION } from '../../core/base/version.js';
import { processMappings } from '../../core/processhtml/on-disk.js';
import { processhtmlRules } from '../../core/processhtml/options.js';
import { defineCommand, printWarnings, strictFlag, type Command } from '../command.js';

function destinationOf(source: string, output: string | undefined): string {
  const { name, ext, base } = path.parse(source);
  if (output === undefined) return `${name}.processed${ext}`;
  return path.extname(output) && !/[/\\]$/.test(output) ? output : path.join(output, base);
}

async function readData(file: string): Promise<object> {
  try {
    return (await loadModule(file)) as object;
  } catch (error) {
    throw new WinnowError(`could not be read as data: ${firstLineOf(error)}`, { file }, { cause: error });
  }
}

const run = defineCommand({
  usage: 'Usage: winnowcss processhtml PAGE... [options]\n\nApplies the build blocks of each page.',
  flags: {
    output: { short: 'o', value: 'PATH', help: 'The file or folder to write to (default: NAME.processed.EXT)' },
    data: { short: 'd', value: 'FILE', help: 'A JSON file or a module with the variables of templates' },
    env: { short: 'e', value: 'NAME', help: 'Run the blocks that list this target' },
    'comment-marker': { short: 'c', value: 'WORD', help: 'The word in both markers (default: build)' },
    'include-base': { short: 'i', value: 'DIR', help: 'The folder that include and inline read from' },
    list: { short: 'l', value: 'FILE', help: 'Append a page:asset line for each link and script in a block' },
    strip: { short: 's', help: 'Remove the markers of blocks that do not run' },
    recursive: { short: 'r', help: 'Apply the blocks of included files too' },
    'custom-block-type': { value: 'FILE', repeatable: true, help: 'A module that registers block types' },
    process: { help: 'Finally render the whole page as a template' },
    bundle: { help: 'Also write the files that css and js blocks name' },
    htmlroot: { value: 'DIR', help: 'The folder that / means in a URL' },
    allow: { value: 'DIR', repeatable: true, help: 'A further folder that pages may read from' },
    version: { short: 'v', help: 'Show the version' },
    strict: strictFlag,
  },
  async run(flags, pages) {
    if (flags.version) return console.log(VERSION);
    if (!pages.length) throw new UsageError('processhtml: name at least one page');
    const mappings = [...new Set(pages)].map((page) => ({ sources: [page], dest: destinationOf(page, flags.output) }));
    if (new Set(mappings.map(({ dest }) => dest)).size < mappings.length) {
      throw new UsageError('processhtml: several pages would be written to one file; process them one at a time');
    }
    const { list, strip, recursive, bundle, htmlroot, allow } = flags;
    const options = {
      list,
      strip,
      recursive,
      bundle,
      process: flags.process,
      data: flags.data === undefined ? undefined : await readData(flags.data),
      environment: flags.env,
      commentMarker: flags['comment-marker'],
      includeBase: flags['include-base'],
      customBlockTypes: flags['custom-block-type'],
    };
    checkOptions('processhtml', options, processhtmlRules);
    const { outputs, warnings } = await processMappings(mappings, {
      ...options,
      htmlroot,
      allow,
      strict: flags.strict,
    });
    printWarnings(warnings);
    for (const [file, contents] of outputs) {
      writeAtomically(file, contents);
      console.log(`File "${path.relative('.', file)}" created.`);
    }
  },
});

/** htmlprocessor's `-r` takes an argument, so old scripts say `-r true`. */
export const command: Command = (args) =>
  run(args.filter((arg, at) => !(['-r', '--recursive'].includes(args[at - 1] ?? '') && /^(true|yes|1)$/.test(arg))));
