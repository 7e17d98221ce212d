export * from './critical.js';
export * from './cssmin.js';
export * from './processhtml.js';
export * from './selectors.js';
export * from './uncss.js';
export * from './winnowcss.js';
