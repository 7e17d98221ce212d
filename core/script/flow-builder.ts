// Walks a script's syntax tree once, to build its data-flow graph (flow.ts) and to collect the words that it spells.
// It resolves variables to their scopes, and lowers the many forms of the language to the graph's few kinds of node.
// It knows nothing of the DOM or of jQuery.
//
//     function open({ menu }) { menu.className += ' open'; }
//
// gives the words `menu`, `classname` and `open`, and the graph of this simpler program:
//
//     open = function (given) { menu = given.menu; menu.className = concat(menu.className, ' open'); }
//
// A method that reads an expression returns the id of the node that holds its value. Whatever is not modelled flows
// into an `unknown` sink, and has the value `Kind.unknown`.
import { lineIn, lineStarts } from '../base/lines.js';
import { childrenOf, keyName, literalText, type OptionalSyntax, type Syntax } from '../base/syntax-tree.js';
import { findEmbedded, type EmbeddedLibrary } from '../libraries/index.js';
import type { CodeAt } from '../names/findings.js';
import { Usage, WILDCARD, type Source } from '../names/mentions.js';
import { compoundsIn, SourcedCollector } from '../names/words.js';
import { FlowWriter, FunctionSlot, isSingleton, Kind } from './flow.js';
import type { Sink } from './platform.js';
import { blockNames, hoistedNames, literalRunsIn, namesBoundBy, parseScript, unpackedCode } from './syntax.js';
import type { SyntaxProblem } from './syntax.js';

interface VariableScope {
  outer?: VariableScope;
  variables: Map<string, number>;
  /** Code that we cannot see may use its variables. */
  isExposed?: boolean;
}

type FunctionSyntax = Syntax<'FunctionDeclaration' | 'FunctionExpression' | 'ArrowFunctionExpression'>;

const WINDOW_NAMES = new Set(['window', 'self', 'globalThis']);
/** The global that `jsMapFile` defines. Its keys are the old names, and are never renamed. */
const MAP_GLOBAL = 'CLASS_ID_MAP';
const EVALUATES_STRING = /^(eval|Function|setTimeout|setInterval)$/;
const READS_FUNCTION_NAME = /\.(constructor|callee)\.name\b/;
/** An attribute of Vue, Alpine or AngularJS in a string of markup. Its value is code. */
const DIRECTIVE = /\s(?:[:@]|(?:data-)?(?:v|x|ng)-)[\w:.-]+=(?:"([^"]*)"|'([^']*)')/g;
/** What starts an event handler or a template's expression in a string, and the code after it. */
const START_OF_CODE = /\bon[a-z]+=|javascript:|\{\{|<%|\$\{/;
const CODE_IN_STRING = new RegExp(`(?<=${START_OF_CODE.source})[^<>}]*`, 'g');
const LONG_PATH_OR_DATA_URL = /^(?:[Mm][\d\s.,+\-a-zA-Z]{200}|data:[^,]{0,60},\S{200})/;

/** SVG paths and encoded files are long, and hold no names. */
function isBulkData(text: string): boolean {
  if (text.length <= 200 || !LONG_PATH_OR_DATA_URL.test(text)) return false;
  return text.startsWith('data:') ? !/[\s<]/.test(text) : !/[a-z]{3}/i.test(text);
}

const declaresInBlock = (node: OptionalSyntax): boolean =>
  node?.type === 'ClassDeclaration' || (node?.type === 'VariableDeclaration' && node.kind !== 'var');

export class FlowBuilder extends FlowWriter {
  readonly words = new SourcedCollector();
  /** The nodes of the module specifiers that the script imports. */
  readonly imports: number[] = [];
  /** The ids of the known libraries that were found inside it. */
  readonly libraries = new Set<string>();

  /** Modules hand values to each other as properties of this node. */
  readonly #module = this.add(Kind.this, 0);
  readonly #globals = new Map<string, number>();
  /** The names of its functions may turn into text, and so count as words. */
  readonly #readsFunctionNames: boolean;

  // The function that is being read.
  #scope: VariableScope | undefined;
  #this = this.#module;
  #result: number | undefined;
  /** The node for `arguments` is made at its first use, which may be inside an arrow function. */
  #arguments: { id?: number } = {};

  // The text that is being read: the script, an attribute's value, or code inside a string.
  /** Added to a position in the syntax tree to give the offset in the script. */
  #shift = 0;
  /** For code inside a string, the offset of that string. Nothing in such code can be rewritten. */
  #enclosingString: number | undefined;
  /** The known libraries that the walk has not passed yet, the last first. */
  #librariesAhead: EmbeddedLibrary[] = [];

  constructor(text: string) {
    super(lineStarts(text));
    this.#readsFunctionNames = READS_FUNCTION_NAME.test(text);
  }

  /** Reads the whole script. Returns what is wrong with it, if it does not parse. */
  readScript(text: string): SyntaxProblem | undefined {
    return this.#readProgram(text, false);
  }

  /** Reads the code of one attribute, which stands at `offset`. Returns whether it parses. */
  readAttribute({ text, kind, owner }: CodeAt, offset: number): boolean {
    this.#shift = offset;
    this.#scope = undefined;
    this.#enclosingString = undefined;
    return this.#readAttributeCode(text, kind, owner);
  }

  /** For code that is not parsed, which may do anything with each global or property that it spells. */
  exposeNames(code: string, at: number): void {
    for (const name of new Set(code.match(/[a-z_$][\w$]*/gi))) this.#sink(this.#global(name, at), 'unknown', at);
  }

  // Programs

  #readProgram(text: string, hasOwnScope: boolean): SyntaxProblem | undefined {
    const parsed = parseScript(text);
    if ('message' in parsed) return parsed;
    const { program, isModule } = parsed;
    const outerScope = this.#scope;
    const outerLibraries = this.#librariesAhead;
    this.#librariesAhead = findEmbedded(program, text).reverse();
    for (const { start, end, libraries } of this.#librariesAhead) {
      // Inside a string all positions have one offset, and the range must still hold it.
      this.flow.modelled.push({ start: this.#offsetOf(start), end: this.#offsetOf(end) + 1 });
      for (const id of libraries) this.libraries.add(id);
    }
    // What a classic script declares at its top is global, and so is in no scope.
    if (isModule || hasOwnScope) this.#openScope(program.body, program);
    for (const statement of program.body) this.#read(statement);
    this.#scope = outerScope;
    this.#librariesAhead = outerLibraries;
    return undefined;
  }

  /** `owner` is a selector for the element, which the code knows as `this`. */
  #readAttributeCode(text: string, kind: string, owner: string | undefined): boolean {
    this.#this = this.add(Kind.this, this.#offsetOf(0), owner);
    // A handler holds statements, and a directive mostly one expression.
    const parsed = kind === 'handler' ? undefined : parseScript(`(${text}\n)`);
    const statement = parsed && 'program' in parsed ? parsed.program.body[0] : undefined;
    if (statement?.type !== 'ExpressionStatement') return this.#readProgram(text, true) === undefined;
    // The opening parenthesis is not in the page.
    this.#shift--;
    if (kind === 'classes') this.#sink(this.#readClassBinding(statement.expression), 'classes', this.#offsetOf(1));
    else this.#sink(this.#read(statement.expression), 'unknown', this.#offsetOf(1));
    return true;
  }

  /** In a binding such as `:class="{ active: isOn }"`, the keys of an object are the value. */
  #readClassBinding(node: OptionalSyntax): number {
    const unionOf = (bindings: OptionalSyntax[]) => {
      const values = bindings.map((binding) => this.#readClassBinding(binding));
      return this.addWithOperands(Kind.union, 0, values);
    };
    if (node?.type === 'ArrayExpression') return unionOf(node.elements);
    if (node?.type === 'ConditionalExpression') {
      this.#read(node.test);
      return unionOf([node.consequent, node.alternate]);
    }
    if (node?.type !== 'ObjectExpression') return this.#read(node);
    const keys = (node.properties as Syntax[]).map((property) => {
      if (property.type !== 'Property') return this.#read(property);
      const { key, value, computed, shorthand } = property;
      this.#read(value);
      if (key.type !== 'Identifier' || computed) return this.#read(key);
      if (!shorthand) return this.#addString(key.name, key.start!, key.end!, Kind.key);
      // The key of `{ active }` names a variable too, and so cannot be rewritten.
      this.#addWords(key.name, 'key', key.start!);
      return Kind.unknown;
    });
    return this.addWithOperands(Kind.union, 0, keys);
  }

  /** Runs `read` on code that stands inside the string at `position`, and returns whether that code parses. */
  #insideString(position: number, read: () => boolean): boolean {
    const outer = {
      enclosingString: this.#enclosingString,
      shift: this.#shift,
      librariesAhead: this.#librariesAhead,
      this: this.#this,
    };
    this.#enclosingString = this.#offsetOf(position);
    this.#librariesAhead = [];
    const isRead = read();
    this.#enclosingString = outer.enclosingString;
    this.#shift = outer.shift;
    this.#librariesAhead = outer.librariesAhead;
    this.#this = outer.this;
    return isRead;
  }

  // Expressions and statements

  #read(node: OptionalSyntax): number {
    if (!node) return Kind.nothing;
    const at = this.#offsetOf(node.start);
    switch (node.type) {
      case 'Identifier':
        return this.#variable(node.name, at);
      case 'MemberExpression':
        return this.#readMember(node, this.#read(node.object));
      case 'Literal':
        return this.#readLiteral(node);
      case 'CallExpression':
      case 'NewExpression':
        return this.#readCall(node, at);
      case 'ThisExpression':
      case 'Super':
        return this.#this;
      case 'ExpressionStatement':
        return 'directive' in node && node.directive ? Kind.nothing : this.#read(node.expression);
      case 'AssignmentExpression':
        return this.#readAssignment(node, at);
      case 'BinaryExpression':
        return this.#readBinary(node, at);
      case 'LogicalExpression': {
        const left = this.#read(node.left);
        const right = this.#read(node.right);
        // `a && b` gives `a` only if that is falsy, and so is no name.
        return node.operator === '&&' ? right : this.#union(left, right);
      }
      case 'ConditionalExpression':
        this.#read(node.test);
        return this.#union(this.#read(node.consequent), this.#read(node.alternate));
      case 'UnaryExpression':
        return this.#readUnary(node, at);
      case 'UpdateExpression':
        this.#read(node.argument);
        return Kind.number;
      case 'SequenceExpression':
        return this.#readAll(node.expressions).at(-1)!;
      case 'IfStatement':
        this.#read(node.test);
        this.#read(node.consequent);
        return this.#read(node.alternate);
      case 'VariableDeclaration':
        return this.#readVariables(node);
      case 'ReturnStatement':
      case 'YieldExpression': {
        const value = this.#read(node.argument);
        if (this.#result !== undefined) this.#assign(this.#result, value, at);
        return Kind.unknown;
      }
      case 'BlockStatement':
      case 'StaticBlock':
        return this.#readBlock(node.body, node.body);
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return this.#readFunction(node);
      case 'FunctionDeclaration':
      case 'ClassDeclaration': {
        if (node.id && this.#readsFunctionNames) this.#addWords(node.id.name, 'key', node.id.start!);
        const value = node.type === 'ClassDeclaration' ? this.#readClass(node, at) : this.#readFunction(node);
        return this.#bind(node.id, value);
      }
      case 'ClassExpression':
        return this.#readClass(node, at);
      case 'ObjectExpression':
        return this.#readProperties(node.properties, this.add(Kind.object, at));
      case 'ArrayExpression':
        return this.addWithOperands(Kind.array, at, this.#readAll(node.elements));
      case 'TemplateLiteral':
        return this.#readTemplate(node, at);
      case 'TaggedTemplateExpression':
        return this.add(Kind.call, at, undefined, this.#read(node.tag), this.#read(node.quasi));
      case 'ChainExpression':
      case 'JSXExpressionContainer':
        return this.#read(node.expression);
      case 'AwaitExpression':
        return this.#read(node.argument);
      case 'SpreadElement':
        return this.#spread(this.#read(node.argument), at);
      case 'ForStatement':
        return this.#readBlock([node.init], [node.init, node.test, node.update, node.body]);
      case 'ForInStatement':
      case 'ForOfStatement':
        return this.#readForEach(node, at);
      case 'WhileStatement':
      case 'DoWhileStatement':
        this.#read(node.test);
        return this.#read(node.body);
      case 'SwitchStatement':
        return this.#readSwitch(node, at);
      case 'CatchClause':
        return this.#readCatch(node);
      case 'LabeledStatement':
        return this.#read(node.body);
      case 'BreakStatement':
      case 'ContinueStatement':
      case 'MetaProperty':
        return Kind.unknown;
      case 'ImportExpression':
        this.imports.push(this.#read(node.source));
        return this.#module;
      case 'ImportDeclaration':
      case 'ExportNamedDeclaration':
      case 'ExportDefaultDeclaration':
      case 'ExportAllDeclaration':
        return this.#readModuleDeclaration(node, at);
      case 'JSXText':
      case 'JSXIdentifier':
        this.#addWords(node.type === 'JSXText' ? node.value : node.name, 'key', node.start!);
        return Kind.unknown;
      case 'JSXAttribute':
        return this.#readJsxAttribute(node, at);
      case 'WithStatement':
        this.#exposeScopes(at);
        return this.#readUnmodelled(node, at);
      default:
        return this.#readUnmodelled(node, at);
    }
  }

  #readAll(nodes: readonly OptionalSyntax[]): number[] {
    const values: number[] = [];
    for (const node of nodes) values.push(this.#read(node));
    return values;
  }

  #readUnmodelled(node: Syntax, at: number): number {
    for (const child of childrenOf(node)) this.#sink(this.#read(child), 'unknown', at);
    return Kind.unknown;
  }

  /** `bindFirst` declares and assigns what the statement itself brings into scope, such as a loop's variable. */
  #readBlock(declarations: readonly OptionalSyntax[], body: readonly OptionalSyntax[], bindFirst?: () => void): number {
    const outerScope = this.#scope;
    if (bindFirst || declarations.some(declaresInBlock)) this.#openScope(declarations);
    bindFirst?.();
    for (const statement of body) this.#read(statement);
    this.#scope = outerScope;
    return Kind.nothing;
  }

  #readVariables({ declarations }: Syntax<'VariableDeclaration'>): number {
    // A global is assigned even without a value, which shows that this script declares it.
    for (const { id, init } of declarations) if (init || !this.#scope) this.#bind(id, this.#read(init));
    return Kind.nothing;
  }

  #readForEach(node: Syntax<'ForInStatement' | 'ForOfStatement'>, at: number): number {
    const collection = this.#read(node.right);
    const item =
      node.type === 'ForOfStatement'
        ? this.#spread(collection, at)
        : this.#union(Kind.unknown, this.#operatorResult('for-in', at));
    const left = node.left as Syntax;
    const target = left.type === 'VariableDeclaration' ? left.declarations[0]!.id : left;
    return this.#readBlock([left], [node.body], () => this.#bind(target, item));
  }

  #readSwitch({ discriminant, cases }: Syntax<'SwitchStatement'>, at: number): number {
    for (const test of [discriminant, ...cases.map(({ test }) => test)]) this.#sink(this.#read(test), 'compared', at);
    const statements = cases.flatMap(({ consequent }) => consequent);
    return this.#readBlock(statements, statements);
  }

  #readCatch({ param, body }: Syntax<'CatchClause'>): number {
    return this.#readBlock([], [body], () => {
      namesBoundBy(param, this.#declare);
      this.#bind(param, Kind.unknown);
    });
  }

  #readJsxAttribute(node: Syntax<'JSXAttribute'>, at: number): number {
    if (node.name.type !== 'JSXIdentifier') return this.#readUnmodelled(node, at);
    const name = node.name.name === 'class' ? 'className' : node.name.name;
    this.#store(Kind.unknown, name, this.#read(node.value), node.start!);
    return Kind.unknown;
  }

  // Operators

  #readUnary({ operator, argument }: Syntax<'UnaryExpression'>, at: number): number {
    this.#read(argument);
    if (operator === 'typeof') return this.#operatorResult('typeof', at);
    if (operator === 'void') return Kind.nothing;
    return /^[-+~]$/.test(operator) ? Kind.number : Kind.boolean;
  }

  #readBinary(node: Syntax<'BinaryExpression'>, at: number): number {
    if (node.operator === '+') {
      // A loop and not recursion, because generated code chains thousands of them.
      const parts: Syntax[] = [];
      let left: Syntax = node;
      for (; left.type === 'BinaryExpression' && left.operator === '+'; left = left.left) parts.push(left.right);
      return this.#concat(this.#readAll([left, ...parts.reverse()]), at);
    }
    const left = this.#read(node.left);
    const right = this.#read(node.right);
    if (node.operator === 'instanceof') return Kind.boolean;
    if (!/^([=!]==?|[<>]=?|in)$/.test(node.operator)) return Kind.number;
    // A comparison with `null`, a number or a boolean is not about names.
    const mayBeString = (id: number) => id === Kind.unknown || !isSingleton(id);
    const as = /^[<>]/.test(node.operator) ? 'ordered' : 'compared';
    if (mayBeString(left) && mayBeString(right)) for (const side of [left, right]) this.#sink(side, as, at);
    return Kind.boolean;
  }

  #readAssignment({ left, right, operator }: Syntax<'AssignmentExpression'>, at: number): number {
    if (operator === '=') return this.#bind(left, this.#read(right));
    const object = left.type === 'MemberExpression' ? this.#read(left.object) : undefined;
    const old = left.type === 'MemberExpression' ? this.#readMember(left, object!) : this.#read(left);
    const operand = this.#read(right);
    if (operator === '+=') return this.#bind(left, this.#concat([old, operand], at), object);
    const isLogical = /^(\|\||&&|\?\?)=/.test(operator);
    return this.#union(old, this.#bind(left, isLogical ? operand : Kind.number, object));
  }

  /**
   * Assigns a value to a variable, a property or a destructuring pattern, and returns that value.
   * `knownObject` is the object of a property, if that has been read already.
   */
  #bind(target: OptionalSyntax, value: number, knownObject?: number): number {
    if (!target) return value;
    const at = this.#offsetOf(target.start);
    switch (target.type) {
      case 'Identifier':
        this.#assign(this.#variable(target.name, at), value, at);
        break;
      case 'MemberExpression': {
        const object = knownObject ?? this.#read(target.object);
        const name = keyName(target.property, target.computed);
        if (name !== undefined) this.#store(object, name, value, target.start!);
        else {
          this.#storeUnderComputedKey(object, this.#read(target.property), at);
          this.#sink(value, 'unknown', at);
        }
        break;
      }
      case 'AssignmentPattern':
        this.#bind(target.left, this.#union(value, this.#read(target.right)));
        break;
      case 'RestElement':
        this.#bind(target.argument, this.#spread(value, at));
        break;
      case 'ArrayPattern':
        for (const element of target.elements) this.#bind(element, this.#spread(value, at));
        break;
      case 'ObjectPattern':
        for (const property of target.properties as Syntax[]) this.#bindProperty(property, value, at);
    }
    return value;
  }

  #bindProperty(property: Syntax, object: number, at: number): void {
    if (property.type !== 'Property') {
      // `...rest` takes properties that have no name here.
      this.#sink(object, 'unknown', at);
      this.#bind(property, Kind.unknown);
      return;
    }
    const name = keyName(property.key, property.computed);
    if (name === undefined) {
      this.#bind(property.value, this.add(Kind.index, at, undefined, object, this.#read(property.key)));
    } else {
      this.#addWords(name, 'key', property.start!);
      this.#bind(property.value, this.add(Kind.member, at, name, object));
    }
  }

  // Objects

  /** `object` is the value of `node.object`. */
  #readMember(node: Syntax<'MemberExpression'>, object: number): number {
    const { property, computed, start } = node;
    const name = keyName(property, computed);
    if (name === undefined) return this.add(Kind.index, this.#offsetOf(start), undefined, object, this.#read(property));
    if (node.object.type === 'Identifier' && node.object.name === MAP_GLOBAL) {
      this.#addWords(name, 'map-key', property.start!);
      return Kind.unknown;
    }
    if (computed) this.#addWords(name, 'key', property.start!);
    if (this.#isWindow(node.object)) return this.#global(name, this.#offsetOf(start));
    return this.add(Kind.member, this.#offsetOf(property.start), name, object);
  }

  /** Stores the properties of an object literal, or the members of a class, in `object`, and returns that. */
  #readProperties(properties: readonly Syntax[], object: number): number {
    for (const property of properties) {
      const at = this.#offsetOf(property.start);
      if (!('key' in property) || !property.key) {
        this.#sink(this.#read(property), 'unknown', at);
        this.#sink(object, 'unknown', at);
        continue;
      }
      const { key } = property;
      // All numeric keys share one name.
      const name =
        keyName(key, 'computed' in property && property.computed) ?? (key.type === 'Literal' ? '0' : undefined);
      const kind = 'kind' in property ? property.kind : undefined;
      if (name === undefined) this.#storeUnderComputedKey(object, this.#read(key), at);
      let value = this.#read(property.value);
      // An accessor is called by whoever uses the property. A setter gets whatever is stored under its name.
      if (kind === 'get' || kind === 'set') {
        const isNamedSetter = kind === 'set' && name !== undefined;
        const argument = isNamedSetter ? this.add(Kind.member, at, name, Kind.unknown) : Kind.nothing;
        value = this.add(Kind.call, at, undefined, value, argument);
      }
      if (name === undefined) this.#sink(value, 'unknown', at);
      else if (property.type === 'MethodDefinition') this.add(Kind.store, at, name, object, value);
      else this.#store(object, name, value, property.start!);
    }
    return object;
  }

  /** The value of a class is its constructor. Its other members are found by their names alone. */
  #readClass({ id, superClass, body }: Syntax<'ClassDeclaration' | 'ClassExpression'>, at: number): number {
    const members = body.body as Syntax[];
    const constructor = members.find((member) => member.type === 'MethodDefinition' && member.kind === 'constructor');
    // A script can ask a class for its name.
    if (id) this.#addWords(id.name, 'key', id.start!);
    this.#sink(this.#read(superClass), 'unknown', at);
    const value = constructor ? this.#read((constructor as Syntax<'MethodDefinition'>).value) : Kind.unknown;
    const others = members.filter((member) => member !== constructor);
    this.#readProperties(others, this.#module);
    return value;
  }

  // Functions, calls and modules

  #readFunction(node: FunctionSyntax): number {
    const at = this.#offsetOf(node.start);
    const outer = { scope: this.#scope, result: this.#result, this: this.#this, arguments: this.#arguments };
    const body = node.body as Syntax;
    const statements = body.type === 'BlockStatement' ? body.body : undefined;
    const isArrow = node.type === 'ArrowFunctionExpression';
    const ownName = node.type === 'FunctionExpression' ? node.id : undefined;

    this.#openScope(statements ?? [], statements && body);
    if (!isArrow) {
      this.#this = this.add(Kind.this, at);
      this.#arguments = {};
    }
    this.#result = this.add(Kind.variable, at);
    const operands = [this.#result, isArrow ? Kind.nothing : this.#this, Kind.nothing];
    namesBoundBy(ownName, this.#declare);
    for (const parameter of node.params) namesBoundBy(parameter, this.#declare);
    for (const parameter of node.params as Syntax[]) {
      const variable =
        parameter.type === 'Identifier'
          ? this.#local(parameter.name)!
          : this.#bind(parameter, this.add(Kind.variable, at));
      if (parameter.type === 'RestElement') operands[FunctionSlot.allArguments] = variable;
      else operands.push(variable);
    }

    if (statements) for (const statement of statements) this.#read(statement);
    else this.#assign(this.#result, this.#read(body), at);

    // `arguments` and a rest parameter both stand for all arguments.
    const argumentsObject = isArrow ? undefined : this.#arguments.id;
    const rest = operands[FunctionSlot.allArguments]!;
    if (argumentsObject !== undefined) {
      if (rest === Kind.nothing) operands[FunctionSlot.allArguments] = argumentsObject;
      else this.#assign(argumentsObject, rest, at);
    }
    const value = this.#bind(ownName, this.addWithOperands(Kind.function, at, operands));
    this.#scope = outer.scope;
    this.#result = outer.result;
    this.#this = outer.this;
    this.#arguments = outer.arguments;
    return value;
  }

  #readCall(node: Syntax<'CallExpression' | 'NewExpression'>, at: number): number {
    const callee = node.callee as Syntax;
    const args = node.arguments as Syntax[];
    const lowered = callee.type === 'MemberExpression' ? this.#lowerMethodCall(callee, args, at) : undefined;
    if (lowered !== undefined) return lowered;

    const name = this.#functionName(callee);
    if (name && EVALUATES_STRING.test(name)) {
      const source = name === 'Function' ? args.at(-1) : args[0];
      const code = literalText(source) ?? unpackedCode(source);
      if (code && this.#insideString(source!.start!, () => !this.#readProgram(code, true))) return Kind.unknown;
      if (name === 'eval') this.#exposeScopes(at);
    }
    return this.addWithOperands(Kind.call, at, this.#readAll([callee, ...args]));
  }

  /** `eval` for each of the callees `eval`, `window.eval` and `(0, eval)`. */
  #functionName(callee: Syntax): string | undefined {
    const last = callee.type === 'SequenceExpression' ? (callee.expressions.at(-1) as Syntax) : callee;
    if (last.type === 'Identifier') return last.name;
    const isOfWindow = last.type === 'MemberExpression' && this.#isWindow(last.object);
    return isOfWindow ? keyName(last.property, last.computed) : undefined;
  }

  /** Reads a method that is another way to write a call, a loop or a concatenation. Undefined for any other. */
  #lowerMethodCall(callee: Syntax<'MemberExpression'>, args: Syntax[], at: number): number | undefined {
    const receiver = callee.object as Syntax;
    const name = keyName(callee.property, callee.computed);
    const [first] = args;
    switch (name) {
      case 'call':
      case 'apply':
        return this.#lowerIndirectCall(name, receiver, args, at);
      case 'bind':
        return args.length === 1 && first!.type === 'ThisExpression'
          ? this.#lowerIndirectCall(name, receiver, args, at)
          : undefined;
      case 'reduce':
      case 'reduceRight':
        return args.length <= 2 && first?.type.includes('Function')
          ? this.#lowerReduce(name, this.#readAll([receiver, ...args]), at)
          : undefined;
      case 'concat':
        return this.#lowerConcat(this.#readAll([receiver, ...args]), at);
      case 'join':
        return receiver.type === 'ArrayExpression' && literalText(first) !== undefined
          ? this.#lowerJoin(receiver.elements, first!, at)
          : undefined;
      default:
        return undefined;
    }
  }

  /** `f.call(self, a)` and `f.apply(self, [a])` as `f(a)`, and `f.bind(this)` as `f`. */
  #lowerIndirectCall(method: 'call' | 'apply' | 'bind', target: Syntax, args: Syntax[], at: number): number {
    const isMember = target.type === 'MemberExpression';
    const owner = this.#read(isMember ? target.object : target);
    const [self = Kind.nothing, ...rest] = this.#readAll(args);
    // A borrowed method: `[].slice.call(list)` is `list.slice()`.
    const isBorrowed = isMember && !target.computed && method !== 'bind' && !isSingleton(self);
    const callee = isMember ? this.#readMember(target, isBorrowed ? self : owner) : owner;
    if (method === 'bind') return callee;
    this.#sink(isBorrowed ? owner : self, 'unknown', at);
    const values = method === 'call' ? rest : rest.map((array) => this.#spread(array, at));
    return this.addWithOperands(Kind.call, at, [callee, ...values]);
  }

  /** `list.reduce(step, first)` as the loop that it mostly is, and also as a call, since the method may be another. */
  #lowerReduce(name: string, [list, ...args]: number[], at: number): number {
    const [step, first] = args;
    const element = this.add(Kind.index, at, undefined, list, Kind.number);
    const accumulator = this.add(Kind.variable, at);
    this.#assign(accumulator, first ?? element, at);
    this.#assign(accumulator, this.addWithOperands(Kind.call, at, [step!, accumulator, element]), at);
    const method = this.add(Kind.member, at, name, list);
    return this.#union(accumulator, this.addWithOperands(Kind.call, at, [method, ...args]));
  }

  /** `a.concat(b)` gives a string or an array. Where the receiver does not show which, it gives both. */
  #lowerConcat(parts: number[], at: number): number {
    const kind = this.flow.kinds[parts[0]!];
    if (kind === Kind.string || kind === Kind.concat) return this.#concat(parts, at);
    const array = this.addWithOperands(Kind.array, at, parts);
    return kind === Kind.array ? array : this.#union(array, this.#concat(parts, at));
  }

  /** `[a, b].join('-')` as `a + '-' + b`. */
  #lowerJoin(elements: OptionalSyntax[], separatorLiteral: Syntax, at: number): number | undefined {
    if (elements.some((element) => element?.type === 'SpreadElement')) return undefined;
    const values = this.#readAll(elements);
    const separator = this.#read(separatorLiteral);
    return values.length ? this.#concat(values.flatMap((value) => [separator, value]).slice(1), at) : separator;
  }

  /** An export stores a property and an import reads one, so modules are linked by names alone. */
  #readModuleDeclaration(node: Syntax, at: number): number {
    const exportAs = (name: string, value: number) => this.add(Kind.store, at, name, this.#module, value);
    const imported = (name: string | undefined) => this.add(Kind.member, at, name, this.#module);
    const source = 'source' in node ? node.source : undefined;
    if (source) this.imports.push(this.#read(source));
    if (node.type === 'ExportDefaultDeclaration') exportAs('default', this.#read(node.declaration));
    if (node.type === 'ExportNamedDeclaration' && node.declaration) {
      this.#read(node.declaration);
      const exportVariable = (name: string) => void exportAs(name, this.#variable(name, at));
      hoistedNames(node.declaration, exportVariable);
      blockNames([node.declaration], exportVariable);
    }
    for (const specifier of 'specifiers' in node ? (node.specifiers as Syntax[]) : []) {
      if (specifier.type === 'ExportSpecifier') {
        const { local, exported } = specifier;
        exportAs(keyName(exported)!, source ? imported(keyName(local)) : this.#read(local));
      } else if (specifier.type === 'ImportNamespaceSpecifier') {
        this.#bind(specifier.local, this.#module);
      } else if (specifier.type === 'ImportSpecifier') {
        this.#bind(specifier.local, imported(keyName(specifier.imported)));
      } else if (specifier.type === 'ImportDefaultSpecifier') {
        // `import Modal from …` mostly names the class that it imports.
        this.#bind(specifier.local, this.#union(imported('default'), imported(specifier.local.name)));
      }
    }
    return Kind.nothing;
  }

  // Literals and words

  #readLiteral(node: Syntax<'Literal'>): number {
    if (typeof node.value === 'string') return this.#readString(node.value, node.start! + 1, node.end! - 1);
    if ('regex' in node) return this.#readRegExp(node.regex.pattern, node.start!);
    if (node.value === null) return Kind.nothing;
    return typeof node.value === 'boolean' ? Kind.boolean : Kind.number;
  }

  #readTemplate({ quasis, expressions }: Syntax<'TemplateLiteral'>, at: number): number {
    const parts: number[] = [];
    for (const [index, { value, start, end }] of quasis.entries()) {
      if (value.raw || !expressions.length) parts.push(this.#readString(value.cooked ?? value.raw, start!, end!));
      if (index < expressions.length) parts.push(this.#read(expressions[index]));
    }
    return this.#concat(parts, at);
  }

  /** `start` and `end` leave out the quotes. */
  #readString(text: string, start: number, end: number): number {
    // A framework's template in a string has code in its attributes.
    if (text.length > 12 && text.includes('='))
      for (const [, doubleQuoted, singleQuoted] of text.matchAll(DIRECTIVE))
        this.#insideString(start, () => this.#readAttributeCode(doubleQuoted ?? singleQuoted!, 'directive', undefined));
    return this.#addString(text, start, end, Kind.string);
  }

  #addString(text: string, start: number, end: number, kind: number): number {
    if (!this.#addWords(text, 'string', start)) return Kind.unknown;
    const at = this.#offsetOf(start);
    const id = this.add(kind, at, text);
    if (this.#enclosingString === undefined && /[\w\x80-\uffff]/.test(text)) {
      this.flow.rewritable.ids.push(id);
      this.flow.rewritable.ends.push(this.#offsetOf(end));
    }
    // Handlers and placeholders in a string reach the script's globals and properties by name.
    if (START_OF_CODE.test(text)) for (const code of text.match(CODE_IN_STRING) ?? []) this.exposeNames(code, at);
    return id;
  }

  #readRegExp(pattern: string, start: number): number {
    for (const run of literalRunsIn(pattern)) {
      const isAdded = run.length > 1 && this.#addWords(run, 'regexp', start);
      // `/btn-\w+/` looks for names that start with `btn-`.
      if (isAdded && /[a-z][-_]$/.test(run))
        this.words.from('regexp').add(run + WILDCARD, Usage.lookup, this.#lineOf(start));
    }
    return this.add(Kind.regExp, this.#offsetOf(start), pattern);
  }

  /** Returns false, and adds nothing, for bulk data and for a known library's own text. */
  #addWords(text: string, source: Source, position: number): boolean {
    const ahead = this.#librariesAhead;
    while (ahead.length && ahead.at(-1)!.end <= position) ahead.pop();
    const library = ahead.at(-1);
    if (library && library.start <= position && (source === 'regexp' || library.isOwn(text))) return false;
    if (isBulkData(text)) return false;
    const line = this.#lineOf(position);
    this.words.from(source).addWords(text, Usage.anyName, line);
    // Any script may cut `overview` out of `tab-overview`, in more ways than can be followed.
    const compounds = compoundsIn(text);
    if (compounds)
      this.words.from(source === 'string' ? 'string-part' : source).addParts(compounds, Usage.anyName, line);
    return true;
  }

  // Variables and scopes

  /** Declares the `let`, `const` and classes of `statements`, and the `var` and functions anywhere in `body`. */
  #openScope(statements: readonly OptionalSyntax[], body?: OptionalSyntax): void {
    this.#scope = { outer: this.#scope, variables: new Map() };
    hoistedNames(body, this.#declare);
    blockNames(statements, this.#declare);
  }

  readonly #declare = (name: string): void => {
    const { variables } = this.#scope!;
    // The tracer needs no local name but jQuery's.
    const label = name === '$' || name === 'jQuery' ? name : undefined;
    if (!variables.has(name)) variables.set(name, this.add(Kind.variable, 0, label));
  };

  #variable(name: string, at: number): number {
    if (name === 'arguments') return (this.#arguments.id ??= this.add(Kind.variable, at));
    return this.#local(name) ?? (name === 'undefined' ? Kind.nothing : this.#global(name, at));
  }

  #local(name: string): number | undefined {
    for (let scope = this.#scope; scope; scope = scope.outer) {
      const id = scope.variables.get(name);
      if (id !== undefined) return id;
    }
    return undefined;
  }

  #global(name: string, at: number): number {
    let id = this.#globals.get(name);
    if (id === undefined) {
      id = this.add(Kind.global, at, name);
      this.#globals.set(name, id);
    }
    return id;
  }

  #isWindow(node: Syntax): boolean {
    return node.type === 'Identifier' && WINDOW_NAMES.has(node.name) && this.#local(node.name) === undefined;
  }

  /** For `with` and `eval`, which may read and write any variable around them. */
  #exposeScopes(at: number): void {
    for (let scope = this.#scope; scope && !scope.isExposed; scope = scope.outer) {
      scope.isExposed = true;
      for (const variable of scope.variables.values()) {
        this.#sink(variable, 'unknown', at);
        this.#assign(variable, Kind.unknown, at);
      }
    }
  }

  // Nodes. `at` is an offset in the script, and `position` one in the syntax tree.

  #union(first: number, second: number): number {
    return first === second ? first : this.add(Kind.union, 0, undefined, first, second);
  }

  #concat(parts: number[], at: number): number {
    return parts.length === 1 ? parts[0]! : this.addWithOperands(Kind.concat, at, parts);
  }

  #spread(array: number, at: number): number {
    return this.add(Kind.spread, at, undefined, array);
  }

  /** The string that an operator gives is modelled as a property of that name, so that it can be found by name. */
  #operatorResult(operator: 'typeof' | 'for-in', at: number): number {
    return this.add(Kind.member, at, operator, Kind.unknown);
  }

  #assign(variable: number, value: number, at: number): void {
    this.add(Kind.assign, at, undefined, variable, value);
  }

  /** The property's name counts as a word, since a script may loop over an object's keys. */
  #store(object: number, name: string, value: number, position: number): void {
    this.#addWords(name, 'key', position);
    this.add(Kind.store, this.#offsetOf(position), name, object, value);
  }

  /** Neither the object nor the key is followed any further. */
  #storeUnderComputedKey(object: number, key: number, at: number): void {
    for (const id of [object, key]) this.#sink(id, 'unknown', at);
    this.add(Kind.sink, at, 'property', key);
  }

  #sink(value: number, as: Sink['as'], at: number): void {
    if (!isSingleton(value)) this.add(Kind.sink, at, as, value);
  }

  #offsetOf(position: number | undefined): number {
    return this.#enclosingString ?? position! + this.#shift;
  }

  #lineOf(position: number): number {
    return lineIn(this.flow.lineStarts, this.#offsetOf(position));
  }
}
