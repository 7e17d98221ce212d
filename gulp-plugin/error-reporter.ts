// An `error` event normally ends a chain: `pipe` disconnects, and many handlers emit `end`. Here it concerns one file.
import type { Transform } from 'node:stream';

type ErrorListener = (...args: unknown[]) => void;

/** Hands an error to the stream's handlers. Without any, it destroys the stream, which fails the task. */
export type ReportError = (error: Error) => Promise<void>;

/**
 * Every `pipe` adds an error listener to its destination just before it emits `pipe`. Node's disconnects the source,
 * and Gulp 5's swallows the error. Without them, whoever listens is a real handler, and the input keeps coming.
 */
function removePipeListeners(stream: Transform): void {
  const announced: ErrorListener[] = [];
  stream.on('newListener', (event: string, listener: ErrorListener) => {
    if (event === 'error') announced.push(listener);
  });
  stream.on('pipe', () => {
    // The streams of Gulp 3's time may add theirs without `newListener`.
    const unannounced = (stream.listeners('error') as ErrorListener[]).find(
      (listener) => !announced.includes(listener),
    );
    const added = unannounced ?? announced.at(-1);
    if (added) stream.off('error', added);
  });
}

/** Lets `stream` report errors and go on. Call it before anything listens to the stream. */
export function errorReporter(stream: Transform): ReportError {
  let hasReported = false;
  let isReporting = false;
  removePipeListeners(stream);

  // Handlers call `this.emit('end')` or `this.end()` so that the task ends. It will, once the other files have passed.
  const emit = stream.emit.bind(stream) as (event: string | symbol, ...args: unknown[]) => boolean;
  const end = stream.end.bind(stream) as (...args: unknown[]) => Transform;
  stream.emit = (event: string | symbol, ...args: unknown[]) =>
    event === 'end' && hasReported && !stream.readableEnded ? false : emit(event, ...args);
  stream.end = (...args: unknown[]) => (isReporting ? stream : end(...args));

  function emitError(error: Error): void {
    const wasPiped = stream.listenerCount('data') > 0;
    hasReported = isReporting = true;
    try {
      if (stream.listenerCount('error')) stream.emit('error', error);
      else stream.destroy(error);
    } finally {
      isReporting = false;
    }
    // gulp-if disconnects the stream and emits the error as its own, which Gulp 5's `src` then swallows.
    if (wasPiped && !stream.listenerCount('data') && !stream.destroyed) console.error(`winnowcss: ${error.message}`);
  }

  // In a tick of its own, so that what a handler throws reaches Gulp and is not taken for a faulty file.
  return (error) =>
    new Promise((resolve) => {
      process.nextTick(() => {
        resolve();
        if (!stream.destroyed) emitError(error);
      });
    });
}
