// Has tasks run on a second core. They only fill the cache, so a wrong guess costs time and changes no result.
import fs from 'node:fs';
import os from 'node:os';
import type * as Threads from 'node:worker_threads';
import type { Cache } from '../site/cache.js';
import { WorkerTasks, type WorkerTask } from './worker-tasks.js';
import { Counter, inboxOf, takeTask, type Channel, type Entry } from './shared-work.js';

/** A message to the second thread. */
export interface Order {
  tasks?: WorkerTask[];
  entries?: Entry[];
  /** No tasks follow. */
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
  readonly #tasks: WorkerTasks;
  readonly #channel: Channel;
  /** The tasks that have not been run yet, by the name of their result. */
  readonly #pending = new Map<string, number>();
  /** For each task, the cost of all up to it. */
  readonly #costs: number[] = [];
  /** How many tasks come before those that are needed only later. */
  #urgent = Infinity;
  #sent = 0;
  /** A task waits only for earlier ones, which have been taken, so it need start no other. */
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
    this.#tasks = new WorkerTasks(cache);
    this.#channel = { port: port1, counters };
    inboxOf(cache).waitFor = this.#waitFor;
    // Whatever a failed thread leaves undone is done when its turn comes.
    worker.on('error', this.#end).on('exit', this.#end).unref();
  }

  /** `cost` is in bytes of script that would take as long to read. A task that is already there is passed over. */
  add(task: WorkerTask, cost: number): void {
    const name = nameOf(task);
    if (this.#pending.has(name)) return;
    this.#pending.set(name, this.#costs.length);
    this.#costs.push((this.#costs.at(-1) ?? 0) + cost);
    this.#tasks.add(task);
  }

  /** The tasks that are added from now on are no reason to help with the earlier ones. */
  startLaterTasks(): void {
    this.#urgent = this.#costs.length;
  }

  /** Hands over the tasks that were added. After the last, the thread ends when it has run them. */
  send(isLast = false): void {
    const tasks = this.#tasks.list.slice(this.#sent);
    this.#sent += tasks.length;
    if (tasks.length || isLast) this.#channel.port.postMessage({ tasks, isLast } satisfies Order);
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
    this.#pending.delete(nameOf(this.#tasks.list[outcome.number]!));
    inboxOf(this.cache).add(outcome.entries);
    return true;
  }

  /** Runs the next task on this thread, if that is likely to be quicker than waiting for the one with this number. */
  #helpWith(awaited: number): boolean {
    const { port, counters } = this.#channel;
    const isUrgent = awaited < this.#urgent;
    const count = Math.min(isUrgent ? this.#urgent : Infinity, this.#costs.length);
    const left = this.#costs[count - 1]! - (this.#costs[Atomics.load(counters, Counter.taken) - 1] ?? 0);
    if (left < WORTH_HELPING[isUrgent ? 'urgent' : 'later'] && Atomics.load(counters, Counter.running)) return false;
    const number = takeTask(counters, count);
    if (number === undefined) return false;
    const task = this.#tasks.list[number]!;
    this.#pending.delete(nameOf(task));
    this.#isHelping = true;
    try {
      this.#tasks.run(task);
    } catch {
      // The fault comes again if the result is needed, and is then reported with its place.
    }
    this.#isHelping = false;
    // The other thread will trace it.
    if (task.task === 'script') port.postMessage({ entries: this.#entriesOf(task.key) } satisfies Order);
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

const nameOf = ({ kind, key }: Pick<WorkerTask, 'kind' | 'key'>) => `${kind}-${key}`;
