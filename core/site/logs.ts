import fs from 'node:fs';
import path from 'node:path';
import { messageOf, WinnowError } from '../base/errors.js';
import type { Site } from './site.js';

/** Call it once the job has succeeded. */
export function appendLogs(site: Site): void {
  for (const [file, text] of site.logs) {
    try {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.appendFileSync(file, text);
    } catch (error) {
      throw new WinnowError(`could not be written: ${messageOf(error)}`, { file }, { cause: error });
    }
  }
}
