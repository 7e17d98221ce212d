document.getElementById('show-prices').addEventListener('click', function () {
  document.querySelector('.prices').classList.toggle('is-open');
});
