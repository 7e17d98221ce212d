// What Chromium downloads to style a page on a first visit: its local sheets and fonts, compressed with gzip.
import { gzipSync } from 'node:zlib';
import { browsing, serving } from './browser.js';
import { buildWith, out } from './tools.js';

const TOOLS = ['PurgeCSS + clean-css', 'winnowcss', 'winnowcss --subset-fonts'];

async function weighVisit(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  try {
    const responses = new Map();
    page.on('response', (response) => response.ok() && responses.set(response.url(), response));
    await page.goto(url, { waitUntil: 'networkidle' });
    const bytes = { stylesheet: 0, font: 0 };
    for (const response of responses.values()) {
      const type = response.request().resourceType();
      if (type in bytes) bytes[type] += gzipSync(await response.body()).length;
    }
    return bytes;
  } finally {
    await page.close();
  }
}

/** The mean over the pages. */
const weighSite = (browser, folder, pages) =>
  serving(folder, async (origin) => {
    const visits = [];
    for (const page of pages) visits.push(await weighVisit(browser, `${origin}/${page}`));
    const kilobytes = (bytesOf) =>
      Math.round(visits.reduce((sum, visit) => sum + bytesOf(visit), 0) / visits.length / 100) / 10;
    return {
      'sheets kB': kilobytes(({ stylesheet }) => stylesheet),
      'fonts kB': kilobytes(({ font }) => font),
      'visit kB': kilobytes(({ stylesheet, font }) => stylesheet + font),
    };
  });

export const weight = (files, pages) =>
  browsing(async (browser) => {
    const rows = { original: await weighSite(browser, files.root, pages) };
    for (const tool of TOOLS) {
      buildWith(tool, files);
      rows[tool] = await weighSite(browser, out, pages);
    }
    return rows;
  });
