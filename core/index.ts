export * from './jobs/cssmin.js';
export * from './jobs/processhtml.js';
export * from './jobs/selectors.js';
export * from './jobs/verify.js';
export { UsageError, WinnowError, type Place, type Warning } from './site/errors.js';
export type { MemoryFile, MemoryFiles, MemoryResult, PlacementOptions } from './site/memory.js';
export type { SourceMap } from './site/source-maps.js';
