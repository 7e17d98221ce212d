export * from '../core/jobs/styles/index.js';
