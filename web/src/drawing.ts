// Gestures, keys and buttons on the picture. Each becomes a change that the core makes in the text.

import type { Point } from "./camera";
import { type Canvas, isState, type Part, type State } from "./canvas";
import { attempt, byId, messageOf, onClick, sentence, shape } from "./dom";
import type { Editor } from "./editor";
import type { Change, Machine } from "./protocol";

/** States snap to rows and columns that are this near, and keys move them this far. */
const [SNAP, STRIDE] = [8, 20];
/** Between the outlines of two states. The core would spread out a picture that had less. */
const GAP = 26;
const STRIDES: Record<string, Point | undefined> = {
  ArrowLeft: { x: -STRIDE, y: 0 },
  ArrowRight: { x: STRIDE, y: 0 },
  ArrowUp: { x: 0, y: -STRIDE },
  ArrowDown: { x: 0, y: STRIDE },
};
/** The button that each key stands for. */
const KEYS: Record<string, string | undefined> = {
  n: "add-state", t: "add-arrow", a: "accepting", s: "start", r: "rename", Delete: "remove", Backspace: "remove",
};

export class Drawing {
  private machine?: Machine;
  /** The state whose new arrow waits for a target. */
  private source?: State;
  private answer?: (text: string) => Change;
  private readonly prompt = byId<HTMLFormElement>("prompt");
  private readonly input = byId<HTMLInputElement>("prompt-input");

  constructor(private readonly canvas: Canvas, private readonly editor: Editor) {
    const { frame, camera } = canvas;
    canvas.onSelect = () => this.showTools();
    frame.addEventListener("pointerdown", (event) => this.press(event));
    // A finger on a state drags it, and anywhere else it may scroll the page.
    frame.addEventListener("touchmove", (event) => isState(canvas.partAt(event.target)) && event.preventDefault(), { passive: false });
    frame.addEventListener("keydown", (event) => this.key(event));
    frame.addEventListener("focusin", (event) => {
      const part = canvas.partAt(event.target);
      if (part) canvas.select(part);
      if (part?.group.matches(":focus-visible")) camera.follow(part.group.getBBox());
    });
    frame.addEventListener("dblclick", (event) => {
      const state = canvas.stateAt(camera.fromScreen(event));
      if (state) this.change({ kind: "toggleAccepting", state: state.name });
      else if (!canvas.selected) this.addState(camera.fromScreen(event));
    });

    const onState = (id: string, act: (state: State) => void): void =>
      onClick(id, () => isState(canvas.selected) && act(canvas.selected));
    onClick("add-state", () => this.addState(this.freePlace()));
    onClick("unplace", () => (camera.fit(), this.change({ kind: "unplace" })));
    onState("add-arrow", (state) => ((this.source = state), state.group.focus(), this.showTools()));
    onState("accepting", ({ name }) => this.change({ kind: "toggleAccepting", state: name }));
    onState("start", ({ name }) => this.change({ kind: "makeStart", state: name }));
    onState("rename", (state) => this.ask("Name", state, state.name, (name) => ({ kind: "rename", state: state.name, name })));
    onClick("remove", () => {
      const part = canvas.selected;
      if (isState(part)) this.change({ kind: "removeState", state: part.name });
      else if (part) this.change({ kind: "removeArrow", from: part.from.name, to: part.to.name });
    });
    this.prompt.addEventListener("submit", (event) => (event.preventDefault(), void this.submit()));
    this.prompt.addEventListener("keydown", (event) => event.key === "Escape" && this.closePrompt());
  }

  use(machine: Machine | undefined): void {
    this.machine = machine;
    this.showTools();
  }

  private get canDraw(): boolean {
    return Boolean(this.machine?.exampleLabel) && this.canvas.states.length > 0;
  }

  private showTools(): void {
    const { selected, frame } = this.canvas;
    frame.classList.toggle("drawable", this.canDraw);
    byId("tools").hidden = !this.canDraw;
    for (const id of ["add-arrow", "accepting", "start", "rename"]) byId<HTMLButtonElement>(id).disabled = !isState(selected);
    byId<HTMLButtonElement>("remove").disabled = !selected;
    byId("hint").textContent = !this.canDraw ? ""
      : this.source ? `Pick the state that the arrow from ${this.source.name} goes to.`
      : isState(selected) ? "Pull its dot to another state for an arrow."
      : "Drag a state to move it. Double-click to add one.";
  }

  private change(change: Change): void {
    if (this.machine && this.canDraw) attempt(this.editor.draw(this.machine.name, change));
  }

  private press(down: PointerEvent): void {
    if (down.button !== 0) return;
    const { frame, camera } = this.canvas;
    const [part, origin] = [this.canvas.partAt(down.target), camera.fromScreen(down)];
    const state = this.canDraw && isState(part) ? part : undefined;
    const isPulling = down.shiftKey || (down.target as Element).matches(".handle");
    const sketch = shape("path", { class: "sketch" });
    const placeAt = (event: PointerEvent, moved: State): Point => {
      const now = camera.fromScreen(event);
      return this.snapped({ x: moved.x + now.x - origin.x, y: moved.y + now.y - origin.y }, moved);
    };
    let [last, hasMoved] = [down, false];
    const gesture = new AbortController();
    const listen = (name: "pointermove" | "pointerup" | "pointercancel", act: (event: PointerEvent) => void): void =>
      window.addEventListener(name, (event) => event.pointerId === down.pointerId && act(event), { signal: gesture.signal });
    const end = (): void => {
      gesture.abort();
      sketch.remove();
      frame.classList.remove("dragging");
      for (const faded of frame.querySelectorAll(".faded")) faded.classList.remove("faded");
    };
    this.prompt.hidden = true;
    listen("pointermove", (event) => {
      if (!(hasMoved ||= Math.hypot(event.x - down.x, event.y - down.y) > 4)) return;
      frame.classList.add("dragging");
      this.canvas.svg?.prepend(sketch);
      if (!state) camera.pan(event.x - last.x, event.y - last.y);
      else if (isPulling) sketch.setAttribute("d", lines(state, [camera.fromScreen(event)]));
      else this.preview(state, placeAt(event, state), sketch);
      last = event;
    });
    listen("pointercancel", () => (end(), state?.group.removeAttribute("transform")));
    listen("pointerup", (event) => {
      end();
      const target = this.canvas.stateAt(camera.fromScreen(event));
      if (!hasMoved) this.pick(part, false);
      else if (state && !isPulling) this.move(state, placeAt(event, state));
      else if (state && target) this.askLabel(state, target);
    });
  }

  /** Until the core has routed them again, a moving state's arrows are straight lines. */
  private preview(state: State, place: Point, sketch: SVGElement): void {
    state.group.setAttribute("transform", `translate(${place.x - state.x} ${place.y - state.y})`);
    const arrows = this.canvas.arrows.filter(({ from, to }) => from === state || to === state);
    for (const { group } of arrows) group.classList.add("faded");
    sketch.setAttribute("d", lines(place, arrows.flatMap(({ from, to }) => [from, to]).filter((end) => end !== state)));
  }

  private key(event: KeyboardEvent): void {
    const [part, stride, button] = [this.canvas.selected, STRIDES[event.key], KEYS[event.key]];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Enter" || event.key === " ") this.pick(part, event.key === "Enter");
    else if (event.key === "Escape") this.pick(undefined, false);
    else if (stride && isState(part) && this.canDraw) this.move(part, { x: part.x + stride.x, y: part.y + stride.y });
    else if (stride) this.canvas.camera.pan(-2 * stride.x, -2 * stride.y);
    else if (button && this.canDraw) byId(button).click();
    else return;
    event.preventDefault();
  }

  private pick(part: Part | undefined, goesToText: boolean): void {
    const source = this.source;
    this.source = undefined;
    this.canvas.select(part);
    if (source && isState(part)) return this.askLabel(source, part);
    if (!part || !this.machine) return;
    const [from, to] = isState(part) ? [part.name] : [part.from.name, part.to.name];
    attempt(this.editor.locate(this.machine.name, from, to, goesToText));
  }

  private move(state: State, wanted: Point): void {
    const { x, y } = this.clear(wanted, state);
    const places = this.canvas.places().map((place): typeof place => (place[0] === state.name ? [state.name, x, y] : place));
    this.canvas.anchor = { name: state.name, x, y };
    // The state stays where it was dropped while its new picture is on the way, unless there will be none.
    const [before, machine] = [this.editor.text, this.machine?.name ?? ""];
    const drawn = this.editor.draw(machine, { kind: "place", places });
    attempt(drawn.finally(() => this.editor.text === before && state.group.removeAttribute("transform")));
  }

  private addState(wanted: Point): void {
    this.canvas.anchor = this.canvas.states[0];
    this.change({ kind: "addState", ...this.clear(this.snapped(wanted)), places: this.canvas.places() });
  }

  private freePlace(): Point {
    const rightmost = this.canvas.states.reduce<Point>((best, it) => (it.x > best.x ? it : best), { x: -Infinity, y: 0 });
    return { x: rightmost.x + 130, y: rightmost.y };
  }

  private snapped(place: Point, moved?: State): Point {
    const others = this.canvas.states.filter((state) => state !== moved);
    const near = (axis: "x" | "y") => others.find((it) => Math.abs(it[axis] - place[axis]) < SNAP)?.[axis] ?? place[axis];
    return { x: near("x"), y: near("y") };
  }

  /** The nearest place that is on no other state. */
  private clear(wanted: Point, moved?: State): Point {
    const isFree = ({ x, y }: Point): boolean =>
      this.canvas.states.every((it) => it === moved || Math.hypot(it.x - x, it.y - y) >= it.radius + (moved ?? it).radius + GAP);
    for (let step = 0; ; step++) {
      const [distance, angle] = [10 * Math.ceil(step / 12), (step * Math.PI) / 6];
      const place = { x: wanted.x + distance * Math.cos(angle), y: wanted.y + distance * Math.sin(angle) };
      if (isFree(place)) return place;
    }
  }

  private askLabel(from: State, to: State): void {
    const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
    this.ask("Label", middle, "", (label) => ({ kind: "addArrow", from: from.name, to: to.name, label }));
  }

  private ask(title: string, near: Point, value: string, answer: (text: string) => Change): void {
    const { x, y } = this.canvas.camera.toFrame(near);
    this.answer = answer;
    byId("prompt-title").textContent = title;
    byId("prompt-error").replaceChildren();
    Object.assign(this.input, { value, placeholder: value || this.machine?.exampleLabel });
    this.prompt.style.setProperty("--x", `${x}px`);
    this.prompt.style.setProperty("--y", `${y}px`);
    this.prompt.hidden = false;
    this.input.select();
    this.input.focus();
  }

  private async submit(): Promise<void> {
    try {
      if (this.machine && this.answer) await this.editor.draw(this.machine.name, this.answer(this.input.value));
      this.closePrompt();
    } catch (error) {
      byId("prompt-error").replaceChildren(...sentence(messageOf(error)));
    }
  }

  private closePrompt(): void {
    this.prompt.hidden = true;
    (this.canvas.selected?.group ?? this.canvas.frame).focus({ preventScroll: true });
  }
}

function lines(from: Point, ends: Point[]): string {
  return ends.map((to) => `M${from.x},${from.y} L${to.x},${to.y}`).join(" ");
}
