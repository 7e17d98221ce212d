// Calls per second of inline.uncss beside PurgeCSS + clean-css, on Bootstrap 5.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import CleanCSS from 'clean-css';
import { PurgeCSS } from 'purgecss';
import { createInline } from 'winnowcss/inline';
import { shopPage } from './shop-page.js';

const ROUNDS = 5;
const require = createRequire(import.meta.url);
const sheet = require.resolve('bootstrap/dist/css/bootstrap.css');
const script = require.resolve('bootstrap/dist/js/bootstrap.bundle.min.js');
let pagesMade = 0;

/** CPU time of all threads, garbage collection included. No page is used twice. */
async function millisecondsPerCall(purge, calls) {
  const pages = Array.from({ length: calls }, () => shopPage(pagesMade++));
  const before = process.cpuUsage();
  for (const page of pages) await purge(page);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / calls;
}

async function compare(title, scripts) {
  const inline = createInline();
  await inline.css(sheet);
  for (const raw of scripts) await inline.js({ raw });
  const css = [{ raw: inline.css()[0].raw }];
  async function original(html) {
    const content = [{ raw: html, extension: 'html' }, ...scripts.map((raw) => ({ raw, extension: 'js' }))];
    const [purged] = await new PurgeCSS().purge({ css, content, fontFace: true, keyframes: true, variables: true });
    return new CleanCSS().minify(purged.css).styles;
  }
  const tools = [
    { name: 'inline.uncss', purge: (html) => inline.uncss([html]), calls: 200, times: [] },
    { name: 'PurgeCSS + clean-css', purge: original, calls: 20, times: [] },
  ];
  for (const { purge, calls } of tools) await millisecondsPerCall(purge, calls);
  for (let round = 0; round < ROUNDS; round++)
    for (const { purge, calls, times } of tools) times.push(await millisecondsPerCall(purge, calls));

  console.log(`\n${title}`);
  const medians = tools.map(({ times }) => times.toSorted((a, b) => a - b)[ROUNDS >> 1]);
  for (const [at, { name, purge }] of tools.entries()) {
    const [time, size] = [medians[at], (await purge(shopPage(0))).length];
    console.log(`  ${name.padEnd(22)}${(1000 / time).toFixed(0)} calls/s, ${time.toFixed(1)} ms, ${size} bytes of CSS`);
  }
  console.log(`  ${(medians[1] / medians[0]).toFixed(1)} times as many calls`);
}

console.log(`Node ${process.version}, ${os.cpus()[0].model}; pages of about ${shopPage(0).length} bytes`);
await compare('No script', []);
await compare("With Bootstrap's script collected", [fs.readFileSync(script, 'utf8')]);
