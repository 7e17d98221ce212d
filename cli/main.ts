#!/usr/bin/env node
import { UsageError, WinnowError } from '../core/site/errors.js';
import { VERSION } from '../core/site/version.js';
import type { Command } from './command.js';

type Loader = () => Promise<{ command: Command }>;

const COMMANDS = new Map<string, Loader>([
  ['processhtml', () => import('./commands/processhtml.js')],
  ['cssmin', () => import('./commands/cssmin.js')],
  ['selectors', () => import('./commands/selectors.js')],
  ['verify', () => import('./commands/verify.js')],
]);

async function main(args: string[]): Promise<number> {
  if (args[0] === '--version') {
    console.log(VERSION);
    return 0;
  }
  const load = COMMANDS.get(args[0] ?? '');
  if (!load) throw new UsageError(`name a command: ${[...COMMANDS.keys()].join(', ')}`);
  return (await load()).command(args.slice(1));
}

function report(error: unknown): number {
  // Anything but a WinnowError is our own fault, and its stack is what a bug report needs.
  console.error('winnowcss:', error instanceof WinnowError ? error.message : error);
  if (!(error instanceof UsageError)) return 1;
  console.error('See "winnowcss --help".');
  return 2;
}

void main(process.argv.slice(2))
  .catch(report)
  .then((status) => (process.exitCode = status));
