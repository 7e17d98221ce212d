import type remapping from '@jridgewell/remapping' with { 'resolution-mode': 'import' };
import type * as entities from 'entities/decode' with { 'resolution-mode': 'import' };
import type * as htmlparser2 from 'htmlparser2' with { 'resolution-mode': 'import' };
import type * as magicString from 'magic-string' with { 'resolution-mode': 'import' };
import type * as meriyah from 'meriyah' with { 'resolution-mode': 'import' };
import type * as parse5 from 'parse5' with { 'resolution-mode': 'import' };

function once<T>(load: () => unknown): () => T {
  let loaded: unknown;
  return () => (loaded ??= load()) as T;
}

// Dependencies that many runs never need, such as the parsers when the cache has every file's facts.
// `require` loads them at first use without making callers async.
export = {
  cleanCss: once<typeof import('clean-css')>(() => require('clean-css')),
  encodingSniffer: once<typeof import('html-encoding-sniffer')>(() => require('html-encoding-sniffer')),
  entities: once<typeof entities>(() => require('entities/decode')),
  genMapping: once<typeof import('@jridgewell/gen-mapping')>(() => require('@jridgewell/gen-mapping')),
  glob: once<typeof import('tinyglobby')>(() => require('tinyglobby')),
  htmlparser2: once<typeof htmlparser2>(() => require('htmlparser2')),
  iconv: once<typeof import('iconv-lite')>(() => require('iconv-lite')),
  lodash: once<typeof import('lodash')>(() => require('lodash')),
  magicString: once<typeof magicString>(() => require('magic-string')),
  meriyah: once<typeof meriyah>(() => require('meriyah')),
  parse5: once<typeof parse5>(() => require('parse5')),
  picomatch: once<typeof import('picomatch')>(() => require('picomatch')),
  remapping: once<typeof remapping>(() => require('@jridgewell/remapping')),
  traceMapping: once<typeof import('@jridgewell/trace-mapping')>(() => require('@jridgewell/trace-mapping')),
};
