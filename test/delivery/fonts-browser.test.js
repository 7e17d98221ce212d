import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { withPage } from '../support/browser.js';
import { makeFolder, readFolder } from '../support/folders.js';
import { FACE, FONT, icon, icons, makeFont, packageBytes, page, RULES, siteWith, subset } from './fonts-support.js';

const settle = (tab) => tab.evaluate(() => document.body.offsetHeight && document.fonts.ready.then(() => true));

async function look(tab) {
  await settle(tab);
  const fonts = await tab.evaluate(() =>
    performance
      .getEntriesByType('resource')
      .map(({ name }) => new URL(name).pathname.slice(1))
      .filter((name) => /\.(woff2?|ttf)$/.test(name)),
  );
  return { fonts: [...new Set(fonts)].sort(), picture: await tab.screenshot() };
}

/** The fonts that the page asks for and how it looks: on arrival, and after more markup has come from a server. */
const visit = (folder, later = '') =>
  withPage(
    folder,
    async (tab, problems) => {
      const arrival = await look(tab);
      await tab.evaluate((html) => document.body.insertAdjacentHTML('beforeend', html), later);
      const afterwards = await look(tab);
      assert.deepEqual(problems, []);
      return { arrival, afterwards };
    },
    { viewport: { width: 400, height: 200 } },
  );

async function compare(files, later, options) {
  const built = await subset(files, options);
  const [original, result] = [await visit(built.root, later), await visit(built.dest, later)];
  assert.ok(!later || !original.arrival.picture.equals(original.afterwards.picture));
  assert.ok(result.arrival.picture.equals(original.arrival.picture), 'on arrival');
  assert.ok(result.afterwards.picture.equals(original.afterwards.picture), 'afterwards');
  return { ...built, arrival: result.arrival.fonts, afterwards: result.afterwards.fonts };
}

describe('subset fonts in a browser', () => {
  const library = (css, fonts, name) => ({
    'css/site.css': packageBytes(css),
    [`fonts/${name}.woff2`]: packageBytes(`${fonts}/${name}.woff2`),
  });
  const LIBRARIES = {
    'Font Awesome': [
      {
        ...library('font-awesome/css/font-awesome.css', 'font-awesome/fonts', 'fontawesome-webfont'),
        'index.html': page('<p><i class="fa fa-home fa-2x"></i> Home <i class="fa">&#xf002;&nbsp;a b</i></p>'),
      },
      '<i class="fa fa-2x">&#xf0f4;</i>',
    ],
    Glyphicons: [
      {
        ...library('bootstrap3/dist/css/bootstrap.css', 'bootstrap3/dist/fonts', 'glyphicons-halflings-regular'),
        'index.html': page('<i class="glyphicon glyphicon-plus"></i><i class="glyphicon glyphicon-home">&emsp;x</i>'),
      },
      '<i class="glyphicon">&#xe003;</i>',
    ],
  };

  for (const [name, [files, later]] of Object.entries(LIBRARIES)) {
    it(`asks only for the subset of ${name}, and draws an icon that a server adds later as the original does`, async () => {
      const { font, arrival, afterwards } = await compare(files, later, { critical: true, hash: true });
      assert.deepEqual(arrival, [font.subsets[0].file]);
      assert.deepEqual(afterwards, [font.subsets[0].file, font.file]);
    });
  }

  it('keeps the height of lines, the units of the font, and its glyph for a missing character', async () => {
    const body = `<p class="i" style="width:9ch;padding:2ex;background:red">${icon(1)} ${icon(2)}&#xf500;</p>`;
    const files = siteWith({ 'index.html': page(body), 'fonts/icons.ttf': makeFont({ more: ['0', 'x'] }) });
    const { font, arrival } = await compare(files);
    assert.deepEqual(arrival, [font.subsets[0].file]);
  });

  it('fits an icon that stands at the place of a sign to the pixel grid as the full font does', async () => {
    const body = [11, 15, 24].map((size) => `<i class="i" style="font-size:${size}px" data-icon="+"></i>`).join('');
    const files = siteWith({
      'index.html': page(body),
      'css/site.css': `${FACE}${RULES}.i::before{content:attr(data-icon)}`,
      'fonts/icons.ttf': makeFont({ more: [...'+THEZOCQSoesc'] }),
    });
    const { font, arrival } = await compare(files);
    assert.deepEqual(arrival, [font.subsets[0].file]);
  });

  it('draws a ligature that comes later from the full font', async () => {
    const files = siteWith({ 'fonts/icons.ttf': makeFont({ more: [...'ehmox', 'home', 'ox'] }) });
    const { font, arrival } = await compare(files, '<i class="i">home ox</i>');
    assert.deepEqual(arrival, [font.subsets[0].file]);
  });

  it('draws from a data: URL, and from its file what comes later', async () => {
    const face = FACE.replace('../fonts/icons.ttf', `data:font/ttf;base64,${FONT.toString('base64')}`);
    const { arrival, afterwards } = await compare(
      siteWith({ 'css/site.css': face + RULES }),
      `<i class="i">${icon(9)}</i>`,
    );
    assert.deepEqual(arrival, []);
    assert.match(afterwards.join(), /^css\/icons-full-\w+\.ttf$/);
  });

  it('keeps the order of two faces of one family, and the weight of a third', async () => {
    const face = (name, more = '') => `@font-face{font-family:icons;src:url(../fonts/${name}.ttf)${more}}`;
    const files = siteWith({
      'index.html': page(`${icons(1, 150)}<b>${icons(1)}</b>`),
      'css/site.css': face('icons') + face('short') + face('bold', ';font-weight:700') + RULES,
      'fonts/short.ttf': makeFont({ count: 100, seed: 300 }),
      'fonts/bold.ttf': makeFont({ seed: 600 }),
    });
    const { arrival } = await compare(files, `<i class="i">${icon(9)}${icon(160)}</i><b class="i">${icon(9)}</b>`);
    assert.equal(arrival.filter((file) => file.includes('-subset-')).length, 3);
    assert.equal(arrival.length, 3);
  });

  it('draws from the full font where the subset cannot be read', async () => {
    const { root, dest, font } = await subset(siteWith());
    fs.writeFileSync(path.join(dest, font.subsets[0].file), 'unreadable');
    assert.ok((await visit(dest)).arrival.picture.equals((await visit(root)).arrival.picture));
  });

  it('passes verification, and shows the visits and the fonts in the report', async () => {
    const folder = makeFolder();
    const { result, font } = await subset(siteWith(), { verify: true, report: path.join(folder, 'index.html') });
    assert.equal(result.verification.ok, true);
    await withPage(readFolder(folder), async (tab, problems) => {
      assert.match(await tab.locator('.cards').innerText(), /Sheets and fonts of a visit/i);
      assert.match(await tab.locator('#visits').innerText(), /index\.html[^]*kB of fonts[^]* B of fonts/);
      assert.ok((await tab.locator('#fonts').innerText()).includes(font.subsets[0].file));
      assert.deepEqual(problems, []);
    });
  });
});
