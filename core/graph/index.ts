// Which page loads what: its sheets, scripts, partials and libraries, directly or through other files.
import { lazily } from '../base/collections.js';
import { readMarkup, type MarkupFacts } from '../html/facts.js';
import { modelOf } from '../libraries/index.js';
import { isMarkup, isWordTemplate } from '../site/kinds.js';
import type { PageLoad } from './page-load.js';
import { PageLoader } from './page-loader.js';
import { SiteFiles } from './site-files.js';
import { findSourceFiles } from './source-files.js';
import { addSources } from './sources.js';
import type { MarkupSources } from '../types.js';

export type { MarkupSources } from '../types.js';

export type { PageLoad, Unread } from './page-load.js';
export type { PartialSet } from './partial-sets.js';
export type { LoadedScript } from './readers.js';
export { markupFiles, type GraphOptions } from './site-files.js';

/** It keeps no `PageLoad`, so that only one page's tree need be in memory at a time. */
export class SiteGraph extends SiteFiles {
  readonly sources = lazily(() => findSourceFiles(this));

  /** Complete only once every page has been loaded. */
  get markupSources(): MarkupSources {
    const { site } = this;
    const { templates, files } = this.sources();
    return {
      hosts: [...this.hosts].map(([id, file]) => ({ name: modelOf(id).name, file: site.name(file) })),
      readAsWords: [...templates.filter(isWordTemplate), ...files].map((file) => site.name(file)),
    };
  }

  /** With other `facts`, it is as if the page had only the links and the code that these hold. */
  load(page: string, facts?: MarkupFacts): PageLoad {
    const loader = this.#start(page, facts);
    const load = loader.follow();
    // A script that reaches into or out of a frame can move markup between the two pages.
    for (const frame of load.frames) {
      if (!isMarkup(frame) || frame === page) continue;
      const scripts = [...load.scripts, ...this.#start(frame).follow().scripts];
      if (scripts.some(({ facts }) => facts?.crossesFrames)) loader.addPartial(frame);
    }
    loader.follow();
    this.options.onSheets?.(page, load.sheets);
    return load;
  }

  /** All fragments, templates and other sources of markup as one page, since we cannot see how they come together. */
  loadParts(): PageLoad | undefined {
    const sources = this.sources();
    const first = this.parts[0] ?? sources.files[0];
    if (first === undefined) return undefined;
    const loader = this.#start(first, this.parts.length ? undefined : readMarkup('', {}));
    for (const part of this.parts) loader.addPartial(part);
    addSources(loader, sources);
    return loader.follow();
  }

  #start(page: string, facts = this.factsOf(page)): PageLoader {
    const loader = new PageLoader(this, page, facts);
    for (const file of [...(this.options.everywhere ?? []), ...(this.options.seenIn?.(page) ?? [])])
      loader.addFile(file);
    return loader;
  }
}
