document.querySelector('.timetable').addEventListener('click', function (event) {
  event.target.closest('tr').classList.toggle('is-chosen');
});
