import { asNode, isFunction, nameOf, type Binding, type Node, type ScriptTree } from './tree.js';

const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));

/** jQuery methods whose first argument is a selector. */
export const TRAVERSALS = words(
  'find children parent parents parentsUntil siblings next nextAll nextUntil prev prevAll prevUntil filter not is has add addBack closest remove detach',
);

/** Methods that arrays, DOM elements and strings do not have. */
const DISTINCTIVE = words(
  'addClass removeClass toggleClass hasClass appendTo prependTo slideToggle slideUp slideDown fadeIn fadeOut fadeToggle siblings parents outerHeight outerWidth',
);

/** Methods that return a jQuery object whatever their arguments. */
const CHAINING = words(
  `${[...TRAVERSALS, ...DISTINCTIVE].join(' ')} first last eq end slice clone contents each on off one show hide append prepend empty stop`,
);

/** Tells which expressions are jQuery itself, and which are its objects, also after minifying. */
export class JQueryUse {
  readonly #aliases = new Set<Binding>();

  constructor(tree: ScriptTree) {
    for (const call of tree.calls) {
      const callee = asNode(call.callee);
      // `(function (a) { … })(jQuery)`
      if (isFunction(callee)) {
        call.arguments.forEach(
          (argument, at) => nameOf(argument) === 'jQuery' && this.#addAlias(asNode(callee.params[at])),
        );
      }
      // `a(…).addClass(…)` with `a` handed in by a module wrapper
      const inner =
        callee.type === 'MemberExpression' && DISTINCTIVE.has(nameOf(callee) ?? '') ? asNode(callee.object) : undefined;
      const maker = inner?.type === 'CallExpression' ? asNode(inner.callee) : undefined;
      if (maker?.binding && !maker.binding.isGlobal && !maker.binding.values.length) this.#addAlias(maker);
    }
  }

  #addAlias(node: Node | undefined): void {
    if (node?.binding) this.#aliases.add(node.binding);
  }

  isJQuery(node: Node): boolean {
    if (node.binding && this.#aliases.has(node.binding)) return true;
    const name = nameOf(node);
    if (name !== '$' && name !== 'jQuery') return false;
    // A script's own `$` helper is followed like any other function.
    return !node.binding?.values.some(
      (value) => nameOf(value) !== 'jQuery' && !/^(require|noConflict)$/.test(calleeName(value) ?? ''),
    );
  }

  isJQueryObject(node: Node, depth = 0): boolean {
    if (depth > 30) return false;
    if (node.type === 'Identifier') {
      const { binding } = node;
      if (!binding || binding.isOpen || binding.values.length !== 1) return false;
      return this.isJQueryObject(binding.values[0]!, depth + 1);
    }
    if (node.type !== 'CallExpression') return false;
    const callee = asNode(node.callee);
    if (this.isJQuery(callee)) return true;
    if (callee.type !== 'MemberExpression') return false;
    const name = nameOf(callee) ?? '';
    const isSetter = /^(css|attr|prop|data)$/.test(name)
      ? node.arguments.length > 1
      : /^(html|text|val)$/.test(name) && node.arguments.length > 0;
    return (isSetter || CHAINING.has(name)) && this.isJQueryObject(asNode(callee.object), depth + 1);
  }
}

const calleeName = (node: Node) => (node.type === 'CallExpression' ? nameOf(node.callee) : undefined);
