// The word box with its stepper, and the list of words with their verdicts.

import { KEYS, Stepper } from "../../src/render/html/stepper.js";
import type { Canvas } from "./canvas";
import { attempt, byId, element, messageOf, sentence } from "./dom";
import { Cancelled, Engine } from "./engine";
import type { Choice } from "./protocol";

/** Frames come in windows of this many, and only some are kept, so a run may have any length. */
const [WINDOW, WINDOWS_KEPT] = [128, 16];
export const MOST_WORDS = 200;

export class Words {
  readonly engine = new Engine();
  list: string[] = [];
  private readonly verdicts = new Engine();
  private readonly box = byId<HTMLInputElement>("word");
  private readonly stepper: Stepper;
  private subject?: { source: string; machine: string };
  private choices: Choice[] = [];
  /** Whether the next run that comes is to play by itself. */
  private plays = false;
  private loads = 0;

  constructor(private readonly canvas: Canvas, private readonly onChange: () => void) {
    const root = byId("stepper");
    this.stepper = new Stepper(root, canvas.frame, (state) => canvas.camera.follow((state as SVGGElement).getBBox()));
    this.box.addEventListener("input", () => this.open(this.word, false));
    this.box.addEventListener("paste", (event) => {
      const lines = event.clipboardData?.getData("text").trim().split(/\r?\n/) ?? [];
      if (lines.length < 2) return;
      event.preventDefault();
      this.keep(lines);
    });
    byId("word-form").addEventListener("submit", (event) => {
      event.preventDefault();
      this.keep([this.word]);
      this.open(this.word, true);
    });
    root.addEventListener("keydown", (event) => {
      const way = KEYS[event.key];
      if (!way || event.target instanceof HTMLInputElement) return;
      event.preventDefault();
      this.stepper.go(way);
    });
    root.addEventListener("click", (event) => {
      const rule = (event.target as HTMLElement).dataset.rule;
      if (rule === undefined) return;
      const step = this.stepper.current;
      this.choices = [...this.choices.filter(([after]) => after < step), [step, Number(rule)]];
      this.stepper.pause();
      root.focus();
      attempt(this.load(step + 1));
    });
  }

  get word(): string {
    return this.box.value;
  }

  /** For a new text, which `use` then brings. */
  reset(list: string[], word: string, plays: boolean): void {
    [this.list, this.box.value, this.plays, this.subject] = [list, word, plays, undefined];
    void this.stepper.load(undefined);
    this.showList();
  }

  /** The run stays at its step through a change of the text. */
  use(source: string, machine: string): void {
    const step = machine === this.subject?.machine ? this.stepper.current : 0;
    [this.subject, this.choices] = [{ source, machine }, []];
    attempt(this.load(step));
    attempt(this.judge());
  }

  open(word: string, plays: boolean): void {
    if (this.box.value !== word) this.box.value = word;
    [this.choices, this.plays] = [[], plays];
    this.stepper.pause();
    this.markCurrent();
    this.onChange();
    attempt(this.load(0));
  }

  pause(): void {
    this.stepper.pause();
  }

  private async load(step: number): Promise<void> {
    if (!this.subject) return;
    const { source, machine } = this.subject;
    const run = { machine, word: this.word, choices: this.choices, count: WINDOW };
    const ask = (window: number) => this.engine.ask("frames", source, { ...run, from: window * WINDOW });
    const [root, said] = [byId("stepper"), byId("said")];
    const load = ++this.loads;
    this.engine.cancel();
    try {
      const first = await ask(0);
      root.hidden = "text" in first;
      said.innerHTML = "text" in first ? first.text : "";
      if (this.canvas.states.length === 0) this.canvas.show("tree" in first ? first.tree : "");
      if ("text" in first) return await this.stepper.load(undefined);
      const windows = new Map([[0, Promise.resolve(first.frames)]]);
      const frame = async (number: number): Promise<HTMLElement | undefined> => {
        const window = Math.floor(number / WINDOW);
        // The run in view may be playing while the next is worked out, and must not cancel that.
        if (!windows.has(window) && load !== this.loads) return undefined;
        // A slider that is dragged asks for far more windows than it will show.
        if (!windows.has(window)) this.engine.cancel(5000);
        const frames = windows.get(window) ?? ask(window).then((it) => ("frames" in it ? it.frames : []));
        windows.delete(window);
        windows.set(window, frames);
        for (const old of [...windows.keys()].slice(0, -WINDOWS_KEPT)) windows.delete(old);
        const html = await frames.then((all) => all[number % WINDOW], () => void windows.delete(window));
        return html === undefined ? undefined : (element("div", { innerHTML: html }).firstElementChild as HTMLElement);
      };
      await this.stepper.load({ last: first.steps, frame }, step);
      if (this.plays) void this.stepper.play();
      this.plays = false;
    } catch (error) {
      if (error instanceof Cancelled) return;
      root.hidden = true;
      said.replaceChildren(element("p", {}, ...sentence(messageOf(error))));
      await this.stepper.load(undefined);
    }
  }

  private keep(words: string[]): void {
    this.setList([...new Set([...this.list, ...words])].slice(-MOST_WORDS));
  }

  private setList(list: string[]): void {
    this.list = list;
    this.showList();
    this.onChange();
    attempt(this.judge());
  }

  private showList(): void {
    byId("words").replaceChildren(...this.list.map((word) => {
      const shown = word || "ε";
      const run = element("button", { className: "word", onclick: () => this.open(word, true) });
      run.append(element("bdi", {}, shown), " ", element("span"));
      const remove = () => (this.setList(this.list.filter((other) => other !== word)), this.box.focus());
      return element("li", {}, run, element("button", { className: "remove", ariaLabel: `Remove ${shown}`, onclick: remove }, "×"));
    }));
    this.markCurrent();
  }

  private markCurrent(): void {
    for (const [index, item] of [...byId("words").children].entries()) item.ariaCurrent = String(this.list[index] === this.word);
  }

  private async judge(): Promise<void> {
    this.verdicts.cancel();
    const [items, subject] = [[...byId("words").querySelectorAll("li")], this.subject];
    for (const item of items) item.classList.add("pending");
    for (const [index, word] of subject ? this.list.entries() : []) {
      const asked = this.verdicts.ask("verdict", subject?.source ?? "", { machine: subject?.machine ?? "", word });
      const [kind, text] = await asked.catch((error: unknown) => {
        if (error instanceof Cancelled) throw error;
        return ["unknown", "undecided"] as const;
      });
      items[index]?.setAttribute("class", kind);
      items[index]?.querySelector("span")?.replaceChildren(text);
    }
  }
}
