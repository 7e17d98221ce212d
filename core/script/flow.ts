import { JQueryUse } from './jquery.js';
import { UNKNOWN_USE, useOfArgument, useOfAssigned, type Use } from './positions.js';
import {
  asNode,
  isCall,
  isFunction,
  literalText,
  nameOf,
  onlyValueOf,
  testsType,
  type Binding,
  type Call,
  type Node,
  type ScriptTree,
} from './tree.js';

/** Everywhere that a value ends up. */
export interface Flow {
  uses: Use[];
  /** The global variables that it passes through, which other scripts may read too. */
  globals: string[];
}

const MOST_STEPS = 300;

/** Follows a value through variables, branches, constant objects and the script's own functions. */
export class FlowTracer {
  readonly jquery: JQueryUse;

  constructor(tree: ScriptTree) {
    this.jquery = new JQueryUse(tree);
  }

  flowOf(value: Node): Flow {
    const flow: Flow = { uses: [], globals: [] };
    const reached = new Set([value]);
    for (const node of reached) {
      for (const next of this.#step(node, flow)) {
        if ('role' in next) flow.uses.push(next);
        else reached.add(next);
      }
      if (reached.size > MOST_STEPS) return { ...flow, uses: [...flow.uses, UNKNOWN_USE] };
    }
    // A value that nothing here reads is there for someone else.
    return flow.uses.length ? flow : { ...flow, uses: [UNKNOWN_USE] };
  }

  /** The uses of a value at this node, and the nodes that take the value on. */
  #step(node: Node, flow: Flow): (Node | Use)[] {
    const { parent } = node;
    switch (parent.type) {
      case 'ConditionalExpression':
        return parent.test === node ? [] : [parent];
      case 'LogicalExpression':
      case 'ChainExpression':
      case 'JSXExpressionContainer':
        return [parent];
      case 'SequenceExpression':
        return parent.expressions.at(-1) === node ? [parent] : [];
      case 'IfStatement':
        return [];
      case 'ExpressionStatement':
        return node.type === 'Literal' ? [{ role: 'inert' }] : [];
      case 'VariableDeclarator':
        return parent.parent.parent.type === 'ExportNamedDeclaration'
          ? [UNKNOWN_USE]
          : readsOf(asNode(parent.id).binding, flow);
      case 'AssignmentExpression': {
        const target = asNode(parent.left);
        if (target === node) return [UNKNOWN_USE];
        return [
          parent,
          ...(target.type === 'MemberExpression' ? [useOfAssigned(target)] : readsOf(target.binding, flow)),
        ];
      }
      case 'BinaryExpression':
        return [testsType(parent) ? { role: 'inert' } : UNKNOWN_USE];
      case 'Property':
        return parent.value === node ? this.#readsOfProperty(parent, flow) : [UNKNOWN_USE];
      case 'JSXAttribute':
        return [
          /^class(Name)?$/.test(parent.name.type === 'JSXIdentifier' ? parent.name.name : '')
            ? { role: 'class' }
            : UNKNOWN_USE,
        ];
      default:
        return isCall(parent) && parent.callee !== node
          ? this.#usesOfArgument(parent, parent.arguments.indexOf(node as never), flow)
          : [UNKNOWN_USE];
    }
  }

  #usesOfArgument(call: Call, at: number, flow: Flow): (Node | Use)[] {
    const known = useOfArgument(call, at, this.jquery);
    if (known) return [known];
    const callee = asNode(call.callee);
    const target = onlyValueOf(callee) ?? callee;
    if (!isFunction(target) || call.arguments.some(({ type }) => type === 'SpreadElement')) return [UNKNOWN_USE];
    const parameter = asNode(target.params[at]);
    const reads = parameter?.binding ? readsOf(parameter.binding, flow) : [];
    // A function may also reach its arguments without naming them.
    return reads.length ? reads : [UNKNOWN_USE];
  }

  /** A property of a constant object can be followed when the object is only ever read by property name. */
  #readsOfProperty(property: Node<'Property'>, flow: Flow): (Node | Use)[] {
    const name = nameOf(property);
    let object = property.parent;
    if (isCall(object.parent) && nameOf(object.parent.callee) === 'freeze') object = object.parent;
    const holder =
      object.parent.type === 'VariableDeclarator' && name !== undefined && !hasMethods(property.parent)
        ? this.#step(object, flow)
        : [UNKNOWN_USE];
    const next = holder.flatMap((read): (Node | Use)[] => {
      const member =
        'role' in read || read.parent.type !== 'MemberExpression' || read.parent.object !== read
          ? undefined
          : read.parent;
      if (!member || (member.computed && literalText(member.property) === undefined)) return [UNKNOWN_USE];
      return nameOf(member) === name ? [member] : [];
    });
    const isClassOption = /^class(es|Name)?$/.test(name ?? '') && next.includes(UNKNOWN_USE);
    return isClassOption ? [...next, { role: 'class', guessed: true }] : next;
  }
}

// A method could read the property through `this`.
function hasMethods(object: Node): boolean {
  if (object.type !== 'ObjectExpression' || object.properties.length > MOST_STEPS) return true;
  return object.properties.some((property) => property.type !== 'Property' || isFunction(asNode(property.value)));
}

function readsOf(binding: Binding | undefined, flow: Flow): (Node | Use)[] {
  if (!binding || binding.reads.length > MOST_STEPS) return [UNKNOWN_USE];
  if (binding.isGlobal) flow.globals.push(binding.name);
  return binding.reads;
}
