import type { PackedTable } from './embedded-table.js';

declare const tables: {
  /** For the fingerprint of each released file, the id of the model that stands in for it. */
  releases: () => Record<string, string>;
  /** For the id of a model, the words of the releases that it stands in for. */
  releaseWords: () => Record<string, PackedTable>;
};
export = tables;
