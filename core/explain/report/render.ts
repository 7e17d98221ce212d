import { createHash } from 'node:crypto';
import { formatBytes } from '../../base/sizes.js';
import { VERSION } from '../../base/version.js';
import { call, embed, PageExpression } from '../../browser/page/script.js';
import type { ReportData } from './data.js';
import { showReport } from './page/app.js';
import { sectionsOf } from './page/sections.js';
import { makeWidgets } from './page/widgets.js';
import { STYLES } from './styles.js';
import { viewOf, type View } from './view.js';

/** One page that needs no other file. The user's text travels as JSON and reaches the screen only as text nodes. */
export function renderReport(data: ReportData): string {
  const json = JSON.stringify(viewOf(data)).replaceAll('<', '\\u003c');
  const view = new PageExpression<View>(`JSON.parse(document.getElementById('data').textContent)`);
  const script = call(showReport, view, call(makeWidgets, embed(formatBytes)), embed(sectionsOf)).source;
  const scriptHash = createHash('sha256').update(script).digest('base64');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<meta name="generator" content="winnowcss ${VERSION}">
<title>winnowcss report</title>
<style>${STYLES}</style>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="data">${json}</script>
<script>${script}</script>
</html>
`;
}
