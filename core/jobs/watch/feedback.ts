// Ends the loop in which a build changes a file, and the change starts a build: a log behind `| tee`, or a stamp that
// a callback writes. Nothing tells who wrote a file, so this goes by when it was written, and acts in three steps:
// 1. A file that changes with build after build is a suspect. Its builds are not reported, unless they do more than
//    copy it. That ends most loops, and the file still reaches the destination.
// 2. If it goes on changing, its next build waits. Another program would go on writing meanwhile, which clears it.
// 3. If it lay still and then changes with that build too, the change is the build's own, and starts no other.
import { entryAt } from '../../base/disk-paths.js';
import { extensionOf, kindOf } from '../../site/kinds.js';

/** How long a report may take to arrive in a file, through a pipe or a callback. */
const REPORT_MS = 300;
const WAIT_MS = 1000;
const BUILDS_BEFORE_WAIT = 2;

/** How many changes in a row make a suspect. The less a file looks like a log, the likelier are quick true edits. */
function toleranceFor(file: string): number {
  if (file.endsWith('.log')) return 0;
  if (['', 'txt', 'out', 'err'].includes(extensionOf(file))) return 2;
  return kindOf(file) === 'other' ? 15 : 100;
}

/** Logs and stamps may have a number or the time in their names. */
const seriesOf = (file: string) => file.replace(/\d+(?=[^/\\]*$)/g, '');

export interface FeedbackDecision {
  action: 'build' | 'build-quietly' | 'wait' | 'drop';
  waitMs?: number;
}

export class FeedbackGuard {
  /** For each file, how many of its latest changes came with a build. */
  readonly #streaks = new Map<string, number>();
  /** How many builds in a row only suspects have started. */
  #suspectBuilds = 0;
  #endTime = 0;
  #effectsEndTime = 0;

  noteBuild(wasReported: boolean): void {
    this.#endTime = Date.now();
    this.#effectsEndTime = this.#endTime + (wasReported ? REPORT_MS : 1);
  }

  /** What to do about the files that have changed since the last build began. */
  decide(changed: string[]): FeedbackDecision {
    const streaks = new Map<string, number>();
    let areSuspects = true;
    for (const file of changed) {
      const cameWithBuild = (entryAt(file)?.ctimeMs ?? Date.now()) <= this.#effectsEndTime;
      const streak = cameWithBuild ? (this.#streaks.get(seriesOf(file)) ?? 0) + 1 : 0;
      streaks.set(seriesOf(file), streak);
      if (!cameWithBuild) this.#suspectBuilds = 0;
      if (streak < toleranceFor(file)) areSuspects = false;
    }
    if (areSuspects && this.#suspectBuilds > BUILDS_BEFORE_WAIT) return { action: 'drop' };
    const waitMs = this.#endTime + WAIT_MS - Date.now();
    if (areSuspects && this.#suspectBuilds === BUILDS_BEFORE_WAIT && waitMs > 0) return { action: 'wait', waitMs };
    for (const [series, streak] of streaks) this.#streaks.set(series, streak);
    this.#suspectBuilds = areSuspects ? this.#suspectBuilds + 1 : 0;
    return { action: areSuspects ? 'build-quietly' : 'build' };
  }
}
