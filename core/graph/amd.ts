// Which scripts an AMD loader such as RequireJS runs, given what the page's scripts tell it.
import path from 'node:path';
import { isRemoteUrl } from '../base/urls.js';
import type { ModuleFacts } from '../script/loads.js';
import { WILDCARD } from '../names/mentions.js';

/** An address to load, relative to the page unless it has a script to start from. It may have wildcards. */
export interface ModuleAddress {
  url: string;
  from?: string;
  /** The script that asks for it. */
  asker: string;
}

const LOADERS_OWN = /^(require|exports|module|)$/;
const IS_URL = /^\/|:|\.js$/;

/** `mains` are the `data-main` attributes. Call it again when it has led to more scripts. */
export function requiredModules(scripts: [file: string, facts: ModuleFacts][], mains: string[]): ModuleAddress[] {
  const told = scripts.map(([, facts]) => facts);
  const [aliases, needs] = [told.flatMap(({ aliases }) => aliases), told.flatMap(({ needs }) => needs)];
  const [baseUrls, defined] = [
    told.flatMap(({ baseUrls }) => baseUrls),
    new Set(told.flatMap(({ defined }) => defined)),
  ];
  const folders = baseUrls.length ? baseUrls : mains.length ? mains.map((main) => path.posix.dirname(main)) : ['.'];
  const aliased = (name: string) =>
    aliases.flatMap(([prefix, replacement]) =>
      name === WILDCARD
        ? [replacement]
        : name === prefix || name.startsWith(`${prefix}/`)
          ? [replacement + name.slice(prefix.length)]
          : [],
    );

  const addresses: ModuleAddress[] = [];
  const seen = new Set<string>();
  function add(given: string, asker: string, extension = '.js'): void {
    if (LOADERS_OWN.test(given) || defined.has(given) || seen.has(`${given} ${given[0] === '.' && asker}`)) return;
    seen.add(`${given} ${given[0] === '.' && asker}`);
    const [plugin, resource] = given.split('!') as [string, string?];
    if (resource !== undefined) {
      add(plugin, asker);
      return add(resource, asker, path.extname(resource) ? '' : /css/.test(plugin) ? '.css' : '.js');
    }
    for (const [name, dependency] of needs) if (name === given) add(dependency, asker);
    if (IS_URL.test(given)) return void addresses.push({ url: given, asker });
    if (given[0] === '.') addresses.push({ url: given + extension, from: asker, asker });
    // `map` leads to another name, and `paths` from there to an address.
    const mapped = aliased(given);
    for (const name of mapped)
      if (name !== given && !IS_URL.test(name) && aliased(name).length) add(name, asker, extension);
    for (const name of mapped.length && given !== WILDCARD ? mapped : [given, ...mapped]) {
      const url = name.includes('?') ? name : name + extension;
      const bases = isRemoteUrl(name) || name[0] === '/' ? [''] : folders.map((folder) => folder.replace(/\/?$/, '/'));
      for (const base of bases) addresses.push({ url: base + url, asker });
    }
  }
  for (const [file, { required, listed }] of scripts) for (const name of [...required, ...listed]) add(name, file);
  return addresses;
}
