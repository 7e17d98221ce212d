// SEED=5 gives other programs. RUNS=1000 gives that many, where the default is just enough to use every entry of the
// tables. ONLY=closest keeps those whose list of parts, as a failure prints it, holds that text, or with
// ONLY='closest|matches' one of those.
import assert from 'node:assert/strict';
import { checkPrograms } from './check.js';
import { movePrograms, namePrograms, narrowingPairs } from './programs.js';

const seed = Number(process.env.SEED ?? 1);
const runs = Number(process.env.RUNS ?? 0);
const wanted = (process.env.ONLY ?? '').split('|');
const isWanted = ({ parts }) => wanted.some((text) => parts.join(' > ').includes(text));

/** Checks the programs once, and has a test for each kind of fault in `claims`. */
function describePrograms(title, generate, claims) {
  describe(title, function () {
    let programs, reports;
    before(async function () {
      programs = generate().filter(isWanted);
      if (!programs.length) this.skip();
      this.timeout(60_000 + 5000 * programs.length);
      // The default run shows that every entry of the tables works, so a long one need not show it again.
      reports = await checkPrograms(programs, { runsAll: !runs });
    });

    const common = {
      invalid: 'runs programs that do what they are meant to',
      broken: 'keeps every rule that matched, and the same styles and text after renaming',
      unpurged: 'drops an unrelated rule',
      unrenamed: 'renames an unrelated name',
    };
    for (const [kind, claim] of Object.entries({ ...common, ...claims })) {
      it(claim, () => {
        const failed = reports[kind];
        if (failed.length)
          assert.fail(
            `${failed.length} of ${programs.length} programs, with SEED=${seed}:\n\n${failed.join('\n\n')}\n`,
          );
      });
    }
  });
}

const pairs = () => narrowingPairs({ seed, count: Math.ceil(runs / 10) });

describePrograms('generated scripts that carry a name', () => namePrograms({ seed, count: runs }));
describePrograms('generated scripts that move or copy an element', () =>
  movePrograms({ seed, count: Math.ceil(runs / 10) }),
);
describePrograms('the side of each narrowing that needs a rule', () => pairs().map(([needing]) => needing));
describePrograms('the harmless side of each narrowing', () => pairs().map(([, harmless]) => harmless), {
  wasteful: 'drops the rules that only the other side needs',
});
