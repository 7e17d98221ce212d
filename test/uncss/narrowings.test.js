// Rules that nothing can use although a script, a fragment or a remote sheet comes close.
import assert from 'node:assert/strict';
import { build } from '../../core/index.ts';
import { makeFolder, readText } from '../support/folders.js';
import { decides, page, purge } from './support.js';

describe('a fragment that no page names', () => {
  const SELECTORS = {
    '.pane hr': 'a page',
    '.pane.late hr': 'a page and a script',
    '.other-view hr': 'another fragment',
    '.pane .other-view > hr': 'a page and another fragment',
    '.modal-open hr': 'a library',
    '.glimmer-box hr': 'the name of an unknown script',
    '.from-data hr': 'an attribute',
    '.listed hr': 'the safelist',
    '.nowhere hr': undefined,
    '.pane .nowhere > hr': undefined,
  };
  const selectors = Object.keys(SELECTORS);
  const scripts = ['s.js', 'https://unpkg.com/bootstrap@3.4.1/dist/js/bootstrap.js', 'https://cdn.test/glimmer.js'];
  const SITE = {
    'index.html': page('<main class="pane"></main>'),
    'about.html': page(
      `<a data-toggle="modal" data-kind="from-data"></a>${scripts.map((url) => `<script src="${url}"></script>`).join('')}`,
    ).replace(/<link.*?>/, ''),
    's.js': `document.body.className = 'late'`,
    'views/a.html': '<section><hr></section>',
    'views/b.html': '<div class="other-view"></div>',
    'site.css': selectors.map((selector) => `${selector} { top: 0 }`).join('\n'),
  };
  const keptIn = (css) => selectors.filter((selector) => css.includes(`${selector} {`));
  async function keptBy(files) {
    const [root, dest] = [makeFolder(files), makeFolder()];
    await build({ root, dest, cssmin: false, safelist: ['listed'], cache: false });
    return keptIn(readText(dest, 'site.css'));
  }

  it('keeps a rule only if the names of its ancestors stand somewhere in the site', async () =>
    assert.deepEqual(
      await keptBy(SITE),
      selectors.filter((selector) => SELECTORS[selector]),
    ));

  it('keeps them all where a server prints pages', async () =>
    assert.deepEqual(
      await keptBy({ ...SITE, 'shop.php': '<body class="shop"><?php echo $view ?></body>' }),
      selectors,
    ));

  it('keeps them all for a task that is given only some files', async () =>
    assert.deepEqual(keptIn((await purge(SITE)).text['site.css']), selectors));
});

describe('narrowings', () => {
  decides('a test for several words of a class needs each of them', {
    body: '<p class="three column"></p>',
    script: `p.className = 'two wide'; p.classList.add('size-' + n)`,
    keeps: ['[class*="two wide"]', '[class*="three wide"]', '[class*="wo wid"]', '[class$="wide size-9"]'],
    drops: ['[class*="eleven wide"]', '[class^="two wide kiosk"]'],
  });

  decides('Select2 has its default theme and those that the page names', {
    head: '<script src="https://cdn.jsdelivr.net/npm/select2@4.0.13/dist/js/select2.min.js"></script>',
    body: '<select data-theme="bootstrap4"></select>',
    script: `$('select').select2({ theme: 'bootstrap-5' })`,
    keeps: ['default', 'open', 'bootstrap4', 'bootstrap-5'].map(
      (name) => `.select2-container--${name} .select2-results`,
    ),
    drops: ['.select2-container--classic .select2-results'],
  });

  it("lets Bootstrap's sheet on a CDN use fonts, properties and its own keyframes, and an unknown sheet any", async () => {
    const used = '@font-face{font-family:Roboto;src:local(x)}:root{--bs-blue:red}@keyframes spinner-grow{to{top:0}}';
    const css = `${used}@keyframes tumble{to{top:0}}`;
    const leftBeside = async (file) => {
      const head = `<link rel="stylesheet" href="https://cdn.jsdelivr.net/npm/${file}">`;
      return (await purge({ 'index.html': page('', head), 'site.css': css })).text['site.css'];
    };
    assert.equal(await leftBeside('bootstrap@5.3.3/dist/css/bootstrap.min.css'), used);
    assert.equal(await leftBeside('bootstrap@6.0.0/dist/css/bootstrap.min.css'), css);
    assert.equal(await leftBeside('bootswatch@5.3.3/dist/flatly/bootstrap.min.css'), css);
  });
});
