import path from 'node:path';
import url from 'node:url';

/** `value` as it may stand between two `quote`s. Entities that it holds stay entities. */
export const quotable = (value: string, quote = '"'): string =>
  value.replaceAll(quote, quote === '"' ? '&quot;' : '&#39;');

/**
 * The body of an `[attr]` block: sets the last such attribute on each line, or adds one to the first tag.
 * It works on the text and not on tags, as grunt-processhtml does: `[src]` also finds `data-src`, and markup in strings.
 */
export function setAttribute(body: string, name: string, value: string): string {
  const isFolder = !path.posix.extname(value) && value.includes('/');
  // The legacy resolver is the only one that takes a relative base.
  const valueFor = (old: string) => (isFolder ? url.resolve(value, path.posix.basename(old)) : value);
  const pattern = name.replaceAll('.', '\\.');

  const quoted = [...body.matchAll(new RegExp(`(${pattern}=)("[^"]*"|'[^']*')`, 'gi'))];
  const unquoted = () => [...body.matchAll(new RegExp(String.raw`(?<=\s)(${pattern}=)([^\s"'>]+)`, 'gi'))];
  const found = quoted.length ? quoted : unquoted();
  if (!found.length) return body.replace('>', () => ` ${name}="${quotable(value)}">`);

  let result = '';
  let at = 0;
  found.forEach(({ 0: whole, 1: prefix, 2: written, index }, position) => {
    const end = index + whole.length;
    const next = found[position + 1];
    if (next && !/[\r\n]/.test(body.slice(end, next.index))) return;
    const [quote, old] = quoted.length ? [written![0]!, written!.slice(1, -1)] : ['"', written!];
    result += body.slice(at, index) + prefix + quote + quotable(valueFor(old), quote) + quote;
    at = end;
  });
  return result + body.slice(at);
}
