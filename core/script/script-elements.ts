// Whether a script looks at script elements, as a library does that finds its folder or its options in its own tag.
// Such a script depends on having a tag of its own, and on the name in it.
import { recogniseRelease } from '../libraries/index.js';

const LOOKS_AT_SCRIPTS = new RegExp(
  [
    String.raw`\bcurrentScript\b|\bdocument\s*\.\s*scripts\b|\.scripts\s*(?:\[|\.\s*length)`,
    // A module's own URL, unless it only serves as the base of another.
    String.raw`(?<!,\s?)\bimport\.meta\.url\b`,
    // A selector, such as `script[src]`.
    String.raw`["'\x60][\w >]*\bscript(?:\[[\w-]+[\]*$^~|=]|:last)`,
    // A look-up by the tag's name. The first script is only ever wanted as a place to insert another.
    String.raw`(?<!createElement\s?)\(\s*["'\x60](?:script|SCRIPT)["'\x60]\s*\)(?!\s*\[0\](?!\.(?:src|getAttribute)))`,
    // The tag's name in a variable.
    String.raw`[\w$]\s*=\s*["'\x60]script["'\x60]\s*[,;\n]`,
  ].join('|'),
);

const COMMENT_LINES = /^[ \t]*(?:\/\/.*|\/\*[^]*?\*\/)/gm;

/** Old releases of jQuery look only for the scripts in the markup that they insert. */
export const looksAtScripts = (text: string): boolean =>
  LOOKS_AT_SCRIPTS.test(text.replace(COMMENT_LINES, '')) && !recogniseRelease(text)?.includes('jquery');
