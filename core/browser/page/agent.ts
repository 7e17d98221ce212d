import type { Clock } from './clock.js';
import type { PageActions } from './actions.js';
import type { Probe } from './probe.js';

/** What a verification can ask of a page. */
export interface Agent extends Clock, PageActions, Pick<Probe, 'configure' | 'snapshot'> {
  elements(numbers: number[]): Element[];
  /** Takes note that the styles of these elements were changed from outside the page. */
  restyle(numbers: number[]): void;
  /** Waits for fonts and images, which move things when they arrive, and then for a frame. */
  ready(): Promise<void>;
  /** Brings an element into view, unnoticed by the page's handlers; without one, goes back. */
  reveal(element?: number): Promise<void>;
}

export function installAgent(
  name: string,
  clock: Clock,
  probe: Probe,
  installActions: (probe: Probe) => PageActions,
): void {
  let savedScroll: ScrollToOptions | undefined;
  window.addEventListener('scroll', (event) => savedScroll && event.stopImmediatePropagation(), true);
  // A lazy image loads when the browser sees fit, which is not the same in every run.
  function loadLazyImages(): void {
    for (const image of document.images) if (image.loading === 'lazy') image.loading = 'eager';
  }
  const agent: Agent = {
    ...clock,
    ...installActions(probe),
    configure: (settings) => probe.configure(settings),
    snapshot: (everything) => probe.snapshot(everything),
    elements: (numbers) => numbers.map((number) => probe.elements[number]!),
    restyle(numbers) {
      for (const number of numbers) probe.touch(probe.elements[number]!);
      clock.finishAnimations();
    },
    async ready() {
      loadLazyImages();
      await clock.frame();
      if (document.fonts.status === 'loading') await document.fonts.ready;
    },
    async reveal(number) {
      if (number === undefined) window.scrollTo(savedScroll);
      else {
        savedScroll = { left: scrollX, top: scrollY, behavior: 'instant' };
        let element: Element | null = probe.elements[number]!;
        while (element && !element.getClientRects().length) element = element.parentElement;
        const top = element?.getBoundingClientRect().top ?? 0;
        if (top < 0 || top > innerHeight * 0.8) window.scrollBy({ top: top - innerHeight / 3, behavior: 'instant' });
      }
      await clock.frame();
      if (number === undefined) savedScroll = undefined;
    },
  };
  Object.defineProperty(window, name, { value: agent });
}
