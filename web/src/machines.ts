// The machines of the text: their tabs, and the picture of the one that is chosen.

import type { Canvas } from "./canvas";
import { byId, element, messageOf, sentence } from "./dom";
import { Cancelled, Engine } from "./engine";
import type { Analysis, Machine } from "./protocol";

export class Machines {
  chosen?: Machine;
  private readonly engine = new Engine();
  private all: Machine[] = [];
  private hasErrors = false;

  constructor(private readonly canvas: Canvas, private readonly onChoice: () => void) {}

  /** Forgets the last text, whose picture is then no longer worth keeping. */
  reset(): void {
    this.engine.cancel();
    this.chosen = undefined;
    this.canvas.show("");
  }

  update({ machines, problems }: Analysis, cursor: number): void {
    this.hasErrors = problems.some((problem) => problem.isError);
    const same = machines.find((it) => it.name === this.chosen?.name);
    // While a declaration is half typed, its name may be lost.
    if (!same && this.chosen && this.hasErrors) return;
    this.all = machines;
    this.setChosen(this.at(cursor) ?? same ?? machines[0]);
  }

  /** By its name, or by an offset in its definition. */
  choose(which: string | number): void {
    const machine = typeof which === "number" ? this.at(which) : this.all.find((it) => it.name === which);
    if (!machine || machine === this.chosen) return;
    this.setChosen(machine);
    this.onChoice();
  }

  /** Whether the picture is now that of this text. After an error, the last good one stays. */
  async draw(source: string): Promise<boolean> {
    const [stage, summary] = [byId("stage"), byId("summary")];
    this.engine.cancel(400);
    try {
      const picture = this.chosen && (await this.engine.ask("picture", source, { machine: this.chosen.name }));
      // A grammar's picture is the tree of a word, which comes with the run.
      if (picture?.svg !== null || this.canvas.states.length > 0) this.canvas.show(picture?.svg ?? "", picture?.states);
      summary.replaceChildren(...sentence(picture?.summary ?? "Declare a machine, a grammar or a regex, and it appears here."));
      stage.classList.remove("stale");
      byId("run").hidden = !picture;
      return picture !== undefined;
    } catch (error) {
      if (error instanceof Cancelled) return false;
      summary.replaceChildren(...sentence(`${this.canvas.svg ? "The last good picture. Now: " : ""}${messageOf(error)}`));
      stage.classList.add("stale");
      return false;
    }
  }

  private at(offset: number): Machine | undefined {
    return this.all.find(({ range }) => range && range[0] <= offset && offset <= range[1]);
  }

  private setChosen(machine: Machine | undefined): void {
    if (machine?.name !== this.chosen?.name) this.canvas.camera.fit();
    this.chosen = machine;
    const tabs = byId("machines");
    const hadFocus = tabs.contains(document.activeElement);
    tabs.replaceChildren(...this.all.map(({ name, type }) => element(
      "button",
      { ariaPressed: String(name === machine?.name), onclick: () => this.choose(name) },
      element("small", {}, type), " ", name,
    )));
    if (hadFocus) tabs.querySelector<HTMLElement>("[aria-pressed=true]")?.focus();
  }
}
