import fs from 'node:fs';
import path from 'node:path';

const COMMANDS = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
];

function usualPlaces(): string[] {
  const windowsFolders = [process.env.PROGRAMFILES, process.env['PROGRAMFILES(X86)'], process.env.LOCALAPPDATA];
  return [
    ...['Google Chrome', 'Chromium', 'Microsoft Edge'].map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
    ...windowsFolders.flatMap((folder) =>
      folder
        ? [`${folder}\\Google\\Chrome\\Application\\chrome.exe`, `${folder}\\Microsoft\\Edge\\Application\\msedge.exe`]
        : [],
    ),
  ];
}

async function playwrightDownload(): Promise<string[]> {
  const playwright = await import('playwright-core').catch(() => undefined);
  return playwright ? [playwright.chromium.executablePath()] : [];
}

/** The path of an installed Chrome, Chromium or Edge. A setting, when given, is the only candidate. */
export async function findBrowser(setting = process.env.CHROME_PATH): Promise<string | undefined> {
  if (setting) return fs.existsSync(setting) ? setting : undefined;
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  const onPath = COMMANDS.flatMap((command) => folders.map((folder) => path.join(folder, command)));
  return [...onPath, ...usualPlaces()].find(fs.existsSync) ?? (await playwrightDownload()).find(fs.existsSync);
}
