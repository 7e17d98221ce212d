import { v } from './element.js';

let waves: number = 0;

// No page has these classes until the click. They are kept because the script spells them.
document.getElementById('wave')!.addEventListener('click', () => {
  document.getElementById('log')!.append(<p class="alert alert-success">Wave number {++waves}</p>);
});
