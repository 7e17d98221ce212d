// Finds what may be a digest in a text, and writes another in the same way.
// `site.css?v=3F9A1C2E` has the first eight digits of an MD5, SHA-1 or SHA-256 digest, in upper-case hex.
import type { Range } from '../../base/edits.js';
import type { FileKind } from '../../site/kinds.js';

const DIGEST_BYTES = { md5: 16, sha1: 20, sha256: 32, sha384: 48, sha512: 64 };
export type Algorithm = keyof typeof DIGEST_BYTES;
const ALGORITHMS = Object.keys(DIGEST_BYTES) as Algorithm[];

/** The fewest hex digits that are taken for the start of a digest. */
export const SHORTEST_PREFIX = 8;

export interface WrittenDigest extends Range {
  /** The digest, or its start, in lower-case hex. */
  hex: string;
  /** Those that its length allows. */
  algorithms: Algorithm[];
  spelling: 'hex' | 'HEX' | 'base64' | 'base64url';
  isPadded?: boolean;
  /** For a source of a Content-Security-Policy, such as `'sha256-…'`: the part before the digest. */
  sourcePrefix?: string;
}

/** With its first digits spelled out, the search can skip ahead: a megabyte of markup takes 2 ms, and 9 with `{8,}`. */
const HEX = new RegExp(String.raw`[\da-f]`.repeat(SHORTEST_PREFIX) + '+', 'gi');
// JSON writers escape `/` and `+`.
const BASE64 = String.raw`(?:[\w+/-]|\\/|\\u002[bf]){22,86}={0,2}(?![\w+/=-])`;
const NAMED_BASE64 = new RegExp(String.raw`((?:sha-?(?:1|256|384|512)|md5)[-=:]{1,2})(${BASE64})`, 'gi');
const BARE_BASE64 = new RegExp(String.raw`(["'\s])(?!sha\d+-)(${BASE64})`, 'gi');
/** Tells base64 from a long identifier. */
const LOOKS_RANDOM = /\d.*[A-Z]|[A-Z].*\d|=$/;

/** A digest that is cut short counts only in a query or a string of its own. */
const BEFORE_STAMP = /\?$|[?&;]\w+=$|["']$/;

const withLength = (bytes: number) => ALGORITHMS.filter((algorithm) => DIGEST_BYTES[algorithm] === bytes);

function hexDigests(text: string): WrittenDigest[] {
  return [...text.matchAll(HEX)].flatMap(({ 0: written, index: start }): WrittenDigest[] => {
    const end = start + written.length;
    if (written.length > 2 * DIGEST_BYTES.sha512 || /[\da-z]/i.test((text[start - 1] ?? '') + (text[end] ?? '')))
      return [];
    const isStamp = BEFORE_STAMP.test(text.slice(Math.max(0, start - 16), start));
    if (written.length < 2 * DIGEST_BYTES.md5 && !isStamp) return [];
    const whole = withLength(written.length / 2);
    const algorithms: Algorithm[] = whole.length
      ? [...new Set([...whole, 'sha256' as const])]
      : ['md5', 'sha1', 'sha256'];
    return [{ start, end, hex: written.toLowerCase(), algorithms, spelling: /[A-F]/.test(written) ? 'HEX' : 'hex' }];
  });
}

function base64Digests(text: string, pattern: RegExp): WrittenDigest[] {
  return [...text.matchAll(pattern)].flatMap(({ 1: before, 2: written, index }): WrittenDigest[] => {
    if (pattern === BARE_BASE64 && !LOOKS_RANDOM.test(written!)) return [];
    const bytes = Buffer.from(written!.replace(/\\u002b/gi, '+').replace(/\\(u002f|\/)/gi, '/'), 'base64');
    const algorithms = withLength(bytes.length);
    if (!algorithms.length || /^[\da-f]+$/i.test(written!)) return [];
    const start = index + before!.length;
    const end = start + written!.length;
    const isPadded = written!.endsWith('=');
    const isForUrls = /[-_]/.test(written!) || (!isPadded && bytes.length % 3 !== 0 && !/[+/]/.test(written!));
    const isSource = pattern === NAMED_BASE64 && text[index - 1] === "'" && text[end] === "'";
    const spelling = isForUrls ? 'base64url' : 'base64';
    return [
      {
        start,
        end,
        hex: bytes.toString('hex'),
        algorithms,
        spelling,
        isPadded,
        ...(isSource && { sourcePrefix: before }),
      },
    ];
  });
}

/** Markup and sheets have no place for base64 that no algorithm's name announces. */
export function digestsIn(text: string, kind: FileKind): WrittenDigest[] {
  const bare = kind === 'script' || kind === 'other' ? base64Digests(text, BARE_BASE64) : [];
  return [...hexDigests(text), ...base64Digests(text, NAMED_BASE64), ...bare];
}

/** Another digest, written in the same way. */
export function spellLike({ hex, spelling, isPadded }: WrittenDigest, digest: string): string {
  if (spelling === 'hex') return digest.slice(0, hex.length);
  if (spelling === 'HEX') return digest.slice(0, hex.length).toUpperCase();
  const written = Buffer.from(digest, 'hex').toString(spelling).replace(/=+$/, '');
  return isPadded ? written.padEnd(Math.ceil(written.length / 4) * 4, '=') : written;
}
