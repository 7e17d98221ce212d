// Finds the files and modules that a script may load. A string that looks like a path counts if it reaches a sink that
// may fetch it: `fetch('parts/' + name + '.html')` gives the file `parts/*.html`, and `console.log('see a.html')` none.
import { isRemoteUrl } from '../base/urls.js';
import { WILDCARD } from '../names/mentions.js';
import { regExp, hasWildcard, opened } from '../names/patterns.js';
import { namedFiles } from '../site/references.js';
import { sinkUsesOf } from './sinks.js';
import { FunctionSlot, Kind, receiverOf, type FlowGraph, type FlowNode } from './flow.js';
import { combinations, type StringEvaluator } from './strings.js';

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
/** The sinks that may fetch a path. */
const MAY_LOAD = /^(request|url|unknown|markup|query|stored|style)$/;
const MAX_PATHS = 200;

/** `imports` are the nodes of the script's module specifiers. */
export function loadsIn(graph: FlowGraph, strings: StringEvaluator, imports: number[]): Loads {
  const textsOf = (node: FlowNode) => strings.evaluate(node).values.map(opened);
  const files = new Set<string>();
  const editorSheets = new Set<string>();
  const literals = graph.all(Kind.string, (label) => MAY_NAME_FILE.test(label));
  const candidates = literals.flatMap((literal) =>
    literal.users.map(({ user }) => (user.kind === Kind.concat ? user : literal)),
  );
  for (const node of new Set(candidates)) {
    const parts = node.kind === Kind.concat ? node.operands : [node];
    const written = parts.map(({ kind, label }) => (kind === Kind.string ? label : WILDCARD)).join('');
    if (!namedFiles(written).length && !PATH_WITHOUT_EXTENSION.test(written)) continue;
    const uses = sinkUsesOf(strings.tracer, node).map(({ sink }) => sink.as);
    const mayLoad = uses.some((use) => MAY_LOAD.test(use));
    if (!mayLoad && !/\.css\b/.test(written)) continue;
    const isForEditor = [node, ...node.usedBy(Kind.array), ...node.users.map(({ user }) => user)].some(
      ({ kind, label, users }) =>
        (kind === Kind.store && HOLDS_EDITOR_SHEETS.test(label)) ||
        (kind === Kind.array && users.some(({ user }) => HOLDS_EDITOR_SHEETS.test(user.label))),
    );
    const texts = combinations(
      parts.map((part) => (part.kind === Kind.string ? [part.label] : textsOf(part))),
      MAX_PATHS,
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
    modules: modulesIn(graph, strings),
  };
}

/** `require.config({ paths: { ui: 'lib/ui' } }); require(['ui'])` gives one alias and one required module. */
function modulesIn(graph: FlowGraph, strings: StringEvaluator): ModuleFacts | undefined {
  const { tracer } = strings;
  const loaders = ['define', 'require', 'requirejs'].flatMap((name) => graph.named(name));
  if (!loaders.length) return undefined;
  const isLoader = graph.named('amd').some(({ kind }) => kind === Kind.store);
  const facts: ModuleFacts = { isLoader, required: [], listed: [], defined: [], baseUrls: [], aliases: [], needs: [] };
  const namesIn = (node: FlowNode): string[] => {
    if (node.kind === Kind.array) return node.operands.flatMap(namesIn);
    const { nodes } = tracer.originsOf(node);
    return nodes.some(({ kind }) => kind === Kind.function || kind === Kind.object)
      ? []
      : strings.evaluate(node).values.map(opened);
  };
  const propertiesOf = (node: FlowNode) => tracer.propertiesOf(node);

  function readConfig(config: FlowNode): void {
    for (const { name: key, value } of propertiesOf(config)) {
      if (key === 'baseUrl') facts.baseUrls.push(...namesIn(value));
      if (key === 'deps') facts.required.push(...namesIn(value));
      const tables = key === 'paths' ? [value] : key === 'map' ? propertiesOf(value).map((table) => table.value) : [];
      for (const { name: prefix, value: paths } of tables.flatMap(propertiesOf))
        for (const path of namesIn(paths)) facts.aliases.push([prefix, path]);
      for (const { name, value: shim } of key === 'shim' ? propertiesOf(value) : []) {
        const lists = [shim, ...propertiesOf(shim).flatMap((field) => (field.name === 'deps' ? [field.value] : []))];
        for (const dependency of lists.flatMap(namesIn)) facts.needs.push([name, dependency]);
      }
      for (const each of key === 'packages' ? value.operands : []) {
        const fields = new Map(propertiesOf(each).map((field) => [field.name, namesIn(field.value)[0]]));
        const name = fields.get('name') ?? namesIn(each)[0] ?? WILDCARD;
        facts.aliases.push([name, fields.get('location') ?? name]);
        facts.needs.push([name, `${name}/${(fields.get('main') ?? 'main').replace(/\.js$/, '')}`]);
      }
    }
  }

  for (const call of graph.all(Kind.call)) {
    const [callee, ...args] = call.operands as [FlowNode, ...FlowNode[]];
    const [first] = args;
    if (!first) continue;
    if (callee.label === 'config' && /^require(js)?$/.test(receiverOf(call)!.label)) {
      readConfig(first);
      if (!propertiesOf(first).length) facts.baseUrls.push(WILDCARD);
    } else if (loaders.includes(callee) && callee.label === 'define') {
      if (first.kind === Kind.string) facts.defined.push(first.label);
      for (const list of args.slice(0, -1)) if (list.kind !== Kind.string) facts.required.push(...namesIn(list));
    } else if (loaders.includes(callee) || (callee.kind === Kind.variable && isLoaderParameter(callee))) {
      readConfig(first);
      const names = args.slice(0, propertiesOf(first).length ? 2 : 1).flatMap(namesIn);
      // These are no sure requests: a loader's own calls only pass on names, and a parameter may be any function.
      if ((loaders.includes(callee) && !isLoader) || first.kind === Kind.array) facts.required.push(...names);
      else facts.listed.push(...names.filter((name) => !hasWildcard(name)));
    } else if (callee.kind === Kind.variable && first.kind === Kind.array)
      facts.listed.push(...namesIn(first).filter((name) => /\w/.test(name)));
  }
  // As in `var require = { baseUrl: … }`, before the loader runs.
  for (const loader of loaders)
    for (const { operands } of loader.kind === Kind.store ? [loader] : loader.usedBy(Kind.assign))
      readConfig(operands[1]!);
  return facts;
}

/** The `require` of `define(function (require) { … })`, whatever a minifier has called it. */
const isLoaderParameter = (variable: FlowNode): boolean =>
  variable.users.some(
    ({ user, slot }) =>
      user.kind === Kind.function &&
      user.users.some(({ user: call }) => {
        const [callee, ...args] = call.operands;
        const list = args.find(({ kind }) => kind === Kind.array);
        return (
          /^(define|require(js)?)$/.test(callee!.label) &&
          (list
            ? list.operands[slot - FunctionSlot.firstParameter]?.label === 'require'
            : slot === FunctionSlot.firstParameter)
        );
      }),
  );
