export interface Clock {
  /**
   * Lets each span of milliseconds pass, and after each brings every animation to its end. Stops after one in which
   * something happened, which may have made a request, and resolves to those that are left.
   */
  pass(spans: number[]): Promise<number[]>;
  finishAnimations(): boolean;
  /** Resolves when the browser has laid out a frame and sent the events that go with one. */
  frame(): Promise<unknown>;
}

/**
 * Makes time and chance the same in every run. Time moves only in `pass`, where timers fire with no real task between
 * them. Playwright's clock yields to the event loop after each, so real frames and responses would land at random.
 */
export function installClock(): Clock {
  const START = Date.UTC(2025, 2, 12, 10, 30);
  // Coarser than a screen's: nobody sees the frames between, and charts redraw in each.
  const FRAME = 125;
  const SHORTEST_REPEAT = 40;
  const MOST_CALLS = 1000;
  interface Timer {
    due: number;
    period?: number;
    run: () => unknown;
  }
  const nativeFrame = window.requestAnimationFrame.bind(window);
  const NativePromise = Promise;
  const timers = new Map<number, Timer>();
  let elapsed = 0;
  let issued = 0;
  let state = 0x9e3779b9;

  function add(timer: Timer): number {
    timers.set(++issued, timer);
    return issued;
  }
  const remove = (id: unknown) => void timers.delete(Number(id));
  const callable = (handler: unknown, values: unknown[]) => (): unknown =>
    typeof handler === 'function' ? handler.apply(window, values) : window.eval(String(handler));
  const onNextFrame = (run: () => unknown) => add({ due: elapsed - (elapsed % FRAME) + FRAME, run });

  function random(): number {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  }

  const NativeDate = Date;
  // Time creeps when it is read very often, or a script that spins until some has passed would never end.
  let reads = 0;
  const sinceStart = () => elapsed + Math.floor(++reads / 10_000);
  const now = () => START + sinceStart();
  const FixedDate = new Proxy(NativeDate, {
    apply: () => new NativeDate(now()).toString(),
    construct: (_, values, subclass) =>
      Reflect.construct(NativeDate, values.length ? values : [now()], subclass) as Date,
  });
  NativeDate.now = now;
  NativeDate.prototype.constructor = FixedDate;
  const requestFrame = (callback: FrameRequestCallback) => onNextFrame(() => callback(sinceStart()));
  Object.assign(window, {
    Date: FixedDate,
    setTimeout: (handler: unknown, delay: unknown, ...values: unknown[]) =>
      add({ due: elapsed + Math.max(Number(delay) || 0, 4), run: callable(handler, values) }),
    setInterval(handler: unknown, delay: unknown, ...values: unknown[]) {
      const period = Math.max(Number(delay) || 0, SHORTEST_REPEAT);
      return add({ due: elapsed + period, period, run: callable(handler, values) });
    },
    requestAnimationFrame: requestFrame,
    webkitRequestAnimationFrame: requestFrame,
    requestIdleCallback: (callback: IdleRequestCallback) =>
      onNextFrame(() => callback({ didTimeout: false, timeRemaining: () => 0.5 * FRAME })),
    clearTimeout: remove,
    clearInterval: remove,
    cancelAnimationFrame: remove,
    webkitCancelAnimationFrame: remove,
    cancelIdleCallback: remove,
  });
  performance.now = sinceStart;
  Math.random = random;
  const hex = (digits: number) => Array.from({ length: digits }, () => Math.floor(random() * 16).toString(16)).join('');
  Object.assign(crypto, {
    randomUUID: () => `${hex(8)}-${hex(4)}-4${hex(3)}-8${hex(3)}-${hex(12)}`,
    getRandomValues(array: ArrayBufferView) {
      const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
      bytes.forEach((_, index) => (bytes[index] = random() * 256));
      return array;
    },
  });

  function nextDue(limit: number): [number, Timer] | undefined {
    let first: [number, Timer] | undefined;
    for (const entry of timers) if (entry[1].due < (first?.[1].due ?? limit + 1)) first = entry;
    return first;
  }

  function finishAnimations(): boolean {
    const unfinished = document
      .getAnimations()
      .filter(({ playState, timeline }) => playState === 'running' && timeline instanceof DocumentTimeline);
    for (const animation of unfinished) {
      if (animation.playbackRate && animation.effect?.getComputedTiming().endTime !== Infinity) animation.finish();
      else {
        animation.pause();
        animation.currentTime = 0;
      }
    }
    return unfinished.length > 0;
  }

  const frame = () => new NativePromise((resolve) => nativeFrame(() => afterFrame(resolve)));
  // Observers of size and visibility are told after the frame's callbacks.
  function afterFrame(resolve: (value: unknown) => void): void {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(0);
  }

  async function runTimers(milliseconds: number): Promise<number> {
    const end = elapsed + milliseconds;
    let calls = 0;
    for (let next = nextDue(end); next && calls < MOST_CALLS; next = nextDue(end), calls++) {
      const [id, timer] = next;
      elapsed = Math.max(elapsed, timer.due);
      if (timer.period) timer.due = elapsed + timer.period;
      else timers.delete(id);
      try {
        timer.run();
      } catch (error) {
        reportError(error);
      }
      await NativePromise.resolve();
    }
    elapsed = end;
    return calls;
  }

  async function pass([span, ...later]: number[]): Promise<number[]> {
    if (span === undefined) return [];
    const calls = await runTimers(span);
    if (!finishAnimations() && !calls) return pass(later);
    await frame();
    return later;
  }

  return { pass, finishAnimations, frame };
}
