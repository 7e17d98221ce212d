import v8 from 'node:v8';

/**
 * A build is over in about a second, and much of what the optimising compiler starts on in that time is never used,
 * while it takes the second core from us. These flags belong to one version of V8, and others would complain of them.
 */
export function tuneEngine(): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  v8.setFlagsFromString('--interrupt-budget=400000 --no-turbo-inlining');
}
