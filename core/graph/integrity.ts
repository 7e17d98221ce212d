import { createHash } from 'node:crypto';
import { readAssets } from '../html/assets.js';
import { attributeOf } from '../html/scan.js';
import type { Edit } from '../base/edits.js';
import type { Site } from '../site/site.js';
import { contextOf, linkedFile } from './linked-tags.js';

const hasIntegrity = (html: string) => /integrity/i.test(html);

/** Recomputes, with the algorithms that it names, each `integrity` attribute whose file a task has changed. */
export function refreshIntegrity(site: Site, pages: readonly string[]): void {
  const hashes = new Map<string, string>();
  function hashOf(algorithm: string, file: string): string {
    const key = `${algorithm} ${file}`;
    if (!hashes.has(key)) hashes.set(key, createHash(algorithm).update(site.bytes(file)).digest('base64'));
    return hashes.get(key)!;
  }

  for (const page of pages) {
    if (!site.changed.size || !site.memoize(page, hasIntegrity)) continue;
    const text = site.text(page);
    const context = contextOf(site, page, text);
    const edits = readAssets(text).assets.flatMap(({ tag }): Edit[] => {
      const integrity = attributeOf(tag, 'integrity');
      const file = integrity && linkedFile(context, tag);
      if (!integrity || !file || !site.changed.has(file)) return [];
      const { valueStart: start, valueEnd: end } = integrity;
      const written = text.slice(start, end);
      const fresh = written.replace(
        /(?<!\S)(sha-?(?:256|384|512))-[^\s?]*/gi,
        (_, algorithm: string) => `${algorithm}-${hashOf(algorithm.replace('-', ''), file)}`,
      );
      return fresh === written ? [] : [{ start, end, text: fresh }];
    });
    site.edit(page, edits);
  }
}
