/** What editing, by the user or by `execCommand`, puts into a page. */
export const EDITING_TAGS =
  'a b blockquote br div em font h1 h2 h3 h4 h5 h6 hr i img li ol p pre s span strike strong sub sup table tbody td th thead tr u ul';

/** What Markdown renders to, with its common extensions. */
export const MARKDOWN_TAGS = `${EDITING_TAGS} abbr code dd del dl dt figcaption figure input ins mark section`;
