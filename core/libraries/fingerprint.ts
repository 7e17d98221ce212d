// Recognises a script that is an unedited release of a known library, by a hash of its code.
import { digest } from '../base/hash.js';
import tables from './load-tables.cjs';

const FINGERPRINT_LENGTH = 12;
const SOURCE_MAP_COMMENT = /^\/\/[#@] ?sourceMappingURL=\S*$/;

function withoutBanners(text: string): string {
  let code = text.trim();
  while (code.startsWith('/*')) {
    const end = code.indexOf('*/', 2);
    if (end === -1) break;
    code = code.slice(end + 2).trimStart();
  }
  return code;
}

/** A hash of a script's code that ignores line endings, banners, a source map comment and surrounding space. */
export function fingerprintOf(text: string): string {
  let code = withoutBanners(text);
  const lastLine = code.lastIndexOf('\n') + 1;
  if (SOURCE_MAP_COMMENT.test(code.slice(lastLine))) code = code.slice(0, lastLine).trimEnd();
  return digest(code.replace(/\r\n?/g, '\n')).slice(0, FINGERPRINT_LENGTH);
}

/** The models that stand in for a script, if it is an unedited release. */
export function recogniseRelease(text: string): string[] | undefined {
  const id = tables.releases()[fingerprintOf(text)];
  return id === undefined ? undefined : [id];
}
