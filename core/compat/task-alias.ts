import { UsageError, WinnowError } from '../base/errors.js';
import type { Warn } from './old-options.js';

/**
 * Jobs start some messages with their own name, and a plugin may offer a job under another. With the alias `cleanCss`
 * for `cssmin`, the message `cssmin: unknown option "x"` becomes `cleanCss: unknown option "x"`.
 */
export class TaskAlias {
  constructor(
    readonly job: string,
    readonly name: string,
  ) {}

  inMessage(message: string): string {
    return message.startsWith(`${this.job}: `) ? this.name + message.slice(this.job.length) : message;
  }

  inWarnings(warn: Warn): Warn {
    return (warning) => warn({ ...warning, message: this.inMessage(warning.message) });
  }

  /** Gives what `run` returns, and throws what it throws under the alias. */
  inErrors<Result>(run: () => Result): Result {
    try {
      return run();
    } catch (error) {
      return this.rethrow(error);
    }
  }

  /** For the `catch` of a promise. */
  readonly rethrow = (error: unknown): never => {
    if (!(error instanceof WinnowError) || this.inMessage(error.reason) === error.reason) throw error;
    const SameKind = error instanceof UsageError ? UsageError : WinnowError;
    throw new SameKind(this.inMessage(error.reason), error, { cause: error.cause });
  };
}
