// Recognises hosts: programs such as WordPress or a mail client, which add markup of their own to a site's pages.
import type { HostId } from './models/hosts.js';

export type { HostId };

/** Such files stand in any repository, and become no page. */
const PROJECT_DOCUMENTS = 'readme|license|changelog|changes|history|contributing|security|code_of_conduct';
const ABOUT_THE_PROJECT = new RegExp(`^(${PROJECT_DOCUMENTS})$`);

const UNMODELLED_LANGUAGES = new Map(
  Object.entries({
    adoc: 'AsciiDoc',
    asciidoc: 'AsciiDoc',
    rst: 'reStructuredText',
    textile: 'Textile',
    org: 'Org',
    rmd: 'R Markdown',
    qmd: 'Quarto',
    ipynb: 'a Jupyter notebook',
  }),
);

const BY_FILE_NAME: [HostId, RegExp][] = [
  // What the converters of AsciiDoc and reStructuredText print has much in common with Markdown's.
  ['markdown', new RegExp(String.raw`(?<!(^|/)(${PROJECT_DOCUMENTS}))\.(md|markdown|mdown|mdx|rst|adoc)$`, 'i')],
  ['rails', /(^|\/)app\/views\/.*\.(erb|haml|slim)$/],
  ['django', /(^|\/)manage\.py$/],
  ['aspnet', /\.(cshtml|vbhtml|razor|aspx)$/i],
  ['laravel', /\.blade\.php$/],
];

const BY_TEMPLATE_CODE: [HostId, RegExp][] = [
  [
    'wordpress',
    /\b(wp_(head|footer|nav_menu|enqueue_style)|get_(header|footer|stylesheet_uri|template_directory_uri)|the_content|body_class|add_(action|theme_support)|bloginfo)\s*\(|<!-- wp:/,
  ],
  ['ghost', /\{\{\s*ghost_head/],
  ['shopify', /\{\{-?\s*content_for_header/],
  ['django', /\{%\s*(load|csrf_token)\b/],
];

const matching = (table: [HostId, RegExp][], text: string) =>
  table.filter(([, mark]) => mark.test(text)).map(([id]) => id);

/** `name` is a path from the root. */
export const hostsOfName = (name: string): HostId[] => matching(BY_FILE_NAME, name);

export const hostsOfTemplate = (text: string): HostId[] => matching(BY_TEMPLATE_CODE, text);

const TAXONOMY = /\bregister_taxonomy\s*\(\s*(?:(["'])([\w-]+)\1\s*,)?/g;
const WIDGET_CLASS = /\bclass\s+(\w+)\s+extends\s+\\?\w*Widget\w*/gi;
const QUOTED_WORD = /(?<=["'])[a-z][\w-]*(?=["'])/gi;

/**
 * The starts of the names that WordPress makes from what a theme's code declares. A post with a term of the taxonomy
 * `genre` gets the class `genre-jazz`. A widget with the base `hours` gets the id `hours-2` and the class `widget_hours`.
 */
export function wordPressPrefixes(code: string): { classes: string[]; ids: string[] } {
  const taxonomies = [...code.matchAll(TAXONOMY)].map(([, , name]) => name);
  const widgets = [...code.matchAll(WIDGET_CLASS)].map(([, name]) => name!.replace(/(wp_)?widget_/i, ''));
  // A name that is not written in its place is most likely among the file's other strings.
  const quoted = () => code.match(QUOTED_WORD) ?? [];
  return {
    classes: taxonomies.includes(undefined) ? quoted() : (taxonomies as string[]),
    ids: widgets.length ? [...widgets, ...quoted()] : [],
  };
}

/** Markup languages whose converters print names that no model has. `name` is a path from the root. */
export function unmodelledLanguageOf(name: string): string | undefined {
  const [, stem, extension] = /([^/]*)\.(\w+)$/.exec(name.toLowerCase()) ?? [];
  return stem && !ABOUT_THE_PROJECT.test(stem) ? UNMODELLED_LANGUAGES.get(extension!) : undefined;
}

const MAIL_MARK =
  /x-apple-(?:data|disable)|\[if (?:!|gte )?mso|mso-table-[lr]space|\.ExternalClass|\.ReadMsgBody|#outlook a|#MessageViewBody|\[data-(?:ogs|outlook)|\[owa\]|\.moz-text-html|\.yshortcuts|\bu ?[+~] ?(?:div ?)?[.#]body/;

/** Whether markup or CSS speaks to mail programs. */
export const isForMail = (text: string): boolean => MAIL_MARK.test(text);
