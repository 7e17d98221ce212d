import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { built } from '../build/support.js';
import { withPage } from '../support/browser.js';
import { projectRoot, readFolder } from '../support/folders.js';
import { runNode } from '../support/commands.js';

const WORDS = {
  latin: ['café', 'größe', 'año', 'Très élégant, déjà prêt à côté de l’église – 5 €'],
  japanese: ['表示', 'ソ能', '不要', '予定'],
};

function sources([shown, added, unused, text], meta = '', charset = '') {
  return {
    'index.html': `<!doctype html>\r\n${meta}<link rel=stylesheet href=a.css>\r\n<style>b{ top: 0 }</style><p class="${shown}">${text}</p><script src=a.js></script>`,
    'a.css': `${charset}.${shown}::before { content: "${text}" }\r\n.${added}::after { content: "${text}!" }\r\n.${unused} { order: 9 }`,
    'a.js': `document.querySelector('p').classList.add('${added}')`,
  };
}

const saved = (files, encoding, addBOM) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, iconv.encode(text, encoding, { addBOM })]));

const seenIn = (folder) =>
  withPage(folder, (page) =>
    page.$eval('p', (p) => [
      p.textContent,
      ...['::before', '::after'].map((pseudo) => getComputedStyle(p, pseudo).content),
    ]),
  );

describe('files as people save them', () => {
  for (const [title, words, encoding, { meta, charset, bom = false } = {}] of [
    ['UTF-8 with a BOM', WORDS.japanese, 'utf-8', { bom: true }],
    ['UTF-16LE', WORDS.japanese, 'utf-16le', { bom: true }],
    ['UTF-16BE', WORDS.latin, 'utf-16be', { bom: true }],
    [
      'Windows-1252 by <meta>',
      WORDS.latin,
      'windows-1252',
      { meta: '<meta http-equiv="Content-Type" content="text/html; charset=ISO-8859-1">' },
    ],
    ['Windows-1252, undeclared', WORDS.latin, 'windows-1252'],
    ["Shift_JIS by the page's <meta>", WORDS.japanese, 'shift_jis', { meta: '<meta charset=Shift_JIS>' }],
    [
      'Shift_JIS by @charset too',
      WORDS.japanese,
      'shift_jis',
      { meta: '<meta charset=sjis>', charset: '@charset "Shift_JIS";' },
    ],
  ]) {
    for (const options of [{}, { concat: 'all.css' }, { selectors: true }]) {
      it(`${title} ${Object.keys(options)}`, async () => {
        const files = saved(sources(words, meta, charset), encoding, bom);
        const { dest, result } = await built(files, options);
        const text = words[3];
        assert.deepEqual(await seenIn(dest), [text, `"${text}"`, `"${text}!"`]);
        assert.deepEqual(
          result.decisions.filter(({ kept }) => !kept).map((each) => each.text),
          [`.${words[2]}`, 'b'],
        );
      });
    }
  }

  it('joins sheets of different encodings', async () => {
    const links =
      '<!-- build:css all.css --><link rel=stylesheet href=a.css><link rel=stylesheet href=b.css><!-- /build -->';
    const { dest } = await built({
      'index.html': iconv.encode(`<!doctype html><meta charset=windows-1252>${links}<p>é`, 'windows-1252'),
      'a.css': iconv.encode('p::before{content:"€"}', 'windows-1252'),
      'b.css': iconv.encode('@charset "Shift_JIS";p::after{content:"表"}', 'shift_jis'),
    });
    assert.deepEqual(await seenIn(dest), ['é', '"€"', '"表"']);
  });

  it('keeps a stray byte, and the UTF-8 around it', async () => {
    const stray = (before, after) => Buffer.concat([Buffer.from(before), Buffer.of(0xa9), Buffer.from(after)]);
    const files = {
      'index.html': '<html><link rel=stylesheet href=a.css><p class="é">',
      'a.css': stray('.é{content:"', '"}.x{top:0}'),
    };
    assert.equal(readFolder((await built(files)).dest, 'hex')['a.css'], stray('.é{content:"', '"}').toString('hex'));
  });
});

describe('the packages for rare encodings', () => {
  it('load under a module loader, also when an import reaches them first', async () => {
    const script = `import { decode, detectEncoding } from './core/site/encoding.ts';
      console.log(decode(Buffer.of(0x82, 0xa0), detectEncoding(Buffer.from('<meta charset=shift_jis>'), 'page')));`;
    const { stdout } = await runNode(['--import', 'tsx', '--input-type=module', '-e', script], { cwd: projectRoot });
    assert.equal(stdout, 'あ\n');
  });
});
