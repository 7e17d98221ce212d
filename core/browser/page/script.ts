// The other files in this folder run in the page. Each exports one function, which is sent there as text
// and so may use nothing from outside its own body but its arguments and types.

/** The source of an expression. Given as an argument to `call`, it stands for that expression's value. */
export class PageExpression<Value = unknown> {
  declare readonly value: Value;
  constructor(readonly source: string) {}
}

type Arguments<Values extends unknown[]> = { [Index in keyof Values]: Values[Index] | PageExpression<Values[Index]> };

/** The expression whose value in a page is the function `run`. */
export function embed<Run extends (...values: never) => unknown>(run: Run): PageExpression<Run> {
  const text = run.toString();
  // A method's text, `name() {}`, is an expression only inside an object.
  const isMethod = /^(async\s+)?(?!function\b|async\b)[\w$]+\s*\(/.test(text);
  // Loaders that keep function names, such as tsx, wrap inner functions in a helper that the page lacks.
  return new PageExpression(`((__name) => (${isMethod ? `Object.values({ ${text} })[0]` : text}))((named) => named)`);
}

export const argumentList = (values: unknown[]): string =>
  values
    .map((value) => (value instanceof PageExpression ? value.source : (JSON.stringify(value) ?? 'undefined')))
    .join(', ');

/** The expression that calls `run` in a page. */
export function call<Values extends unknown[], Result>(
  run: (...values: Values) => Result,
  ...values: Arguments<Values>
): PageExpression<Result> {
  return new PageExpression(`${embed(run).source}(${argumentList(values)})`);
}
