import assert from 'node:assert/strict';
import { Linter } from 'eslint';
import typescript from 'typescript-eslint';
import config from '../../eslint.config.js';
import { projectRoot } from '../support/folders.js';

function faultsIn(file, code) {
  const layout = config.find(({ plugins }) => plugins?.layout);
  const settings = { ...layout, languageOptions: { parser: typescript.parser } };
  const messages = new Linter({ cwd: projectRoot }).verify(code, settings, `${projectRoot}/${file}`);
  return messages.map(({ message }) => message).join('\n');
}

describe('the lint rule for imports', () => {
  it('lets a task import a lower layer', () => {
    assert.equal(faultsIn('core/uncss/new.ts', "import { Site } from '../site/site.js';"), '');
  });

  it('refuses a higher layer, even on demand', () => {
    assert.match(faultsIn('core/site/new.ts', "await import('../css/parse.js');"), /higher layer/);
  });

  it('refuses another task', () => {
    assert.match(faultsIn('core/cssmin/new.ts', "export { purge } from '../uncss/index.js';"), /the task core\/uncss/);
  });

  it('refuses a cycle, even one of types', () => {
    assert.match(faultsIn('core/site/bounds.ts', "import type { Site } from './site.js';"), /import each other/);
  });

  it('refuses a cycle of folders in which no file is', () => {
    assert.equal(faultsIn('core/html/new.ts', "import '../css/parse.js';"), '');
    assert.match(
      faultsIn('core/css/new.ts', "import '../html/scan.js';"),
      /folders import each other: core\/html > core\/css/,
    );
  });

  it('refuses a folder that has no layer', () => {
    assert.match(faultsIn('core/new/index.ts', "import '../base/errors.js';"), /in no layer/);
  });
});
