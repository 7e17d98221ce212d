// Guesses what a build will read and trace, and has the second thread start on it.
import path from 'node:path';
import { TextError, WinnowError } from '../base/errors.js';
import type { MarkupFacts } from '../html/facts.js';
import { roleOf } from '../html/roles.js';
import { digest } from '../site/cache.js';
import { decode, detectEncoding, handedDown } from '../site/encoding.js';
import { frontMatterOf } from '../site/front-matter.js';
import type { FileKind } from '../site/kinds.js';
import type { AttributeKinds } from '../names/attributes.js';
import { isInNodeModules } from '../site/kinds.js';
import { localPath } from '../site/resolve.js';
import type { Site } from '../site/site.js';
import type { WorkerTask } from './worker-tasks.js';
import {
  codeIn,
  markupFacts,
  markupKind,
  markupMode,
  markupRole,
  quotedKind,
  releaseIn,
  sheetNamesKind,
  type Script,
} from './readers.js';
import { pageKeyOf } from './script-groups.js';
import { hasSecondCore, SecondThread } from './second-thread.js';

export interface Linked {
  key: string;
  size: number;
  text: () => string;
}

export interface ReadAhead {
  /** Work that this thread can do while the other reads. */
  meanwhile: (sheets: Linked[]) => void;
  /** Work for when this thread has no more to read, and the other may. */
  whileWaiting?: () => void;
}

/** With less to read in all, the build is over before a thread has started and warmed up. */
const FEWEST_BYTES = 150_000;
/** Fewer bytes of script pay for a thread only if this one has enough pages and sheets to read until they are done. */
const SMALL_SHARE = { scripts: 8000, others: 400_000 };
const MOST_PAGES = 100;
/** Beside so many pages the scripts take no time, and a thread only takes memory. */
const LARGE_SITE = 2000;
/** Of files that no page links. Both threads hold their texts. */
const MOST_UNLINKED_BYTES = 16_000_000;
/** The start of a drawing nearly always tells its role. */
const ENOUGH_FOR_ROLE = 2000;
/** What these take beside reading a script of the same size. */
const COST = { trace: 1 / 6, spelling: 1 / 20, literals: 1 / 4, sheet: 1 / 4, markup: 1 / 20, quoted: 1 / 50 };
const LINK = /<(?:script|link)\s[^<>]{0,300}?\b(?:src|href)=["']?([^"'<>\s?#]+\.(js|css))\b/g;

const sizeOf = (files: Iterable<Linked>) => [...files].reduce((sum, { size }) => sum + size, 0);

/** Leaves the site's own decision on the encoding open. */
function peek(site: Site, file: string, kind: FileKind, inherited?: string): Linked {
  const bytes = site.bytes(file);
  const encoding = detectEncoding(bytes, kind, inherited);
  return { key: site.key(file, encoding), size: bytes.length, text: () => decode(bytes, encoding) };
}

class Planner {
  readonly #linked = { script: new Map<string, Linked>(), sheet: new Map<string, Linked>() };
  /** The sizes of the scripts that have tasks, by key. */
  readonly #sizes = new Map<string, number>();
  /** The tasks of the pages, which the renamer has again. */
  readonly #traced: [Extract<WorkerTask, { scripts: unknown }>, size: number][] = [];
  readonly #unread: { key: string; text: string }[] = [];
  #room = MOST_UNLINKED_BYTES;

  constructor(
    readonly site: Site,
    readonly pages: readonly string[],
    readonly renames: AttributeKinds | undefined,
  ) {
    this.#findLinked();
  }

  get sheets(): Linked[] {
    return [...this.#linked.sheet.values()];
  }

  /** Notes the scripts that are neither in the cache nor replaced by a model, and tells whether a thread would pay. */
  findWork(): boolean {
    const { site } = this;
    const ofPages = this.pages.reduce((sum, page) => sum + site.bytes(page).length, 0);
    const own = ofPages + sizeOf(this.sheets);
    if (own + sizeOf(this.#linked.script.values()) < FEWEST_BYTES) return false;
    for (const { key, text: decoded } of this.#linked.script.values()) {
      if (site.cache.get('script', key)) continue;
      const text = decoded();
      const release = releaseIn(text);
      if (release) site.cache.set('script', key, release);
      else this.#unread.push({ key, text });
    }
    const shared = this.#unread.reduce((sum, { text }) => sum + text.length, 0);
    // The renamer has more for it to do than the scripts.
    if (this.renames) return own + shared >= FEWEST_BYTES;
    return shared >= FEWEST_BYTES || (shared >= SMALL_SHARE.scripts && own >= SMALL_SHARE.others);
  }

  /** Reads the pages, since only that shows their inline scripts. */
  plan(thread: SecondThread): void {
    const { site, renames } = this;
    // The largest first, so that the two threads end together.
    for (const { key, text } of this.#unread.sort((a, b) => b.text.length - a.text.length)) {
      this.#sizes.set(key, text.length);
      thread.add({ task: 'script', kind: 'script', key, source: text }, text.length);
    }
    thread.send();
    for (const page of this.pages) {
      this.#planPage(thread, page, markupFacts(site, page, markupRole(site, page), false, renames));
      thread.send();
    }
    thread.startLaterTasks();
    if (!renames) return;
    for (const [task, size] of this.#traced)
      thread.add({ ...task, task: 'spelling', kind: 'spelling' }, size * COST.spelling);
    // In the order in which the renamer asks. What no page links comes through the purge as it is.
    const unlinked = [...site.files]
      .filter(
        (file) => !this.#linked.script.has(file) && !this.#linked.sheet.has(file) && !isInNodeModules(site.name(file)),
      )
      .sort();
    for (const file of unlinked) if (/^(sheet|svg)$/.test(site.kind(file))) this.#planFile(thread, file, renames);
    for (const [key, size] of this.#sizes)
      thread.add({ task: 'literals', kind: 'literals', key, attributes: renames }, size * COST.literals);
    for (const file of site.isComplete ? unlinked : [])
      if (site.kind(file) === 'script') this.#planFile(thread, file, renames);
  }

  /** A quick look, since the scripts should be under way before the pages are read. */
  #findLinked(): void {
    const { site } = this;
    const seen = new Set<string>();
    for (const page of this.pages) {
      const [folder, inherited] = [path.dirname(page), handedDown(site.encoding(page))];
      for (const [, url, extension] of site.bytes(page).toString('latin1').matchAll(LINK)) {
        const link = `${folder} ${url}`;
        if (seen.has(link)) continue;
        seen.add(link);
        const kind = extension === 'js' ? 'script' : 'sheet';
        const file = localPath(site, url!, page);
        if (file && !this.#linked[kind].has(file) && site.files.has(file))
          this.#linked[kind].set(file, peek(site, file, kind, inherited));
      }
    }
  }

  #planPage(thread: SecondThread, page: string, facts: MarkupFacts): void {
    const { cache } = this.site;
    const isInline = new Map<string, boolean>();
    for (const { url } of facts.scripts) {
      const key = this.#linked.script.get(localPath(this.site, url, page) ?? '')?.key;
      if (key && (this.#sizes.has(key) || cache.get<Script>('script', key)?.facts)) isInline.set(key, false);
    }
    for (const { key, source, code } of codeIn(facts)) {
      isInline.set(key, true);
      if (this.#sizes.has(key) || cache.get('script', key)) continue;
      const size = code.reduce((sum, { text }) => sum + text.length, 0);
      this.#sizes.set(key, size);
      thread.add({ task: 'script', kind: 'script', key, source }, size);
    }
    const scripts = [...isInline].map(([key, isInline]) => ({ key, isInline }));
    // The other thread does not have what an earlier build has read.
    if (!scripts.length || !scripts.every(({ key }) => this.#sizes.has(key))) return;
    const size = scripts.reduce((sum, { key }) => sum + this.#sizes.get(key)!, 0);
    const task = { task: 'trace', kind: 'trace', key: pageKeyOf(scripts), scripts } as const;
    thread.add(task, size * COST.trace);
    this.#traced.push([task, size]);
  }

  #planFile(thread: SecondThread, file: string, renames: AttributeKinds): void {
    const { site } = this;
    if (this.#room <= 0) return;
    const type = site.kind(file);
    const { key, size, text: decoded } = peek(site, file, type);
    if ((this.#room -= size) < 0) return;
    const text = decoded();
    const add = (task: WorkerTask, cost: number) => site.cache.get(task.kind, key) ?? thread.add(task, size * cost);
    if (type === 'script') add({ task: 'quoted', kind: quotedKind(true), key, text }, COST.quoted);
    else if (type === 'svg') {
      const mode = markupMode(site, file, roleOf(text.slice(0, ENOUGH_FOR_ROLE)), false, renames);
      add({ task: 'markup', kind: markupKind(mode), key, text, mode }, COST.markup);
    } else if (!frontMatterOf(text))
      add({ task: 'sheet', kind: sheetNamesKind(renames), key, text, attributes: renames }, COST.sheet);
  }
}

/** Returns without waiting for the thread. Whoever needs one of its results waits for that one. */
export async function readAhead(
  site: Site,
  allPages: readonly string[],
  renames: AttributeKinds | undefined,
  { meanwhile, whileWaiting }: ReadAhead,
): Promise<void> {
  const pages = allPages.slice(0, MOST_PAGES);
  // A rebuild has few scripts to read, if any, and looking for them would cost more than it saves.
  const key = digest(pages.join());
  if (site.cache.get('read-ahead', key)) return;
  site.cache.set('read-ahead', key, true);
  const planner =
    allPages.length < LARGE_SITE && hasSecondCore()
      ? withoutErrors(() => new Planner(site, pages, renames))
      : undefined;
  if (!planner || !withoutErrors(() => planner.findWork())) return;

  const thread = new SecondThread(site.cache, await import('node:worker_threads'));
  try {
    withoutErrors(() => planner.plan(thread));
  } finally {
    thread.send(true);
  }
  withoutErrors(() => meanwhile(planner.sheets));
  whileWaiting?.();
}

/** A fault in a file is reported when the file is read in its turn, if it ever is. */
function withoutErrors<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof WinnowError || error instanceof TextError) return undefined;
    throw error;
  }
}
