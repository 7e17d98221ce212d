// Chromium, and a server on the loopback for it.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium } from 'playwright-core';
import { findBrowser } from '../core/browser/find.ts';
import { contentTypeOf } from '../core/browser/server.ts';
import { memoised } from '../core/base/collections.ts';
import { urlPath } from '../core/base/urls.ts';

/** Serves a folder over HTTP/1.1, with text compressed, for as long as `use` runs. */
export async function serving(folder, use) {
  const answerFor = memoised((file) => {
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return { status: 404 };
    const type = contentTypeOf(file);
    const [isText, bytes] = [/^text|json|svg/.test(type), fs.readFileSync(file)];
    const headers = { 'content-type': type, ...(isText && { 'content-encoding': 'gzip' }) };
    return { status: 200, headers, body: isText ? gzipSync(bytes) : bytes };
  });
  const server = http.createServer((request, response) => {
    const { status, headers, body } = answerFor(path.join(folder, path.posix.normalize(urlPath(request.url))));
    response.writeHead(status, headers).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    return await use(`http://127.0.0.1:${server.address().port}`);
  } finally {
    server.close().closeAllConnections();
  }
}

/** Runs `use` with a browser in which requests to other hosts fail at once, for every tool alike. */
export async function browsing(use) {
  const executablePath = await findBrowser();
  if (!executablePath) throw new Error('No browser: run "node scripts/ensure-browser.js" or set CHROME_PATH');
  const args = ['--disable-gpu', '--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  const browser = await chromium.launch({ executablePath, args });
  try {
    return await use(browser);
  } finally {
    await browser.close();
  }
}
