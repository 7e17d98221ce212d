import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { bins, runNode, runProgram } from '../support/commands.js';
import { makeProject, projectRoot, readText } from '../support/folders.js';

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
  'src/css/site.css': '.used { color: red }\n.used.late { color: blue }\n.unused { color: green }\n',
  'src/js/site.js': "document.querySelector('.used').classList.add('late');\n",
};
const PACKAGES = ['gulp', 'grunt', 'postcss', 'posthtml', 'postcss-modules', 'webpack', 'css-loader', 'express'];

const pages = [
  'README.md',
  ...fs
    .readdirSync(path.join(projectRoot, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

function runSample(language, title, code) {
  const cwd = makeProject({ ...SITE, ...(title && { [title]: code }) }, PACKAGES);
  if (language === 'sh')
    return runProgram(
      'bash',
      ['-ec', code.replace(/^npm .*/gm, '').replaceAll('npx winnowcss', `"${process.execPath}" "${bins.winnowcss}"`)],
      { cwd },
    );
  return runNode([/^gulpfile/.test(title) ? bins.gulp : /^Gruntfile/.test(title) ? bins.grunt : title], { cwd });
}

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

describe('the manual', () => {
  for (const page of pages) {
    const text = readText(projectRoot, page);
    const samples = [...text.matchAll(/^```(js|sh)(?: title="(.*)")?\n([^]*?)^```/gm)].filter(
      ([, language, , code]) => language === 'js' || code.includes('npx winnowcss'),
    );
    samples.forEach(([, language, title, code], index) => {
      it(`${page}: sample ${index + 1} runs`, async () => {
        assert.ok(language === 'sh' || title, 'a js sample needs a title, to be run under');
        const { status, stdout, stderr } = await runSample(language, title, code);
        assert.equal(status, 0, stdout + stderr);
      });
    });
  }

  it('has no dead link', () => {
    const dead = pages.flatMap((page) =>
      [...readText(projectRoot, page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(
        ([link, file, anchor]) => {
          const target = path.join(projectRoot, file ? path.join(path.dirname(page), file) : page);
          return fs.existsSync(target) && (!anchor || anchorsOf(readText(target)).includes(anchor))
            ? []
            : [`${page} ${link}`];
        },
      ),
    );
    assert.deepEqual(dead, []);
  });
});
