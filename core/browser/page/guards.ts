/** Keeps the page where it is: no form is submitted, no link followed and no window opened. Handlers still run. */
export function installGuards(): void {
  const { navigation } = window as unknown as { navigation?: EventTarget };
  navigation?.addEventListener('navigate', (event) => {
    if (!(event as Event & { destination: { sameDocument: boolean } }).destination.sameDocument) event.preventDefault();
  });
  function holdForm(event: Event): void {
    if ((event.target as Element).getAttribute('method')?.toLowerCase() !== 'dialog') event.preventDefault();
  }
  function holdOtherWindows(event: Event): void {
    const link = event.composedPath().find((node) => node instanceof HTMLAnchorElement);
    const target = link?.target || document.querySelector('base')?.target;
    if (link && target && target !== '_self') event.preventDefault();
  }
  window.addEventListener('submit', holdForm, true);
  window.addEventListener('click', holdOtherWindows, true);

  const nothing = () => null;
  const never = () => new Promise(nothing);
  Object.assign(window, { open: nothing, close: nothing, print: nothing, alert: nothing, confirm: () => true });
  Object.assign(history, { back: nothing, forward: nothing, go: nothing });
  Object.assign(HTMLFormElement.prototype, { submit: nothing });
  Object.assign(Element.prototype, {
    requestFullscreen: never,
    webkitRequestFullscreen: nothing,
    webkitRequestFullScreen: nothing,
  });
  // Playing media runs on real time.
  Object.assign(HTMLMediaElement.prototype, { play: never });
  window.addEventListener('play', ({ target }) => target instanceof HTMLMediaElement && target.pause(), true);
}
