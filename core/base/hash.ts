import { createHash } from 'node:crypto';

/** Identifies a list of texts by 40 hexadecimal digits. */
export function digest(...parts: (string | Buffer)[]): string {
  const hash = createHash('sha1');
  for (const part of parts) hash.update(part).update('\0');
  return hash.digest('hex');
}

/** The 32-bit FNV-1a hash of a text's code units. Quick, and no defence against chosen input. */
export function quickHash(text: string, seed = 0x811c9dc5): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash | 0;
}
