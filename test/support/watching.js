import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

/** Waits until `holds` returns something true; what it throws meanwhile, such as a missing file, counts as false. */
export async function until(holds, describe = () => String(holds)) {
  for (const deadline = Date.now() + 40_000; Date.now() < deadline; await sleep(25)) {
    try {
      if (holds()) return;
    } catch {
      // Not yet.
    }
  }
  throw new Error(`never came true: ${describe()}`);
}

/** Runs a Node program while `use` does. `use` gets a function that waits for a condition on the program's output. */
export async function whileRunning(args, cwd, use) {
  const child = spawn(process.execPath, args, { cwd });
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  try {
    await use((holds) =>
      until(
        () => holds(output),
        () => `${holds}\n${output}`,
      ),
    );
  } finally {
    child.kill();
    await closed;
  }
}
