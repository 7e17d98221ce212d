// What our streams still emit after a failure, when a handler lets them go on.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import path from 'node:path';
import { Readable } from 'node:stream';
import Vinyl from 'vinyl';
import { warningsOf } from '../migrating/support.js';

// Loaded as the jobs load their later parts. Otherwise Mocha and tsx make two copies of our error classes.
const { critical, cssmin, processhtml, selectors, uncss } = await import('../../gulp-plugin/index.ts');

const LINK = '<!doctype html><link rel="stylesheet" href="a.css">';
const SITE = {
  'logo.png': 'image',
  'index.html': `${LINK}<p class="card">`,
  'a.css': '.card{top:0}.story{top:1px}',
};
const TOO_DEEP_SHEET = '@media print{'.repeat(200);
const TOO_DEEP_PAGE = `${LINK}<p class="story">Text${'<div>'.repeat(5000)}`;

const vinyl = (name, contents) =>
  new Vinyl({ path: path.resolve(name), contents: typeof contents === 'string' ? Buffer.from(contents) : contents });

/** Resolves, once the stream has ended, to the files that it emitted and the errors that it reported. */
async function handled(given, stream) {
  const files = {};
  const errors = [];
  Readable.from(Object.entries(given).map(([name, contents]) => vinyl(name, contents)))
    .pipe(stream)
    .on('error', (error) => errors.push(error))
    .on('data', (file) => (files[file.relative] = String(file.contents)));
  await new Promise((resolve) => stream.on('end', resolve));
  return { files, faulty: errors.map(({ message }) => message.split(':')[0]), errors };
}

describe('a stream that holds all files', () => {
  it('purges the other sheets when one is faulty', async () => {
    const { files, faulty } = await handled(
      { ...SITE, 'b.css': TOO_DEEP_SHEET },
      uncss({ html: ['<p class="card">'] }),
    );
    assert.deepEqual([files, faulty], [{ ...SITE, 'a.css': '.card{top:0}' }, ['b.css']]);
  });

  it('reports a faulty sheet that a page links only once', async () => {
    const page = `${LINK}<link rel="stylesheet" href="b.css"><p class="card">`;
    const { files, faulty } = await handled({ ...SITE, 'index.html': page, 'b.css': TOO_DEEP_SHEET }, uncss());
    assert.deepEqual([files['a.css'], faulty], ['.card{top:0}', ['b.css']]);
  });

  for (const [name, contents] of [
    ['b.html', () => TOO_DEEP_PAGE],
    ['b.js', () => Readable.from(['story'])],
  ]) {
    it(`purges nothing when ${name} cannot be read`, async () => {
      const { files, faulty } = await handled({ ...SITE, [name]: contents() }, uncss());
      assert.deepEqual(faulty, [name]);
      assert.notEqual(files['a.css'], '.card{top:0}');
    });

    for (const plugin of [selectors, critical]) {
      it(`passes the files of ${plugin.name} unchanged when ${name} cannot be read`, async () => {
        const { files, faulty } = await handled({ ...SITE, [name]: contents() }, plugin());
        delete files[name];
        assert.deepEqual([files, faulty], [SITE, [name]]);
      });
    }
  }

  it('renames nothing when a sheet is faulty', async () => {
    const site = { ...SITE, 'b.css': TOO_DEEP_SHEET };
    const { files, faulty } = await handled(site, selectors());
    assert.deepEqual([files, faulty], [site, ['b.css']]);
  });

  it('bundles for the other pages when some are faulty', async () => {
    const page = `<!-- build:css all.css -->\n<link rel="stylesheet" href="a.css">\n<!-- /build -->`;
    const site = {
      'a.css': 'a{top:0}',
      'b.html': '<!-- build:remove -->',
      'c.html': '<!-- build:js -->',
      'd.html': page,
    };
    const { files, faulty } = await handled(site, processhtml({ bundle: true }));
    assert.deepEqual(
      [Object.keys(files).sort(), faulty],
      [
        ['a.css', 'all.css', 'd.html'],
        ['b.html', 'c.html'],
      ],
    );
  });

  it('renames every file again, if it is reusable, once the faulty one is mended', async () => {
    const rename = selectors.reusable();
    const first = await handled(SITE, rename());
    assert.notEqual(first.files['a.css'], SITE['a.css']);
    const failed = await handled({ 'b.html': TOO_DEEP_PAGE }, rename());
    assert.deepEqual([failed.files['a.css'], failed.files['index.html']], [SITE['a.css'], SITE['index.html']]);
    const { files, faulty } = await handled({ 'b.html': LINK }, rename());
    assert.deepEqual(
      [files['a.css'], files['index.html'], faulty],
      [first.files['a.css'], first.files['index.html'], []],
    );
  });
});

describe('a strict stream', () => {
  const LOST_SCRIPT = { 'b.html': `${LINK}<script src="gone.js"></script>` };
  const LOST_SOURCE = { 'b.html': '<!-- build:js all.js -->\n<script src="gone.js"></script>\n<!-- /build -->' };

  for (const [name, make, fault] of [
    ['cssmin', () => cssmin({ strict: true }), { 'b.css': '@import "gone.css";' }],
    ['processhtml', () => processhtml({ strict: true }), { 'b.html': '<!-- build:remove -->' }],
    ['processhtml with bundle', () => processhtml({ strict: true, bundle: true }), LOST_SOURCE],
    ['selectors', () => selectors({ strict: true }), LOST_SCRIPT],
    ['critical', () => critical({ strict: true }), { 'b.html': TOO_DEEP_PAGE }],
  ]) {
    it(`emits every file or none, in ${name}`, async () => {
      const sound = await handled(SITE, make());
      assert.deepEqual([Object.keys(sound.files).sort(), sound.errors], [Object.keys(SITE).sort(), []]);
      const { files, errors } = await handled({ ...SITE, ...fault }, make());
      assert.deepEqual([files, errors.length], [{}, 1]);
    });
  }

  it('emits what it kept back, if it is reusable, once the fault is mended', async () => {
    const rename = selectors.reusable({ strict: true });
    assert.deepEqual((await handled({ ...SITE, ...LOST_SCRIPT }, rename())).files, {});
    const { files } = await handled({ 'b.html': LINK }, rename());
    assert.deepEqual(Object.keys(files).sort(), ['a.css', 'b.html', 'index.html', 'logo.png']);
  });
});

describe('a stream whose input was ended early', () => {
  it('finishes the files that came in time, and names the others', async () => {
    const stream = cssmin();
    const emitted = [];
    stream.on('data', (file) => emitted.push(file.relative));
    const lines = await warningsOf(async () => {
      stream.end(vinyl('a.css', 'a { top: 0 }'));
      stream.write(vinyl('b.css', 'b { top: 0 }'));
      await once(stream, 'end');
    });
    assert.deepEqual(emitted, ['a.css']);
    assert.match(lines.join(), /b\.css: left out/);
  });
});
