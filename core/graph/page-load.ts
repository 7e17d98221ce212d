import { lazily } from '../base/collections.js';
import type { Place } from '../base/errors.js';
import type { MarkupFacts } from '../html/facts.js';
import type { ScriptEffect } from '../script/effects.js';
import type { FlowGraph } from '../script/flow.js';
import { traceScripts } from '../script/trace.js';
import type { PartialSet } from './partial-sets.js';
import type { LoadedScript } from './readers.js';
import { traceTogether } from './script-groups.js';
import type { SiteFiles } from './site-files.js';

/** A sheet or script that a page loads and that we could not read. The place is that of the link. */
export interface Unread extends Place {
  url: string;
  /** It is a local file that was not found, which has a warning of its own. */
  isMissing?: boolean;
  /** What a sheet is known to be. See `unreadSheetUsing` for what each may use of the site's. */
  holds?: 'fonts' | 'plugin' | 'bootstrap';
}

/** Everything that one page may load. A `PageLoader` fills it in. */
export class PageLoad {
  /** Sheets that the page links or imports, or whose path one of its scripts spells. */
  readonly sheets = new Set<string>();
  /** Sheets that only a path such as `name + '.css'` could reach. */
  readonly guessedSheets = new Set<string>();
  /** Sheets that also style markup that we cannot see, such as an editor's own document. */
  readonly editorSheets = new Set<string>();
  readonly scripts: LoadedScript[] = [];
  /** Fragments, templates and SVG images that may be put into the page. */
  readonly partials = new Map<string, MarkupFacts>();
  /** More of them, which an incomplete path leads to. A file may be in `partials` as well. */
  readonly partialSets = new Set<PartialSet>();
  /** The ids of the known libraries, each with the place that first loads it. */
  readonly libraries = new Map<string, Place>();
  readonly unreadScripts: Unread[] = [];
  readonly unreadSheets: Unread[] = [];
  readonly frames = new Set<string>();
  /** The page has a script of any kind, read or not. */
  isScripted = false;
  /** The page has markup that may be shown with any sheet of the site. */
  reachesAllSheets = false;

  constructor(
    readonly graph: SiteFiles,
    readonly file: string,
    readonly facts: MarkupFacts,
  ) {}

  /** A script, a framework or a server may change the page's markup. */
  get mayChange(): boolean {
    const { hidden, template } = this.facts.words;
    return this.isScripted || hidden !== undefined || template !== undefined;
  }

  /** Runs `trace` over all the scripts at once, and pairs each with its result. `kind` names `trace` in the cache. */
  together<Found>(kind: string, trace: (graphs: FlowGraph[]) => Found[]): [LoadedScript, Found][] {
    return traceTogether(this.graph.site.cache, this.scripts, kind, trace);
  }

  readonly traces = lazily(() => this.together('trace', traceScripts));

  /** Where a script first has this effect, if any does. */
  placeOf(effect: ScriptEffect): Place | undefined {
    const [script, trace] = this.traces().find(([, { effects }]) => effects[effect]) ?? [];
    return script && { file: this.graph.site.name(script.file), line: script.line - 1 + trace!.effects[effect]! };
  }

  /** The page may fetch what a link leads to, and so any page. */
  get fetchesLinks(): boolean {
    return this.isScripted && (this.facts.fetchesLinks ?? this.placeOf('fetches-links')) !== undefined;
  }
}
