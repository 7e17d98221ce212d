// Answers data-flow questions over all the scripts of a page, on demand: forward, where a value goes, and backward,
// where it comes from. The two directions need each other. To follow an argument forward we must know which functions
// the callee may be, and to follow a parameter backward we must know where its function is called.
//
//     function mark(name) { document.body.classList.add(name); }
//     mark('open');
//
// Forward, `'open'` has an edge to the parameter `name`, and that has an edge to a `classes` sink. Backward, the
// origins of `name` are `'open'` and an unknown value, since any other script may call the global `mark` too.
//
// Properties are followed in one of two ways. If escape analysis shows all the uses of an object literal, a read gets
// only what is stored in that object. Otherwise a read of `.x` gets what any script stores in any `.x`. Such an edge is
// *by name*, and an answer that needs one is not *exact*.
//
// Whatever is not modelled is unknown, and so is whatever lies beyond a limit below: the limits cost precision only.
import { lazily, memoised } from '../base/collections.js';
import type { AttributeKinds } from '../names/attributes.js';
import { argumentsOf, callsOf, FunctionSlot, graphsByName, Kind, receiverOf, writtenValue } from './flow.js';
import type { FlowGraph, FlowNode } from './flow.js';
import {
  ELEMENT_METHODS,
  ELEMENT_PROPERTIES,
  FUNCTION_TRANSFERS,
  JQUERY_ONLY_METHODS,
  JQUERY_TRAVERSALS,
  LISTENER_METHODS,
  LOOP_METHODS,
  MAPPING_METHODS,
  mayNameConstructor,
  METHOD_TRANSFERS,
  returnsSameElements,
  SEARCH_METHODS,
  sinkOfArgument,
  sinkOfProperty,
  transferOfFirstArgument,
  type Callee,
  type Sink,
  type Transfer,
  UNKNOWN_SINK,
} from './platform.js';

/** The value, or something made of it, flows on into the node `to`. For a concatenation, `slot` says as which part. */
export interface FlowEdge {
  type: 'flow';
  to: FlowNode;
  transfer: Transfer;
  slot?: number;
}

/** The value ends in a sink. */
export interface SinkEdge {
  type: 'sink';
  sink: Sink;
  at: FlowNode;
}

/** The node `at` calls the value, takes it as a loop's callback or as a listener, or reads or writes a property of it. */
export interface AccessEdge {
  type: 'access';
  access: 'call' | 'loop' | 'listen' | 'read' | 'write';
  at: FlowNode;
}

export type Edge = FlowEdge | SinkEdge | AccessEdge;

export interface Origins {
  nodes: FlowNode[];
  /** No edge on the way is by name, and no limit was reached. */
  isExact: boolean;
}

/** The result of escape analysis for a function or an object. */
export interface EscapeInfo {
  accesses: AccessEdge[];
  /** It is also reached by name, or escapes, so `accesses` may be incomplete. */
  isShared: boolean;
  /** It reaches code that we do not see. */
  escapes: boolean;
}

/** How many nodes one walk may visit. */
export const MAX_STEPS = 120;
/** Step limit once values are matched by property name alone, which mostly gives false edges. */
export const MAX_STEPS_BY_NAME = 24;
/** A name with more reads and writes than this says nothing about which of them belong together. */
const MAX_USES_OF_NAME = 2 * MAX_STEPS_BY_NAME;
/** How many questions may wait for each other's answers. */
const MAX_QUERY_DEPTH = 16;
const MAX_JQUERY_CHAIN = 30;
const MAX_LOCAL_DEPTH = 4;

const ESCAPED: EscapeInfo = { accesses: [], isShared: true, escapes: true };
const LEAVES_VALUE_ALONE = /^(compared|ordered|nothing)$/;
const EDITS_CLASS_LIST = /^(add|remove|toggle)$/;
const ADDS_TO_ARRAY = /^(push|unshift)$/;
const LEAVES_RECEIVER_IN_PLACE = /^(push|unshift|contains|has)$/;

const flowTo = (to: FlowNode, transfer: Transfer, slot?: number): Edge => ({ type: 'flow', to, transfer, slot });
const sinkAt = (at: FlowNode, sink: Sink): Edge => ({ type: 'sink', sink, at });
const escapeAt = (at: FlowNode): Edge => sinkAt(at, UNKNOWN_SINK);
const accessAt = (at: FlowNode, access: AccessEdge['access']): AccessEdge => ({ type: 'access', access, at });

const unknownValue = ({ graph }: FlowNode): FlowNode => graph.node(Kind.unknown);
const unknownOrigins = (node: FlowNode): Origins => ({ nodes: [unknownValue(node)], isExact: false });
const exactly = (nodes: FlowNode[]): Origins => ({ nodes, isExact: true });

const isFunction = ({ kind }: FlowNode): boolean => kind === Kind.function;
const isObject = ({ kind }: FlowNode): boolean => kind === Kind.object;
const isStore = ({ kind }: FlowNode): boolean => kind === Kind.store;
/** An accessor is in the graph as a call of its function. */
const isMethodOrAccessor = (value: FlowNode): boolean =>
  isFunction(value) || (value.kind === Kind.call && isFunction(value.operands[0]!));

export class Tracer {
  /** The globals and properties of this name in all scripts. A global is a property of the window, so they go together. */
  readonly named = memoised((name: string) => this.#graphsWith(name).flatMap((graph) => graph.named(name)));
  /** One step forward from a value. */
  readonly edgesFrom = this.#query(this.#findEdges.bind(this), (node) => [escapeAt(node)]);
  readonly escapeInfoOf = this.#query(this.#analyseEscape.bind(this), () => ESCAPED);
  /** One step backward: the nodes that hand this one its value. A node that makes a value is its own definition. */
  readonly #definitionsOf = this.#query(this.#findDefinitions.bind(this), unknownOrigins);
  /** All the way backward, to the sources: literals, functions, objects, and the platform's calls and properties. */
  readonly originsOf = this.#query(this.#findOrigins.bind(this), unknownOrigins);
  readonly calleeOf = memoised((call: FlowNode) => this.#describeCallee(call));
  readonly #isCommonName = memoised(
    (name: string) => this.#graphsWith(name).reduce((sum, graph) => sum + graph.countNamed(name), 0) > MAX_USES_OF_NAME,
  );
  readonly #graphsByName = lazily(() => graphsByName(this.graphs));
  #depth = 0;

  constructor(
    readonly graphs: readonly FlowGraph[],
    readonly attributeKinds: AttributeKinds = [],
  ) {}

  #graphsWith(name: string): readonly FlowGraph[] {
    return this.graphs.length === 1 ? this.graphs : (this.#graphsByName().get(name) ?? []);
  }

  /** Memoises `find`. A question that leads back to itself, or too deep, gets the safe answer of `giveUp`. */
  #query<Answer extends object>(
    find: (node: FlowNode) => Answer,
    giveUp: (node: FlowNode) => Answer,
  ): (node: FlowNode) => Answer {
    const answers = new Map<FlowNode, Answer | 'pending'>();
    return (node) => {
      const known = answers.get(node);
      if (known === 'pending') return giveUp(node);
      if (known) return known;
      if (this.#depth >= MAX_QUERY_DEPTH) return giveUp(node);
      answers.set(node, 'pending');
      this.#depth++;
      const answer = find(node);
      this.#depth--;
      answers.set(node, answer);
      return answer;
    };
  }

  // What kind of thing a value is

  /** The one string that the node always is, if there is one. */
  constantOf(node: FlowNode | undefined): string | undefined {
    const origins = node && this.originsOf(node).nodes;
    return origins?.length === 1 && origins[0]!.kind === Kind.string ? origins[0]!.label : undefined;
  }

  /** The functions that the node may be. */
  functionsOf(node: FlowNode | undefined): FlowNode[] {
    return node ? this.originsOf(node).nodes.filter(isFunction) : [];
  }

  /** What is stored in the object literals that the node may be. */
  propertiesOf(node: FlowNode): { name: string; value: FlowNode }[] {
    const objects = this.originsOf(node).nodes.filter(isObject);
    const stores = objects.flatMap((object) => this.#storesInto(object));
    return stores.map((store) => ({ name: store.label, value: writtenValue(store) }));
  }

  /** Whether the page's own scripts made the value, so that we see its methods and the readers of its properties. */
  isScriptObject(node: FlowNode): boolean {
    if (node.kind === Kind.this) return !node.label && this.originsOf(node).nodes[0] === node;
    const isMadeByScript = (origin: FlowNode) =>
      isObject(origin) ||
      isFunction(origin) ||
      (origin.kind === Kind.this && !origin.label) ||
      (origin.kind === Kind.call && this.#isAlwaysFunction(origin.operands[0]));
    return hasLocalOrigins(node) && this.#isAlways(node, isMadeByScript);
  }

  /** Whether the node has origins other than `null` and `undefined`, and all of those pass the test. */
  #isAlways(node: FlowNode | undefined, test: (origin: FlowNode) => boolean): boolean {
    const origins = node ? this.originsOf(node).nodes.filter(({ kind }) => kind !== Kind.nothing) : [];
    return origins.length > 0 && origins.every(test);
  }

  #isAlwaysFunction(node: FlowNode | undefined): boolean {
    return this.#isAlways(node, isFunction);
  }

  #isAlwaysElement(node: FlowNode): boolean {
    return this.#isAlways(node, ({ kind, label, operands }) =>
      kind === Kind.call ? ELEMENT_METHODS.test(operands[0]!.label) : ELEMENT_PROPERTIES.test(label),
    );
  }

  /** The object literals that the node may be. Undefined if it may be anything else. */
  #objectLiteralsOf(node: FlowNode): FlowNode[] | undefined {
    if (!hasLocalOrigins(node) || !this.#isAlways(node, isObject)) return undefined;
    return this.originsOf(node).nodes.filter(({ kind }) => kind !== Kind.nothing);
  }

  #storesInto(object: FlowNode): FlowNode[] {
    const stores = new Set(object.usedBy(Kind.store));
    for (const { access, at } of this.escapeInfoOf(object).accesses) if (access === 'write') stores.add(at);
    return [...stores];
  }

  // Forward

  #findEdges(node: FlowNode): Edge[] {
    if (node.users.length > MAX_STEPS) return [escapeAt(node)];
    const edges: Edge[] = [];
    for (const { user, slot } of node.users) for (const edge of this.#edgesInto(user, slot)) edges.push(edge);
    if (node.kind !== Kind.global) return edges;
    if (this.#isCommonName(node.label)) return [...edges, escapeAt(node)];
    for (const reader of this.#readersOf(node.label))
      if (reader !== node) edges.push(flowTo(reader, reader.kind === Kind.global ? 'copy' : 'byName'));
    // A global that nothing reads is there for code that we do not see.
    return edges.length ? edges : [escapeAt(node)];
  }

  /** What becomes of the operand in `slot` of `user`. */
  #edgesInto(user: FlowNode, slot: number): Edge[] {
    const isFirst = slot === 0;
    switch (user.kind) {
      case Kind.assign:
        return isFirst ? [] : [flowTo(user.operands[0]!, 'copy')];
      case Kind.union:
      case Kind.array:
        return [flowTo(user, 'copy')];
      case Kind.spread:
        return [flowTo(user, 'each')];
      case Kind.concat:
        return [flowTo(user, 'concat', slot)];
      case Kind.index:
        return [isFirst ? flowTo(user, 'element') : sinkAt(user, { as: 'compared' })];
      case Kind.member:
        return [accessAt(user, 'read'), ...this.#edgesOfReceiver(user)];
      case Kind.store:
        return isFirst ? [accessAt(user, 'write')] : this.#edgesOfStoredValue(user);
      case Kind.call:
        return isFirst ? [accessAt(user, 'call')] : this.#edgesOfArgument(user, slot - 1);
      case Kind.function:
        return slot === FunctionSlot.result ? this.#edgesOfResult(user) : [];
      default:
        return [sinkAt(user, { as: user.label as Sink['as'] })];
    }
  }

  #readersOf(name: string): FlowNode[] {
    return this.#isCommonName(name) ? [] : this.named(name).filter((node) => !isStore(node));
  }

  /** For `a` in `a.b` and `a.b()`. */
  #edgesOfReceiver(member: FlowNode): Edge[] {
    const name = member.label;
    const calls = callsOf(member);
    // As in `classList.value` and SVG's `className.baseVal`.
    if (!calls.length) return name === 'value' || name === 'baseVal' ? [flowTo(member, 'element')] : [];
    const transfer = METHOD_TRANSFERS.get(name);
    const edges: Edge[] = [];
    for (const call of calls) {
      if (transfer) edges.push(flowTo(call, transfer));
      if (LOOP_METHODS.has(name)) {
        const callback = call.operands[1];
        for (const { operands } of this.functionsOf(callback))
          for (const parameter of operands.slice(FunctionSlot.allArguments)) edges.push(flowTo(parameter, 'each'));
        if (!this.#isAlwaysFunction(callback)) edges.push(escapeAt(call));
        continue;
      }
      const isModelledMethod = transfer || SEARCH_METHODS.has(name) || LEAVES_RECEIVER_IN_PLACE.test(name);
      const editsClasses = EDITS_CLASS_LIST.test(name) && this.calleeOf(call).owner === 'classList';
      if (!isModelledMethod && !editsClasses) edges.push(escapeAt(call));
    }
    return edges;
  }

  /** For `value` in `owner.name = value`. */
  #edgesOfStoredValue(store: FlowNode): Edge[] {
    const owner = store.operands[0]!;
    const name = store.label;
    const literals = this.#objectLiteralsOf(owner);
    const escapeInfos = literals?.map((literal) => this.escapeInfoOf(literal)) ?? [];
    const accesses = escapeInfos.flatMap(({ accesses }) => accesses);

    // We see every read of these objects.
    if (literals && escapeInfos.every(({ isShared }) => !isShared)) {
      return accesses
        .filter(({ access, at }) => access === 'read' && (at.kind === Kind.index || at.label === name))
        .map(({ at }) => flowTo(at, at.kind === Kind.index ? 'byName' : 'copy'));
    }

    // The property may be one of the platform's, such as `className`.
    let sink = sinkOfProperty(this.#ownerName(owner), name);
    if (sink && (literals || (sink.as === 'id' && !this.#isAlwaysElement(owner)))) sink = { ...sink, isGuess: true };
    if (sink && !sink.isGuess) return [sinkAt(store, sink)];

    const edges = this.#readersOf(name).map((reader) => flowTo(reader, 'byName'));
    const ownerEscapes = literals ? escapeInfos.some(({ escapes }) => escapes) : !sink && !this.isScriptObject(owner);
    const isUrl = sink?.as === 'link' || sink?.as === 'url';
    const hasUnseenReaders = !edges.length && (!sink || this.#isCommonName(name)) && !isUrl;
    if (ownerEscapes || hasUnseenReaders) edges.push(escapeAt(store));
    for (const { at } of accesses) if (at.kind === Kind.index) edges.push(flowTo(at, 'byName'));
    return sink ? [sinkAt(store, sink), ...edges] : edges;
  }

  /** For argument number `index` of a call, counted from 0. */
  #edgesOfArgument(call: FlowNode, index: number): Edge[] {
    const callee = this.calleeOf(call);
    const { name } = callee;
    const target = call.operands[0]!;
    const receiver = receiverOf(call);

    // Into the parameters of the scripts' own functions. After a spread, an argument may land in any later one.
    const spreadIndex = call.operands.findIndex(({ kind }) => kind === Kind.spread) - 1;
    const followsSpread = spreadIndex >= 0 && index >= spreadIndex;
    const firstSlot = FunctionSlot.firstParameter + (followsSpread ? spreadIndex : index);
    const transfer = this.originsOf(target).isExact ? 'copy' : 'byName';
    const functions = this.functionsOf(target);
    const edges: Edge[] = [];
    for (const { operands } of functions) {
      edges.push(flowTo(operands[FunctionSlot.allArguments]!, transfer));
      const parameters = operands.slice(firstSlot, followsSpread ? undefined : firstSlot + 1);
      for (const parameter of parameters) edges.push(flowTo(parameter, transfer));
    }
    const knowsAllTargets = this.originsOf(target).nodes.every(({ kind }) => kind !== Kind.unknown);
    const isScriptFunction =
      functions.length > 0 &&
      (receiver ? this.isScriptObject(receiver) : this.#isAlwaysFunction(target)) &&
      !callee.isJQuery();
    // A function of the scripts takes the place of the platform's function of the same name.
    if (isScriptFunction && knowsAllTargets) return edges;

    // Into the platform or jQuery.
    const sink = sinkOfArgument(callee, index, this.attributeKinds);
    const transferToResult = index === 0 ? transferOfFirstArgument(callee) : undefined;
    const isReplacement = index === 1 && METHOD_TRANSFERS.get(name) === 'replace';
    if (sink) edges.push(sinkAt(call, sink));
    if (transferToResult) edges.push(flowTo(call, transferToResult));
    else if (receiver && !sink && isReplacement && this.functionsOf(call.operands[2]).length)
      edges.push(escapeAt(call));
    else if (receiver && !sink && isReplacement) edges.push(flowTo(call, 'byName'));
    else if (receiver && index === 0 && LOOP_METHODS.has(name) && this.#isAlwaysFunction(call.operands[1]))
      edges.push(accessAt(call, 'loop'));
    else if (receiver && ADDS_TO_ARRAY.test(name)) edges.push(flowTo(receiver, 'byName'), escapeAt(call));
    else if (!sink) edges.push(escapeAt(call));
    if (receiver && LISTENER_METHODS.has(name)) edges.push(accessAt(call, 'listen'));
    return edges;
  }

  /** For what a function returns. */
  #edgesOfResult(fn: FlowNode): Edge[] {
    const { accesses, escapes, isShared } = this.escapeInfoOf(fn);
    const edges = accesses
      .filter(
        ({ access, at }) => access === 'call' || (access === 'loop' && MAPPING_METHODS.has(at.operands[0]!.label)),
      )
      .map(({ at }) => flowTo(at, isShared ? 'byName' : 'copy'));
    return escapes ? [...edges, escapeAt(fn)] : edges;
  }

  // Escape analysis

  /** Follows a function or an object forward through everything that may hold it, and gathers what accesses it. */
  #analyseEscape(start: FlowNode): EscapeInfo {
    const isLiteral = isObject(start);
    const accesses: AccessEdge[] = [];
    // A method reaches its object as `this`, which is not followed.
    let isShared = isLiteral && start.usedBy(Kind.store).map(writtenValue).some(isMethodOrAccessor);
    let escapes = false;
    const reached = new Set([start]);
    for (const node of reached) {
      const limit = isShared || escapes ? MAX_STEPS_BY_NAME : MAX_STEPS;
      if ((isLiteral && escapes) || reached.size > limit || accesses.length > MAX_STEPS)
        return { ...ESCAPED, accesses: accesses.slice(0, MAX_STEPS) };
      for (const edge of this.edgesFrom(node)) {
        if (edge.type === 'access') {
          accesses.push(edge);
          // Any property may turn out to be a method, and a constructor is found through its prototype.
          if (edge.access === 'read') isShared ||= !isLiteral || callsOf(edge.at).length > 0;
        } else if (edge.type === 'sink') {
          const isOwnMethod =
            isLiteral && receiverOf(edge.at) === node && this.functionsOf(edge.at.operands[0]).length > 0;
          escapes ||= !isOwnMethod && !LEAVES_VALUE_ALONE.test(edge.sink.as);
        } else if (isLiteral && edge.to.kind === Kind.index) {
          accesses.push(accessAt(edge.to, 'read'));
        } else if (edge.transfer !== 'concat') {
          const isDirect = edge.transfer === 'copy' || edge.transfer === 'each';
          escapes ||= isLiteral && !isDirect && edge.transfer !== 'byName';
          isShared ||= !isDirect;
          reached.add(edge.to);
        }
      }
    }
    return { accesses, isShared: isShared || escapes, escapes };
  }

  // Backward

  #findOrigins(start: FlowNode): Origins {
    const origins: Origins = { nodes: [], isExact: true };
    const reached = new Set([start]);
    for (const node of reached) {
      const isOverLimit = reached.size > (origins.isExact ? MAX_STEPS : MAX_STEPS_BY_NAME);
      // A string or a function is an origin itself, and costs no further step.
      if (isOverLimit && node.kind !== Kind.string && node.kind !== Kind.function) {
        origins.isExact = false;
        if (!origins.nodes.includes(unknownValue(start))) origins.nodes.push(unknownValue(start));
        continue;
      }
      const definitions = this.#definitionsOf(node);
      origins.isExact &&= definitions.isExact;
      for (const definition of definitions.nodes) {
        if (definition === node) origins.nodes.push(node);
        else reached.add(definition);
      }
    }
    return origins;
  }

  /** An array and its elements are not told apart. */
  #findDefinitions(node: FlowNode): Origins {
    switch (node.kind) {
      case Kind.variable:
        return this.#definitionsOfVariable(node);
      case Kind.union:
      case Kind.spread:
        return exactly(node.operands);
      case Kind.array:
        // More may be put into it later, in ways that we do not see.
        return exactly([...node.operands, unknownValue(node), ...valuesPushedInto(node)]);
      case Kind.index:
        return this.#definitionsOfElement(node);
      case Kind.global:
      case Kind.member:
        return this.#definitionsByName(node);
      case Kind.call:
        return this.#definitionsOfResult(node);
      case Kind.this:
        return this.#definitionsOfThis(node);
      default:
        return exactly([node]);
    }
  }

  #definitionsOfVariable(variable: FlowNode): Origins {
    const definitions = exactly([]);
    for (const { user, slot } of variable.users) {
      if (user.kind === Kind.assign && slot === 0) definitions.nodes.push(writtenValue(user));
      else if (isFunction(user) && slot >= FunctionSlot.allArguments) this.#addArguments(user, slot, definitions);
    }
    return definitions;
  }

  /** Adds what the callers of a function pass for its operand in `slot`. */
  #addArguments(fn: FlowNode, slot: number, definitions: Origins): void {
    const { accesses, isShared } = this.escapeInfoOf(fn);
    const hasUnseenCallers =
      isShared || fn.usedBy(Kind.assign, 1).some(({ operands: [variable] }) => variable!.kind === Kind.global);
    if (hasUnseenCallers) definitions.nodes.push(unknownValue(fn));
    for (const { access, at: call } of accesses) {
      // A loop passes an element and its index.
      if (access === 'loop') definitions.nodes.push(receiverOf(call)!, fn.graph.node(Kind.number));
      if (access !== 'call') continue;
      const args = argumentsOf(call);
      const index = slot - FunctionSlot.firstParameter;
      if (slot === FunctionSlot.allArguments || args.some(({ kind }) => kind === Kind.spread))
        definitions.nodes.push(...args.slice(0, MAX_STEPS));
      else if (index < args.length) definitions.nodes.push(args[index]!);
      definitions.isExact &&= this.originsOf(call.operands[0]!).isExact;
    }
  }

  /** `a[key]` may be any element or property of `a`. */
  #definitionsOfElement(index: FlowNode): Origins {
    const { nodes, isExact } = this.originsOf(index.operands[0]!);
    const elements = nodes.flatMap((origin) =>
      isObject(origin) ? this.#storesInto(origin).map(writtenValue) : origin,
    );
    return { nodes: [...elements.filter((element) => element !== index), unknownValue(index)], isExact };
  }

  /** For a global, or the read of a property. */
  #definitionsByName(node: FlowNode): Origins {
    const isCommon = this.#isCommonName(node.label);
    const assigned: FlowNode[] = [];
    const stored: FlowNode[] = [];
    for (const namesake of isCommon ? [node] : this.named(node.label)) {
      if (isStore(namesake)) stored.push(writtenValue(namesake));
      else if (namesake.kind === Kind.global)
        for (const assignment of namesake.usedBy(Kind.assign)) assigned.push(writtenValue(assignment));
    }
    const values = assigned.concat(isCommon ? unknownValue(node) : stored);
    const isExact = !isCommon && !stored.length;
    if (node.kind === Kind.global && assigned.length) return { nodes: values, isExact };

    const literals = node.kind === Kind.member && !isExact ? this.#objectLiteralsOf(node.operands[0]!) : undefined;
    if (literals?.every((literal) => !this.escapeInfoOf(literal).isShared)) {
      const stores = literals.flatMap((literal) => this.#storesInto(literal));
      return exactly(stores.filter(({ label }) => label === node.label).map(writtenValue));
    }
    // The node itself stands for a value of the platform's.
    return { nodes: [node].concat(values), isExact: isExact && !assigned.length };
  }

  #definitionsOfResult(call: FlowNode): Origins {
    const target = call.operands[0]!;
    const first = call.operands[1];
    const callee = this.calleeOf(call);
    const receiver = receiverOf(call);
    if (callee.isJQuery()) return exactly([call]);

    const resultsOf = (fn: FlowNode | undefined) =>
      this.functionsOf(fn).map(({ operands }) => operands[FunctionSlot.result]!);
    const nodes = resultsOf(target);
    const isExact = !nodes.length || this.originsOf(target).isExact;
    const fromReceiver = receiver && METHOD_TRANSFERS.get(callee.name);
    // Without a callback, these are jQuery's methods and not those of an array.
    const isQuery = (callee.name === 'find' || callee.name === 'filter') && !this.functionsOf(first).length;
    if (receiver && MAPPING_METHODS.has(callee.name) && this.#isAlwaysFunction(first)) {
      nodes.push(...resultsOf(first));
    } else if (receiver && !isQuery && (keepsWords(fromReceiver) || fromReceiver === 'element')) {
      nodes.push(receiver);
      if (fromReceiver === 'element') nodes.push(unknownValue(call));
    } else if (first && keepsWords(transferOfFirstArgument(callee))) {
      nodes.push(first);
    } else if (!this.#isAlwaysFunction(target) || nodes.some((result) => !result.usedBy(Kind.assign).length)) {
      // The call makes the value: it is the platform's, or that of a constructor, which has no `return`.
      nodes.push(call);
    }
    return { nodes, isExact };
  }

  /** In a function that serves only as a listener or as a loop's callback, `this` is the receiver of that method. */
  #definitionsOfThis(node: FlowNode): Origins {
    const accesses = node.usedBy(Kind.function, FunctionSlot.this).flatMap((fn) => this.escapeInfoOf(fn).accesses);
    const isCallback = accesses.length > 0 && accesses.every(({ access }) => access === 'listen' || access === 'loop');
    if (!isCallback) return exactly([node]);
    // With a selector among its arguments, jQuery's `on` listens for other elements.
    const isDelegated = (call: FlowNode) =>
      argumentsOf(call).length > 2 && call.operands[0]!.label !== 'addEventListener';
    return exactly(accesses.map(({ at: call }) => (isDelegated(call) ? unknownValue(node) : receiverOf(call)!)));
  }

  // Which function of the platform or of jQuery a call may be

  #describeCallee(call: FlowNode): Callee {
    const target = call.operands[0]!;
    const receiver = receiverOf(call);
    return {
      name: propertyOrGlobalName(target),
      owner: receiver && this.#ownerName(receiver),
      argumentCount: call.operands.length - 1,
      firstArgument: () => this.constantOf(call.operands[1]),
      isJQuery: () => this.#isJQuery(target, call),
      isOnJQuery: () => receiver !== undefined && this.#isJQueryObject(receiver, 0),
    };
  }

  /** `classList` for `el.classList`, and for a variable that is assigned only that. `$` for jQuery. */
  #ownerName(node: FlowNode): string {
    if ((node.label === '$' || node.label === 'jQuery') && this.#isJQuery(node)) return '$';
    const assignments = node.kind === Kind.member ? [] : node.usedBy(Kind.assign);
    return propertyOrGlobalName(assignments.length === 1 ? writtenValue(assignments[0]!) : node);
  }

  /** Whether the node is the jQuery function. What is done with the result of its `call` may show that. */
  #isJQuery(node: FlowNode, call?: FlowNode): boolean {
    if (node.label === 'jQuery') return true;
    if (node.kind !== Kind.variable && node.kind !== Kind.global) return false;
    const origins = this.originsOf(node).nodes;
    // As in `require('jquery')` and `window.jQuery`.
    const namesJQuery = (origin: FlowNode) =>
      origin.kind === Kind.call
        ? this.constantOf(origin.operands[1]) === 'jquery'
        : origin.kind !== Kind.string && origin.label === 'jQuery';
    if (origins.some(namesJQuery)) return true;
    const isDollar = node.label === '$';
    // A script's own `$` is followed like any other function, unless the scripts define jQuery itself.
    if (origins.some(isFunction) && !(isDollar && this.named('jQuery').some(isStore))) return false;
    return isDollar || call?.usedBy(Kind.member).some(({ label }) => JQUERY_ONLY_METHODS.has(label)) === true;
  }

  /** Whether the node is surely the result of `$(…)`, or of a chain of methods on that. */
  #isJQueryObject(node: FlowNode, depth: number): boolean {
    const origins = node.kind === Kind.call ? [node] : this.originsOf(node).nodes;
    const [call] = origins;
    if (origins.length !== 1 || call?.kind !== Kind.call || depth > MAX_JQUERY_CHAIN) return false;
    const callee = this.calleeOf(call);
    if (callee.isJQuery()) return true;
    const chains =
      JQUERY_TRAVERSALS.has(callee.name) || JQUERY_ONLY_METHODS.has(callee.name) || returnsSameElements(callee);
    return chains && callee.owner !== undefined && this.#isJQueryObject(receiverOf(call)!, depth + 1);
  }
}

const propertyOrGlobalName = ({ kind, label }: FlowNode): string =>
  kind === Kind.member || kind === Kind.global ? label : '';

const keepsWords = (transfer: Transfer | undefined): boolean => transfer === 'copy' || transfer === 'reformat';

/** `b` for the array literal in `list = [a]; list.push(b)`. */
const valuesPushedInto = (array: FlowNode): FlowNode[] =>
  array
    .usedBy(Kind.assign, 1)
    .flatMap(({ operands: [variable] }) => variable!.usedBy(Kind.member))
    .filter(({ label }) => ADDS_TO_ARRAY.test(label))
    .flatMap(callsOf)
    .flatMap(argumentsOf);

/**
 * Whether a value's origins can be found without asking who calls a function, or what a method returns. Any other value
 * is not taken for one of the scripts' own objects, which is the safe answer.
 */
function hasLocalOrigins(node: FlowNode, depth = 0): boolean {
  if (depth > MAX_LOCAL_DEPTH) return false;
  switch (node.kind) {
    case Kind.union:
    case Kind.member:
      return node.operands.every((operand) => hasLocalOrigins(operand, depth + 1));
    case Kind.call: {
      const { kind, label } = node.operands[0]!;
      return kind !== Kind.member || FUNCTION_TRANSFERS.has(`Object.${label}`) || mayNameConstructor(label);
    }
    case Kind.variable:
      return node.users.every(({ user, slot }) => {
        if (user.kind === Kind.assign && slot === 0) return hasLocalOrigins(writtenValue(user), depth + 1);
        const isParameter = isFunction(user) && slot !== FunctionSlot.result;
        return !isParameter;
      });
    default:
      return node.kind !== Kind.index && node.kind !== Kind.spread;
  }
}
