// Under tsx, a .cts file cannot be the first to require a package that needs an ES module.
import 'html-encoding-sniffer';
import { closeBrowser } from './browser.js';
import { removeFolders } from './folders.js';

export const mochaHooks = {
  async afterAll() {
    await closeBrowser();
    removeFolders();
  },
};
