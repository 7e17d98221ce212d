import assert from 'node:assert/strict';
import { generateKeyPairSync } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { build } from '../../core/index.ts';
import { buildStream } from '../../core/jobs/build.ts';
import { makeFolder, readFolder } from '../support/folders.js';
import { built, html, link, SITE } from './support.js';

// Every key here is made up at run time, so that no scanner takes this file for a leak.
const armor = (edge, type = '') => `-----${edge} ${type}${['PRIVATE', 'KEY'].join(' ')}-----`;
const pem = (type, body = 'Ab1+'.repeat(16)) => `${armor('BEGIN', type)}\n${body}\n${armor('END', type)}\n`;
const word = ['made', 'up'].join('-');
const login = JSON.stringify({ host: 'example.test', user: 'site', password: word });
const pageWith = (body) => ({ ...SITE, 'index.html': html(link('site.css'), `<p class="used">${body}`) });
const extras = (output) => Object.keys(output).filter((name) => !(name in SITE));
const warned = ({ warnings }) => warnings.map(({ code, file }) => `${code} ${file}`);

describe('secrets', () => {
  it('are known by what they hold', async () => {
    const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    const secrets = {
      deploy: pem('OPENSSH '),
      'logo.png': pem('RSA '),
      'backup.js': pem(''),
      'notes.txt': `The key:\n${pem('EC ')}`,
      'windows.txt': Buffer.from(`\ufeff${pem('')}`, 'utf16le'),
      signing: pem('PGP ').replaceAll('KEY-', 'KEY BLOCK-'),
      putty: `${['PuTTY', 'User', 'Key', 'File'].join('-')}-3: ssh-rsa\n`,
      'tls.bin': privateKey.export({ type: 'pkcs8', format: 'der' }),
      'jwk.json': JSON.stringify(privateKey.export({ format: 'jwk' })),
      'shop-1a2b.json': JSON.stringify({ private_key: pem('', word) }),
      'app.js.map': JSON.stringify({ mappings: ';'.repeat(70000), sourcesContent: [pem('')] }),
      '.ftppass.bak': '{}',
      'live.json': login,
      'sites.xml': `<Server><Host>example.test</Host><Pass encoding="base64">${word}</Pass></Server>`,
      'aws-keys.json': JSON.stringify({ AWSSecretKey: word }),
      'Copy of .env': 'MODE=live\n',
      'env.bak': 'MODE=live\n',
      'saved.txt': `DB_PASSWORD=${word}\n`,
    };
    const { output, result } = await built({ ...SITE, ...secrets });
    assert.deepEqual(extras(output), []);
    assert.deepEqual(new Set(result.leftOut.map(({ reason }) => reason)), new Set(['secret']));
  });

  it('are found in a file that an earlier build knew to be harmless', async () => {
    const key = pem('RSA ');
    const images = Array.from({ length: 120 }, (_, number) => [`${number}.png`, 'x'.repeat(key.length)]);
    const [root, cache] = [makeFolder({ ...SITE, ...Object.fromEntries(images) }), makeFolder()];
    const leftOut = async () => (await build({ root, dest: path.join(makeFolder(), 'out'), cache })).leftOut;
    // Only a file that was saved a while ago is remembered.
    const { now } = Date;
    Date.now = () => now() + 60_000;
    try {
      assert.deepEqual(await leftOut(), []);
      assert.ok(fs.readdirSync(cache).some((name) => name.startsWith('harmless-')));
      fs.writeFileSync(path.join(root, '7.png'), key);
      assert.deepEqual(await leftOut(), [{ file: '7.png', reason: 'secret' }]);
    } finally {
      Date.now = now;
    }
  });

  it('are not the files that only show such words, nor the settings of a server', async () => {
    const files = {
      'crypto.js': `var head = "${armor('BEGIN')}", tail = "${armor('END')}";`,
      'help.html': html('', `<pre>\n${pem('', '...')}</pre><input name="password">`),
      'help.md': `Paste:\n\n${pem('', '...')}`,
      'de.json': JSON.stringify({ host: 'Server', password: 'Passwort', secretKey: 'Geheim', hint: armor('BEGIN') }),
      'lang/keys.json': JSON.stringify({ password: 'Passwort' }),
      'run.sh': 'PASS=1\n',
      'users.json': JSON.stringify([{ user: 'demo', password: word }]),
      'web.config': `<network host="mail.example.test" password="${word}"/>`,
    };
    const { output, codes } = await built({ ...SITE, ...files });
    assert.deepEqual(extras(output), Object.keys(files).sort());
    assert.deepEqual(codes, []);
  });

  it('are published with a warning where the site needs the file and it is not just a key', async () => {
    const { output, result } = await built({
      ...pageWith('<script src="demo.js"></script>'),
      'demo.js': `var key = ${JSON.stringify(pem(''))}; fetch("live.json"); fetch("data/" + key + ".json");`,
      'live.json': login,
      'data/a.json': login,
      'deploy.js': 'require("./other.json")',
      'other.json': login,
    });
    assert.deepEqual(extras(output), ['data/a.json', 'demo.js', 'deploy.js', 'live.json']);
    const published = warned(result).filter((line) => line.startsWith('secret-published'));
    assert.deepEqual(
      published.sort(),
      ['data/a.json', 'demo.js', 'live.json'].map((name) => `secret-published ${name}`),
    );
  });

  it('fail a strict build when a page refers to one, until include names it', async () => {
    const files = { ...pageWith('<a href="files/my%20key.txt">Key</a>'), 'files/my key.txt': pem('') };
    await assert.rejects(built(files, { strict: true }), /my key\.txt.*index\.html refers to this/);
    assert.deepEqual(extras((await built(files, { strict: true, include: 'my key.txt' })).output), [
      'files/my key.txt',
    ]);
  });

  it('and the folders of tools are warned of when a page refers into them', async () => {
    const files = { ...pageWith('<img src=".github/logo.png">'), '.github/logo.png': '', '.git/HEAD': '' };
    assert.deepEqual(warned((await built(files)).result), ['left-out .github/']);
  });

  it('fail a strict build when a build block takes one in', async () => {
    const files = { ...pageWith('\n<!-- build:include .env --><!-- /build -->\n'), '.env': 'MODE=live' };
    await assert.rejects(built(files, { strict: true }), /\.env.*a build block/);
  });

  it('are known by where a link leads, in a folder and in a stream', async () => {
    const root = makeFolder({ ...SITE, '.env': 'a', '.ssh/config': 'b', '.git/config': 'c', 'a.txt': 'd' });
    const links = { 'settings.txt': '.env', remote: '.ssh', history: '.git', repo: '.git/config', 'b.txt': 'a.txt' };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(path.join(root, target), path.join(root, name));
    const dest = makeFolder();
    await build({ root, dest, cache: false });
    assert.deepEqual(extras(readFolder(dest)), ['a.txt', 'b.txt']);

    const piped = [...Object.keys(SITE), 'settings.txt', 'remote/config', 'history/config', 'b.txt']
      .map((name) => path.join(root, name))
      .map((file) => ({ path: file, contents: fs.readFileSync(file) }));
    piped.push({ path: path.join(root, 'made-by-a-plugin'), contents: Buffer.from(pem('')) });
    const { written } = await buildStream(piped, { root, cache: false });
    assert.deepEqual(written.sort(), ['b.txt', 'index.html', 'site.css']);
  });
});

describe("a project's build files", () => {
  const filled = (...names) => Object.fromEntries(names.map((name) => [name, '{}']));
  const project = filled('Gruntfile.js', 'package.json', 'yarn.lock', '.travis.yml', '.eslintrc', 'webpack.config.js');

  it('are left out at the root, while those of hosts stay', async () => {
    const kept = filled('CNAME', '_headers', 'app.config.js', 'lib/package.json', 'manifest.json', 'netlify.toml');
    const { output } = await built({ ...pageWith('<code>package.json</code>'), ...project, ...kept });
    assert.deepEqual(extras(output), Object.keys(kept));
  });

  it("stay when a page's script refers to them, or include names them", async () => {
    const files = { ...pageWith('<script src="a.js"></script>'), 'a.js': 'fetch("/package.json")', ...project };
    const { output } = await built({ ...files, 'tool.js': 'read("yarn.lock")' }, { include: 'Gruntfile.js' });
    assert.deepEqual(extras(output), ['Gruntfile.js', 'a.js', 'package.json', 'tool.js']);
  });

  it('keep the package files where the host runs a server', async () => {
    const { output } = await built({ ...SITE, ...project, Procfile: 'web: node .' });
    assert.deepEqual(extras(output), ['Procfile', 'package.json', 'yarn.lock']);
  });
});
