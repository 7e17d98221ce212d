// The quick reading of a page, beside the tokenizer and parse5 left to themselves.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parse } from 'parse5';
import { readMarkup } from '../../core/html/facts.ts';
import { KnownTags, visitTokens } from '../../core/html/known-tags.ts';
import { plainDocument } from '../../core/html/plain-document.ts';
import { scanHtml } from '../../core/html/scan.ts';
import { standardTree } from '../../core/html/standard-tree.ts';

const sample = (arbitrary, count) => fc.sample(arbitrary, { seed: 11, numRuns: Number(process.env.RUNS ?? count) });
const oneOf = (list) => fc.constantFrom(...list.split('|'));
const joined = (arbitrary, maxLength) => fc.array(arbitrary, { maxLength, size: 'max' }).map((all) => all.join(''));

const SHAPES = oneOf(
  [
    'div|div|p|span|a|b|i|button|h1|h2|ul li|dl dd|dl dt|li|label|section|table tbody tr td|table thead tr th',
    'table tr td|table|tbody|tr|td|form|select option|svg g|svg foreignObject|object|nobr|template|table caption',
    'svg a|math mi|font|pre|b b b',
  ].join('|'),
);
const LEAVES = oneOf(
  'x| |&#32;|&amp;|<!-- c -->|<br>|<hr/>|<img id="i">|<input>|</p>|</b>|</a>|</div>|</body>|<frameset>|<script></script>|<input type=hidden>|<body lang=en>|<path viewbox=1 />',
);
const { markup } = fc.letrec((again) => ({
  markup: joined(fc.oneof({ maxDepth: 5, depthSize: 'xlarge' }, LEAVES, again('element'), again('element')), 3),
  element: fc
    .tuple(SHAPES, oneOf('|| class="a"| id=b'), again('markup'), fc.nat(12))
    .map(([shape, more, inner, luck]) =>
      shape.split(' ').reduceRight((inside, name) => `<${name}${more}>${inside}${luck ? `</${name}>` : ''}`, inner),
    ),
}));

function rowsOf(element, depth = 0) {
  const children = element.childNodes.filter(({ tagName }) => tagName);
  const isFilled = children.length || element.childNodes.some(({ value }) => /[x&]/.test(value ?? ''));
  const content = isFilled ? 2 : Math.min(element.childNodes.length, 1);
  const attributes = element.attrs.flatMap(({ name, value }) => [name, value]);
  return [[depth, element.tagName, attributes, content], ...children.flatMap((child) => rowsOf(child, depth + 1))];
}

describe('reading a page', () => {
  it('builds the tree that parse5 builds alone', () => {
    const known = new KnownTags();
    const generated = sample(fc.tuple(oneOf('<!doctype html><body>|<body>|'), markup), 3000).map((a) => a.join(''));
    const reachingOutside = [
      '<body><p><span><div>x</div></span>',
      '<body><button><span><button>x</button></span>',
      '<body><a><form><span><a>x</a></span>',
      '<body><table><div><table></table></div>',
      '<body><p><b></p><div><span>x</span></div>',
      '<body><p><b><b><b><span><b>x</b></span></p>x',
      '<div><span></span></div><frameset>',
    ];
    for (const text of [...reachingOutside, ...generated]) {
      const { tags, parents, attributes, contents } = readMarkup(text, {}, known).tree;
      const depthOf = (element) => (element ? depthOf(parents[element]) + 1 : 0);
      const rows = tags.map((tag, element) => [depthOf(element), tag, attributes[element], contents[element]]);
      const expected = rowsOf(parse(text).childNodes.find(({ tagName }) => tagName));
      // A frameset drops its text and keeps the white space in it, which one character for each run cannot tell.
      const comparable = (row) => (row[1] === 'frameset' ? row.slice(0, 3) : row);
      assert.deepEqual(rows.map(comparable), expected.map(comparable), text);
    }
  });

  it('builds the same tree without parse5, for a page that needs no repair', () => {
    const shapes = oneOf(
      [
        'div|p|span|a|b|b|b b|button|h1|h2|ul li|dl dd|table tr td|table tbody tr td|table tr|table caption|table|form|pre',
        'select|select option|select optgroup option|datalist option|option|my-tag|video|details summary|svg|svg g|svg text',
      ].join('|'),
    );
    const leaves = oneOf(
      [
        'x| |\n|\r\n|&#10;|<!-- c -->|<br>|<hr>|<input type=hidden>|<link>|<meta>|<source>|<embed>|<area>|<tr></tr>',
        '<script>x</script>|<style></style>|<title>x</title>|<textarea>\n</textarea>|<iframe></iframe>|<noscript></noscript>',
        '<svg viewbox=1 />|<svg><path d=1 /><title>x</title></svg>|<svg refx=1></svg>|<option></option>|</body>|</html>',
      ].join('|'),
    );
    const { content } = fc.letrec((again) => ({
      content: joined(fc.oneof({ maxDepth: 4, depthSize: 'xlarge' }, leaves, again('element')), 2),
      element: fc
        .tuple(shapes, oneOf('||| class="a"| /'), again('content'))
        .map(([shape, more, inner]) =>
          shape.split(' ').reduceRight((inside, name) => `<${name}${more}>${inside}</${name}>`, inner),
        ),
    }));
    const gap = oneOf('|||\n|<!-- c -->');
    const page = fc.tuple(
      ...[gap, oneOf('<!DOCTYPE html>|<!doctype html>||<!doctype html public "-//IETF//DTD HTML//">'), gap],
      ...[oneOf('<html lang=en>|'), gap, oneOf('<head>|'), fc.oneof(gap, gap, leaves), oneOf('</head>|'), gap],
      ...[oneOf('<body>|<body id=b>|'), content, oneOf('</body>|'), gap, oneOf('</html>|'), gap],
    );
    const pages = sample(page, 6000).map((parts) => parts.join(''));
    const plain = pages.filter((text) => {
      const [tokens, starts] = [[], []];
      const add = (token, start) => tokens.push(token) + starts.push(start);
      visitTokens(text, new KnownTags(), { visitText: add, visitTag: add });
      const [quick, slow] = [plainDocument, standardTree].map((build) =>
        build({ text, tokens, starts, lineAt: (at) => at }),
      );
      if (!quick) return false;
      const rawStarts = starts.filter((_, at) => tokens[at].token?.content || tokens[at].name === 'noscript');
      const comparable = (built) => ({ ...built, htmlStarts: rawStarts.filter((at) => built.htmlStarts.has(at)) });
      assert.deepEqual(comparable(quick), comparable(slow), text);
      return true;
    });
    assert.ok(plain.length > pages.length / 4, `only ${plain.length} pages were plain`);
  });

  it('visits the tokens that a scan of the whole text gives', () => {
    const BITS =
      '<|>|</|/>|<a|<B|<p>|</p>|</p >| |\n|=|"|\'| c="d"| e=\'>\'| f|x|<!--|-->|--!>|-|<!--[if|<!|<?|<![CDATA[|]]>|<!doctype html>|<script>|</script>|<TITLE>|</title>|<titles>|<plaintext>';
    const known = new KnownTags();
    const describeTag = ({ type, name, attributes, selfClosing, content }, start) =>
      JSON.stringify([type, start, name, attributes?.map(({ name, value }) => [name, value]), selfClosing, content]);
    for (const text of sample(joined(oneOf(BITS), 12), 10_000)) {
      let visited = '';
      visitTokens(text, known, {
        visitText: (written) => (visited += written),
        visitTag: ({ token }, start) => (visited += describeTag(token, start)),
      });
      const scanned = scanHtml(text).map((token) =>
        token.type === 'text' ? text.slice(token.start, token.end) : describeTag(token, token.start),
      );
      assert.equal(visited, scanned.join(''), text);
    }
  });

  it('gives a simple tag the token that the scanner gives it', () => {
    const attributes = joined(oneOf(` a|\nB:c.d|  e=""| f="g h"|\tF='"/>'| i="&lt;&amp;="| j="/"`), 4);
    for (const parts of sample(fc.tuple(oneOf('<p|<H1|<my-tag|<a:b'), attributes, oneOf('>| >|/>| />')), 1000)) {
      const text = parts.join('');
      const tokens = [];
      visitTokens(text, new KnownTags(), { visitTag: ({ token }) => tokens.push(token) });
      assert.deepEqual(tokens, scanHtml(text), text);
    }
  });

  it('finds the same words and names in the same places, whatever pages were read before', () => {
    const bits = oneOf(
      [
        '\n|Some Text|\n more &copy; text|<br>|<p id="viewGrid">|<a\nhref="a/b-c.html?tab=two#top"\ntitle="Two">',
        '<b onclick="go()" title="text">|<i class="a-{{b}}">|<i class="{{b}}">|<p contenteditable style="color:red">',
        '<p srcdoc="<link rel=stylesheet href=a.css>">|<noscript>|</noscript>|<template>|<p data-on-x="Some">',
        `<meta http-equiv="content-security-policy" content="'sha256-a'">`,
      ].join('|'),
    );
    const modes = fc.constantFrom({}, {}, { isLoose: true }, { dialect: 'template' }, { renames: [] }, { renames: [] });
    const [plain, renaming] = [new KnownTags(), new KnownTags()];
    for (const [text, mode] of sample(fc.tuple(joined(bits, 12), modes), 1500)) {
      const known = mode.renames ? renaming : plain;
      assert.equal(JSON.stringify(readMarkup(text, mode, known)), JSON.stringify(readMarkup(text, mode)), text);
    }
  });

  it('gives each element its own line, when its tag is one that an earlier page had', () => {
    const known = new KnownTags();
    readMarkup('<p class="a">', {}, known);
    const { tree } = readMarkup('<body>\n<div>\n<p class="a"></p>\n\n<p class="a"></p></div>', {}, known);
    assert.deepEqual(tree.lines.slice(3), [2, 3, 5]);
  });
});
