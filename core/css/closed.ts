import { parseCss, type Outline } from './parse.js';
import { isEscaped } from './tokens.js';

/** The outline of a sheet with all that it leaves open closed, so that more may follow. `problems` are the original's. */
export function parseClosed(text: string): Outline {
  const outline = parseCss(text);
  if (!outline.closing) return outline;
  // A last backslash would escape the first closing character.
  const whole = isEscaped(text, text.length) ? parseCss(text.slice(0, -1)) : outline;
  return { ...parseCss(whole.text + whole.closing), problems: outline.problems };
}
