// Which scripts an AMD loader such as RequireJS runs, given what the page's scripts tell it.
//
//   require.config({ baseUrl: 'js', paths: { chart: 'lib/chart.min' }, shim: { chart: ['moment'] } });
//   require(['chart', 'text!row.html']);
//
// loads js/moment.js, js/lib/chart.min.js, js/text.js and js/row.html. The order in which the scripts run is unknown,
// so where two settings disagree, both count.
import path from 'node:path';
import { isRemoteUrl } from '../base/urls.js';
import { WILDCARD } from '../names/mentions.js';
import type { LoadedScript } from './readers.js';

export interface ModuleAddress {
  /** It may have wildcards. */
  url: string;
  /** The script that the URL starts from. Default: the page. */
  from?: string;
  requiredBy: string;
}

/** The loader supplies these itself. */
const BUILT_IN = /^(require|exports|module|)$/;
/** The loader takes such a name as it stands, without its base or its settings. */
const IS_URL = /^\/|:|\.js$/;

/** `mains` are the `data-main` attributes. Call it again when it has led to more scripts. */
export function requiredModules(scripts: readonly LoadedScript[], mains: readonly string[]): ModuleAddress[] {
  const told = scripts.flatMap(({ file, facts }) => (facts?.modules ? [{ file, ...facts.modules }] : []));
  const aliases = told.flatMap((each) => each.aliases);
  const needs = told.flatMap((each) => each.needs);
  const defined = new Set(told.flatMap((each) => each.defined));
  const configured = told.flatMap((each) => each.baseUrls);
  const defaults = mains.length ? mains.map((main) => path.posix.dirname(main)) : ['.'];
  const baseUrls = (configured.length ? configured : defaults).map((folder) => folder.replace(/\/?$/, '/'));

  function aliasesOf(name: string): string[] {
    if (name === WILDCARD) return aliases.map(([, replacement]) => replacement);
    return aliases
      .filter(([prefix]) => name === prefix || name.startsWith(`${prefix}/`))
      .map(([prefix, replacement]) => replacement + name.slice(prefix.length));
  }

  const addresses: ModuleAddress[] = [];
  const seen = new Set<string>();

  function add(id: string, requiredBy: string, extension = '.js'): void {
    const isRelative = id.startsWith('.');
    const key = isRelative ? `${id} ${requiredBy}` : id;
    if (BUILT_IN.test(id) || defined.has(id) || seen.has(key)) return;
    seen.add(key);

    const [plugin, resource] = id.split('!') as [string, string?];
    if (resource !== undefined) {
      const implied = plugin.includes('css') ? '.css' : '.js';
      add(plugin, requiredBy);
      add(resource, requiredBy, path.extname(resource) ? '' : implied);
      return;
    }
    for (const [name, dependency] of needs) if (name === id) add(dependency, requiredBy);
    if (IS_URL.test(id)) {
      addresses.push({ url: id, requiredBy });
      return;
    }
    if (isRelative) addresses.push({ url: id + extension, from: requiredBy, requiredBy });

    // `map` leads to another name, and `paths` from there to an address.
    const mapped = aliasesOf(id);
    for (const name of mapped)
      if (name !== id && !IS_URL.test(name) && aliasesOf(name).length) add(name, requiredBy, extension);
    for (const name of mapped.length && id !== WILDCARD ? mapped : [id, ...mapped]) {
      const url = name.includes('?') ? name : name + extension;
      const bases = isRemoteUrl(name) || name.startsWith('/') ? [''] : baseUrls;
      for (const base of bases) addresses.push({ url: base + url, requiredBy });
    }
  }

  for (const { file, required, listed } of told) for (const id of [...required, ...listed]) add(id, file);
  return addresses;
}
