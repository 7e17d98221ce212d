document.getElementById('favourite').addEventListener('click', function () {
  this.classList.toggle('is-favourite');
});
