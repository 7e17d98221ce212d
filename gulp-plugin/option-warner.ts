import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Warn } from '../core/compat/old-options.js';
import { logWarnings } from './streams.js';

/** Logs warnings about options with the place where `plugin`, which is running now, was called. */
export function optionWarner(plugin: (...args: never[]) => unknown): Warn {
  const trace: { stack?: string } = {};
  Error.captureStackTrace(trace, plugin);
  return (warning) => {
    const [, location, line] = /^\s*at (?:.*? \()?(.+):(\d+):\d+\)?$/m.exec(String(trace.stack)) ?? [];
    const file = location?.startsWith('file:') ? fileURLToPath(location) : location;
    logWarnings([file ? { ...warning, file: path.relative('', file), line: Number(line) } : warning]);
  };
}
