// What running the whole text gives: the report, or for an exercise, the marks.

import { stepThroughTraces } from "../../src/render/html/stepper.js";
import { byId, download, element, messageOf, sentence } from "./dom";
import { Cancelled, Engine, SECONDS } from "./engine";
import type { Grade, Results } from "./protocol";

/** Opens a word in the stepper, on the machine of that name or else on the one in view. */
type OpenWord = (word: string, machine?: string) => void;

export class ResultsPane {
  private readonly engine = new Engine();
  private readonly report = byId("report");
  private stepByKey?: (event: KeyboardEvent) => void;

  constructor(private readonly openWord: OpenWord) {
    this.report.addEventListener("keydown", (event) => this.stepByKey?.(event));
    // The part of the address after `#` is for links to the playground.
    this.report.addEventListener("click", (event) => {
      const target = (event.target as Element).closest("a")?.hash.slice(1);
      if (!target) return;
      event.preventDefault();
      document.getElementById(target)?.scrollIntoView({ block: "nearest" });
    });
    byId<HTMLInputElement>("as-text").addEventListener("change", ({ target }) => {
      this.report.hidden = (target as HTMLInputElement).checked;
      byId("printed").hidden = !this.report.hidden;
    });
  }

  /** The results in view are of an older text. */
  outdate(): void {
    this.engine.cancel();
    byId("results").ariaBusy = "true";
    byId("status").textContent = "Running…";
  }

  async run(source: string, exercise: string | undefined, isLimited: boolean): Promise<void> {
    this.outdate();
    const seconds = isLimited ? SECONDS : null;
    try {
      if (exercise === undefined) this.showResults(await this.engine.ask("results", source, {}, seconds));
      else this.showGrade(await this.engine.ask("grade", source, { exercise }, seconds));
      this.settle("");
    } catch (error) {
      if (error instanceof Cancelled) return;
      this.report.replaceChildren(element("p", { className: "problem error" }, ...sentence(messageOf(error))));
      byId("printed").replaceChildren();
      this.settle("");
    }
  }

  settle(status: string): void {
    byId("results").ariaBusy = "false";
    byId("status").textContent = status;
  }

  private showResults({ html, printed, witnesses, saved }: Results): void {
    this.report.innerHTML = html.trim();
    byId("printed").textContent = printed;
    this.stepByKey = stepThroughTraces(this.report);
    for (const { statement, machine, word } of witnesses) byId(`statement-${statement}`).append(this.witness(word, machine));
    for (const [name, text] of saved) {
      this.report.append(element("button", { className: "offer", onclick: () => download(name, text) }, `Download ${name}`));
    }
  }

  private showGrade({ score, total, marks }: Grade): void {
    const items = marks.map((mark) => element(
      "li",
      { className: mark.passed ? "good" : "bad" },
      element("strong", {}, `${mark.passed ? "✓" : "✗"} ${mark.test}`),
      element("span", { className: "points" }, `${mark.score} of ${mark.points}`),
      element("p", {}, ...sentence(mark.feedback)),
      ...(mark.word === null ? [] : [this.witness(mark.word)]),
    ));
    const summary = element("p", { className: score === total ? "score good" : "score" }, `${score} of ${total} points`);
    this.report.replaceChildren(summary, element("ul", { className: "marks" }, ...items));
    byId("printed").textContent = marks.map((mark) => `${mark.test}: ${mark.score} of ${mark.points}. ${mark.feedback}`).join("\n");
  }

  private witness(word: string, machine?: string): HTMLElement {
    const button = element("button", { className: "offer", onclick: () => this.openWord(word, machine) });
    button.append("Step through ", element("code", {}, word || "ε"), machine ? ` in ${machine}` : "");
    return button;
  }
}
