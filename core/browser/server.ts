import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { pipeline } from 'node:stream';
import { WinnowError } from '../base/errors.js';
import { extensionOf, isMarkup } from '../site/kinds.js';
import { resolveUrl } from '../site/resolve.js';
import { openSite } from '../site/open.js';
import type { Site } from '../site/site.js';
import { isInside, relativeUrl, splitUrl, urlPath } from '../base/urls.js';

// Browsers tell images, fonts and media by their bytes; these are the types that they insist on.
const TYPES = new Map([
  ['css', 'text/css'],
  ['js', 'text/javascript'],
  ['mjs', 'text/javascript'],
  ['cjs', 'text/javascript'],
  ['json', 'application/json'],
  ['svg', 'image/svg+xml'],
  ['txt', 'text/plain'],
  ['wasm', 'application/wasm'],
  ['xhtml', 'application/xhtml+xml'],
  ['xml', 'application/xml'],
]);

export const contentTypeOf = (file: string): string =>
  TYPES.get(extensionOf(file)) ?? (isMarkup(file) ? 'text/html' : 'application/octet-stream');

export type ContentsOf = (file: string) => Buffer | undefined;

/**
 * Serves one folder on loopback. It is also the proxy of the pages that must stay offline, and forwards nothing:
 * that stops sockets, workers and beacons too, which intercepting a page's requests would miss.
 */
export class FolderServer {
  readonly site: Site;
  /** Hosts that a page asked for through the proxy. */
  readonly refusedHosts = new Set<string>();
  readonly #contentsOf?: ContentsOf;
  readonly #server = http.createServer((request, response) => this.#answer(request, response));
  origin = '';

  constructor(root: string, contentsOf?: ContentsOf) {
    this.site = openSite({ root });
    this.#contentsOf = contentsOf;
    this.#server.on('connect', (request: http.IncomingMessage) => {
      this.refusedHosts.add(request.url!.replace(/:(80|443)$/, ''));
      request.socket.destroy();
    });
  }

  /** Listens for as long as `use` runs. */
  async serving<T>(use: () => Promise<T>): Promise<T> {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    this.origin = `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
    try {
      return await use();
    } finally {
      this.#server.close().closeAllConnections();
    }
  }

  /** The options for a browser context that can reach this server only, unless `fetch` is set. */
  confinement(fetch: boolean | undefined): { proxy?: { server: string; bypass: string } } {
    return fetch ? {} : { proxy: { server: this.origin, bypass: '<-loopback>' } };
  }

  owns(url: string): boolean {
    return url.startsWith(`${this.origin}/`);
  }

  /** The URL of a page given by its path, which may carry a query or a hash route. */
  urlOf(target: string): string {
    const { root } = this.site;
    const [name, suffix] = this.#has(path.resolve(root, target)) ? [target, ''] : splitUrl(target);
    const literal = path.resolve(root, name);
    const file = isInside(root, literal) || !name.startsWith('/') ? literal : path.join(root, name);
    if (!isInside(root, file)) throw new WinnowError(`lies outside the folder ${root}`, { file: target });
    return new URL(`/${relativeUrl(root, file)}${suffix}`, this.origin).href;
  }

  /** The path that a URL's path spells in the folder. */
  pathOf(pathname: string): string {
    return path.join(this.site.root, path.posix.normalize(`/${urlPath(pathname)}`));
  }

  /** The file that answers a URL's path, as on a static host: `/about` may be `about.html` or `about/index.html`. */
  find(pathname: string): string | undefined {
    const spelled = this.pathOf(pathname);
    const indexes = ['index.html', 'index.htm'].map((name) => path.join(spelled, name));
    const file = [spelled, `${spelled}.html`, ...indexes].find((candidate) => this.#has(candidate));
    if (file) return file;
    const respelled = resolveUrl(this.site, pathname.replace(/^\/+/, '/'), spelled);
    return respelled.type === 'file' ? respelled.file : undefined;
  }

  /** Names what a URL refers to: an absolute path for this server's, else the URL without its fragment. */
  sourceOf(url: string): string {
    if (!this.owns(url)) return url.replace(/#.*/s, '');
    const { pathname } = new URL(url);
    return this.find(pathname) ?? this.pathOf(pathname);
  }

  read(file: string): Buffer {
    return this.#contentsOf?.(file) ?? this.site.bytes(file);
  }

  #has(file: string): boolean {
    return isInside(this.site.root, file) && (this.#contentsOf?.(file) !== undefined || this.site.exists(file));
  }

  #answer(request: http.IncomingMessage, response: http.ServerResponse): void {
    const address = request.url!.startsWith('/') ? `http://${request.headers.host}${request.url}` : request.url!;
    if (!this.owns(address)) {
      if (URL.canParse(address)) this.refusedHosts.add(new URL(address).host);
      return void response.destroy();
    }
    const { pathname, search } = new URL(address);
    const file = this.find(pathname);
    if (!file) return void response.writeHead(404).end();
    if (path.dirname(file) === this.pathOf(pathname) && !pathname.endsWith('/')) {
      return void response.writeHead(302, { location: `${this.origin}${pathname}/${search}` }).end();
    }
    response.writeHead(200, { 'content-type': contentTypeOf(file), 'cache-control': 'max-age=3600' });
    const inMemory = this.#contentsOf?.(file);
    if (inMemory) response.end(inMemory);
    // A failed read ends the response early, which the page sees as a failed request.
    else pipeline(fs.createReadStream(file), response, () => undefined);
  }
}
