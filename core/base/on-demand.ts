import { createRequire } from 'node:module';
import type remapping from '@jridgewell/remapping';
import bundled from './load-bundled.cjs';

const require = createRequire(import.meta.url);

// Dependencies that many runs never need: a rebuild parses no script, and a well-formed page needs no parse5.
// `require` loads them at first use without making callers async.
export const onDemand = {
  ...bundled,
  genMapping: () => require('@jridgewell/gen-mapping') as typeof import('@jridgewell/gen-mapping'),
  glob: () => require('tinyglobby') as typeof import('tinyglobby'),
  iconv: () => require('iconv-lite') as typeof import('iconv-lite'),
  lodash: () => require('lodash') as typeof import('lodash'),
  picomatch: () => require('picomatch') as typeof import('picomatch'),
  remapping: () => require('@jridgewell/remapping') as typeof remapping,
  terser: () => require('terser') as typeof import('terser'),
  traceMapping: () => require('@jridgewell/trace-mapping') as typeof import('@jridgewell/trace-mapping'),
};
