import type { Site } from '../site/site.js';

export type Write = Parameters<Site['write']>;

/** Runs `work` on a view of the site that reads as usual, and returns what it wrote instead of applying it. */
export function holdWrites(site: Site, work: (view: Site) => void): Write[] {
  const writes: Write[] = [];
  const view = new Proxy(site, {
    get(_, name: keyof Site) {
      if (name === 'write') return (...write: Write) => void writes.push(write);
      const member: unknown = Reflect.get(site, name);
      return typeof member === 'function' ? (member.bind(site) as unknown) : member;
    },
  });
  work(view);
  return writes;
}

/** Files that replace others come last, so that source maps are carried back through the files that they were made from. */
export function applyWrites(site: Site, writes: readonly Write[]): void {
  const replaces = ([file]: Write) => Number(site.exists(file));
  for (const write of writes.toSorted((a, b) => replaces(a) - replaces(b))) site.write(...write);
}
