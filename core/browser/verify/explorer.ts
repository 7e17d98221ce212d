import type { Control } from '../page/hands.js';

/** How many of the controls that one action reveals are used before going on, so that one long menu cannot take every turn. */
const REVEALED_IN_A_ROW = 2;
/** Controls of one kind that are used when there are turns to spare. */
const MOST_OF_A_KIND = 8;

/** Chooses which control to use next: every kind before a second of any, and what has just appeared first. */
export class Explorer {
  readonly #used = new Set<number>();
  readonly #usesOfKind = new Map<string, number>();
  #offered = new Set<number>();
  #last?: Control;
  #revealed: Control[] = [];
  /** Controls that hid others, such as a sidebar's toggle; using them again brings those back. */
  readonly #hiders: Control[] = [];
  /** Whether the last choice left a kind of control untried. */
  hasUntried = false;

  /** `onlyNewKinds` leaves out the kinds that have been tried, as on a second width. */
  next(controls: Control[], onlyNewKinds: boolean): Control | undefined {
    const uses = ({ kind }: Control) => this.#usesOfKind.get(kind) ?? 0;
    const present = new Set(controls.map(({ element }) => element));
    const limit = (control: Control) => (onlyNewKinds || control.isPlainLink ? 1 : MOST_OF_A_KIND);
    const open = controls.filter((control) => !this.#used.has(control.element) && uses(control) < limit(control));
    const isUntried = (control: Control) => !uses(control) && !control.isPlainLink;

    if (this.#last) {
      const appeared = open.filter((control) => !this.#offered.has(control.element) && isUntried(control));
      if (appeared.length) this.#revealed = appeared.slice(0, REVEALED_IN_A_ROW);
      const hidSome = [...this.#offered].some((element) => !present.has(element));
      if (hidSome && !appeared.length) this.#hiders.push(this.#last);
    }
    this.#offered = new Set(open.filter(isUntried).map(({ element }) => element));
    this.#revealed = this.#revealed.filter(({ element }) => this.#offered.has(element));

    const hider = this.#revealed.length ? undefined : this.#hiders.pop();
    this.#last = undefined;
    if (hider && present.has(hider.element)) return hider;

    const rank = (control: Control) => uses(control) + (control.isPlainLink ? 1.5 : 0);
    const chosen = this.#revealed.shift() ?? open.toSorted((a, b) => rank(a) - rank(b))[0];
    if (chosen) {
      this.#used.add(chosen.element);
      this.#usesOfKind.set(chosen.kind, uses(chosen) + 1);
      this.#offered.delete(chosen.element);
    }
    this.hasUntried = open.some(isUntried);
    return (this.#last = chosen);
  }
}
