// Runs a config of processors. The built-in ones become one renaming of the whole site, and the others follow it.
import { messageOf, WinnowError } from '../../base/errors.js';
import { NameRole } from '../../names/findings.js';
import { renameInMemory, type Hooks } from '../../selectors/in-memory.js';
import { extensionOf } from '../../site/kinds.js';
import type { MemoryFiles, NameMap, PlacementOptions } from '../../types.js';
import type { ProcessorSettings } from './config.js';
import { LETTERS, Library } from './library.js';
import { kindReadBy, type Processor } from './processors.js';

export interface Libraries {
  classLibrary: Library;
  idLibrary: Library;
}

export const newLibraries = ({ ignores }: ProcessorSettings): Libraries => ({
  classLibrary: new Library(ignores.classes),
  idLibrary: new Library(ignores.ids),
});

function processorsFor(file: string, { bindings, processors }: ProcessorSettings): [name: string, Processor][] {
  const isBound = (extensions: string[]) => extensions.some((each) => extensionOf(`.${each}`) === extensionOf(file));
  return Object.entries(bindings).flatMap(([name, extensions]) =>
    isBound(extensions) ? [[name, processors[name]!]] : [],
  );
}

export function runProcessors(
  files: MemoryFiles,
  settings: ProcessorSettings,
  { classLibrary, idLibrary }: Libraries,
  options: PlacementOptions & { previous?: NameMap },
): ReturnType<typeof renameInMemory> {
  const prepare: Hooks['prepare'] = (site) => {
    const skipped: string[] = [];
    for (const file of site.files) {
      const bound = processorsFor(file, settings).map(([, processor]) => processor);
      const kind = bound.map(kindReadBy).find(Boolean);
      if (kind) site.loadAs(file, kind);
      else if (bound.length) skipped.push(file);
    }
    return { skipped };
  };

  const finish: Hooks['finish'] = (site, { names, nameTable }) => {
    const libraries = { class: classLibrary, id: idLibrary };
    for (const { type, name, renamedTo, uses } of names)
      libraries[type].set(name, renamedTo, nameTable.entries[type].get(name)!.roles === NameRole.styled ? 0 : uses);
    for (const type of ['class', 'id'] as const) libraries[type].avoid((name) => nameTable.isTaken(type, name));

    // What is unused is known only when every other processor has run.
    const steps = [...site.files]
      .sort()
      .flatMap((file) => processorsFor(file, settings).map(([name, run]) => ({ file, name, run })));
    const isLast = ({ name }: { name: string }) => Number(name === 'remove-unused');
    for (const { file, name, run } of steps.sort((a, b) => isLast(a) - isLast(b))) {
      if (kindReadBy(run)) continue;
      const text = site.text(file);
      const processed = attempt(() => run(text, classLibrary, idLibrary), name, site.name(file));
      if (processed !== text) site.write(file, processed);
    }
  };

  const renaming = { ...options, mode: 'all', dictionary: LETTERS, ignores: settings.ignores } as const;
  return renameInMemory(files, renaming, { prepare, finish });
}

function attempt(run: () => unknown, name: string, file: string): string {
  try {
    const text = run();
    if (typeof text !== 'string') throw new Error('it must return a string');
    return text;
  } catch (error) {
    throw new WinnowError(`the processor "${name}" failed: ${messageOf(error)}`, { file }, { cause: error });
  }
}
