import os from 'node:os';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
type StopSignal = (typeof STOP_SIGNALS)[number];

const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

/** Ends the process as the signal would have. Windows cannot send one, so there only the exit status tells of it. */
function endBy(signal: StopSignal): void {
  if (process.platform === 'win32') process.exit(128 + os.constants.signals[signal]);
  process.kill(process.pid, signal);
}

/**
 * Runs synchronous work that a request to stop must not cut short, and honours the request afterwards. Node delivers a
 * signal that has a listener only between turns of the event loop, so the program's own listeners wait too.
 */
export async function holdingSignals<T>(work: () => T): Promise<T> {
  const listeners = STOP_SIGNALS.map((signal) => {
    const listener = () => {
      if (!process.listenerCount(signal)) endBy(signal);
    };
    // It comes first and leaves at once, since some listeners act only if they find themselves alone.
    process.prependOnceListener(signal, listener);
    return { signal, listener };
  });
  try {
    return work();
  } finally {
    // The first turn may already be past the phase in which signals arrive.
    await nextTurn();
    await nextTurn();
    for (const { signal, listener } of listeners) process.off(signal, listener);
  }
}
