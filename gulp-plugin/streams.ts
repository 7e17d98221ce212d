// The two kinds of stream that the plugins are made of: one handles each file as it comes, the other all together.
// A faulty file is reported as an `error` event and left out, and the others go on where that is safe.
import path from 'node:path';
import type { Transform } from 'node:stream';
import PluginError from 'plugin-error';
import { objectTransform } from 'through2';
import type Vinyl from 'vinyl';
import { formatWarning, messageOf, WinnowError } from '../core/base/errors.js';
import { toPosix } from '../core/base/urls.js';
import type { TaskAlias } from '../core/compat/task-alias.js';
import type { Strict, Warning } from '../core/types.js';
import { errorReporter } from './error-reporter.js';
import type { SheetFinder } from './sheet-finder.js';
import type { StreamMemory } from './stream-memory.js';

const PLUGIN = 'winnowcss';

type Files = Vinyl[] | Promise<Vinyl[]>;
type Done = (error?: Error) => void;
type Wants = (file: Vinyl) => boolean;

/** Reports a failure. Resolves to whether the stream may still emit files. */
type Fail = (error: unknown, file?: Vinyl) => Promise<boolean>;

export interface StreamOptions {
  /** No file is emitted, not even one that only passes, until the input has ended without a failure. */
  strict?: Strict;
  /** For a function that offers a job under another name. */
  alias?: TaskAlias;
}

export interface TogetherOptions extends StreamOptions {
  /** Adds the files of earlier streams to those that arrive. */
  memory?: StreamMemory;
  /** Whether the others can be handled without this file, if it is faulty. Default: the finder's sheets. */
  isDispensable?: (file: Vinyl) => boolean;
  /** After any other failure the held files go on as they came. Without this, none of them does. */
  passOnFailure?: boolean;
  /** `gulp.dest` then makes only the folders that hold a result. */
  dropsFolders?: boolean;
}

interface Steps {
  alias: TaskAlias | undefined;
  /** Sees each file first, and may delay it. */
  finder: SheetFinder | undefined;
  take: (file: Vinyl) => Files;
  end: (fail: Fail, faulty: readonly Vinyl[]) => Files;
  /** With `strict`, the results wait in this list. */
  withheld: Vinyl[] | undefined;
}

function pluginError(error: unknown, file?: Vinyl, alias?: TaskAlias): PluginError {
  const place = error instanceof WinnowError ? error : undefined;
  const message = messageOf(error);
  return new PluginError(PLUGIN, alias?.inMessage(message) ?? message, {
    fileName: place?.file ?? file?.path,
    lineNumber: place?.line,
  });
}

/**
 * A handler's `this.emit('end')` on an earlier plugin ends our input, though that plugin may go on. Writing after the
 * end would destroy the stream, and with it the files that came in time.
 */
function refuseLateFiles(stream: Transform): void {
  const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
  stream.write = (file: Vinyl, ...rest: unknown[]) => {
    if (!stream.writableEnded) return write(file, ...rest);
    logWarnings([
      { code: 'left-out', file: file.relative, message: 'left out, since it came after the stream had ended' },
    ]);
    return true;
  };
}

/** Pushes what `take` makes of each file, then what `end` gives. A file for which `take` throws is left out. */
function objectStream({ alias, finder, take, end, withheld }: Steps): Transform {
  const faulty: Vinyl[] = [];
  let hasFailed = false;
  const mayEmit = () => !stream.destroyed && !(withheld && hasFailed);

  const fail: Fail = async (error, file) => {
    hasFailed = true;
    if (file) faulty.push(file);
    await report(pluginError(error, file, alias));
    return mayEmit();
  };

  async function pushResults(work: () => Files, file?: Vinyl): Promise<void> {
    if (stream.destroyed) return;
    try {
      for (const result of await work()) (withheld ?? stream).push(result);
    } catch (error) {
      await fail(error, file);
    }
  }

  async function takeAll(files: Vinyl[]): Promise<void> {
    for (const file of files) await pushResults(() => take(file), file);
  }

  async function finish(): Promise<void> {
    await takeAll(finder?.end() ?? []);
    await pushResults(() => end(fail, faulty));
    if (withheld && mayEmit()) for (const file of withheld.splice(0)) stream.push(file);
  }

  const takeNext = async (file: Vinyl) => takeAll(finder?.take(file) ?? [file]);
  const stream = objectTransform(
    {},
    (file: Vinyl, _: unknown, done: Done) => void takeNext(file).then(() => done(), done),
    (done: Done) => void finish().then(() => done(), done),
  ) as Transform;
  const report = errorReporter(stream);
  refuseLateFiles(stream);
  return stream;
}

function forWanted(wants: Wants, handle: (file: Vinyl.BufferFile) => Files) {
  return (file: Vinyl): Files => {
    if (file.isNull() || !wants(file)) return [file];
    if (file.isBuffer()) return handle(file);
    throw new Error(`${file.relative}: streamed contents are not supported; read files as buffers`);
  };
}

/** Handles each wanted file as it arrives. Others, and files without contents, pass untouched. */
export function fileByFile(
  wants: Wants,
  handle: (file: Vinyl.BufferFile) => Files,
  finder?: SheetFinder,
  { strict, alias }: StreamOptions = {},
): Transform {
  return objectStream({
    alias,
    finder,
    take: forWanted(wants, handle),
    end: () => [],
    withheld: strict ? [] : undefined,
  });
}

/** The file that an error names. The name is relative to the site's root, so the shortest path that ends in it. */
function namedBy(error: unknown, files: Vinyl[]): Vinyl | undefined {
  if (!(error instanceof WinnowError) || error.file === undefined) return undefined;
  const ending = `/${toPosix(error.file).replace(/^(\.\.\/|\/)+/, '')}`;
  const candidates = files.filter((file) => toPosix(path.resolve(file.path)).endsWith(ending));
  return candidates.sort((a, b) => a.path.length - b.path.length)[0];
}

/** Holds the wanted files until the stream ends, then handles them together. Others pass untouched. */
export function allTogether(
  wants: Wants,
  handle: (files: Vinyl.BufferFile[]) => Files,
  finder?: SheetFinder,
  options: TogetherOptions = {},
): Transform {
  const { strict, alias, memory, isDispensable = (file) => finder?.isSheet(file.path) ?? false } = options;
  const held: Vinyl.BufferFile[] = [];
  const unhandled = (files: Vinyl[]) => (options.passOnFailure && !strict ? files : []);

  function hold(file: Vinyl.BufferFile): Files {
    held.push(file);
    return [];
  }

  /** Tries again without each faulty file that the others do not depend on. */
  async function handleWithoutFaulty(files: Vinyl.BufferFile[], fail: Fail): Promise<Vinyl[]> {
    let rest = files;
    let lastMessage: string | undefined;
    for (;;) {
      try {
        return await handle(rest);
      } catch (error) {
        // Leaving the file out did not help, as when a page links it and it is read from disk.
        if (messageOf(error) === lastMessage) return unhandled(files);
        lastMessage = messageOf(error);
        if (!(await fail(error))) return [];
        const faulty = namedBy(error, rest);
        if (!faulty || !isDispensable(faulty)) return unhandled(files);
        rest = rest.filter((file) => file !== faulty);
      }
    }
  }

  function end(fail: Fail, unread: readonly Vinyl[]): Files {
    const canHandle = strict ? !unread.length : unread.every(isDispensable);
    const task = (files: Vinyl.BufferFile[]) => (canHandle ? handleWithoutFaulty(files, fail) : unhandled(files));
    return memory ? memory.run(held, task) : task(held);
  }

  const withheld = strict ? (memory?.withheld ?? []) : undefined;
  const holdOrPass = forWanted(wants, hold);
  const take = (file: Vinyl) => (options.dropsFolders && file.isDirectory() ? [] : holdOrPass(file));
  return objectStream({ alias, finder, take, end, withheld });
}

export const passThrough = (): Transform => objectTransform() as Transform;

export function logWarnings(warnings: readonly Warning[]): void {
  for (const warning of warnings) console.warn(`${PLUGIN}: ${formatWarning(warning)}`);
}
