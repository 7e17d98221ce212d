// The calling conventions of gulp-selectors and gulp-shortercss.
import type { Transform } from 'node:stream';
import {
  settingsFrom,
  settingsFromBindings,
  type ProcessorSettings,
  type ShorterCssConfig,
} from '../core/compat/selectors/config.js';
import { withSizeMethod, type Library } from '../core/compat/selectors/library.js';
import { newLibraries, runProcessors, type Libraries } from '../core/compat/selectors/pipeline.js';
import { summariseNames } from '../core/selectors/summary.js';
import type { Ignores, NameMap } from '../core/types.js';
import { allFilesStream } from './all-files-stream.js';
import { passThrough } from './streams.js';

export interface GulpSelectors {
  /** A stream that renames. Each run keeps the names of the one before. */
  run(): Transform;
  /** Logs the latest run's figures. After `run` in a pipeline, it does so when the files have passed. */
  info(): Transform;
}

function runner(
  settings: ProcessorSettings,
  present: (library: Library) => Library,
): GulpSelectors & { libraries: Libraries } {
  let previous: NameMap | undefined;
  let summary: string | undefined;
  let isRunning = false;
  const log = () => {
    const { classLibrary, idLibrary } = self.libraries;
    const figures = `classes ${JSON.stringify(classLibrary.stats())}, ids ${JSON.stringify(idLibrary.stats())}`;
    console.log(`winnowcss: ${summary ?? 'Nothing has been renamed'}; ${figures}`);
  };
  const self = {
    libraries: newLibraries(settings),
    run() {
      isRunning = true;
      return allFilesStream((files, placement) => {
        const { classLibrary, idLibrary } = (self.libraries = newLibraries(settings));
        const libraries = { classLibrary: present(classLibrary), idLibrary: present(idLibrary) };
        const result = runProcessors(files, settings, libraries, { ...placement, previous });
        previous = result.map;
        summary = summariseNames(result.names);
        return result;
      }).once('close', () => (isRunning = false));
    },
    info(): Transform {
      const stream = passThrough();
      if (isRunning) return stream.once('finish', log);
      log();
      return stream;
    },
  };
  return self;
}

export function gulpSelectors(processors?: Record<string, string[]>, ignores?: Ignores): GulpSelectors {
  const instance = runner(settingsFromBindings(processors, ignores), withSizeMethod);
  return { run: () => instance.run(), info: () => instance.info() };
}

export class GulpShorterCSS implements GulpSelectors {
  readonly #runner: ReturnType<typeof runner>;

  /** Takes a config, the path of one, or nothing for `shortercss.config.js`. */
  constructor(config?: ShorterCssConfig | string) {
    this.#runner = runner(settingsFrom(config), (library) => library);
  }

  get classLibrary(): Library {
    return this.#runner.libraries.classLibrary;
  }

  get idLibrary(): Library {
    return this.#runner.libraries.idLibrary;
  }

  run(): Transform {
    return this.#runner.run();
  }

  info(): Transform {
    return this.#runner.info();
  }
}
