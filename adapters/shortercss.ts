import { settingsFrom, type ShorterCssConfig } from '../core/compat/selectors/config.js';
import { Library } from '../core/compat/selectors/library.js';
import { PROCESSORS, type Processor } from '../core/compat/selectors/processors.js';
import type { Ignores } from '../core/types.js';

/** Holds processors and the two libraries that they share. */
class ShorterCSS {
  /** The built-in processors, for use in a config. */
  static readonly processors = PROCESSORS;

  readonly processors: typeof PROCESSORS & Record<string, Processor>;
  readonly bindings: Record<string, string[]>;
  readonly ignores: Ignores;
  readonly classLibrary: Library;
  readonly idLibrary: Library;

  /** Takes a config, the path of one, or nothing for `shortercss.config.js`. */
  constructor(config?: ShorterCssConfig | string) {
    const { processors, bindings, ignores } = settingsFrom(config);
    this.processors = { ...PROCESSORS, ...processors };
    this.bindings = bindings;
    this.ignores = ignores;
    this.classLibrary = new Library(ignores.classes);
    this.idLibrary = new Library(ignores.ids);
  }
}

export type { Library, Processor, ShorterCssConfig };
export { ShorterCSS, ShorterCSS as default, ShorterCSS as 'module.exports' };
