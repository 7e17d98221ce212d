import { isRecord } from '../../core/base/options.js';

type LoaderOptions = Record<string, unknown>;

const isCssLoader = (loader: unknown) =>
  typeof loader === 'string' && /(^|[/\\])css-loader($|[/\\][^?]*$)/.test(loader);

/** Changes how local names are made, and never which files are modules. */
function patchOptions(options: LoaderOptions, getLocalIdent: unknown): LoaderOptions {
  const { modules } = options;
  // css-loader 1 and 2 have these options at the top.
  if ('localIdentName' in options) return { ...options, getLocalIdent };
  if (modules === false) return options;
  const spelledOut = isRecord(modules)
    ? modules
    : typeof modules === 'string'
      ? { mode: modules }
      : modules === undefined && { auto: true };
  return { ...options, modules: { ...spelledOut, getLocalIdent } };
}

/** A copy of a webpack config in which every css-loader, whatever runs before it, uses `getLocalIdent`. */
export function withLocalIdents<Config extends object>(config: Config, getLocalIdent: unknown): Config {
  function patch(entry: unknown): unknown {
    if (Array.isArray(entry)) return entry.map(patch);
    if (typeof entry === 'function') return (...given: unknown[]) => patch(Reflect.apply(entry, undefined, given));
    if (isCssLoader(entry)) return patch({ loader: entry });
    if (!isRecord(entry)) return entry;
    const patched = { ...entry };
    for (const key of ['module', 'rules', 'oneOf', 'use']) if (entry[key]) patched[key] = patch(entry[key]);
    const { loader, options = {} } = entry;
    if (isCssLoader(loader) && isRecord(options)) patched.options = patchOptions(options, getLocalIdent);
    return patched;
  }
  return patch(config) as Config;
}
