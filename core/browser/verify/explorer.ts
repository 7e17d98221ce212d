import type { Control } from '../page/actions.js';

/** How many of the controls that one action reveals are used before going on, so that one long menu cannot take every turn. */
const REVEALED_IN_A_ROW = 2;
/** Controls of one kind that are used when there are turns to spare. */
const MOST_OF_A_KIND = 8;

/** Controls that changed the page most are used again at another width, where they may do something else. */
const USED_AGAIN = 3;

/** Chooses which control to use next: every kind before a second of any, and what has just appeared first. */
export class Explorer {
  readonly #used = new Set<number>();
  readonly #usesOfKind = new Map<string, number>();
  #offered = new Set<number>();
  #last?: Control;
  readonly #seenKinds = new Set<string>();
  /** The kinds that are done with, having been there at an earlier width. */
  #earlierKinds = new Set<string>();
  readonly #impacts = new Map<number, number>();
  #again: number[] = [];
  #revealed: Control[] = [];
  /** Controls that hid others, such as a sidebar's toggle; using them again brings those back. */
  readonly #hiders: Control[] = [];
  /** Whether the last choice left a kind of control untried. */
  hasUntried = false;

  /** Notes how many elements a control changed. */
  rate({ element }: Control, impact: number): void {
    if (impact) this.#impacts.set(element, impact);
  }

  changeWidth(): void {
    this.#earlierKinds = new Set(this.#seenKinds);
    this.#again = [...this.#impacts]
      .sort((a, b) => b[1] - a[1])
      .slice(0, USED_AGAIN)
      .map(([element]) => element);
    this.#last = undefined;
  }

  next(controls: Control[]): Control | undefined {
    for (const { kind } of controls) this.#seenKinds.add(kind);
    const uses = ({ kind }: Control) => this.#usesOfKind.get(kind) ?? 0;
    const present = new Set(controls.map(({ element }) => element));
    const limit = (control: Control) =>
      this.#earlierKinds.has(control.kind) ? 0 : control.isPlainLink ? 1 : MOST_OF_A_KIND;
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
    this.#last = chosen;
    return chosen ?? this.#useAgain(controls);
  }

  #useAgain(controls: Control[]): Control | undefined {
    const control = controls.find(({ element }) => this.#again.includes(element));
    this.#again = this.#again.filter((element) => element !== control?.element);
    return control;
  }
}
