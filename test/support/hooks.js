import { closeBrowser } from './browser.js';
import { removeFolders } from './folders.js';

export const mochaHooks = {
  async afterAll() {
    await closeBrowser();
    removeFolders();
  },
};
