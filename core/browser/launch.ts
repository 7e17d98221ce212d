import os from 'node:os';
import type { Browser } from 'playwright-core';
import { firstLineOf, WinnowError } from '../base/errors.js';
import type { BrowserOptions } from '../types.js';
import { findBrowser } from './find.js';

const ARGUMENTS = [
  '--disable-gpu',
  '--disable-smooth-scrolling',
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
];

/** Playwright's messages start with the name of the call and end with a log. */
export const briefly = (error: unknown): string => firstLineOf(error).replace(/^\w+\.\w+: (Error: )?/, '');

async function launch(setting = process.env.CHROME_PATH): Promise<Browser> {
  const { chromium } = await import('playwright-core').catch((cause: unknown) => {
    const advice = 'driving a browser needs the package playwright-core: run "npm install --save-dev playwright-core"';
    throw new WinnowError(advice, {}, { cause });
  });
  const executablePath = await findBrowser(setting);
  if (!executablePath) {
    throw new WinnowError(
      `${setting ? `there is no browser at ${setting}` : 'no browser was found'}: install Chrome, Chromium or Edge, ` +
        'or run "npx playwright-core install chromium"; the option "browser" or CHROME_PATH can name its path',
    );
  }
  return chromium.launch({ executablePath, args: ARGUMENTS }).catch((cause: unknown) => {
    throw new WinnowError(`the browser ${executablePath} did not start: ${briefly(cause)}`, {}, { cause });
  });
}

/** Runs `use` with one browser, and closes it whatever happens. Playwright closes it on a signal. */
export async function withBrowser<T>(options: BrowserOptions, use: (browser: Browser) => Promise<T>): Promise<T> {
  const browser = await launch(options.browser);
  try {
    return await use(browser);
  } catch (cause) {
    throw browser.isConnected()
      ? cause
      : new WinnowError('the browser was closed before it had finished', {}, { cause });
  } finally {
    await browser.close();
  }
}

/** Maps `items` in order, a few at a time. After a failure no further item is started. */
export async function mapConcurrently<Item, Result>(
  items: readonly Item[],
  { concurrency }: BrowserOptions,
  work: (item: Item, lane: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  let next = 0;
  const lanes = Math.min(items.length, concurrency ?? Math.min(4, os.availableParallelism()));
  async function runLane(_: unknown, lane: number): Promise<void> {
    try {
      for (let index = next++; index < items.length; index = next++) results[index] = await work(items[index]!, lane);
    } finally {
      next = items.length;
    }
  }
  await Promise.all(Array.from({ length: lanes }, runLane));
  return results;
}
