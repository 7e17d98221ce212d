// The files and modules that a script names.
import { isRemoteUrl } from '../base/urls.js';
import { WILDCARD } from '../names/mentions.js';
import { regExp, hasWildcard, opened } from '../names/patterns.js';
import { namedFiles } from '../site/references.js';
import { sinkUsesOf } from './sink-summary.js';
import { Kind, type FlowGraph, type Node } from './flow.js';
import { propertiesOf } from './objects.js';
import { combinations, type TextFinder } from './texts.js';
import { receiverOf } from './tracing.js';

const PATH_WITHOUT_EXTENSION = regExp()`^[\w${WILDCARD}./-]*/[\w${WILDCARD}-]*$`;
const PATH_PREFIX = regExp()`^[\w./-]+${WILDCARD}*$`;

/** What a script tells an AMD loader. Any of the texts may have wildcards. */
export interface ModuleFacts {
  /** It is a loader itself. */
  isLoader: boolean;
  required: string[];
  /** Lists of names that are handed to some function, which may be the loader's. */
  listed: string[];
  defined: string[];
  baseUrls: string[];
  /** From `paths`, `packages` and `map`: the start of a name, and what may take its place. */
  aliases: [prefix: string, replacement: string][];
  /** From `shim`: a name, and one that it needs. */
  needs: [name: string, dependency: string][];
}

export interface Loads {
  /** Module specifiers; these and `files` may have wildcards. */
  imports: string[];
  /** Paths of sheets, scripts, partials and data. */
  files: string[];
  /** Sheets that it hands to an editor, for a document that we cannot see. */
  editorSheets: string[];
  modules?: ModuleFacts;
}

const MAY_NAME_FILE = /\.[a-z][a-z\d]{1,9}\b|\//i;
const HOLDS_EDITOR_SHEETS = /^(contents?_?css|stylesheets|iframeStyleFiles)$/i;
const MOST_PATHS = 200;

export function loadsIn(graph: FlowGraph, finder: TextFinder, imports: number[]): Loads {
  const textsOf = (node: Node) => finder.of(node).values.map(opened);
  const [files, editorSheets] = [new Set<string>(), new Set<string>()];
  const literals = graph.all(Kind.text, (label) => MAY_NAME_FILE.test(label));
  const wholes = literals.flatMap((literal) =>
    literal.users.map(({ user }) => (user.kind === Kind.join ? user : literal)),
  );
  for (const node of new Set(wholes)) {
    const parts = node.kind === Kind.join ? node.operands : [node];
    const written = parts.map(({ kind, label }) => (kind === Kind.text ? label : WILDCARD)).join('');
    if (!namedFiles(written).length && !PATH_WITHOUT_EXTENSION.test(written)) continue;
    const uses = sinkUsesOf(finder.tracer, node).map(({ use }) => use.as);
    const isRequested = uses.some((use) => /^(request|url)$/.test(use));
    const mayLoad = isRequested || uses.some((use) => /^(unknown|markup|query|stored|style)$/.test(use));
    if (!mayLoad && !/\.css\b/.test(written)) continue;
    const isForEditor = [node, ...node.usedBy(Kind.list), ...node.users.map(({ user }) => user)].some(
      ({ kind, label, users }) =>
        (kind === Kind.store && HOLDS_EDITOR_SHEETS.test(label)) ||
        (kind === Kind.list && users.some(({ user }) => HOLDS_EDITOR_SHEETS.test(user.label))),
    );
    const texts = combinations(
      parts.map((part) => (part.kind === Kind.text ? [part.label] : textsOf(part))),
      MOST_PATHS,
    ).map(opened);
    for (const text of texts) {
      const paths = namedFiles(text.replace(/<a\s[^<>]*/gi, ''));
      // A remote address within a sentence is only talked about.
      const isLoaded = (path: string) =>
        !isRemoteUrl(path) || /<(script|link)|@import/i.test(text) || text.trim().startsWith(path);
      for (const path of paths.filter(isLoaded)) (isForEditor ? editorSheets : files).add(path);
      if (uses.includes('request') && !paths.length && PATH_PREFIX.test(text)) files.add(text);
    }
  }
  const specifiers = imports.flatMap((id) => textsOf(graph.node(id)));
  return {
    imports: [...new Set(specifiers)],
    files: [...files],
    editorSheets: [...editorSheets],
    modules: modulesIn(graph, finder),
  };
}

function modulesIn(graph: FlowGraph, finder: TextFinder): ModuleFacts | undefined {
  const { tracer } = finder;
  const loaders = ['define', 'require', 'requirejs'].flatMap((name) => graph.named(name));
  if (!loaders.length) return undefined;
  const isLoader = graph.named('amd').some(({ kind }) => kind === Kind.store);
  const facts: ModuleFacts = { isLoader, required: [], listed: [], defined: [], baseUrls: [], aliases: [], needs: [] };
  const namesIn = (node: Node): string[] => {
    if (node.kind === Kind.list) return node.operands.flatMap(namesIn);
    const { nodes } = tracer.originsOf(node);
    return nodes.some(({ kind }) => kind === Kind.function || kind === Kind.object)
      ? []
      : finder.of(node).values.map(opened);
  };
  const entriesOf = (node: Node) => propertiesOf(tracer, node);

  function readConfig(config: Node): void {
    for (const [key, value] of entriesOf(config)) {
      if (key === 'baseUrl') facts.baseUrls.push(...namesIn(value));
      if (key === 'deps') facts.required.push(...namesIn(value));
      const tables = key === 'paths' ? [value] : key === 'map' ? entriesOf(value).map(([, table]) => table) : [];
      for (const [prefix, paths] of tables.flatMap(entriesOf))
        for (const path of namesIn(paths)) facts.aliases.push([prefix, path]);
      for (const [name, shim] of key === 'shim' ? entriesOf(value) : []) {
        const lists = [shim, ...entriesOf(shim).flatMap(([field, list]) => (field === 'deps' ? [list] : []))];
        for (const dependency of lists.flatMap(namesIn)) facts.needs.push([name, dependency]);
      }
      for (const each of key === 'packages' ? value.operands : []) {
        const fields = new Map(entriesOf(each).map(([field, text]) => [field, namesIn(text)[0]]));
        const name = fields.get('name') ?? namesIn(each)[0] ?? WILDCARD;
        facts.aliases.push([name, fields.get('location') ?? name]);
        facts.needs.push([name, `${name}/${(fields.get('main') ?? 'main').replace(/\.js$/, '')}`]);
      }
    }
  }

  for (const call of graph.all(Kind.call)) {
    const [callee, ...given] = call.operands as [Node, ...Node[]];
    const [first] = given;
    if (!first) continue;
    if (callee.label === 'config' && /^require(js)?$/.test(receiverOf(call)!.label)) {
      readConfig(first);
      if (!entriesOf(first).length) facts.baseUrls.push(WILDCARD);
    } else if (loaders.includes(callee) && callee.label === 'define') {
      if (first.kind === Kind.text) facts.defined.push(first.label);
      for (const list of given.slice(0, -1)) if (list.kind !== Kind.text) facts.required.push(...namesIn(list));
    } else if (loaders.includes(callee) || (callee.kind === Kind.variable && isLoaderParameter(callee))) {
      readConfig(first);
      const names = given.slice(0, entriesOf(first).length ? 2 : 1).flatMap(namesIn);
      // Any function may have its first parameter called.
      // A loader hands on the names that it was given.
      if ((loaders.includes(callee) && !isLoader) || first.kind === Kind.list) facts.required.push(...names);
      else facts.listed.push(...names.filter((name) => !hasWildcard(name)));
    } else if (callee.kind === Kind.variable && first.kind === Kind.list)
      facts.listed.push(...namesIn(first).filter((name) => /\w/.test(name)));
  }
  for (const loader of loaders)
    for (const { operands } of loader.kind === Kind.store ? [loader] : loader.usedBy(Kind.assign))
      readConfig(operands[1]!);
  return facts;
}

/** The `require` of `define(function (require) { … })`, whatever a minifier has called it. */
const isLoaderParameter = (variable: Node): boolean =>
  variable.users.some(
    ({ user, slot }) =>
      user.kind === Kind.function &&
      user.users.some(({ user: call }) => {
        const [callee, ...given] = call.operands;
        const list = given.find(({ kind }) => kind === Kind.list);
        return (
          /^(define|require(js)?)$/.test(callee!.label) &&
          (list ? list.operands[slot - 3]?.label === 'require' : slot === 3)
        );
      }),
  );
