// First contentful paint in Chromium, on a first visit over a slow connection.
import fs from 'node:fs';
import path from 'node:path';
import { browsing, serving } from './browser.js';
import { median, scratch } from './support.js';
import { buildWith, out } from './tools.js';

/** A paint falls on one frame or a later one, so single visits to one page differ by some 60 ms. */
const RUNS = 9;
const TOOLS = ['PurgeCSS + clean-css', 'PurgeCSS + clean-css + Beasties', 'winnowcss', 'winnowcss --critical'];
/** 1.6 Mbit/s down, 750 kbit/s up, and 150 ms for each request. */
const SLOW_4G = { offline: false, latency: 150, downloadThroughput: 200_000, uploadThroughput: 93_750 };

/** Runs in the page. */
const firstContentfulPaint = () =>
  new Promise((resolve) => {
    new PerformanceObserver((entries) => {
      const [paint] = entries.getEntriesByName('first-contentful-paint');
      if (paint) resolve(paint.startTime);
    }).observe({ type: 'paint', buffered: true });
  });

async function timePaint(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  try {
    const session = await page.context().newCDPSession(page);
    await session.send('Network.enable');
    await session.send('Network.emulateNetworkConditions', SLOW_4G);
    await page.goto(url, { waitUntil: 'commit' });
    return await (await page.waitForFunction(firstContentfulPaint, undefined, { polling: 100 })).jsonValue();
  } finally {
    await page.close();
  }
}

/** Like `serving`, with an origin for each of the folders. */
const servingAll = ([folder, ...others], use, origins = []) =>
  folder ? serving(folder, (origin) => servingAll(others, use, [...origins, origin])) : use(origins);

/** For each origin, the mean over the pages of each page's median. They take turns, so that all meet the same load. */
async function timeSites(browser, origins, pages) {
  const sums = origins.map(() => 0);
  for (const page of pages) {
    const runs = origins.map(() => []);
    for (let run = 0; run < RUNS; run++)
      for (const [at, origin] of origins.entries()) runs[at].push(await timePaint(browser, `${origin}/${page}`));
    runs.forEach((times, at) => (sums[at] += median(times)));
  }
  return sums.map((sum) => Math.round(sum / pages.length));
}

export async function paint(files, pages) {
  const built = TOOLS.map((tool) => {
    buildWith(tool, files);
    const folder = path.join(fs.mkdtempSync(path.join(scratch, 'paint-')), 'site');
    fs.renameSync(out, folder);
    return folder;
  });
  const times = await browsing((browser) =>
    servingAll([files.root, ...built], (origins) => timeSites(browser, origins, pages)),
  );
  return Object.fromEntries(
    ['original', ...TOOLS].map((name, at) => [name, { 'first contentful paint, ms': times[at] }]),
  );
}
