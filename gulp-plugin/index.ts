export * from './cssmin.js';
export * from './processhtml.js';
