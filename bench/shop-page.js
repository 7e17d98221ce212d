// A Bootstrap 5 page of about 20 kB. Each number gives other text, other components and other utility classes.
const COLORS = ['primary', 'secondary', 'success', 'danger', 'warning', 'info', 'light', 'dark'];
const WORDS = 'oak linen copper table lamp chair woven solid small round shelf with for and stone glass'.split(' ');

export function shopPage(number) {
  let state = number + 1;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const color = () => COLORS[below(COLORS.length)];
  const text = (length) => Array.from({ length }, () => WORDS[below(WORDS.length)]).join(' ');
  const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join('\n');

  const card = () => `<div class="col-sm-6 col-lg-${3 + below(2)} mb-${below(6)}"><div class="card h-100 shadow-sm">
  <img class="card-img-top" src="/images/${below(1e6)}.jpg" alt="${text(3)}">
  <div class="card-body p-${below(6)}">
    <h5 class="card-title">${text(3)} <span class="badge text-bg-${color()}">${below(90)}%</span></h5>
    <p class="card-text text-body-secondary">${text(22)}</p>
    <a class="btn btn-${below(2) ? 'outline-' : ''}${color()} btn-sm" href="/items/${below(1e6)}">${text(2)}</a>
  </div>
</div></div>`;
  const row = (at) =>
    `<tr><th scope="row">${at}</th><td>${text(4)}</td><td class="text-end fw-bold">${below(900)}.00</td></tr>`;
  const field = (at) => `<div class="col-md-6"><label class="form-label" for="field-${at}">${text(2)}</label>
  <input class="form-control" id="field-${at}" name="field-${at}" type="text" required></div>`;
  const extras = [
    `<div class="alert alert-${color()}" role="alert">${text(12)}</div>`,
    `<div class="progress"><div class="progress-bar bg-${color()}" style="width: ${below(100)}%"></div></div>`,
    `<ul class="list-group">${times(3, () => `<li class="list-group-item">${text(3)}</li>`)}</ul>`,
    `<div class="spinner-border text-${color()}" role="status"></div>`,
  ];

  return `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>Shop, page ${number}</title></head>
<body>
<nav class="navbar navbar-expand-lg bg-body-tertiary"><div class="container">
  <a class="navbar-brand" href="/">Shop</a>
  <button class="navbar-toggler" data-bs-toggle="collapse" data-bs-target="#menu"><span class="navbar-toggler-icon"></span></button>
  <div class="collapse navbar-collapse" id="menu"><ul class="navbar-nav me-auto">
    ${times(6, (at) => `<li class="nav-item"><a class="nav-link${at ? '' : ' active'}" href="/${at}">${text(1)}</a></li>`)}
  </ul></div>
</div></nav>
<main class="container py-${below(6)}">
  <h1 class="display-${1 + below(6)}">${text(4)}</h1>
  <p class="lead">${text(30)}</p>
  ${extras[below(extras.length)]}
  <div class="row g-${below(6)}">${times(26, card)}</div>
  <ul class="pagination">${times(6, (at) => `<li class="page-item"><a class="page-link" href="?page=${at}">${at}</a></li>`)}</ul>
  <table class="table table-striped"><tbody>${times(24, row)}</tbody></table>
  <form class="row g-3">${times(6, field)}<button class="btn btn-primary" type="submit">Order</button></form>
</main>
<footer class="border-top py-4 text-center small">${text(20)}</footer>
</body>
</html>`;
}
