/** What a user can do about each sort of thing that keeps CSS. */
export const ADVICE = {
  script:
    'Load it only on the pages that use it, or use a smaller build of it. Names that it never writes can go in "blocklist".',
  inline: 'Remove it from the pages that do not use it. Names that it never writes can go in "blocklist".',
  pattern:
    'Spell out the whole names that can occur, in a list or a table, instead of joining parts. If the code is not yours, put the names that never occur in "blocklist".',
  unreadScript: 'Let it be read, with --fetch or by serving a copy from the site. Then only the names in it count.',
  unreadSheet:
    'Let it be read, with --fetch or by serving a copy from the site. Then only the keyframes, fonts and custom properties that it uses stay.',
  library:
    'It adds these names for the components that a page may start. Remove the markup and calls of those that you do not use, or the library.',
  content:
    'A script or a template could make names of the words in it. Those that never become names can go in "blocklist".',
  option: 'Remove the entries that are no longer needed. Names that scripts spell need none.',
} as const;
