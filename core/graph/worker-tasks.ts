// The work that either thread can do, given only plain data. Each task leaves its results in a cache.
import { readMarkup, type MarkupMode } from '../html/facts.js';
import { joinAttributeCode } from '../script/facts.js';
import type { FlowGraph } from '../script/flow.js';
import { quotedWords } from '../script/quoted-words.js';
import { dependencesOf } from '../script/spelling.js';
import { traceScripts } from '../script/trace.js';
import type { Cache } from '../site/cache.js';
import type { AttributeKinds } from '../names/attributes.js';
import { namesInSheet, scriptOf, type KeyedScript, type ScriptSource } from './readers.js';
import { traceTogether } from './script-groups.js';
import { ScriptLiterals } from './script-literals.js';

/** `kind` and `key` say under which name its result is asked for. */
export type WorkerTask = { kind: string; key: string } & (
  | { task: 'script'; source: ScriptSource }
  /** The scripts of one page, each of which has had its task. */
  | { task: 'trace' | 'spelling'; scripts: { key: string; isInline: boolean }[] }
  /** Comes after the tasks of all scripts. */
  | { task: 'literals'; attributes: AttributeKinds }
  | { task: 'sheet'; text: string; attributes: AttributeKinds }
  | { task: 'markup'; text: string; mode: MarkupMode }
  | { task: 'quoted'; text: string }
);

export class WorkerTasks {
  readonly list: WorkerTask[] = [];
  readonly #sources = new Map<string, ScriptSource>();
  #literals: ScriptLiterals | undefined;

  constructor(readonly cache: Cache) {}

  add(task: WorkerTask): void {
    this.list.push(task);
    if (task.task === 'script') this.#sources.set(task.key, task.source);
  }

  run(task: WorkerTask): void {
    const { cache } = this;
    const { kind, key } = task;
    switch (task.task) {
      case 'script':
        return void this.#script(key);
      case 'trace':
      case 'spelling': {
        const scripts = task.scripts.map(({ key, isInline }) => ({
          ...this.#script(key),
          code: isInline || undefined,
        }));
        const trace: (graphs: FlowGraph[]) => unknown[] = task.task === 'trace' ? traceScripts : dependencesOf;
        return void traceTogether(cache, scripts, kind, trace);
      }
      case 'literals':
        return this.#readLiterals(key, task.attributes);
      case 'sheet':
        return void cache.set(kind, key, namesInSheet(task.text, task.attributes));
      case 'markup':
        return void cache.set(kind, key, readMarkup(task.text, task.mode));
      case 'quoted':
        return void cache.set(kind, key, quotedWords(task.text, true));
    }
  }

  #readLiterals(key: string, attributes: AttributeKinds): void {
    this.#literals ??= new ScriptLiterals(
      this.cache,
      [...this.#sources.keys()].map((each) => this.#script(each)),
      attributes,
    );
    const source = this.#sources.get(key)!;
    this.#literals.of(this.#script(key), () => (typeof source === 'string' ? source : joinAttributeCode(source).text));
  }

  #script(key: string): KeyedScript {
    return scriptOf(this.cache, key, this.#sources.get(key)!);
  }
}
