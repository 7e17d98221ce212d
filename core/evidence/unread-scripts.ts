import type { Unread } from '../graph/index.js';
import type { Site } from '../site/site.js';
import { splitUrl } from '../base/urls.js';

/** Words in an address that say nothing of which plugin it is. */
const GENERIC_WORDS = new Set(
  `ajax angular assets bootstrap build bundle cdnjs cloudflare code common components core dist full github google googleapis http https
   index javascript jquery jsdelivr latest libs main master plugin plugins public releases script scripts simple static unpkg vendor`.split(
    /\s+/,
  ),
);

/** Plugins mostly name their classes after themselves: `simple-datatables.js` writes `datatable-top`. */
export function nameStems(url: string): string[] {
  const words = splitUrl(url)[0]
    .toLowerCase()
    .split(/[^a-z\d]+/);
  return words
    .filter((word) => /^[a-z]{3}/.test(word) && word.length > 3 && !GENERIC_WORDS.has(word))
    .map((word) => word.replace(/(?<=.{4})(js|s)$/, ''));
}

/** One warning for each address, however many pages load it. */
export function warnOfUnreadScripts(site: Site, scripts: Iterable<Unread>): void {
  for (const { url, file, line, isMissing } of scripts) {
    // Where the disk is not read, a script that was not given is unknown rather than missing.
    if (isMissing && site.bounds.usesDisk) continue;
    const advice =
      'If it adds classes that your sheets style, let it be read ("fetch", or a local copy in "content") or list them in "safelist"';
    site.warn('remote-script', `the script ${url} is unknown and was not read. ${advice}`, { file, line });
  }
}
