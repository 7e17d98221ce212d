// First contentful paint in Chromium, on a first visit over a slow connection.
import { browsing, serving } from './browser.js';
import { median } from './support.js';
import { buildWith, out } from './tools.js';

const RUNS = 3;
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

/** The mean over the pages of each page's median. */
const timeSite = (browser, folder, pages) =>
  serving(folder, async (origin) => {
    let sum = 0;
    for (const page of pages) {
      const runs = [];
      for (let run = 0; run < RUNS; run++) runs.push(await timePaint(browser, `${origin}/${page}`));
      sum += median(runs);
    }
    return { 'first contentful paint, ms': Math.round(sum / pages.length) };
  });

export const paint = (files, pages) =>
  browsing(async (browser) => {
    const rows = { original: await timeSite(browser, files.root, pages) };
    for (const tool of TOOLS) {
      buildWith(tool, files);
      rows[tool] = await timeSite(browser, out, pages);
    }
    return rows;
  });
