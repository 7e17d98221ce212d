import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { build } from '../../core/index.ts';
import { withServer } from '../support/servers.js';
import { makeFolder, readFolder } from '../support/folders.js';
import { built, CSS, html, link, PURGED, SITE } from './support.js';

describe('which page loads which sheet', () => {
  for (const [title, head, sheet = 'css/a.css', page = 'docs/page.html'] of [
    ['a relative URL', link('../css/a.css')],
    ['a root-relative URL', link('/css/a.css')],
    ['more ../ than there are folders', link('../../../css/a.css')],
    ['<base>', `<base href="/css/">${link('a.css')}`],
    ['a relative <base>', `<base href="..">${link('css/a.css')}`],
    ['a query and a fragment', link(' ../css/a.css?v=3&amp;x#top ')],
    ['percent-encoding', link('../my%20css/%C3%A9t%C3%A9.css'), 'my css/été.css'],
    ['spaces and letters as they are', link('../my css/été 100%.css'), 'my css/été 100%.css'],
    ['backslashes', link('..\\css\\a.css')],
    ['entities', link('../css/a&#46;css')],
    ['upper case and no quotes', '<LINK REL=StyleSheet HREF=../css/A.CSS>', 'css/A.CSS', 'docs/PAGE.HTM'],
    ['@import in <style>', '<style>@import "../css/a.css" print;</style>'],
    ['a conditional comment', `<!--[if IE]>${link('../css/a.css')}<![endif]-->`],
    ['<noscript>', `<noscript>${link('../css/a.css')}</noscript>`],
    ['a preload', '<link rel="preload" as="style" href="../css/a.css" onload="this.rel=\'stylesheet\'">'],
    ['document.write', `<script>document.write('${link('../css/a.css')}')</script>`],
    ['a PHP page', link('<?= BASE ?>/css/a.css'), 'css/a.css', 'docs/page.php'],
    ['a template helper', link("{{ asset('css/a.css') }}"), 'css/a.css', 'docs/page.twig'],
    ['XHTML', link('../css/a.css'), 'css/a.css', 'docs/page.xhtml'],
  ]) {
    it(`follows ${title}`, async () => {
      const { output, codes } = await built({ [page]: html(head), [sheet]: CSS });
      assert.deepEqual([output[sheet], codes], [PURGED, []]);
    });
  }

  it('follows import chains and cycles, and leaves the imports in place', async () => {
    const { output } = await built({
      ...SITE,
      'site.css': '@import "a/b.css";',
      'a/b.css': `@import url(../site.css);${CSS}`,
    });
    assert.match(output['site.css'], /@import.*a\/b\.css/);
    assert.match(output['a/b.css'], /^@import.*site\.css.*;\.used\{order:1\}$/);
  });

  it('copies everything else byte for byte, a sheet that no page loads too', async () => {
    const files = {
      ...SITE,
      'spare.css': CSS,
      'a.png': Buffer.from([0, 255, 13, 10]),
      '.htaccess': 'x',
      'empty.js': '',
      'empty.html': '',
      '.git/HEAD': 'x',
    };
    const { root, dest } = await built(files);
    const { '.git/HEAD': unpublished, ...expected } = readFolder(root, 'hex');
    assert.ok(unpublished);
    assert.deepEqual(readFolder(dest, 'hex'), { ...expected, 'site.css': Buffer.from(PURGED).toString('hex') });
  });

  it('warns of a missing file with its place', async () => {
    const { result } = await built({ 'index.html': html(`\n${link('nope.css')}`) });
    assert.deepEqual(result.warnings, [
      { code: 'missing-file', message: '"nope.css" was not found', file: 'index.html', line: 3 },
    ]);
  });

  it('finds a file in another letter case, with a warning', async () => {
    const { output, codes } = await built({ 'index.html': html(link('CSS/Site.css')), 'css/site.css': CSS });
    assert.deepEqual([output['css/site.css'], codes], [PURGED, ['letter-case']]);
  });

  it('recognises a library inside a script bundle', async () => {
    const bootstrap = fs.readFileSync('node_modules/bootstrap3/dist/js/bootstrap.js');
    const block =
      '<!-- build:js all.js --><script src="b.js"></script><script>el.className="own"</script><!-- /build -->';
    const { output } = await built({
      'index.html': html(link('site.css'), block),
      'b.js': bootstrap,
      'site.css': '.own{order:1}.modal-backdrop{order:2}',
    });
    assert.equal(output['site.css'], '.own{order:1}');
  });

  it('makes no request, unless told to fetch', () =>
    withServer({ '/widget.js': 'el.className = "unused"' }, async (origin, requests) => {
      const files = { ...SITE, 'index.html': html(`${link('site.css')}<script src="${origin}/widget.js"></script>`) };
      const offline = await built(files);
      assert.deepEqual([offline.output['site.css'], offline.codes, requests], [PURGED, ['remote-script'], []]);
      const online = await built(files, { fetch: true });
      assert.deepEqual([online.output['site.css'], online.codes], ['.used{order:1}.unused{order:2}', []]);
    }));
});

describe('the edge of the site', () => {
  const around = (head) => makeFolder({ 'secret.css': '.used{content:"secret"}', 'site/index.html': html(head) });
  const run = (folder, options) =>
    build({ root: path.join(folder, 'site'), dest: path.join(folder, 'out'), cache: false, ...options });

  it('reads nothing outside the root, unless its folder is allowed', async () => {
    const folder = around(
      `<!-- build:css all.css -->${link('../secret.css')}${link('/%2e%2e/secret.css')}<!-- /build -->`,
    );
    const { warnings } = await run(folder);
    assert.doesNotMatch(JSON.stringify(readFolder(path.join(folder, 'out'))), /content:/);
    assert.match(JSON.stringify(warnings), /outside the site/);
    await run(folder, { allow: folder });
    assert.match(readFolder(path.join(folder, 'out'))['all.css'], /secret/);
  });

  it('writes no bundle outside the destination', async () => {
    const folder = around('<!-- build:css ../escaped.css --><style>p{top:0}</style><!-- /build -->');
    await assert.rejects(run(folder), /index\.html:2.*escaped\.css/);
    assert.deepEqual(fs.readdirSync(folder).sort(), ['secret.css', 'site']);
  });

  it('follows links within the site, and leaves out loops, dead links and links that lead outside', async () => {
    const folder = around(link('alias/a.css'));
    const site = path.join(folder, 'site');
    fs.mkdirSync(path.join(site, 'real'));
    fs.writeFileSync(path.join(site, 'real/a.css'), CSS);
    for (const [name, target] of [
      ['alias', 'real'],
      ['real/up', '..'],
      ['dead', 'nowhere'],
      ['self', 'self'],
      ['out.css', '../secret.css'],
    ])
      fs.symlinkSync(target, path.join(site, name));
    const { warnings } = await run(folder);
    assert.deepEqual(readFolder(path.join(folder, 'out')), {
      'alias/a.css': PURGED,
      'index.html': html(link('alias/a.css')),
      'real/a.css': CSS,
    });
    assert.deepEqual(
      warnings.map(({ file }) => file),
      ['alias/up', 'dead', 'out.css', 'real/up', 'self'],
    );
  });
});

describe('pages or URLs in place of the folder', () => {
  it('builds the named pages, and leaves out the others', async () => {
    const { output } = await built(
      { ...SITE, 'other.html': html(link('site.css'), '<p class="unused">'), 'a.png': '' },
      { pages: ['index.html'] },
    );
    assert.deepEqual(output, { 'a.png': '', 'index.html': SITE['index.html'], 'site.css': PURGED });
  });

  it('copies what a server sends, and counts what appears in the browser', () => {
    const script =
      '<script>fetch("name").then((r) => r.text()).then((name) => document.body.className = name)</script>';
    const routes = {
      '/': html(link('/css/site.css') + script),
      '/name': 'late',
      '/css/site.css': `${CSS}.late{order:3}`,
    };
    return withServer(routes, async (origin) => {
      const dest = makeFolder();
      await build({ pages: `${origin}/`, dest, cache: false });
      assert.deepEqual(readFolder(dest), {
        'css/site.css': `${PURGED}.late{order:3}`,
        'index.html': routes['/'],
        name: 'late',
      });
    });
  });

  it('writes nothing when a URL fails', () =>
    withServer({ '/': html('') }, async (origin) => {
      const dest = path.join(makeFolder(), 'out');
      await assert.rejects(build({ pages: [`${origin}/`, `${origin}/gone`], dest, cache: false }), /\/gone.*404/);
      assert.equal(fs.existsSync(dest), false);
    }));

  it('adds what rendering shows to what reading shows', async () => {
    const script = `<script>document.documentElement.className = atob('c2Vlbg=='); onclick = () => p.className = 'read'</script>`;
    const files = {
      'index.html': html(link('site.css') + script),
      'site.css': '.seen{order:1}.read{order:2}.unused{order:3}',
    };
    assert.equal((await built(files)).output['site.css'], '.read{order:2}');
    assert.equal((await built(files, { render: true })).output['site.css'], '.seen{order:1}.read{order:2}');
  });
});
