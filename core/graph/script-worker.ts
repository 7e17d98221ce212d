// The entry point of the thread that `SecondThread` starts.
import { receiveMessageOnPort, workerData } from 'node:worker_threads';
import { Cache } from '../site/cache.js';
import { WorkerTasks } from './worker-tasks.js';
import type { Order, Outcome } from './second-thread.js';
import { Counter, inboxOf, takeTask, type Channel, type Entry } from './shared-work.js';

class ReportingCache extends Cache {
  readonly added: Entry[] = [];

  override set<T>(kind: string, key: string, value: T): T {
    this.added.push([kind, key, JSON.stringify(value)]);
    return super.set(kind, key, value);
  }
}

function serve({ port, counters }: Channel): void {
  const cache = new ReportingCache();
  const tasks = new WorkerTasks(cache);
  let isComplete = false;

  function accept({ tasks: more = [], entries = [], isLast = false }: Order): void {
    for (const task of more) tasks.add(task);
    inboxOf(cache).add(entries);
    isComplete ||= isLast;
  }

  function next(): number | undefined {
    for (let got; (got = receiveMessageOnPort(port));) accept(got.message as Order);
    return takeTask(counters, tasks.list.length);
  }

  function run(number: number): void {
    try {
      tasks.run(tasks.list[number]!);
    } catch {
      // The first thread meets the same fault if it needs the result, and knows where to report it.
    }
    port.postMessage({ number, entries: cache.added.splice(0) } satisfies Outcome);
    Atomics.add(counters, Counter.news, 1);
    Atomics.notify(counters, Counter.news);
  }

  port.on('message', (order: Order) => {
    accept(order);
    for (let number; (number = next()) !== undefined;) run(number);
    if (isComplete) port.close();
  });
  Atomics.store(counters, Counter.running, 1);
}

serve(workerData as Channel);
