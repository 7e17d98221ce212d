export * from './cssmin.js';
export * from './processhtml.js';
export * from './selectors.js';
