// One Chromium for each test file. Pages are answered from memory or disk; no request leaves the process.
import fs from 'node:fs';
import path from 'node:path';
import { findBrowser } from '../../core/browser/find.ts';

const TYPES = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.svg': 'image/svg+xml',
};
let launching;

async function launch() {
  const executablePath = await findBrowser();
  if (!executablePath) throw new Error('No browser: run "node scripts/ensure-browser.js" or set CHROME_PATH');
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}

export const sharedBrowser = () => (launching ??= launch());

export async function closeBrowser() {
  await (await launching)?.close();
  launching = undefined;
}

function contentsOf(site, name) {
  if (typeof site !== 'string') return Object.hasOwn(site, name) ? site[name] : undefined;
  const file = path.join(site, name);
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file) : undefined;
}

/**
 * Opens one page of `site` (a folder, or an object from path to contents) and resolves to what `use` returns.
 * `use` gets the Playwright page and a live list of script errors and missing files.
 */
export async function withPage(site, use, { page: start = 'index.html', ...contextOptions } = {}) {
  const context = await (await sharedBrowser()).newContext(contextOptions);
  const problems = [];
  try {
    await context.route('**/*', (route) => {
      const url = new URL(route.request().url());
      if (url.host !== 'localhost') return route.abort();
      const name = decodeURIComponent(url.pathname.slice(1));
      const body = contentsOf(site, name);
      if (body !== undefined) return route.fulfill({ body, contentType: TYPES[path.extname(name)] });
      problems.push(`missing file: ${name}`);
      return route.fulfill({ status: 404 });
    });
    const page = await context.newPage();
    page.on('pageerror', (error) => problems.push(`script error: ${error.message}`));
    await page.goto(`http://localhost/${start}`);
    return await use(page, problems);
  } finally {
    await context.close();
  }
}

/** Every computed standard property of the body's elements and their ::before and ::after, one entry each. */
export async function computedStyles(page) {
  // As one text, since Playwright is slow to carry thousands of values.
  const json = await page.evaluate(() =>
    JSON.stringify(
      [...document.querySelectorAll('html, body, body *')].flatMap((element, index) =>
        ['', '::before', '::after'].flatMap((pseudo) => {
          const style = getComputedStyle(element, pseudo);
          if (pseudo && style.content === 'none') return [];
          const names = [...style].filter((name) => !name.startsWith('--'));
          return [
            {
              element: `${index} ${element.localName}${pseudo}`,
              ...Object.fromEntries(names.map((name) => [name, style.getPropertyValue(name)])),
            },
          ];
        }),
      ),
    ),
  );
  return JSON.parse(json);
}
