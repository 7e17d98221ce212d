// Has errands run on a second core. They only fill the cache, so a wrong guess costs time and changes no result.
import fs from 'node:fs';
import os from 'node:os';
import type * as Threads from 'node:worker_threads';
import type { Cache } from '../site/cache.js';
import { Errands, type Errand } from './worker-tasks.js';
import { Counter, inboxOf, takeErrand, type Channel, type Entry } from './shared-work.js';

/** A message to the second thread. */
export interface Order {
  errands?: Errand[];
  entries?: Entry[];
  /** No errands follow. */
  isLast?: boolean;
}

/** A message from it. */
export interface Outcome {
  number: number;
  entries: Entry[];
}

/** Built by scripts/bundle.js. */
const WORKER = new URL('../bin/script-worker.cjs', import.meta.url);
/** With less left to do, the other thread is done before this one's code has warmed up. Later most of it is warm. */
const WORTH_HELPING = { urgent: 120_000, later: 15_000 };
/** A thread that runs out of memory cannot say so. */
const LONGEST_SILENCE_MS = 5000;

export const hasSecondCore = (): boolean => os.availableParallelism() > 1 && fs.existsSync(WORKER);

export class SecondThread {
  readonly #errands: Errands;
  readonly #channel: Channel;
  /** The errands that have not been run yet, by the name of their result. */
  readonly #pending = new Map<string, number>();
  /** For each errand, the cost of all up to it. */
  readonly #costs: number[] = [];
  /** How many errands come before those that are needed only later. */
  #urgent = Infinity;
  #sent = 0;
  /** An errand waits only for earlier ones, which have been taken, so it need start no other. */
  #isHelping = false;

  constructor(
    readonly cache: Cache,
    readonly threads: typeof Threads,
  ) {
    const { port1, port2 } = new threads.MessageChannel();
    const counters = new Int32Array(new SharedArrayBuffer(4 * Object.keys(Counter).length));
    const worker = new threads.Worker(WORKER, {
      workerData: { port: port2, counters } satisfies Channel,
      transferList: [port2],
      execArgv: [],
      // The usual stack size, since code that nests too deeply for it is read in another way.
      resourceLimits: { stackSizeMb: 1 },
    });
    this.#errands = new Errands(cache);
    this.#channel = { port: port1, counters };
    inboxOf(cache).waitFor = this.#waitFor;
    // Whatever a failed thread leaves undone is done when its turn comes.
    worker.on('error', this.#end).on('exit', this.#end).unref();
  }

  /** `cost` is in bytes of script that would take as long to read. An errand that is already there is passed over. */
  add(errand: Errand, cost: number): void {
    const name = nameOf(errand);
    if (this.#pending.has(name)) return;
    this.#pending.set(name, this.#costs.length);
    this.#costs.push((this.#costs.at(-1) ?? 0) + cost);
    this.#errands.add(errand);
  }

  /** The errands that are added from now on are no reason to help with the earlier ones. */
  startLaterErrands(): void {
    this.#urgent = this.#costs.length;
  }

  /** Hands over the errands that were added. After the last, the thread ends when it has run them. */
  send(isLast = false): void {
    const errands = this.#errands.list.slice(this.#sent);
    this.#sent += errands.length;
    if (errands.length || isLast) this.#channel.port.postMessage({ errands, isLast } satisfies Order);
  }

  readonly #waitFor = (kind: string, key: string): void => {
    const name = nameOf({ kind, key });
    const { counters } = this.#channel;
    for (let number; (number = this.#pending.get(name)) !== undefined;) {
      const news = Atomics.load(counters, Counter.news);
      if (this.#receive() || (!this.#isHelping && this.#helpWith(number))) continue;
      if (Atomics.wait(counters, Counter.news, news, LONGEST_SILENCE_MS) === 'timed-out') this.#end();
    }
  };

  /** Returns whether anything had come. */
  #receive(): boolean {
    const outcome = this.threads.receiveMessageOnPort(this.#channel.port)?.message as Outcome | undefined;
    if (!outcome) return false;
    this.#pending.delete(nameOf(this.#errands.list[outcome.number]!));
    inboxOf(this.cache).add(outcome.entries);
    return true;
  }

  /** Runs the next errand on this thread, if that is likely to be quicker than waiting for the one with this number. */
  #helpWith(awaited: number): boolean {
    const { port, counters } = this.#channel;
    const isUrgent = awaited < this.#urgent;
    const count = Math.min(isUrgent ? this.#urgent : Infinity, this.#costs.length);
    const left = this.#costs[count - 1]! - (this.#costs[Atomics.load(counters, Counter.taken) - 1] ?? 0);
    if (left < WORTH_HELPING[isUrgent ? 'urgent' : 'later'] && Atomics.load(counters, Counter.running)) return false;
    const number = takeErrand(counters, count);
    if (number === undefined) return false;
    const errand = this.#errands.list[number]!;
    this.#pending.delete(nameOf(errand));
    this.#isHelping = true;
    try {
      this.#errands.run(errand);
    } catch {
      // The fault comes again if the result is needed, and is then reported with its place.
    }
    this.#isHelping = false;
    // The other thread will trace it.
    if (errand.task === 'script') port.postMessage({ entries: this.#entriesOf(errand.key) } satisfies Order);
    return true;
  }

  #entriesOf(script: string): Entry[] {
    return ['script', 'flow'].flatMap((kind): Entry[] => {
      const value = this.cache.get(kind, script);
      return value ? [[kind, script, JSON.stringify(value)]] : [];
    });
  }

  readonly #end = (): void => {
    while (this.#receive());
    this.#pending.clear();
    this.#channel.port.close();
    const inbox = inboxOf(this.cache);
    if (inbox.waitFor === this.#waitFor) inbox.waitFor = undefined;
  };
}

const nameOf = ({ kind, key }: Pick<Errand, 'kind' | 'key'>) => `${kind}-${key}`;
