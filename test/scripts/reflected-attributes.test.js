import assert from 'node:assert/strict';
import { reflectedAttributes } from '../../scripts/reflected-attributes.js';
import { projectRoot, readText } from '../support/folders.js';

describe('the table of properties that write attributes', () => {
  it('is what the published Web IDL says', async () => {
    const table = JSON.parse(readText(projectRoot, 'core/script/reflected-attributes.json'));
    assert.deepEqual(table, await reflectedAttributes(), 'run "node scripts/reflected-attributes.js"');
    assert.deepEqual([table.relList, table.popoverTargetElement, table.htmlFor], ['rel', 'popovertarget', 'for']);
  });
});
