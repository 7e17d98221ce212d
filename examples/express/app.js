import { createRequire } from 'node:module';
import express from 'express';
import { createStyles } from 'winnowcss/css';
import { createInline } from 'winnowcss/inline';

const bootstrap = createRequire(import.meta.url).resolve('bootstrap/dist/css/bootstrap.css');

// Once, at start-up.
const inline = createInline({ root: import.meta.dirname });
await inline.css(bootstrap);
await inline.js('client/main.tsx');
const [script] = inline.js();

const { css, classes, render } = createStyles({ reservedIn: bootstrap });
const title = css`
  letter-spacing: 0.1em;
  &:hover {
    color: rebeccapurple;
  }
`;

const escapeHtml = (text) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const page = (name) => `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>Greeting</title></head>
<body>
  <main class="container py-5">
    <h1 class="${classes(['display-5', title])}">Hello, ${escapeHtml(name)}</h1>
    <button id="wave" class="btn btn-primary" type="button">Wave</button>
    <div id="log" class="mt-3"></div>
  </main>
</body>
</html>`;

export const app = express();

app.get('/', async (request, response) => {
  const html = page(String(request.query.name ?? 'world'));
  const styles = (await inline.uncss([html])) + render(html);
  // Functions, since `$&` in a replacement string would be a pattern.
  response.send(
    html
      .replace('</body>', () => `<script>${script.raw}</script></body>`)
      .replace('</head>', () => `<style>${styles}</style></head>`),
  );
});
