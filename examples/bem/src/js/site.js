const SELECTED = 'filter-bar__option--selected';

document.querySelector('.site-header__toggle').addEventListener('click', (event) => {
  const isOpen = document.getElementById('main-menu').classList.toggle('site-nav--open');
  event.currentTarget.setAttribute('aria-expanded', isOpen);
});

for (const option of document.querySelectorAll('.filter-bar__option')) {
  option.addEventListener('click', () => {
    document.querySelector(`.${SELECTED}`).classList.remove(SELECTED);
    option.classList.add(SELECTED);
    const { brew } = option.dataset;
    for (const card of document.querySelectorAll('.product-card')) {
      card.classList.toggle('product-card--hidden', brew !== undefined && card.dataset.brew !== brew);
    }
  });
}

let bags = 0;
document.addEventListener('click', (event) => {
  if (!event.target.closest('.product-card__add')) return;
  document.querySelector('.basket').classList.add('basket--filled');
  document.querySelector('.basket__count').textContent = ++bags;
});
