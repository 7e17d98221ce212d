import assert from 'node:assert/strict';
import http from 'node:http';
import { gzipSync } from 'node:zlib';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { loadSourceMap, settleSourceMaps } from '../../core/css/map-comments.ts';
import { cssmin } from '../../core/jobs/cssmin.ts';
import { fetchInto } from '../../core/site/fetch.ts';
import { resolveUrl } from '../../core/site/resolve.ts';
import { Site } from '../../core/site/site.ts';

async function texts(files, options) {
  return Object.fromEntries((await cssmin(files, options)).files.map(({ path, contents }) => [path, contents]));
}

describe('the cssmin job', () => {
  const tree = {
    'src/a.css': '@import "lib/b.css"; a { cursor: url(a.cur) }',
    'src/lib/b.css': 'b { cursor: url(b.cur) }',
  };

  it('minifies each sheet, in any order, and passes other files', async () => {
    const expected = {
      'src/a.css': 'b{cursor:url(../src/lib/b.cur)}a{cursor:url(../src/a.cur)}',
      'src/lib/b.css': 'b{cursor:url(../src/lib/b.cur)}',
      'a.js': 'a { }',
    };
    const entries = Object.entries({ ...tree, 'a.js': 'a { }' });
    for (const order of [entries, entries.toReversed()])
      assert.deepEqual(await texts(Object.fromEntries(order), { rebaseTo: 'out' }), expected);
  });

  it('never leads from the destination back into the sources unless told to', async () => {
    const files = { 'src/css/a.css': 'a { cursor: url(../a.cur) }' };
    const built = async (options) => (await texts(files, { concat: 'dist/css/a.css', ...options }))['dist/css/a.css'];
    assert.equal(await built(), 'a{cursor:url(../a.cur)}');
    assert.equal(await built({ rebase: true }), 'a{cursor:url(../../src/a.cur)}');
    for (const options of [{ target: 'src/x.css' }, { target: 'src' }, { relativeTo: 'src' }])
      assert.equal(await built(options), 'a{cursor:url(a.cur)}');
  });

  it('inlines the local files that the rules name', async () => {
    for (const [options, isInlined] of [
      [{}, true],
      [{ inline: ['local', 'remote'] }, true],
      [{ inline: ['!fonts.example.com'] }, true],
      [{ inline: ['src/lib'] }, true],
      [{ inline: ['src/other'] }, false],
      [{ inline: 'all,!src/lib' }, false],
      [{ inline: ['remote'] }, false],
      [{ inline: false }, false],
      [{ processImport: false }, false],
    ]) {
      assert.equal(!(await texts(tree, options))['src/a.css'].includes('@import'), isInlined, JSON.stringify(options));
    }
  });

  it('names the file, line and cause of bad input', async () => {
    await assert.rejects(
      cssmin({ 'a.css': '\n@import "gone.css";' }),
      /a\.css:2:1: the imported "gone\.css" was not found/,
    );
    await assert.rejects(cssmin({ 'a.css': '@import "../x.css";' }), /lies outside/);
    await assert.rejects(cssmin({}, { keepBreak: true }), /unknown option "keepBreak".*keepBreaks/);
    await assert.rejects(cssmin({}, { roundingPrecision: 'fine' }), /roundingPrecision/);
    await assert.rejects(cssmin({}, { aggressiveMerging: true }), /aggressiveMerging/);
    await assert.rejects(cssmin({}, { inlineRequest: { hostname: 'proxy' } }), /inlineRequest/);
    const { warnings } = await cssmin({ 'a.css': '@import "b.inc";', 'b.inc': '\n\nb { oops }' });
    assert.deepEqual(
      warnings.map(({ file, line }) => [file, line]),
      [['b.inc', 3]],
    );
  });
});

describe('source maps', () => {
  const lineOf = ({ contents }, map, text) => {
    const lines = contents.slice(0, contents.indexOf(text)).split('\n');
    const { source, line } = originalPositionFor(new TraceMap(map), {
      line: lines.length,
      column: lines.at(-1).length,
    });
    return `${source}:${line}`;
  };

  for (const options of [{}, { level: 2 }, { format: 'beautify' }]) {
    it(`lead through imports and joining with ${JSON.stringify(options)}`, async () => {
      const sources = {
        'a.css': '@import "x/b.inc" print;\n\n.a {\n  top: 0px;\n  left: 1px;\n}',
        'x/b.inc': '/* é */\n.b {\n\n  color: white }',
      };
      const [file] = (await cssmin(sources, { ...options, sourceMap: true })).files;
      assert.deepEqual(
        ['.a', 'left', '.b', 'color'].map((text) => lineOf(file, file.sourceMap, text)),
        ['a.css:3', 'a.css:5', 'x/b.inc:2', 'x/b.inc:4'],
      );
    });
  }

  it('follow an inline incoming map, and are written beside the result', async () => {
    const incoming = { version: 3, sourceRoot: 'scss', sources: ['a.scss'], names: [], mappings: 'AAIA' };
    const css = `.a { top: 0 }\n/*# sourceMappingURL=data:application/json;base64,${btoa(JSON.stringify(incoming))} */`;
    const built = await texts({ 'src/a.css': css }, { concat: 'dist/a b.css', sourceMap: 'file' });
    assert.equal(built['dist/a b.css'], '.a{top:0}\n/*# sourceMappingURL=a%20b.css.map */');
    assert.equal(lineOf({ contents: '.a' }, built['dist/a b.css.map'], '.a'), '../src/scss/a.scss:5');
  });

  it('warn of an incoming map that is missing or damaged', async () => {
    for (const map of [undefined, '{', '[]', '{"version":3,"sources":[],"mappings":"ACAA"}']) {
      const files = { 'a.css': 'a { top: 0 }\n/*# sourceMappingURL=a.map */', ...(map && { 'a.map': map }) };
      const result = await cssmin(files, { sourceMap: true });
      assert.deepEqual(
        result.warnings.map(({ code, line }) => [code, line]),
        [['source-map', 2]],
      );
      assert.deepEqual(result.files[0].sourceMap.sources, ['a.css']);
    }
  });

  it('replace the comment of a changed script, and leave strings and unchanged files', () => {
    const script = 'a("//# sourceMappingURL=x");\n//# sourceMappingURL=../maps/old.map\n';
    for (const sourceMaps of [false, true]) {
      const site = new Site({ root: '/site', disk: false, sourceMaps });
      const [changed, unchanged] = [site.add('js/a.js', script), site.add('js/b.js', script)];
      site.add('maps/old.map', '{"version":3,"sources":["a.ts"],"names":[],"mappings":"AAAA"}');
      loadSourceMap(site, changed);
      site.edit(changed, [{ start: 0, end: 1, text: 'b' }]);
      settleSourceMaps(site, { destination: (file) => file.replace('/site', '/out') });
      assert.deepEqual(site.text(changed).match(/sourceMappingURL=[\w./]+/g), [
        'sourceMappingURL=x',
        ...(sourceMaps ? ['sourceMappingURL=a.js.map'] : []),
      ]);
      assert.equal(site.text(unchanged), script);
      if (sourceMaps) assert.deepEqual(JSON.parse(site.text(`${changed}.map`)).sources, ['../../site/maps/a.ts']);
    }
  });
});

describe('remote sheets', () => {
  const ROUTES = {
    '/moved.css': (response) => response.writeHead(302, { location: '/v2/a.css' }).end(),
    '/v2/a.css': (response) => response.end('@import "b.css"; a { cursor: url(a.cur) }'),
    '/v2/b.css': (response) =>
      response
        .writeHead(200, { 'content-type': 'text/css; charset=koi8-r' })
        .end(Buffer.from('b{content:"\xd6"}', 'latin1')),
    '/loop.css': (response) => response.writeHead(301, { location: '/loop.css' }).end(),
    '/slow.css': (response) => response.write('a'),
    '/big.css': (response) => response.end('a'.repeat(2000)),
    '/zipped.css': (response) =>
      response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('a'.repeat(2000))),
    '/private.css': (response, { headers }) =>
      response.end(`a{content:"${headers.authorization} ${headers['x-key']}"}`),
  };
  let server, origin;
  before(async () => {
    server = http.createServer((request, response) =>
      (ROUTES[request.url] ?? (() => response.writeHead(404).end()))(response, request),
    );
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    origin = `http://127.0.0.1:${server.address().port}`;
  });
  after(() => server.close().closeAllConnections());
  const importing = async (name, options) =>
    (await texts({ 'a.css': `@import "${origin}/${name}";` }, options))['a.css'];

  it('are inlined when asked for, through redirects and in their own encoding', async () => {
    const inlined = `@charset "UTF-8";b{content:"ж"}a{cursor:url(${origin}/v2/a.cur)}`;
    const { host } = new URL(origin);
    for (const options of [{ inline: ['remote'] }, { inline: [host] }, { processImportFrom: ['all'] }])
      assert.equal(await importing('moved.css', options), inlined);
    for (const options of [{}, { inline: ['all', `!${host}`] }])
      assert.equal(await importing('moved.css', options), `@import "${origin}/moved.css";`);
  });

  it('are fetched with the given request, time-out or function', async () => {
    const inlineRequest = { auth: 'a:b', headers: { 'x-key': 'k' } };
    assert.equal(await importing('private.css', { inline: 'remote', inlineRequest }), 'a{content:"Basic YTpi k"}');
    await assert.rejects(
      importing('slow.css', { inline: 'remote', inliner: { timeout: 50 } }),
      /slow\.css: .*no answer within 50 ms/,
    );
    const fetch = (url, request, timeout, done) => done(null, `a { content: "${timeout}" }`);
    assert.equal(await importing('any.css', { inline: 'remote', fetch }), 'a{content:"5000"}');
  });

  it('become files of the site, or an error that names the URL', async () => {
    const site = new Site({ root: '/site', disk: false });
    await fetchInto(site, `${origin}/zipped.css#x`);
    assert.equal(site.text(resolveUrl(site, `${origin}/zipped.css`, '/site/a.html').file).length, 2000);
    for (const [name, reason] of [
      ['gone', /404/],
      ['loop', /redirects more than/],
      ['big', /limit of 100 bytes/],
      ['zipped', /100 bytes/],
    ]) {
      const url = `${origin}/${name}.css`;
      await assert.rejects(fetchInto(site, url, { maxBytes: 100 }), {
        name: 'WinnowError',
        file: url,
        message: reason,
      });
    }
  });
});
