// The picture that the core has drawn, with its states and arrows made reachable by pointer and keyboard.

import { Camera, type Point } from "./camera";
import { byId, onClick, shape } from "./dom";
import type { Places } from "./protocol";

export interface State extends Point {
  name: string;
  radius: number;
  group: SVGGElement;
}

export interface Arrow {
  from: State;
  to: State;
  group: SVGGElement;
}

export type Part = State | Arrow;

export const isState = (part: Part | undefined): part is State => part !== undefined && "name" in part;

/** Tells a part from the others, in this picture and the next. */
const keyOf = (part: Part): string => JSON.stringify(isState(part) ? [part.name] : [part.from.name, part.to.name]);

export class Canvas {
  readonly frame = byId("canvas");
  readonly camera = new Camera(this.frame);
  states: State[] = [];
  arrows: Arrow[] = [];
  selected?: Part;
  /** A state that is to stay at this point of the view when the next picture comes. */
  anchor?: Point & { name: string };
  onSelect = (): void => {};
  private markup = "";

  constructor() {
    onClick("fit", () => this.camera.fit());
    onClick("zoom-in", () => this.camera.magnify(1.25));
    onClick("zoom-out", () => this.camera.magnify(0.8));
    this.frame.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.camera.magnify(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 150));
    }, { passive: false });
  }

  get svg(): SVGSVGElement | null {
    return this.frame.querySelector("svg");
  }

  /** `markup` comes from the core. A tree has no `names`. */
  show(markup: string, names: string[] = []): void {
    if (markup === this.markup) return;
    const hadFocus = this.frame.contains(document.activeElement);
    const [selected, anchor] = [this.selected && keyOf(this.selected), this.anchor];
    this.frame.innerHTML = this.markup = markup;
    this.anchor = undefined;
    this.findParts(names);

    const anchored = this.states.find((state) => state.name === anchor?.name);
    if (this.svg) this.camera.look(this.svg, anchor && anchored && { x: anchored.x - anchor.x, y: anchored.y - anchor.y });
    this.select([...this.states, ...this.arrows].find((part) => keyOf(part) === selected));
    if (hadFocus) (this.selected?.group ?? this.frame).focus({ preventScroll: true });
  }

  select(part: Part | undefined): void {
    this.selected?.group.classList.remove("selected");
    part?.group.classList.add("selected");
    this.selected = part;
    this.onSelect();
  }

  partAt(target: EventTarget | null): Part | undefined {
    return [...this.states, ...this.arrows].find((part) => part.group.contains(target as Node | null));
  }

  stateAt({ x, y }: Point): State | undefined {
    return this.states.find((state) => Math.hypot(state.x - x, state.y - y) <= state.radius + 6);
  }

  places(): Places {
    return this.states.map(({ name, x, y }) => [name, x, y]);
  }

  private findParts(names: string[]): void {
    const all = (selector: string) => [...this.frame.querySelectorAll<SVGGElement>(selector)];
    const reachable = (group: SVGGElement, label: string): void => {
      Object.assign(group, { tabIndex: 0, role: "button", ariaLabel: label });
    };
    const numbered = new Map(all(".state").map((group): [string | undefined, State] => {
      const [ring, inner] = group.querySelectorAll<SVGGraphicsElement>(".line");
      const { x, y, width, height } = (ring ?? group).getBBox();
      const name = names[Number(group.dataset.state)] ?? "";
      const state = { name, group, x: x + width / 2, y: y + height / 2, radius: Math.max(width, height) / 2 };
      reachable(group, `${inner ? "Accepting state" : "State"} ${name}`);
      group.append(shape("circle", { class: "handle", cx: state.x + 0.36 * width, cy: state.y + 0.36 * height, r: 7 }));
      return [group.dataset.state, state];
    }));
    this.states = [...numbered.values()];
    this.arrows = all(".edge").flatMap((group) => {
      const [from, to] = [numbered.get(group.dataset.from), numbered.get(group.dataset.to)];
      if (!from || !to) return [];
      reachable(group, `Arrow from ${from.name} to ${to.name}: ${[...group.querySelectorAll("text")].map((it) => it.textContent).join("; ")}`);
      // A line is too thin to hit.
      group.prepend(shape("path", { class: "reach", d: group.querySelector("path")?.getAttribute("d") ?? "" }));
      return [{ from, to, group }];
    });
    // The states come first for the keyboard, and an image could have no buttons in it.
    this.svg?.append(...this.arrows.map((arrow) => arrow.group));
    if (this.states.length > 0) this.svg?.setAttribute("role", "group");
  }
}
