import type { ExplainedMismatch } from './diagnosis.js';
import type { Tab } from './tab.js';

/** Minified scripts and renamed classes change the names in a message, but not its wording. */
const wordingOf = (message: string) => message.replace(/'[^']*'|"[^"]*"/g, '').replace(/^(\w+: )\S+( is not )/, '$1$2');

function newErrors(original: Tab, built: Tab): [message: string, action: string][] {
  const unmatched = [...original.errors.keys()].filter((message) => !built.errors.has(message)).map(wordingOf);
  return [...built.errors].filter(([message]) => {
    if (original.errors.has(message)) return false;
    const twin = unmatched.indexOf(wordingOf(message));
    if (twin !== -1) unmatched.splice(twin, 1);
    return twin === -1;
  });
}

/** The script errors and missing files that only the built page has. */
export function newProblems(page: string, original: Tab, built: Tab): ExplainedMismatch[] {
  const errors = newErrors(original, built).map(([message, action]): ExplainedMismatch => ({
    cause: { kind: 'script-error', message: `a script fails with ${message}` },
    effect: { page, action, original: 'no error', built: 'an error' },
  }));
  const missing = [...built.missing]
    .filter(([file]) => !original.missing.has(file) && file !== 'favicon.ico')
    .map(([file, action]): ExplainedMismatch => ({
      cause: { kind: 'missing-file', message: `${file} is not found` },
      effect: { page, action, original: 'nothing missing', built: 'status 404' },
    }));
  return [...errors, ...missing];
}
