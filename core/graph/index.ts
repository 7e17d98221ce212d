import { lazily } from '../base/collections.js';
import { readMarkup } from '../html/facts.js';
import { modelOf } from '../libraries/index.js';
import { isMarkup, isWordTemplate } from '../site/kinds.js';
import { PageLoad } from './page-load.js';
import { SiteFiles } from './site-files.js';
import { addSources, findSources } from './sources.js';
import type { MarkupSources } from '../types.js';

export type { MarkupSources } from '../types.js';

export type { PageLoad, Unread } from './page-load.js';
export type { LoadedScript } from './readers.js';
export { markupFiles, type GraphOptions } from './site-files.js';

/** Which page loads what. Loads are made one at a time, so that only one page's tree need be held. */
export class SiteGraph extends SiteFiles {
  readonly sources = lazily(() => findSources(this));

  /** Ask when the pages have been loaded. */
  get markupSources(): MarkupSources {
    const { site } = this;
    const { templates, files } = this.sources();
    return {
      hosts: [...this.hosts].map(([id, file]) => ({ name: modelOf(id).name, file: site.name(file) })),
      readAsWords: [...templates.filter(isWordTemplate), ...files].map((file) => site.name(file)),
    };
  }

  load(page: string): PageLoad {
    const load = this.#start(page).follow();
    // Scripts that cross a frame's edge make two pages one.
    for (const frame of load.frames) {
      if (!isMarkup(frame) || frame === page) continue;
      const scripts = [...load.scripts, ...this.#start(frame).follow().scripts];
      if (scripts.some(({ facts }) => facts?.crossesFrames)) load.addPartial(frame);
    }
    return load.follow();
  }

  /** All fragments, templates and other sources of markup as one page. */
  loadParts(): PageLoad | undefined {
    const sources = this.sources();
    const first = this.parts[0] ?? sources.files[0];
    if (first === undefined) return undefined;
    const load = this.#start(first, this.parts.length ? undefined : readMarkup('', {}));
    for (const part of this.parts) load.addPartial(part);
    addSources(load, sources);
    return load.follow();
  }

  #start(page: string, facts = this.factsOf(page)): PageLoad {
    const load = new PageLoad(this, page, facts);
    for (const file of [...(this.options.everywhere ?? []), ...(this.options.seenIn?.(page) ?? [])]) load.addFile(file);
    return load;
  }
}
