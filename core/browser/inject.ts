import fs from 'node:fs';
import path from 'node:path';
import { messageOf, WinnowError } from '../base/errors.js';
import { importCurrent } from '../base/user-modules.js';
import type { RenderOptions } from '../types.js';
import { call, PageExpression } from './page/script.js';

type Injected = (window: unknown) => unknown;

const WINDOW = new PageExpression('window');

async function fromModule(name: string): Promise<PageExpression> {
  const file = [name, `${name}.js`].map((candidate) => path.resolve(candidate)).find(fs.existsSync) ?? name;
  const text = fs.readFileSync(file, 'utf8');
  // A CommonJS file goes to the page whole, so that its function can use the helpers beside it.
  if (/\bmodule\.exports\s*=/.test(text)) {
    return new PageExpression(
      `((module) => { ((exports) => {${text}\n})(module.exports); return module.exports; })({ exports: {} })(window)`,
    );
  }
  const exported = await importCurrent(file);
  if (typeof exported !== 'function') throw new Error('it does not export a function');
  return call(exported as Injected, WINDOW);
}

/** The code that the `inject` option runs in a page. It resolves to nothing, since its value may not be transferable. */
export async function injection(inject: NonNullable<RenderOptions['inject']>): Promise<string> {
  const script =
    typeof inject === 'function'
      ? call(inject as Injected, WINDOW)
      : await fromModule(inject).catch((cause: unknown) => {
          throw new WinnowError(`could not be injected: ${messageOf(cause)}`, { file: inject }, { cause });
        });
  return `(async () => { await ${script.source}; })()`;
}
