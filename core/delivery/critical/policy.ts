// Has a page's Content-Security-Policies allow what is put into it, or finds that they cannot be made to.
import { groupBy } from '../../base/collections.js';
import { allowing, directiveCount, withoutHashesOf, type InlineCode } from '../../base/content-policy.js';
import type { Edit } from '../../base/edits.js';
import type { Attribute } from '../../html/scan.js';
import { headerPolicies, type HeaderPolicy } from '../../site/header-files.js';
import type { Site } from '../../site/site.js';

/** Some hosts refuse a longer header. */
const LONGEST_HEADER = 2000;

/** A header holds for the whole site, so it gains hashes, and never a directive. */
const isSmallStep = (header: string, extended: string): boolean =>
  extended.length <= LONGEST_HEADER && directiveCount(extended) === directiveCount(header);

/** Gives the `content` of a `<meta>` another value. */
export const policyEdit = ({ start, end }: Attribute, value: string): Edit => ({
  start,
  end,
  text: `content="${value.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`,
});

/** The policies that the site asks its host to send. Each counts for every page. */
export class SitePolicies {
  readonly #headers: HeaderPolicy[];
  /** For each header, its value so far. */
  #values: (string | undefined)[];

  constructor(
    readonly site: Site,
    dest?: string,
  ) {
    this.#headers = headerPolicies(site, dest);
    this.#values = this.#headers.map(({ value }) => value);
  }

  /** For the styles of an earlier run, which are gone. */
  forget(styles: readonly string[]): void {
    this.#values = this.#values.map((value, at) =>
      value && this.#headers[at]!.isEditable ? withoutHashesOf(value, styles) : value,
    );
  }

  /** Has the headers and a page's `metas` allow the code. Returns the page's edits, or the reason why it cannot be. */
  allow(inline: readonly InlineCode[], metas: readonly Attribute[]): Edit[] | string {
    const values = this.#values.map((value) => value && allowing(value, inline));
    for (const [at, { file, isEditable }] of this.#headers.entries()) {
      const value = values[at];
      if (!value || (value !== this.#values[at] && !(isEditable && isSmallStep(this.#values[at]!, value))))
        return `the Content-Security-Policy in ${this.site.name(file)} forbids inline code`;
    }
    const edits: Edit[] = [];
    for (const meta of metas) {
      const value = allowing(meta.value, inline);
      if (value === undefined) return 'the Content-Security-Policy in the page forbids inline code';
      if (value !== meta.value) edits.push(policyEdit(meta, value));
    }
    this.#values = values;
    return edits;
  }

  save(): void {
    const edits = this.#headers.flatMap(({ file, start, end, value }, at) =>
      this.#values[at] === value ? [] : [{ file, start, end, text: this.#values[at]! }],
    );
    for (const [file, ofFile] of groupBy(edits, ({ file }) => file)) this.site.edit(file, ofFile);
  }
}
