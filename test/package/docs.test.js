import assert from 'node:assert/strict';
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { runNode, runProgram } from '../support/commands.js';
import { projectRoot, readFolder, readText } from '../support/folders.js';
import { GRUNTS, GULPS, POSTCSSES } from '../support/hosts.js';
import { makePackedProject, manifest, pack } from '../support/packed.js';

const SITE = {
  'src/index.html': `<!doctype html>
<html><head><meta charset="utf-8"><title>Sample</title>
<!-- build:css css/all.css -->
<link rel="stylesheet" href="css/site.css">
<!-- /build -->
</head><body><p class="used">Text</p>
<!-- build:js js/all.js -->
<script src="js/site.js"></script>
<!-- /build -->
</body></html>`,
  // Long enough for first-paint CSS to be worth inlining.
  'src/css/site.css': `.used { z-index: 101 }\n.used.late { z-index: 102 }\n${'.unused { z-index: 199 }\n'.repeat(99)}`,
  'src/js/site.js': "document.querySelector('.used').classList.add('late');\n",
};

const NAMED_PACKAGE = /(?:require\(|loadNpmTasks\(|from )'((?:@[\w-]+\/)?\w[\w.-]*)['/]/g;
const NEEDS_GULP_4 = /\b(?:series|parallel|lastRun)\b|^export|^import/m;
const PURGING_CALL = /\b(?:uncss|purgecss|winnowcss|build)(?:\(|\.reusable|: \{)/;

const pages = [
  'README.md',
  ...fs
    .readdirSync(path.join(projectRoot, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The hosts that a sample is for, going by its file name and what it uses. */
function hostsOf({ title = '', code }) {
  if (/^gulpfile/.test(title)) return GULPS.filter(({ name }) => name !== 'Gulp 3.9' || !NEEDS_GULP_4.test(code));
  if (/^Gruntfile/.test(title)) return GRUNTS;
  return code.includes("'postcss'") ? POSTCSSES : [{ name: 'Node' }];
}

/** Runs a sample beside the packages that it names. Resolves to what it printed, and the files that it wrote. */
async function runSample(tarball, { language, title, code }, { installs = [], args = [title] }) {
  const named = [...code.matchAll(NAMED_PACKAGE)].map(([, name]) => name);
  const packages = named.filter((name) => name !== 'winnowcss' && !isBuiltin(name));
  const files = { ...SITE, 'package.json': '{}', ...(title && { [title]: code }) };
  const cwd = makePackedProject(
    tarball,
    files,
    [...Object.keys(manifest.peerDependencies), ...packages].concat(installs),
  );

  const command = `"${process.execPath}" node_modules/winnowcss/${manifest.bin.winnowcss}`;
  const script = code.replace(/^npm .*/gm, '').replaceAll('npx winnowcss', command);
  const { status, stdout, stderr } = await (language === 'sh'
    ? runProgram('bash', ['-ec', script], { cwd })
    : runNode(args, { cwd }));
  assert.equal(status, 0, stdout + stderr);

  fs.rmSync(path.join(cwd, 'node_modules'), { recursive: true });
  const written = Object.entries(readFolder(cwd)).filter(([name, text]) => text !== files[name]);
  return { stdout, written: Object.fromEntries(written) };
}

/** The result has the rules that the page uses, and lacks the other one if the sample purges. */
function checkRules(result, { code }) {
  assert.match(result, /z-index: ?101/);
  assert.match(result, /z-index: ?102/);
  if (PURGING_CALL.test(code)) assert.doesNotMatch(result, /z-index: ?199/);
}

function checkResult(sample, host, { stdout, written }) {
  const namesOf = (extension) => Object.keys(written).filter((name) => name.endsWith(extension));
  const textOf = (names) => names.map((name) => written[name]).join('\n');
  const pages = textOf(namesOf('.html').filter((name) => name.endsWith('index.html')));
  // A sheet that was joined to another is copied as it is.
  const sheets = textOf(namesOf('.css').filter((name) => !pages || pages.includes(path.basename(name))));
  if (pages) assert.match(pages, />Text</);
  if (sheets) checkRules(sheets, sample);
  // A recipe for a host that writes no sheet must inline the page's rule, or print it.
  else if (host.installs && pages) assert.match(pages, /z-index: ?101/);
  else if (host.installs) checkRules(stdout, sample);
}

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

describe('the manual', () => {
  let tarball;
  before(() => void (tarball = pack()));

  for (const page of pages) {
    const text = readText(projectRoot, page);
    const samples = [...text.matchAll(/^```(js|sh)(?: title="(.*)")?\n([^]*?)^```/gm)].filter(
      ([, language, , code]) => language === 'js' || code.includes('npx winnowcss'),
    );
    samples.forEach(([, language, title, code], index) => {
      const sample = { language, title, code };
      const hosts = hostsOf(sample);
      it(`${page}: sample ${index + 1} works in ${hosts.map(({ name }) => name).join(', ')}`, async () => {
        assert.ok(language === 'sh' || title, 'a js sample needs a title, to be run under');
        const results = await Promise.all(hosts.map((host) => runSample(tarball, sample, host)));
        hosts.forEach((host, at) => {
          checkResult(sample, host, results[at]);
          assert.deepEqual(results[at].written, results[0].written, `${host.name} writes other files`);
        });
      });
    });
  }

  it('has no dead link in the installed package', () => {
    const installed = path.join(makePackedProject(tarball), 'node_modules/winnowcss');
    const shipped = fs.readdirSync(installed, { recursive: true }).filter((name) => name.endsWith('.md'));
    const dead = [...new Set([...pages, ...shipped])].flatMap((page) =>
      [...readText(installed, page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(
        ([link, file, anchor]) => {
          const target = path.join(installed, file ? path.join(path.dirname(page), file) : page);
          return fs.existsSync(target) && (!anchor || anchorsOf(readText(target)).includes(anchor))
            ? []
            : [`${page} ${link}`];
        },
      ),
    );
    assert.deepEqual(dead, []);
  });
});
