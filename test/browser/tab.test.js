import assert from 'node:assert/strict';
import { FolderServer } from '../../core/browser/server.ts';
import { Tab } from '../../core/browser/verify/tab.ts';
import { sharedBrowser } from '../support/browser.js';
import { makeFolder } from '../support/folders.js';

describe('a tab under verification', () => {
  it("is not hovered over by the browser's own pointer", async () => {
    const server = new FolderServer(makeFolder({ 'index.html': '<!doctype html><p style="height: 99px">Logo' }));
    await server.serving(async () => {
      const tab = await Tab.open(await sharedBrowser(), server, 800, {});
      await tab.load('index.html');
      await tab.page.mouse.move(30, 30);
      await tab.settle();
      assert.equal(await tab.run({ source: `document.querySelectorAll(':hover').length` }), 0);
    });
  });
});
