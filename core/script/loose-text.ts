// For text that cannot be parsed: a script with a syntax error, or any slice of markup in a string.

const NAMING_ATTRIBUTE = /\b(class|id)\s*=\s*(?:"([^"<>]*)|'([^'<>]*)|([^\s<>]*))/gi;

/** Lets the words in a line's strings stand apart from the escapes beside them. */
export const withoutEscapes = (line: string): string => line.replace(/\\[nrt]|\\(?=["'/])/g, ' ');

/** The value of each `class` and `id`, as far as the text holds it. */
export const namingAttributesIn = (text: string): { isId: boolean; value: string }[] =>
  [...text.matchAll(NAMING_ATTRIBUTE)].map(([, name, ...values]) => ({
    isId: name!.length === 2,
    value: values.join(''),
  }));
