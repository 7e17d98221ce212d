// Lets `npm test` and `npm run example` work in a fresh clone.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

if (!fs.existsSync('node_modules/.package-lock.json')) {
  process.exit(spawnSync('npm ci --ignore-scripts --include=dev', { shell: true, stdio: 'inherit' }).status ?? 1);
}
