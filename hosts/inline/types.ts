import type { CssminOptions, EngineOptions, ImportOptions, Warning } from '../../core/types.js';

export interface InlineOptions {
  /** Paths start here, and the URLs in sheets are rebased to here. Default: the working directory. */
  root?: string;
  /** Hears each distinct warning once. Default: `console.warn`. */
  onWarning?: (warning: Warning) => void;
}

export interface Collected {
  readonly raw: string;
  /** A comment that holds the source map, to be written after `raw`. */
  readonly map: string | null;
  /** The path as it was given. */
  readonly file: string | null;
}

/** A path, or text that is ready. */
export type Source = string | { raw: string; map?: string | null; file?: string | null };

export interface Collector<Options = Record<string, never>> {
  /** What has been collected, in the order of the calls. */
  (): Collected[];
  (source: Source, options?: Options): Promise<Collected[]>;
}

export interface SheetOptions extends CssminOptions, ImportOptions {
  /** `false` leaves URLs as written. */
  rebase?: boolean;
  /** The folder that the page's relative URLs start from. Default: `root`. */
  rebaseTo?: string;
  /** Further folders that imports may reach into. */
  allow?: string | string[];
  sourceMap?: boolean;
}

/** Rollup's input options, as far as esbuild has a counterpart. */
export interface InputOptions {
  external?: string | RegExp | (string | RegExp)[] | ((id: string, importer: string) => unknown);
  treeshake?: boolean;
  preserveSymlinks?: boolean;
  onwarn?: (warning: Warning) => void;
}

/** Rollup's output options, as far as esbuild has a counterpart. */
export interface OutputOptions {
  format?: 'iife' | 'es' | 'esm' | 'module' | 'cjs' | 'commonjs';
  /** The global variable that receives the exports. */
  name?: string;
  /** The global variable behind each external module. */
  globals?: Record<string, string> | ((id: string) => string | undefined);
  banner?: string;
  footer?: string;
  /** `false` leaves the bundle unminified. */
  compact?: boolean;
  sourcemap?: boolean | 'inline';
  sourcemapExcludeSources?: boolean;
}

export interface ScriptOptions {
  inputOptions?: InputOptions;
  outputOptions?: OutputOptions;
  /** Default: `v`. */
  jsxFactory?: string;
  jsxFragment?: string;
  /** esbuild's. Default: `es2020`. */
  target?: string | string[];
  /** From a global name to the code that replaces it. */
  define?: Record<string, string>;
}

export type UncssOptions = Omit<EngineOptions, 'rejected' | 'rejectedCss'>;

type Page = string | PromiseLike<string>;

export interface Uncss {
  /** The result of the call that ended last. */
  (): string;
  (pages: Page | readonly Page[], options?: UncssOptions): Promise<string>;
}

export type Inline = {
  (...paths: string[]): Promise<void>;
  css: Collector<SheetOptions>;
  js: Collector<ScriptOptions>;
  uncss: Uncss;
} & { [extension: string]: Collector<ScriptOptions> | undefined };
