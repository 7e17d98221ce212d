// Renaming as a step of the main job, which knows of names that must stay beyond those that the renamer finds.
import type { RenderedPage } from '../browser/evidence.js';
import { unescapeCss } from '../css/escapes.js';
import { renameSite, type RenameResult } from '../selectors/index.js';
import type { OutsideNames } from '../selectors/pins.js';
import { isReadable } from '../site/kinds.js';
import type { Site } from '../site/site.js';
import type { SelectorsOptions } from '../types.js';
import { contentFiles } from '../uncss/content.js';
import { UserLists } from '../evidence/user-lists.js';
import type { BuildInput } from './build-input.js';
import type { BuildJob } from './build-options.js';

export type Renaming = Pick<RenameResult, 'names' | 'map' | 'sideFiles'>;

type PinnedNames = NonNullable<OutsideNames['pinned']>;

const CSS_IDENTIFIER = /(?:[\w\x80-\uffff-]|\\[\da-f]{1,6}\s?|\\.)+/gi;
const ATTRIBUTE_WORD = /[^\s"'`<>=]+/g;
const PLAIN_WORD = /[\w-]+/g;

const pinsOf = (classes: string[], ids: string[], why: string): PinnedNames => [
  ...classes.map((name) => ({ type: 'class' as const, name, why })),
  ...ids.map((name) => ({ type: 'id' as const, name, why })),
];

const seenInBrowser = (rendered: RenderedPage[]): PinnedNames =>
  rendered.flatMap(({ target, classes, ids }) => pinsOf(classes, ids, `seen in the browser at ${target}`));

/** Every word of the files that cannot be edited, cut out in each way in which a name may be spelled. */
function inFixedFiles(site: Site): PinnedNames {
  return [...site.files].flatMap((file) => {
    const mayHaveNames = site.isHeld(file) || site.kind(file) === 'sheet' || (site.fixed.has(file) && isReadable(file));
    if (!mayHaveNames || !site.whyFixed(file)) return [];
    const words = [CSS_IDENTIFIER, ATTRIBUTE_WORD, PLAIN_WORD]
      .flatMap((word) => site.text(file).match(word) ?? [])
      .map(unescapeCss);
    return pinsOf(words, words, `${site.name(file)} has it, and must stay as it is`);
  });
}

export function renameInBuild(
  job: BuildJob,
  { site, pages, filter }: BuildInput,
  options: SelectorsOptions,
  rendered: RenderedPage[],
): Renaming {
  const purgeOptions = job.tasks.uncss ?? {};
  const lists = new UserLists(purgeOptions);
  const { names, map, sideFiles } = renameSite(site, options, {
    pages,
    pinned: [...seenInBrowser(rendered), ...inFixedFiles(site)],
    everywhere: contentFiles(site, purgeOptions),
    safelisted: (name) => lists.names(name),
    previous: job.names,
  });
  // A map of names that pages load is part of the site as well.
  for (const { path, contents } of sideFiles)
    if (filter?.linkedMaps.has(site.locate(path))) site.write(site.locate(path), contents);
  return { names, map, sideFiles };
}
