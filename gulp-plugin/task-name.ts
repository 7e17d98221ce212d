// Jobs start some messages with their own name. The user may know the plugin by another, such as `cleanCss`.
import { UsageError } from '../core/base/errors.js';

export const withTaskName = (message: string, name?: string): string =>
  name ? message.replace(/^(cssmin|selectors|uncss): /, `${name}: `) : message;

/** Runs the checks of a plugin's options, so that what they throw names the function that was called. */
export function checkedAs<Result>(name: string, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof UsageError) || withTaskName(error.message, name) === error.message) throw error;
    throw new UsageError(withTaskName(error.message, name));
  }
}
