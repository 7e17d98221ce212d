import { createRequire } from 'node:module';
import type remapping from '@jridgewell/remapping';
import loadCleanCss from './load-clean-css.cjs';
import loadEncodingSniffer from './load-encoding-sniffer.cjs';

const require = createRequire(import.meta.url);

// Dependencies that most runs never need. `require` loads them at first use without making callers async.
export const onDemand = {
  cleanCss: loadCleanCss,
  encodingSniffer: loadEncodingSniffer,
  genMapping: () => require('@jridgewell/gen-mapping') as typeof import('@jridgewell/gen-mapping'),
  glob: () => require('tinyglobby') as typeof import('tinyglobby'),
  iconv: () => require('iconv-lite') as typeof import('iconv-lite'),
  lodash: () => require('lodash') as typeof import('lodash'),
  picomatch: () => require('picomatch') as typeof import('picomatch'),
  remapping: () => require('@jridgewell/remapping') as typeof remapping,
  terser: () => require('terser') as typeof import('terser'),
  traceMapping: () => require('@jridgewell/trace-mapping') as typeof import('@jridgewell/trace-mapping'),
};
