export * from '../core/jobs/css-modules/index.js';
