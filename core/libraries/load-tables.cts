// The tables that scripts/fingerprints.js writes, each read at first use. In CommonJS, a bundler can see the `require`.
import type { PackedTable } from './embedded-table.js';

export = {
  /** For the fingerprint of each released file, the id of the model that stands in for it. */
  releases: (): Record<string, string> => require('./releases.json'),
  /** For the id of a model, the words of the releases that it stands in for. */
  releaseWords: (): Record<string, PackedTable> => require('./release-words.json'),
};
