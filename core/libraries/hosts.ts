// Recognises hosts: programs such as WordPress or a mail client, which add markup of their own to a site's pages.
import type { HostId } from './models/hosts.js';

export type { HostId };

const BY_FILE_NAME: [HostId, RegExp][] = [
  [
    'markdown',
    /(?<!(^|\/)(readme|license|changelog|changes|history|contributing|security|code_of_conduct))\.(md|markdown|mdown|mdx|rst|adoc)$/i,
  ],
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

const MAIL_MARK =
  /x-apple-(?:data|disable)|\[if (?:!|gte )?mso|mso-table-[lr]space|\.ExternalClass|\.ReadMsgBody|#outlook a|#MessageViewBody|\[data-(?:ogs|outlook)|\[owa\]|\.moz-text-html|\.yshortcuts|\bu ?[+~] ?(?:div ?)?[.#]body/;

/** Whether markup or CSS speaks to mail programs. */
export const isForMail = (text: string): boolean => MAIL_MARK.test(text);
