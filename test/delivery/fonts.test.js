import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import * as harfbuzz from 'harfbuzzjs';
import { partition } from '../../core/delivery/fonts/partition.ts';
import { unicodeRanges } from '../../core/delivery/fonts/ranges.ts';
import { build } from '../../core/index.ts';
import { summariseBuild } from '../../core/jobs/build-summary.ts';
import { runNode, winnowcss, bins } from '../support/commands.js';
import { makeFolder, readFolder, readText, writeFiles } from '../support/folders.js';
import {
  convert,
  FACE,
  FIRST_ICON,
  FONT,
  hex,
  icon,
  ICON_COUNT,
  icons,
  makeFont,
  packageBytes,
  page,
  RULES,
  siteWith,
  subset,
  tableOf,
  withTable,
} from './fonts-support.js';

const faceOf = async (bytes) => new harfbuzz.Face(new harfbuzz.Blob(await convert(bytes, 'sfnt')));
const SMALL_WOFF2 = await convert(makeFont({ count: 5 }), 'woff2');
const upTo = (count, from = 0) => Array.from({ length: count }, (_, at) => from + at);

/** The numbers of the icons in each subset. */
async function iconsIn({ dest, font }) {
  const lists = [];
  for (const { file } of font.subsets) {
    const face = await faceOf(fs.readFileSync(path.join(dest, file)));
    lists.push([...face.collectUnicodes()].filter((each) => each >= FIRST_ICON).map((each) => each - FIRST_ICON));
  }
  return lists;
}

const allIconsIn = async (built) => (await iconsIn(built)).flat().sort((a, b) => a - b);

function covers(range, codePoint) {
  return range.split(',').some((run) => {
    const [first, last = first] = run.slice(2).split('-');
    return parseInt(first, 16) <= codePoint && codePoint <= parseInt(last, 16);
  });
}

describe('subsetFonts', () => {
  it('keeps the full font for the icons that are left out, and declares the subset after it', async () => {
    const { read, font, dest } = await subset(siteWith());
    const name = path.posix.basename(font.subsets[0].file);
    assert.match(font.subsets[0].file, /^fonts\/icons-subset-[\da-f]{10}\.woff2$/);
    assert.deepEqual(read('css/site.css').match(/@font-face{.*?}/g), [
      '@font-face{font-family:icons;src:url(../fonts/icons.ttf);unicode-range:U+e000,U+e003-e0c7}',
      `@font-face{font-family:icons;src:url(../fonts/${name}) format("woff2"),url(../fonts/icons.ttf);unicode-range:U+0-dfff,U+e001-e002,U+e0c8-10ffff}`,
    ]);
    assert.ok(fs.readFileSync(path.join(dest, 'fonts/icons.ttf')).equals(FONT));
  });

  for (const format of ['woff2', 'woff']) {
    it(`reads ${format}, behind the sources for old browsers and with a query`, async () => {
      const old = 'src:url(../fonts/i.eot);src:local(Icons),url(../fonts/i.eot?#iefix) format("embedded-opentype"),';
      const rest = `url(../fonts/gone.woff2) format("woff2"),url("/fonts/i.${format}?v=1#x") format("${format}")`;
      const css = `@font-face{font-family:icons;${old}${rest}}${RULES}`;
      const files = siteWith({ 'css/site.css': css, [`fonts/i.${format}`]: await convert(FONT, format) });
      const built = await subset(files, { cssmin: false });
      assert.deepEqual(await iconsIn(built), [[1, 2]]);
      const added = `url(/${built.font.subsets[0].file}) format("woff2"),`;
      assert.ok(built.read('css/site.css').includes(old + rest.replace('url("/', `${added}url("/`)));
    });
  }

  it('moves a font from a data: URL into a file, and puts the subset in its place', async () => {
    const css = FACE.replace('../fonts/icons.ttf', `"data:font/ttf;charset=utf-8;base64,${FONT.toString('base64')}"`);
    const { read, dest, result } = await subset(siteWith({ 'css/site.css': css + RULES }));
    const [, full] = /url\("?(icons-full-\w+\.ttf)/.exec(read('css/site.css'));
    assert.ok(fs.readFileSync(path.join(dest, 'css', full)).equals(FONT));
    const inline = read('css/site.css').match(/(?<=base64,)[^)]+/g);
    assert.equal(inline.length, 1);
    assert.ok((await faceOf(Buffer.from(inline[0], 'base64'))).collectUnicodes().includes(FIRST_ICON + 1));
    const [{ before, after }] = result.visits;
    assert.ok(after.sheets < before.sheets / 4 && after.fonts === 0);
  });

  it('finds faces in conditions, imports and <style>, and shares the subsets of one file', async () => {
    const inPage = `<style>${FACE.replace('../', '').replace('icons;', 'other;')}p{font-family:other}</style>`;
    const { read, result } = await subset(
      siteWith({
        'index.html': page(`<p>${icons(1)}`, inPage),
        'css/site.css': `@import "face.css";${RULES}`,
        'css/face.css': `@supports (top:0){@media screen{${FACE.replace('}', ';/* } */}')}}}`,
      }),
      { cssmin: false },
    );
    const [{ subsets }, ...others] = result.fonts;
    assert.deepEqual(others, []);
    assert.ok(read('index.html').includes(`url(${subsets[0].file})`));
    assert.match(read('css/face.css'), /^@supports \(top:0\){@media screen{(@font-face{[^{]*U\+[^{]*\*\/}){2}}}$/);
  });

  it('keeps the copyright and every other name', async () => {
    const original = packageBytes('font-awesome/fonts/fontawesome-webfont.woff2');
    const css = '.i{font-family:icons}.i1::before{content:"\\f015"}';
    const { dest, font } = await subset(siteWith({ 'fonts/icons.ttf': original, 'css/site.css': FACE + css }));
    const namesOf = (face) => face.listNames().map(({ nameId, language }) => [nameId, face.getName(nameId, language)]);
    const names = namesOf(await faceOf(fs.readFileSync(path.join(dest, font.subsets[0].file))));
    assert.deepEqual(names, namesOf(await faceOf(original)));
    assert.match(new Map(names).get(0), /Copyright/);
    assert.match(new Map(names).get(14), /license/);
  });

  it('gives the same bytes from a cold and a warm cache, and follows an edit', async () => {
    const [root, dest, cache] = [makeFolder(siteWith()), makeFolder(), makeFolder()];
    const run = async (options) => {
      await build({ root, dest, subsetFonts: true, critical: true, hash: true, ...options });
      return readFolder(dest, 'latin1');
    };
    const cold = await run({ cache });
    assert.deepEqual(await run({ cache }), cold);
    writeFiles(root, { 'index.html': page(icons(7)) });
    const edited = await run({ cache });
    assert.deepEqual(edited, await run({ cache: false }));
    const subsetsOf = (files) => Object.keys(files).filter((name) => name.includes('-subset-'));
    assert.equal(subsetsOf(edited).length, 1);
    assert.notDeepEqual(subsetsOf(edited), subsetsOf(cold));
  });

  it('gives the same bytes when builds run side by side', async () => {
    const woff2 = await convert(FONT, 'woff2');
    const run = async (number) => {
      const { dest } = await subset(siteWith({ 'index.html': page(icons(number)), 'fonts/icons.ttf': woff2 }));
      return readFolder(dest, 'latin1');
    };
    const inTurn = [await run(1), await run(2), await run(3)];
    assert.deepEqual(await Promise.all([1, 2, 3].map(run)), inTurn);
  });

  it('changes nothing in its own output', async () => {
    const first = await subset(siteWith());
    const dest = makeFolder();
    await build({ root: first.dest, dest, subsetFonts: true, cache: false, cssmin: false });
    assert.deepEqual(readFolder(dest, 'latin1'), readFolder(first.dest, 'latin1'));
  });

  describe('takes icons from', () => {
    const css = (more) => ({ 'css/site.css': FACE + RULES + more });
    const body = (more) => ({ 'index.html': page(icons(1) + more) });
    const script = (code) => ({ ...body('<script src="app.js"></script>'), 'app.js': code });
    const CASES = {
      'a custom property': { ...css('.x{--icon:"\\e009"}.x::after{content:var(--icon)}'), ...body('<b class="i x">') },
      keyframes: css('.i{animation:a}@keyframes a{to{content:"\\e009"}}'),
      'a nested rule': css('body{& .i::after{content:"\\e009"}}'),
      text: body(icon(9)),
      'an entity': body(`&#${FIRST_ICON + 9};`),
      'an attribute': body('<input class="i" placeholder="&#xe009;">'),
      'a style attribute': body(`<b style="--icon:'\\e009'">`),
      'a class that a script adds': script('document.body.className = "i9"'),
      'an escape in a script': script('document.body.append("\\ue009")'),
      'an entity in a script': script('document.body.innerHTML = "&#xE009;"'),
      'a number in a script': script('document.body.append(String.fromCharCode(0xe009))'),
      'a fragment': { 'part.html': icons(9) },
      'a template': { 'part.php': `<?php echo 1 ?>${icons(9)}` },
    };
    for (const [name, files] of Object.entries(CASES))
      it(name, async () =>
        assert.deepEqual(await allIconsIn(await subset(siteWith({ ...body(''), ...files }))), [1, 9]),
      );

    it('a safelisted rule', async () => {
      assert.deepEqual(await allIconsIn(await subset(siteWith(), { safelist: ['i9'] })), [1, 2, 9]);
    });

    it('the pages alone, where no rule is purged or names are shortened', async () => {
      for (const options of [{ uncss: false }, { selectors: true }])
        assert.deepEqual(await allIconsIn(await subset(siteWith(), options)), [1, 2]);
    });

    it('code points in a font that also has ligatures', async () => {
      const files = {
        'fonts/icons.ttf': makeFont({ more: [...'ehmo', 'home'] }),
        ...body('<i class="i">&#xe009;</i>'),
      };
      assert.deepEqual(await allIconsIn(await subset(siteWith(files))), [1, 9]);
    });

    it('letters that a rule or an attribute prints', async () => {
      const { dest, font, read } = await subset(
        siteWith({
          'fonts/icons.ttf': makeFont({ more: [...'abc'] }),
          ...css('.a::before{content:"a"}[data-icon]::before{content:attr(data-icon)}'),
          ...body('<i class="i a"></i><i class="i" data-icon="b" title="c"></i>'),
        }),
      );
      const face = await faceOf(fs.readFileSync(path.join(dest, font.subsets[0].file)));
      assert.equal(String.fromCodePoint(...face.collectUnicodes()), ` abc${icon(1)}`);
      assert.match(read('css/site.css'), /unicode-range:U\+63,U\+e000,/);
    });
  });

  describe('with many pages', () => {
    const menu = upTo(5);
    const pages = Object.fromEntries(upTo(8).map((n) => [`page${n}.html`, page(icons(...menu))]));

    it('lets one that lists every icon load the full font, and gives a busy one a subset of its own', async () => {
      const built = await subset(
        siteWith({
          ...pages,
          'busy.html': page(icons(...menu, ...upTo(40, 50))),
          'list.html': page(icons(...upTo(ICON_COUNT))),
        }),
      );
      assert.deepEqual(await iconsIn(built), [menu, upTo(40, 50)]);
      const fontsOf = (name) => built.result.visits.find((visit) => visit.page === name).after.fonts;
      const [first, second] = built.font.subsets.map(({ bytes }) => bytes);
      assert.deepEqual(['page0.html', 'busy.html', 'list.html'].map(fontsOf), [
        first,
        first + second,
        first + second + FONT.length,
      ]);
    });

    it('puts what a script may draw on a canvas into the first subset, since a canvas waits for no font', async () => {
      const labels = upTo(40, 50).map((n) => `\\u${hex(FIRST_ICON + n)}`);
      const chart = page(`<script>context.fillText("${labels.join('')}", 0, 0)</script>`);
      assert.deepEqual(await iconsIn(await subset(siteWith({ ...pages, 'chart.html': chart }))), [
        [...menu, ...upTo(40, 50)],
      ]);
    });

    it('puts what a script adds by name into the first subset, which is there when the script measures it', async () => {
      const names = upTo(40, 50).map((n) => `i${n}`);
      const table = page(`${icons(...menu)}<script>th.className = "${names.join(' ')}"; fit(th.offsetWidth)</script>`);
      assert.deepEqual(await iconsIn(await subset(siteWith({ ...pages, 'table.html': table }))), [
        [...menu, ...upTo(40, 50)],
      ]);
    });

    it('makes no such exception for a page that lists every icon', async () => {
      const list = page(`${upTo(ICON_COUNT).map(icon).join('')}<script>context.fillText(title, 0, 0)</script>`);
      assert.deepEqual(await iconsIn(await subset(siteWith({ ...pages, 'list.html': list }))), [menu]);
    });

    it('puts each code point into one face, and each icon into the face that has it', () => {
      const some = fc.uniqueArray(fc.integer({ min: 0xe000, max: 0xe080 }), {
        minLength: 1,
        maxLength: 90,
        size: 'max',
      });
      const property = fc.property(some, fc.array(some, { maxLength: 9 }), some, (inFont, used, spelled) => {
        const codePoints = [0x41, ...inFont.sort((a, b) => a - b)];
        const demands = used.map((each) => ({ codePoints: new Set(each), weight: 1 }));
        const subsets = partition({ codePoints, fontBytes: 300_000, demands, first: new Set(), unmovable: new Set() });
        const ranges = unicodeRanges(codePoints, subsets, new Set(spelled));
        const all = [ranges.full, ...ranges.subsets];
        for (const codePoint of [0, 0x20, 0x41, 0xe9, ...upTo(0x83, 0xdfff), 0x10ffff]) {
          const faces = all.flatMap((range, at) => (covers(range, codePoint) ? [at] : []));
          const owner = subsets.findIndex((each) => each.includes(codePoint)) + 1;
          assert.equal(faces.length, 1);
          if (codePoints.includes(codePoint)) assert.equal(faces[0], owner);
          else if (codePoint < 0x100 || spelled.includes(codePoint)) assert.equal(faces[0], 1);
        }
      });
      fc.assert(property, { seed: 1, numRuns: 60 });
    });
  });

  describe('and preloads', () => {
    const sha = (bytes) => `sha384-${createHash('sha384').update(bytes).digest('base64')}`;
    const preload = `<link rel="preload" href="fonts/icons.ttf?v=2" as="font" type="font/ttf" integrity="${sha(FONT)}">`;

    it('points a link and a header at the subset, but not in a page that needs the full font', async () => {
      const { read, dest, font } = await subset(
        siteWith({
          'index.html': page(icons(1), preload),
          'list.html': page(icons(...upTo(ICON_COUNT)), preload),
          _headers: '/*\n  Link: </fonts/icons.ttf>; rel=preload; as=font; type="font/ttf"\n',
        }),
      );
      const { file } = font.subsets[0];
      const integrity = sha(fs.readFileSync(path.join(dest, file)));
      assert.ok(read('index.html').includes(`href="${file}" as="font" type="font/woff2" integrity="${integrity}">`));
      assert.ok(read('list.html').includes(preload));
      assert.equal(read('_headers'), `/*\n  Link: </${file}>; rel=preload; as=font; type="font/woff2"\n`);
    });

    it("refreshes the sheet's integrity", async () => {
      const html = page(icons(1)).replace('site.css"', `site.css" integrity="${sha(FACE + RULES)}"`);
      const { read } = await subset(siteWith({ 'index.html': html }));
      assert.ok(read('index.html').includes(sha(read('css/site.css'))));
      assert.match(read('css/site.css'), /unicode-range/);
    });
  });

  describe('leaves alone, with the reason,', () => {
    const font = (bytes) => ({ 'fonts/icons.ttf': bytes });
    function withEmbedding(flags) {
      const table = tableOf(FONT, 'OS/2');
      table.writeUInt16BE(flags, 8);
      return font(withTable(FONT, 'OS/2', table));
    }
    const inline = FACE.replace('../fonts/icons.ttf', `data:font/ttf;base64,${FONT.toString('base64')}`) + RULES;
    const policy = (value) => `<meta http-equiv="Content-Security-Policy" content="${value}">`;
    const CASES = [
      [
        'a face with a range',
        /already has a unicode-range/,
        { 'css/site.css': FACE.replace('}', ';unicode-range:U+E0??}') + RULES },
      ],
      ['a font that forbids subsetting', /embedding flags/, withEmbedding(0x100)],
      ['a font with a restricted licence', /embedding flags/, withEmbedding(0x2)],
      ['a variable font', /variable/, font(withTable(FONT, 'fvar', Buffer.alloc(16)))],
      ['a colour font', /colour/, font(withTable(FONT, 'COLR', Buffer.alloc(16)))],
      ['a font with a kerning table', /kerning/, font(withTable(FONT, 'kern', Buffer.alloc(16)))],
      ['layers that are ligatures of icons', /duotone/, font(makeFont({ more: [icon(1) + icon(1)] }))],
      ['ligatures with a space', /spaces/, font(makeFont({ more: [...'abc', 'a b'] }))],
      [
        'icons that are written as words',
        /written as ligatures/,
        { ...font(makeFont({ more: [...'ehmo', 'home'] })), 'index.html': page('<i class="i">home</i>') },
      ],
      [
        'a font that is cut short',
        /damaged/,
        font(packageBytes('font-awesome/fonts/fontawesome-webfont.woff2').subarray(0, 9000)),
      ],
      ['a font without its tables', /damaged/, font(FONT.subarray(0, 200))],
      ['a file that is no font', /damaged/, font('version https://git-lfs.github.com/spec/v1')],
      ['a small font', /small already/, font(SMALL_WOFF2)],
      ['a font of which the page needs most', /need most/, { 'index.html': page(icons(...upTo(ICON_COUNT - 9))) }],
      ['a font that draws nothing', /none of its icons/, { 'index.html': page('<i class="i"></i>') }],
      ['a signed sheet', /signature/, { 'css/site.css.sig': 'signed' }],
      [
        'a data: URL under a policy that allows no file',
        /Policy in index.html/,
        { 'css/site.css': inline, 'index.html': page(icons(1), policy("default-src 'self'; font-src data:")) },
      ],
      [
        'a file that a policy names',
        /Policy in _headers/,
        { _headers: '/*\n  Content-Security-Policy: font-src https://example.com/fonts/icons.ttf\n' },
      ],
      ['an excluded family', /exclude/, {}, { subsetFonts: { exclude: 'icons' } }],
      ['an excluded file', /exclude/, {}, { subsetFonts: { exclude: ['*.ttf'] } }],
    ];
    for (const [name, reason, files, options] of CASES) {
      it(name, async () => {
        const { dest, result, font } = await subset(siteWith(files), options);
        assert.match(font.reason, reason);
        assert.ok(summariseBuild(result, {}).includes(`Not subset: ${font.file}: ${font.reason}.`));
        assert.equal(
          result.warnings.some(({ code }) => code === 'damaged-font'),
          font.reason.includes('damaged'),
        );
        const plain = await subset(siteWith(files), { subsetFonts: false });
        assert.deepEqual(readFolder(dest, 'latin1'), readFolder(plain.dest, 'latin1'));
      });
    }

    it('and says nothing of a font for text, or of one on another host', async () => {
      const remote = FACE.replace('../', 'https://example.com/');
      const text = font(makeFont({ count: 3, more: [...'abcdefghijklmnop'] }));
      for (const files of [text, { 'css/site.css': remote + RULES }])
        assert.deepEqual((await subset(siteWith(files))).result.fonts, []);
    });
  });
});

describe('the weight of a visit', () => {
  const big = { 'fonts/icons.ttf': makeFont({ count: 300 }) };

  it("is each page's compressed sheets and their fonts, before and after", async () => {
    const files = siteWith({ 'plain.html': '<!doctype html><html><body>Hi' });
    const { result, font } = await subset(files);
    const { steps } = result.sheets[0];
    assert.equal(steps.at(-1).step, 'subsetFonts');
    assert.deepEqual(result.visits, [
      {
        page: 'index.html',
        before: { sheets: steps[0].gzip, fonts: FONT.length },
        after: { sheets: steps.at(-1).gzip, fonts: font.subsets[0].bytes },
      },
      { page: 'plain.html', before: { sheets: 0, fonts: 0 }, after: { sheets: 0, fonts: 0 } },
    ]);
    for (const options of [{ hash: true }, { uncss: false }]) {
      const plain = await subset(files, { subsetFonts: undefined, ...options });
      assert.equal(plain.result.visits[0].after.fonts, FONT.length);
    }
  });

  it('comes with a hint only for a large icon font, and only if the option is not given', async () => {
    const hint = async (files, subsetFonts) => (await subset(siteWith(files), { subsetFonts })).result.largeIconFonts;
    assert.deepEqual(await hint(big), { files: ['fonts/icons.ttf'], bytes: big['fonts/icons.ttf'].length });
    assert.equal(await hint(big, false), undefined);
    assert.equal(await hint({ 'fonts/icons.ttf': makeFont({ count: 20 }) }), undefined);
    assert.equal(await hint({ ...big, 'css/site.css': `${FACE}.i{font-family:icons}` }), undefined);
    assert.equal(await hint({ ...big, 'css/site.css': FACE + RULES.replace('icons;', 'icons,serif;') }), undefined);
  });

  it('is printed by the command, which loads no font library without the flag', async () => {
    const cwd = makeFolder(
      Object.fromEntries(Object.entries(siteWith(big)).map(([name, file]) => [`site/${name}`, file])),
    );
    const spy = 'process.on("exit", () => console.log(Object.keys(require.cache).join()))';
    writeFiles(cwd, { 'spy.cjs': spy });
    const plain = await runNode(['-r', './spy.cjs', bins.winnowcss, 'site', '-d', 'plain', '--no-cache'], { cwd });
    assert.match(plain.stdout, /^A visit downloads up to .* → .*: gzipped sheets .* → .*, fonts ([\d.]+ kB) → \1\.$/m);
    assert.match(plain.stdout, /^--subset-fonts \(subsetFonts\) could shrink [\d.]+ kB of icon fonts: icons.ttf.$/m);
    assert.doesNotMatch(plain.stdout, /fontverter|wawoff2/);

    const flags = ['site', '-d', 'out', '--no-cache', '--subset-fonts'];
    const { stdout } = await winnowcss([...flags, '--report', 'report.json'], { cwd });
    assert.match(stdout, /^1 of 1 icon font subset.\n {2}fonts\/icons.ttf \([\d.]+ kB\): 2 icons in \d+ B.$/m);
    assert.doesNotMatch(stdout, /could shrink/);
    const { visits, fonts } = JSON.parse((await winnowcss([...flags, '--json'], { cwd })).stdout);
    const report = JSON.parse(readText(cwd, 'report.json'));
    assert.equal(visits[0].after.fonts, fonts[0].subsets[0].bytes);
    assert.deepEqual([report.visits, report.fonts], [visits, fonts]);
  });
});
