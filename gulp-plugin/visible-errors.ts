import type { Transform } from 'node:stream';

/**
 * Gulp 5's `src` listens for the errors of what it pipes into and drops them, so the task would end with only
 * "did not complete". Without that listener an error reaches Gulp, or the user's own handler, as in Gulp 4.
 */
export function withVisibleErrors(stream: Transform): Transform {
  return stream.on('pipe', (source: object) => {
    const justAdded = stream.listeners('error').at(-1) as (() => void) | undefined;
    if ('_duplexState' in source && justAdded) stream.off('error', justAdded);
  });
}
