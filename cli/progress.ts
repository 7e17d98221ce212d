import type { Progress } from '../core/types.js';

const QUIET_MS = 500;

/** A line on the terminal that says what a long run is doing. Short runs and pipes get nothing. */
export function progressLine(): { show: (progress: Progress) => void; clear: () => void } {
  let nextTime = Date.now() + QUIET_MS;
  let isShown = false;
  const write = (text: string) => process.stderr.write(`\r\x1b[K${text}`);
  return {
    show({ step, done, total }) {
      const isDue = Date.now() >= nextTime || (done === undefined && (isShown || step === 'verifying'));
      if (!isDue || !process.stderr.isTTY) return;
      write(total ? `${step}: page ${done} of ${total}` : `${step}…`);
      isShown = true;
      nextTime = Date.now() + 100;
    },
    clear() {
      if (isShown) write('');
      isShown = false;
      nextTime = Date.now() + QUIET_MS;
    },
  };
}
