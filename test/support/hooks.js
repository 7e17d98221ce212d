import { closeBrowser } from './browser.js';
import { removeFolders } from './folders.js';

export const mochaHooks = {
  async afterAll() {
    // The folders hold whole installed projects, which a slow disk takes minutes to remove.
    this.timeout(0);
    await closeBrowser();
    removeFolders();
  },
};
