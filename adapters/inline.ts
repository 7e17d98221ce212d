export { createInline } from '../core/jobs/inline/index.js';
export type * from '../core/jobs/inline/types.js';
