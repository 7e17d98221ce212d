/** The source of a RegExp for one escape, such as `\:` or `\33 `. */
export const ESCAPE = String.raw`\\(?:[\da-fA-F]{1,6}(?:\r\n|[ \t\n\r\f])?|[^\n\r\f\da-fA-F])`;

/** The source of a RegExp for an identifier. */
export const IDENTIFIER = String.raw`(?:--|-?(?:[a-zA-Z_\x80-\uffff]|${ESCAPE}))(?:[\w\x80-\uffff-]|${ESCAPE})*`;

export function unescapeCss(written: string): string {
  if (!written.includes('\\')) return written;
  return written.replace(
    /\\(?:([\da-f]{1,6})(?:\r\n|[ \t\n\r\f])?|\r\n|[\n\r\f]|([^]))/gi,
    (_, hex?: string, literal?: string) => {
      if (hex === undefined) return literal ?? '';
      const code = parseInt(hex, 16);
      return code === 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)
        ? '\ufffd'
        : String.fromCodePoint(code);
    },
  );
}
