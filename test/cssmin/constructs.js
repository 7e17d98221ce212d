// Sheets that clean-css 5.3 corrupts, or that careless white-space removal would.
const raw = String.raw;

export const CONSTRUCTS = {
  'nested rules':
    '.a { color: red; .b & { color: blue } > p { top: 0px } @media (min-width: 1px) { top: 1px } left: 0 }',
  'a nested rule that starts like a declaration': '.a { p:hover { color: red } p :focus { color: blue } }',
  '@scope': '@scope (.a) to (.b > *) { color: green; p { color: red } }',
  '@starting-style': '@starting-style { .a { opacity: 0.0 } } .b { @starting-style { opacity: 0 } }',
  '@font-feature-values': '@font-feature-values Font One { @styleset { nice-style: 12; } }',
  'layer statements': '@layer b, a; p { top: 0 } @layer a { p { color: red } } @layer b { p { color: blue } }',
  'an order set by empty layers': '@layer b { } @layer a { p { color: red } } @layer b { p { color: blue } }',
  'an empty layer in a condition': '@media screen { @layer b { } } @layer a { p { color: red } }',
  'empty keyframes': '@keyframes k { to { top: 1px } } @keyframes k { }',
  ':nth-child(of)': 'p:nth-child(1 of .x) { color: red } p:nth-child( 2n + 1 of .x > .y ) { color: blue }',
  'zero in calc()': '.a { transform: translateX(calc(10px + 0vw)); margin: calc( 1px + 0px ) max(0px, 1em) }',
  'zero in math functions':
    '.a { width: clamp(0px, 1vw, 2px); top: round(0px, 1px); left: var(--none, 0px); flex: 1 1 0px }',
  'zero percent': '.a { top: 0%; min-height: 0%; flex: 1 0%; background: conic-gradient(red 0%, blue 0deg) }',
  'a line break in a function':
    '.a { width: calc(1px +\n2px); background: linear-gradient(to\nright, red\n1px, blue) }',
  'import conditions': '@import url(data:text/css,) layer( a ) supports( display: grid ) screen and (min-width: 1px);',
  'a late import after an empty rule': '.a { } @import url(data:text/css,);',
  'a late import after an empty condition': '@media print { .a { } } @import url(data:text/css,);',
  'a late namespace': '.a { } @namespace url(http://www.w3.org/2000/svg);',
  namespaces: '@namespace s url(http://www.w3.org/2000/svg); s|a , *|b , [ s|c ] { color: red }',
  '@property': '@property --p { syntax: "<length> | auto"; inherits: false; initial-value: 0px }',
  '@container': '@container card (min-width: 0px) and style(--x: 1) { .a { top: 0px } }',
  '@page': '@page :first { margin: 0.50in; @top-left { content: "a  b" } }',
  '@font-face':
    '@font-face { font-family: "Serif"; src: url("a#AABBCC") format("woff"); unicode-range: U+0025-00FF, u+4??; font-weight: 100 900 }',
  '@counter-style': '@counter-style dots { system: cyclic; symbols: "a" "b"; suffix: " " }',
  '@supports':
    '@supports not (display: nope) { p { top: 0 } } @supports selector(a :hover) or (--x: ) { p { top: 1px } }',
  'media ranges': '@media (1px <= width <= 9999px) and (aspect-ratio > 1 / 9) , print { p { top: 0 } }',
  'a media query that needs a space': '@media screen and(min-width: 1px) { p { top: 0 } }',
  'custom properties':
    '.a { --empty: ; --zero: 0px; --block: { a: b; c }; --text: "a  b"; --c: WHITE; --i: !important; top: var(--empty, ) }',
  'modern colours':
    '.a { color: rgb(0 0 0 / 0%); background: color-mix(in srgb, white 0%, #ff000080); border-color: oklch(0.5 0.10 20) }',
  'hsl()': '.a { color: hsl(210, 50%, 33%); background-color: hsl(0, 0, 50) }',
  'attribute flags': '[a="b" i], [c="xi"], [ d = "e f" ], [g="*.x"] { color: red }',
  escapes: raw`.\31 0 .a\:b , .\31  p , .c\ , .d\+ e , .f\*.g , .\32/**/ p { content: "\a  x\\" }`,
  'a selector list with one invalid member': '.a, .b!, .c { color: red } .d, > p { color: blue } .e, , .f { top: 0 }',
  'selectors that tidying would repair':
    'a*.b { top: 0 } .nth-child(1) { top: 0 } [a ~ = b] { top: 0 } :nth-child(+ 2) { top: 0 } :nth-child(2 n) { top: 0 } *:host { top: 0 }',
  'values that tidying would repair':
    '.a { margin-top: 0 0 0 0; transform: scale(0px); width: 0vm; border-top-left-radius: 1px / 1px; color: 000080; font-family: "a1" "b1" }',
  'quoted keywords': '.a { font-family: "Serif", "Inherit"; animation-name: "none" } .b { font: 1px "MONOSPACE" }',
  'colours and zeros in URLs':
    '.a { background: url(a.svg#FF0000), url(img/0px.png), url("a ( b ).png"), url(x,white,y) }',
  'fractions of milliseconds': '.a { transition-duration: 100.5ms; animation-delay: 1000.9ms }',
  'outline and background keywords': '.a { outline: none; outline-style: solid; background: none }',
  'negative padding beside var()': '.a { padding: 1px; padding: -1px var(--a) }',
  'prefix hacks': '.a { *zoom: 1; _height: 1px; *color: red; #top: 0; color: blue }',
  'suffix hacks': raw`.a { color: red; color: blue\9; top: 1px \9; left: 1px\0/; width: 1px !ie; height/*\**/: 1px\9 }`,
  'media hacks': raw`@media \0screen { p { top: 0 } } @media screen\9 { p { top: 1px } } @media screen and (min-width:0\0) { p { top: 2px } }`,
  'selector hacks':
    '* html .a, *+html .b, *:first-child+html .c { top: 0 } html>/**/body .a { top: 1px } a/**/b { top: 2px }',
  'the box model hack': raw`.a { width: 9px; voice-family: "\"}\""; voice-family: inherit; width: 5px }`,
  'a // comment': '.a { // note\n color: red; top: 0 } // note\n .b { color: red }',
  'stray punctuation': '.a { top: 0 } } .b { top: 0 } .c { top: 0 }; .d { top: 0 } .e { (;top: 0;); left: 0 }',
  'a string cut by a line break': '.a { content: "abc\n; color: red } .b { content: "x\n}\n.c { top: 0 }',
  'a bad URL': ".a { background: url(a b); color: red; cursor: url(it's), auto; top: 0 }",
  'HTML comment markers': '<!-- .a { top: 0 } --> @media all { <!-- .b { top: 0 } }',
  'a comment between tokens':
    '.a { margin: 1px/**/2px; top: 1/**/px; width: calc(1px / /* x */ 2); color: red ! /**/ important }',
  'a no-break space': '.a { top: 0 }\u00a0.b { top: 0 } .c { \u00a0top: 0; left: 0\u00a0 }',
};

export const CUT_SHORT = [
  '.a { color: red',
  '.a { content: "x',
  '.a { content: "x\\',
  '@media all { .a { top: calc(1px',
  '.a { top: 0 } /* x',
  '.a { top: 0 } .b',
];
