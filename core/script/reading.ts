// What is gathered while a script's syntax is read: its flow, its words and the variables in scope.
import { lineIn, lineStarts } from '../base/lines.js';
import type { EmbeddedLibrary } from '../libraries/index.js';
import { Usage, WILDCARD, type Source } from '../names/mentions.js';
import { SourcedCollector } from '../names/words.js';
import { FlowWriter, Kind } from './flow.js';
import { type OptionalSyntax } from '../base/syntax-tree.js';
import { runsIn, type SyntaxProblem } from './syntax.js';

export interface Scope {
  outer?: Scope;
  variables: Map<string, number>;
  /** Code that we cannot see may use its variables. */
  isExposed?: boolean;
}

// Drawing paths and encoded files are long, and hold no names.
const BULK_DATA = /^(?:[Mm][\d\s.,+\-a-zA-Z]{200}|data:[^,]{0,60},\S{200})/;
const isBulkData = (text: string) =>
  BULK_DATA.test(text) && (text[0] === 'd' ? !/[\s<]/.test(text) : !/[a-z]{3}/i.test(text));

/** The ways into the reader of syntax, which its parts take to read what they hold. */
export interface SyntaxReader {
  visit(out: Reading, node: OptionalSyntax): number;
  readProgram(out: Reading, text: string, isNested?: boolean): SyntaxProblem | undefined;
  readAttribute(out: Reading, text: string, kind: string, owner: string | undefined): boolean;
}

export class Reading extends FlowWriter {
  readonly module = this.add(Kind.self, 0);
  /** Those of the function that is being read. */
  self = this.module;
  result: number | undefined;
  allArguments: { node?: number } = {};
  readonly words = new SourcedCollector();
  readonly imports: number[] = [];
  readonly libraries = new Set<string>();
  scope: Scope | undefined;
  /** Added to the positions in the syntax. */
  shift = 0;
  /** In code that came out of a string: where that string stands. Nothing in such code can be rewritten. */
  within: number | undefined;
  /** The known libraries that are yet to be passed, the last first. */
  embedded: EmbeddedLibrary[] = [];
  /** The names of its functions may turn into text. */
  readonly asksForNames: boolean;
  readonly #globals = new Map<string, number>();

  constructor(
    text: string,
    readonly syntax: SyntaxReader,
  ) {
    super(lineStarts(text));
    this.asksForNames = /\.(constructor|callee)\.name\b/.test(text);
  }

  /** Where a position in the syntax lies in the script. */
  at(position: number | undefined): number {
    return this.within ?? position! + this.shift;
  }

  global(name: string, start: number): number {
    let node = this.#globals.get(name);
    if (node === undefined) this.#globals.set(name, (node = this.add(Kind.global, start, name)));
    return node;
  }

  local(name: string): number | undefined {
    for (let scope = this.scope; scope; scope = scope.outer) {
      const node = scope.variables.get(name);
      if (node !== undefined) return node;
    }
    return undefined;
  }

  readonly declare = (name: string): void => {
    const { variables } = this.scope!;
    if (!variables.has(name))
      variables.set(name, this.add(Kind.variable, 0, name === '$' || name === 'jQuery' ? name : undefined));
  };

  use(value: number, as: string, start: number): number {
    if (value > Kind.unknown) this.add(Kind.use, start, as, value);
    return Kind.unknown;
  }

  assign(variable: number, value: number, start: number): void {
    this.add(Kind.assign, start, undefined, variable, value);
  }

  /** For `with` and `eval`, which reach any variable around them. */
  exposeScopes(start: number): void {
    for (let scope = this.scope; scope && !scope.isExposed; scope = scope.outer) {
      scope.isExposed = true;
      for (const variable of scope.variables.values())
        this.assign(variable, this.use(variable, 'unknown', start), start);
    }
  }

  /** Code that is not parsed may use any global or property that it spells. */
  exposeNames(code: string, start: number): void {
    for (const name of new Set(code.match(/[a-z_$][\w$]*/gi))) this.use(this.global(name, start), 'unknown', start);
  }

  /** Returns false for a word that a model stands in for. */
  addWord(text: string, source: Source, position: number): boolean {
    const { embedded } = this;
    while (embedded.length && embedded.at(-1)!.end <= position) embedded.pop();
    const library = embedded.at(-1);
    if (library && library.start <= position && (source === 'regexp' || library.isOwn(text))) return false;
    if (text.length > 200 && isBulkData(text)) return false;
    this.words.from(source).addWords(text, Usage.anyName, lineIn(this.flow.lineStarts, this.at(position)));
    return true;
  }

  regExp(pattern: string, start: number): number {
    for (const run of runsIn(pattern)) {
      if (run.length > 1 && this.addWord(run, 'regexp', start) && /[a-z][-_]$/.test(run))
        this.words.from('regexp').add(run + WILDCARD, Usage.lookup, lineIn(this.flow.lineStarts, this.at(start)));
    }
    return this.add(Kind.regExp, this.at(start), pattern);
  }

  /** `start` and `end` leave out the quotes. */
  text(text: string, start: number, end: number, kind: number = Kind.text): number {
    if (!this.addWord(text, 'string', start)) return Kind.unknown;
    const node = this.add(kind, this.at(start), text);
    if (this.within === undefined && /[\w\x80-\uffff]/.test(text)) this.flow.literals.push(node, this.at(end));
    // Handlers and placeholders in a string reach the script's globals and properties by name.
    if (/\bon[a-z]+=|javascript:|\{\{|<%|\$\{/.test(text))
      for (const code of text.match(/(?<=\bon[a-z]+=|javascript:|\{\{|<%|\$\{)[^<>}]*/g) ?? [])
        this.exposeNames(code, this.at(start));
    return node;
  }
}
