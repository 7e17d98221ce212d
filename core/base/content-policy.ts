// Makes a Content-Security-Policy allow some inline code, and nothing else.
//
//   style-src 'unsafe-inline'   allows it already
//   style-src 'nonce-abc'       allows it if it carries nonce="abc"
//   style-src 'self'            becomes `style-src 'self' 'sha256-…'`
//   default-src 'self'          becomes `default-src 'self'; style-src 'self' 'sha256-…'`
import { createHash } from 'node:crypto';

/** The texts of the elements of one kind that a page gets, and the nonce that they carry. */
export interface InlineCode {
  kind: 'style' | 'script';
  texts: string[];
  nonce: string | undefined;
}

/** A browser hashes the text that its parser gives, which has only line feeds. */
const hashSource = (text: string) =>
  `'sha256-${createHash('sha256').update(text.replace(/\r\n?/g, '\n')).digest('base64')}'`;

const wordsOf = (directive: string) => directive.match(/\S+/g) ?? [];

/** One policy, made to allow the code. `names` are the directives that a browser tries in turn. */
function allowingIn(policy: string, names: string[], { kind, texts, nonce }: InlineCode): string | undefined {
  const directives = policy.split(';');
  const at = names
    .map((name) => directives.findIndex((each) => wordsOf(each)[0]?.toLowerCase() === name))
    .find((index) => index !== -1);
  if (at === undefined) return policy;
  const [name, ...sources] = wordsOf(directives[at]!);
  const has = (pattern: RegExp) => sources.some((source) => pattern.test(source));
  if (nonce && sources.includes(`'nonce-${nonce}'`)) return policy;
  // Browsers ignore 'unsafe-inline' beside a nonce or a hash, so no hash may be added to it.
  if (has(/^'unsafe-inline'$/i) && !has(/^'(nonce|sha\d+)-/i))
    return kind === 'script' && has(/^'strict-dynamic'$/i) ? undefined : policy;
  const missing = [...new Set(texts.map(hashSource))].filter((hash) => !sources.includes(hash));
  if (!missing.length) return policy;
  if (!sources.length || has(/^'none'$/i)) return undefined;
  // In `default-src` a hash would hold for styles and scripts alike.
  if (name!.toLowerCase() === 'default-src')
    return `${policy.replace(/[;\s]*$/, '')}; ${kind}-src ${[...sources, ...missing].join(' ')}`;
  return directives.with(at, [directives[at]!.trimEnd(), ...missing].join(' ')).join(';');
}

/** A header or `<meta>`, made to allow all the code. Commas part several policies, each of which must. */
export function allowing(value: string, inline: readonly InlineCode[]): string | undefined {
  const policies = value.split(',').map((written) => {
    let policy: string | undefined = written;
    for (const code of inline) {
      const forOlderBrowsers = [`${code.kind}-src`, 'default-src'];
      for (const names of [forOlderBrowsers, [`${code.kind}-src-elem`]]) policy &&= allowingIn(policy, names, code);
    }
    return policy;
  });
  return policies.includes(undefined) ? undefined : policies.join(',');
}

/** Takes out the hashes that `allowing` has added for these styles. */
export const withoutHashesOf = (value: string, styles: readonly string[]): string =>
  styles.reduce((rest, text) => rest.replaceAll(` ${hashSource(text)}`, ''), value);

export const directiveCount = (value: string): number =>
  value.split(/[;,]/).filter((directive) => directive.trim()).length;
