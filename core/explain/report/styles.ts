export const STYLES = `
:root { color-scheme: light dark; --page: #f6f5f1; --panel: #fff; --ink: #23221e; --faint: #6b685e; --line: #e4e1d8;
  --raw: #d9a441; --gzip: #7a5410; --good: #1f7040; --bad: #b3352a; --warn: #8a5d00; --plain: #55606e; }
@media (prefers-color-scheme: dark) {
  :root { --page: #171714; --panel: #21201c; --ink: #ecebe6; --faint: #a29f94; --line: #37352e;
    --raw: #b98a2f; --gzip: #f3d9a4; --good: #6fcf97; --bad: #f28b82; --warn: #e8b950; --plain: #a9b4c2; }
}
* { box-sizing: border-box; }
html { scroll-padding-top: 4rem; }
body { margin: 0; background: var(--page); color: var(--ink); font: 14px/1.45 system-ui, sans-serif; }
header { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: .25rem 2rem; align-items: baseline;
  padding: .7rem max(1rem, 50% - 35rem); background: var(--panel); border-bottom: 1px solid var(--line); }
nav { display: flex; flex-wrap: wrap; gap: 0 1.25rem; }
nav a { color: var(--faint); text-decoration: none; }
nav a:hover { color: var(--ink); text-decoration: underline; }
main { display: grid; grid-template-columns: minmax(0, 1fr); gap: 1rem; max-width: 72rem; margin: auto; padding: 1rem; }
h1, h2, h3, p, figure { margin: 0; }
h1 { font-size: 1.15rem; }
h1 .note { font-size: inherit; font-weight: 400; }
h2 { font-size: 1.05rem; }
h3 { font-size: .95rem; overflow-wrap: anywhere; }
code { font: .93em ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; white-space: pre-wrap; }
section, .card { padding: .9rem 1.1rem; background: var(--panel); border: 1px solid var(--line); border-radius: .6rem; }
.note { color: var(--faint); font-size: .87em; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(10rem, 1fr)); gap: 1rem; }
.card strong { font-size: 1.65rem; line-height: 1.3; }
.card.good strong, .tag.good { color: var(--good); }
.card.bad strong, .tag.bad { color: var(--bad); }
.tag { padding: .1em .6em; border-radius: 1em; color: var(--plain); font-size: .87em; white-space: nowrap;
  background: color-mix(in srgb, currentColor 13%, transparent); }
.tag.warn { color: var(--warn); }
.scroller { overflow-x: auto; }
table { width: 100%; min-width: 36rem; margin-top: .4rem; border-collapse: collapse; table-layout: fixed; }
th { color: var(--faint); font-size: .87em; font-weight: 500; text-align: left; }
th, td { padding: .4rem .9rem .4rem 0; vertical-align: top; overflow-wrap: anywhere; }
td { border-top: 1px solid var(--line); }
#sizes th:first-child { width: 28%; }
:is(#selectors, #keepers, #names) th:nth-child(2) { width: 6.5rem; }
:is(#selectors, #names) :is(th, td):last-child { width: 5rem; padding-right: 0; text-align: right; }
.example { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
#keepers th:first-child { width: 28%; }
#warnings th:last-child { width: 11rem; }
.chart { display: grid; grid-template-columns: 4.5rem 1fr 4.5rem 6rem; gap: .15rem .6rem; align-items: center; }
.figure { text-align: right; font-variant-numeric: tabular-nums; }
.pair { display: grid; }
.pair .bar { grid-area: 1 / 1; }
.bar, .bar span { display: block; height: .8rem; }
.bar span { min-width: 2px; border-radius: 2px; }
.raw { background: var(--raw); }
.bar .gzip { height: .4rem; margin-top: .2rem; background: var(--gzip); }
.tools { display: flex; flex-wrap: wrap; gap: .5rem; align-items: center; margin-top: .6rem; }
.tools input { flex: 1 1 12rem; }
input, select, button { padding: .35rem .6rem; border: 1px solid var(--line); border-radius: .35rem;
  background: var(--page); color: inherit; font: inherit; }
select { max-width: 13rem; }
output { min-width: 8rem; color: var(--faint); text-align: right; }
.more { margin-top: .5rem; cursor: pointer; }
.difference th:nth-child(3) { width: 26%; }
.difference { margin-top: 1rem; padding-left: .9rem; border-left: 3px solid var(--bad); }
.pictures { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem; margin-top: .5rem; }
figcaption { color: var(--faint); font-size: .87em; }
img { max-width: 100%; max-height: 28rem; border: 1px solid var(--line); border-radius: .35rem; }
`;
