import { digest } from '../site/cache.js';
import { RELEASES } from './releases.js';

const LENGTH = 12;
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

/** Names a script's code, whatever its line endings, banner, source map comment and surrounding space. */
export function fingerprintOf(text: string): string {
  let code = withoutBanners(text);
  const lastLine = code.lastIndexOf('\n') + 1;
  if (SOURCE_MAP_COMMENT.test(code.slice(lastLine))) code = code.slice(0, lastLine).trimEnd();
  return digest(code.replace(/\r\n?/g, '\n')).slice(0, LENGTH);
}

/** The models that stand in for a script, if it is an unedited release. */
export function recogniseRelease(text: string): string[] | undefined {
  const fingerprint = fingerprintOf(text);
  const found = Object.entries(RELEASES).find(([, fingerprints]) => fingerprints.includes(fingerprint));
  return found && [found[0]];
}
