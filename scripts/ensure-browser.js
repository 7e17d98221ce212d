// The tests need Chromium. Finds one, or installs one, or fails: browser tests are never skipped.
import { spawnSync } from 'node:child_process';
import 'tsx';

const { findBrowser } = await import('../core/browser/find.ts');
const run = (command) => spawnSync(command, { shell: true, stdio: 'inherit' });

const installers = [
  process.getuid?.() === 0 && 'apt-get update -qq && apt-get install -y -qq chromium-headless-shell',
  'npx playwright-core install chromium',
].filter(Boolean);

while (!(await findBrowser())) {
  if (!installers.length) {
    console.error(
      'No browser found and none could be installed. Install Chrome, Chromium or Edge, or set CHROME_PATH.',
    );
    process.exit(1);
  }
  run(installers.shift());
}
