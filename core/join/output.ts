// Joining reads the site and changes nothing. Its caller writes the results, once all of them are made.
import type { Site } from '../site/site.js';

/** A file that joining has made, as the arguments of `Site.write`. */
export interface JoinedFile {
  file: string;
  text: string;
  options: Parameters<Site['write']>[2];
}

/** Writes the files into the site, and returns their paths in the order given. */
export function writeJoined(site: Site, joined: readonly JoinedFile[]): string[] {
  // A file that replaces another comes last, so that the source maps of the rest still lead through the one replaced.
  const replaces = ({ file }: JoinedFile) => Number(site.exists(file));
  for (const { file, text, options } of joined.toSorted((a, b) => replaces(a) - replaces(b)))
    site.write(file, text, options);
  return joined.map(({ file }) => file);
}
