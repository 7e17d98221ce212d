import { parseArgs } from 'node:util';
import { formatWarning, messageOf, UsageError } from '../core/base/errors.js';
import type { Warning } from '../core/types.js';

export interface Flag {
  help: string;
  short?: string;
  /** Names the flag's argument in the help, such as `FILE`. A flag without one is a switch. */
  value?: string;
  repeatable?: true;
}

export const strictFlag = { help: 'Fail, and write nothing, on a warning that may cost a rule or a file' } as const;

type ValueOf<F extends Flag> = F extends { value: string }
  ? F extends { repeatable: true }
    ? string[]
    : string
  : boolean;
export type FlagValues<Flags extends Record<string, Flag>> = { [Name in keyof Flags]?: ValueOf<Flags[Name]> };

interface CommandDefinition<Flags extends Record<string, Flag>> {
  /** The lines of the help above the flags. */
  usage: string;
  flags: Flags;
  /** Resolves to the exit status; nothing means 0. */
  run: (flags: FlagValues<Flags>, positionals: string[]) => Promise<number | void>;
}

export type Command = (args: string[]) => Promise<number>;

function helpText(usage: string, flags: Record<string, Flag>): string {
  const rows = Object.entries(flags).map(([name, { short, value, help }]) => ({
    spelling: `${short ? `-${short},` : '   '} --${name}${value ? ` ${value}` : ''}`,
    help,
  }));
  const width = Math.max(...rows.map(({ spelling }) => spelling.length));
  return [usage, '', 'Options:', ...rows.map(({ spelling, help }) => `  ${spelling.padEnd(width)}  ${help}`)].join(
    '\n',
  );
}

function parse(args: string[], flags: Record<string, Flag>) {
  const options = Object.entries(flags).map(
    ([name, { short, value, repeatable = false }]) =>
      [name, { type: value ? 'string' : 'boolean', multiple: repeatable, ...(short && { short }) }] as const,
  );
  try {
    return parseArgs({ args, options: Object.fromEntries(options), allowPositionals: true });
  } catch (error) {
    throw new UsageError(messageOf(error).replace(/\. To specify a positional.*/s, ''));
  }
}

export function defineCommand<const Flags extends Record<string, Flag>>({
  usage,
  flags,
  run,
}: CommandDefinition<Flags>): Command {
  const allFlags = { ...flags, help: { short: 'h', help: 'Show this help' } };
  return async (args) => {
    const { values, positionals } = parse(args, allFlags);
    if (!values.help) return (await run(values as FlagValues<Flags>, positionals)) ?? 0;
    console.log(helpText(usage, allFlags));
    return 0;
  };
}

export function printWarnings(warnings: readonly Warning[]): void {
  for (const warning of warnings) console.error(`warning: ${formatWarning(warning)}`);
}

export async function readStandardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk as Buffer);
  return Buffer.concat(chunks);
}
