// The first bytes of a file, from which a listing tells what the file is.
import fs from 'node:fs';
import { isMedia } from './kinds.js';

/** One buffer serves all files, since a site may have tens of thousands. */
const shared = Buffer.allocUnsafe(2 ** 16);
/** Enough to tell whether an image, a font or a video is what its name says. */
const BYTES_OF_MEDIA = 256;

/** Whether the file may go on after the bytes that `startOf` gave. */
export const mayGoOn = (start: Buffer): boolean => start.length === shared.length;

/** Valid until the next call. Empty for a file that cannot be read: whoever needs that file will say what is wrong. */
export function startOf(file: string, piped?: Buffer): Buffer {
  const length = isMedia(file) ? BYTES_OF_MEDIA : shared.length;
  if (piped) return piped.subarray(0, length);
  let descriptor: number | undefined;
  try {
    // A named pipe would otherwise wait for a writer.
    descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    return shared.subarray(0, fs.readSync(descriptor, shared, 0, length, 0));
  } catch {
    return shared.subarray(0, 0);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
