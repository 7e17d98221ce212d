import fs from 'node:fs';
import path from 'node:path';
import { isFile } from '../../core/base/disk-paths.js';
import { checkOptions, is, type OptionRules } from '../../core/base/options.js';
import { toPosix } from '../../core/base/urls.js';
import { digest } from '../../core/base/hash.js';
import { namesInMapFile, namesInMemory, type LocalNamer } from './short-names.js';
import { withLocalIdents } from './webpack-config.js';

export interface NamesOptions {
  /** The characters to count through. Default: the consonants in lower and upper case, then the digits. */
  dictionary?: string;
  prefix?: string;
  suffix?: string;
  /** `false` gives readable names. Default: whether `NODE_ENV` is `production`. */
  enable?: boolean;
  /** Keeps names equal between builds, even those that run at the same time. */
  mapFile?: string;
  /** Files are known by their path from here. Default: the working directory. */
  root?: string;
}

/** The part of webpack's loader context that is used. */
export interface LoaderContext {
  resourcePath: string;
  resourceQuery?: string;
  cacheable?: (flag: boolean) => void;
}

/** The part of Gatsby's arguments that is used. */
export interface GatsbyArguments {
  getConfig: () => { context?: string };
  actions: { replaceWebpackConfig: (config: object) => void };
}

export interface Names {
  /** For css-loader's `modules`. */
  getLocalIdent: (context: LoaderContext, localIdentName: unknown, localName: string) => string;
  /** For postcss-modules, and Vite's `css.modules`. */
  generateScopedName: (name: string, filename: string, css?: string) => string;
  /** For gatsby-node.js. */
  onCreateWebpackConfig: (gatsby: GatsbyArguments) => void;
}

const CONSONANTS = 'bcdfghjklmnpqrstvwxyz';
const DICTIONARY = `${CONSONANTS}${CONSONANTS.toUpperCase()}0123456789`;

const namesRules: OptionRules<NamesOptions> = {
  dictionary: is.string,
  prefix: is.string,
  suffix: is.string,
  enable: is.boolean,
  mapFile: is.string,
  root: is.string,
};

/** The same on every machine and in every build. Of a query, only the number of a component's style block counts. */
function identityOf(root: string, file: string, query = ''): string {
  const block = /[?&](index=\d+)/.exec(query)?.[1];
  return toPosix(path.relative(root, file)) + (block ? `?${block}` : '');
}

function readableName(file: string, local: string): string {
  const [stem] = path.posix.basename(file).split(/[.?]/);
  const name = `${stem}_${local}_${digest(file, local).slice(0, 6)}`.replace(/[^\w\xa1-\uffff-]/g, '-');
  return /^[\d-]/.test(name) ? `_${name}` : name;
}

/** Returns the hooks of several bundlers, which share one set of names. */
export function createNames(options: NamesOptions = {}): Names {
  checkOptions('css-modules', options, namesRules);
  const isOn = options.enable ?? process.env.NODE_ENV === 'production';
  const root = path.resolve(options.root ?? '.');
  const style = {
    dictionary: options.dictionary ?? DICTIONARY,
    prefix: options.prefix ?? '',
    suffix: options.suffix ?? '',
  };
  // Made in any case, so that a wrong option shows in development too.
  const shortName = isOn && options.mapFile ? namesInMapFile(style, options.mapFile) : namesInMemory(style);
  const nameOf: LocalNamer = isOn
    ? shortName
    : (file, local) => style.prefix + readableName(file, local) + style.suffix;

  const getLocalIdent: Names['getLocalIdent'] = (context, _, local) => {
    const file = context.resourcePath;
    // A module from webpack's cache would keep names that this build may give to another.
    if (isOn) context.cacheable?.(false);
    const source = () => (isFile(file) ? fs.readFileSync(file, 'utf8') : '');
    return nameOf(identityOf(root, file, context.resourceQuery), local, source);
  };
  return {
    getLocalIdent,
    generateScopedName(local, filename, css = '') {
      const [file, query] = filename.split(/(?=\?)/);
      return nameOf(identityOf(root, file!, query), local, () => css);
    },
    onCreateWebpackConfig({ getConfig, actions }) {
      if (isOn) actions.replaceWebpackConfig(withLocalIdents(getConfig(), getLocalIdent));
    },
  };
}

/** Gatsby's hook, for a plugin with options. Its stages agree on names through a map in the site's `.cache`. */
export function onCreateWebpackConfig(
  gatsby: GatsbyArguments,
  // Gatsby adds `plugins` to the options of every plugin.
  { plugins, ...options }: NamesOptions & { plugins?: unknown } = {},
): void {
  const { context } = gatsby.getConfig();
  const mapFile = options.mapFile ?? (context && path.join(context, '.cache', 'winnowcss-names.json'));
  createNames({ ...options, root: options.root ?? context, mapFile }).onCreateWebpackConfig(gatsby);
}
