// Whether the site's Content-Security-Policies let a page load a font from a new file.
//
//   font-src 'self'                           allows it
//   font-src https://example.com              allows it beside a font that it allowed before, and so not for a `data:` URL
//   font-src https://example.com/fa.woff2     does not
import { lazily } from '../../base/collections.js';
import { headerPolicies } from '../../site/header-files.js';
import type { Site } from '../../site/site.js';
import { readLayout } from '../critical/layout.js';

function allows(policy: string, wasInline: boolean): boolean {
  const directives = policy.split(';').map((directive) => directive.toLowerCase().match(/\S+/g) ?? []);
  const named = (name: string) => directives.find(([first]) => first === name);
  const sources = named('font-src') ?? named('default-src');
  if (!sources || sources.some((source) => source === "'self'" || source === '*')) return true;
  return !wasInline && !sources.some((source) => /\.(woff2?|[ot]tf)$/.test(source));
}

/** A sheet serves many pages, so each policy counts for all. */
export class FontPolicies {
  readonly #policies = lazily(() => {
    const { site } = this;
    const inPages = this.pages.flatMap((file) => {
      const text = site.textToSearch(file);
      const metas = /content-security-policy/i.test(text) ? readLayout(text).policies : [];
      return metas.map(({ value }) => ({ file, value }));
    });
    return [...headerPolicies(site, this.dest), ...inPages];
  });

  constructor(
    readonly site: Site,
    readonly pages: readonly string[],
    readonly dest: string | undefined,
  ) {}

  obstacleToNewFiles(wasInline: boolean): string | undefined {
    // Where a policy that cannot be read refuses a subset, the browser goes on to the full font's file, as before.
    const forbidding = this.#policies().find(({ value }) =>
      value === undefined ? wasInline : !value.split(',').every((policy) => allows(policy, wasInline)),
    );
    return forbidding && `the Content-Security-Policy in ${this.site.name(forbidding.file)} may forbid a new font file`;
  }
}
