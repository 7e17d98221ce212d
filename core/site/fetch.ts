import type { IncomingMessage } from 'node:http';
import { detectEncoding, encodingNamed } from './encoding.js';
import { messageOf, WinnowError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import type { Site } from './site.js';

export interface FetchOptions {
  /** Milliseconds for the whole download, redirects included. Default: 10000. */
  timeout?: number;
  /** Default: the limit for any file. */
  maxBytes?: number;
  headers?: Record<string, string>;
  /** False accepts any certificate. */
  strictSSL?: boolean;
}

const MOST_REDIRECTS = 10;
/** Headers that a redirect must not carry to another origin. */
const CREDENTIALS = /^(authorization|cookie|host)$/i;

/** The spelling under which `resolveUrl` looks for a fetched file. */
export const canonicalUrl = (url: string): string =>
  new URL(url.trim().replace(/^[/\\]{2}/, 'https://')).href.replace(/#.*/s, '');

// Not the global `fetch`, which cannot be told to accept a certificate.
async function request(url: URL, options: object): Promise<IncomingMessage> {
  if (url.protocol !== 'https:' && url.protocol !== 'http:') throw new Error(`"${url.protocol}" URLs are not fetched`);
  const { get } = url.protocol === 'https:' ? await import('node:https') : await import('node:http');
  return new Promise((resolve, reject) => get(url, options, resolve).on('error', reject));
}

async function readBody(response: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > maxBytes) throw new Error(`it is larger than the limit of ${maxBytes} bytes`);
    chunks.push(chunk);
  }
  const body = Buffer.concat(chunks);
  // Some servers compress without being asked.
  const coding = response.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (coding === 'identity') return body;
  const { brotliDecompressSync, unzipSync } = await import('node:zlib');
  return (coding === 'br' ? brotliDecompressSync : unzipSync)(body, { maxOutputLength: maxBytes });
}

async function download(
  start: URL,
  { maxBytes = LIMITS.fileBytes, headers = {}, strictSSL }: FetchOptions,
  signal: AbortSignal,
) {
  const forOthers = Object.fromEntries(Object.entries(headers).filter(([name]) => !CREDENTIALS.test(name)));
  for (let url = start, redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await request(url, {
      headers: url.origin === start.origin ? headers : forOthers,
      rejectUnauthorized: strictSSL !== false,
      signal,
    });
    const {
      statusCode = 0,
      headers: { location, 'content-type': type },
    } = response;
    if (statusCode >= 200 && statusCode < 300) return { url, type, body: await readBody(response, maxBytes) };
    response.destroy();
    if (statusCode < 300 || statusCode >= 400 || !location) throw new Error(`the server answered ${statusCode}`);
    url = new URL(location, url);
  }
  throw new Error(`it redirects more than ${MOST_REDIRECTS} times`);
}

/**
 * Fetches a URL into the site, where `resolveUrl` then finds it as a file.
 * Resolves to the address after redirects, which is what relative URLs in the file start from.
 */
export async function fetchInto(site: Site, url: string, options: FetchOptions = {}): Promise<string> {
  const { timeout = 10_000 } = options;
  const signal = AbortSignal.timeout(Math.min(Math.max(Math.ceil(timeout), 0), 2 ** 31 - 1));
  try {
    const file = canonicalUrl(url);
    const { url: last, type = '', body } = await download(new URL(file), options, signal);
    // The header outranks what the file declares, and a byte order mark outranks both.
    const charset = encodingNamed(/charset\s*=\s*"?([\w:.-]+)/i.exec(type)?.[1] ?? '');
    const contents = charset && !detectEncoding(body, 'other').bom ? new TextDecoder(charset).decode(body) : body;
    for (const name of new Set([file, url])) site.provide(name, contents);
    return canonicalUrl(last.href);
  } catch (error) {
    const reason = signal.aborted ? `no answer within ${timeout} ms` : messageOf(error);
    throw new WinnowError(`could not be fetched: ${reason}`, { file: url }, { cause: error });
  }
}
