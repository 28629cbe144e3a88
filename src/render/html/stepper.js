// Steps through a run, in a report and in the playground alike. Every frame comes ready made, so
// this only shows and hides, and handles no user's text.

/**
 * @typedef {object} Run
 * @property {number} last The number of its last frame.
 * @property {(number: number) => HTMLElement | undefined | Promise<HTMLElement | undefined>} frame
 *
 * @typedef {"first" | "back" | "next" | "last" | "play"} Way
 */

const CONTROLS = `<div class="buttons">
<button data-go="first" aria-label="First step">First</button>
<button data-go="back" aria-label="Previous step">← Back</button>
<button data-go="play">Play</button>
<button data-go="next" aria-label="Next step">Next →</button>
<button data-go="last" aria-label="Last step">Last</button>
</div>
<input class="position" type="range" min="0" value="0" aria-label="Step">
<label class="speed"><input type="range" min="-1" max="24" value="1" aria-label="Speed"><span></span></label>`;

/** @type {Record<string, Way | undefined>} */
export const KEYS = { ArrowLeft: "back", ArrowRight: "next", Home: "first", End: "last" };

export class Stepper {
  /** @type {Run | undefined} */
  #run;
  #current = 0;
  /** Counts the frames asked for, so that one which comes late is dropped. */
  #asked = 0;
  /** @type {symbol | undefined} Stands for the playing in progress. */
  #playing;

  /**
   * @param {HTMLElement} root Gets the controls and the frame.
   * @param {Element} picture Holds the state diagram, if there is one.
   * @param {(state: Element) => void} follow Brings a state into view.
   */
  constructor(root, picture, follow) {
    this.picture = picture;
    this.follow = follow;
    this.controls = Object.assign(document.createElement("div"), { className: "controls", innerHTML: CONTROLS });
    this.shown = Object.assign(document.createElement("div"), { className: "shown", ariaLive: "polite" });
    root.append(this.controls, this.shown);
    const [position, speed] = /** @type {[HTMLInputElement, HTMLInputElement]} */ ([
      ...this.controls.querySelectorAll("input"),
    ]);
    this.position = position;
    this.speed = speed;
    this.buttons = [...this.controls.querySelectorAll("button")];
    for (const button of this.buttons) {
      button.addEventListener("click", () => this.go(/** @type {Way} */ (button.dataset.go)));
    }
    position.addEventListener("input", () => {
      this.pause();
      void this.show(position.valueAsNumber);
    });
    speed.addEventListener("input", () => this.#showSpeed());
    this.#showSpeed();
  }

  get current() {
    return this.#current;
  }

  /**
   * @param {Run | undefined} run
   * @param {number} [at]
   */
  load(run, at = 0) {
    this.#run = run;
    this.position.max = String(run?.last ?? 0);
    if (!run) this.pause();
    return this.show(Math.min(at, run?.last ?? 0));
  }

  /** @param {Way} way */
  go(way) {
    const wasPlaying = this.#playing;
    this.pause();
    if (way !== "play") void this.show(this.#target(way));
    else if (!wasPlaying) void this.play();
  }

  pause() {
    this.#playing = undefined;
    this.#showButtons();
  }

  /** Plays on from here, or from the start if this is the end. A high speed leaves frames unshown. */
  async play() {
    const playing = (this.#playing = Symbol());
    await this.show(this.#current === this.#run?.last ? 0 : this.#current);
    let [due, then] = [0, performance.now()];
    while (this.#playing === playing && this.#current < (this.#run?.last ?? 0)) {
      await new Promise(requestAnimationFrame);
      const now = performance.now();
      // Time in a hidden tab does not count.
      due += (Math.min(now - then, 250) / 1000) * this.#stepsPerSecond();
      then = now;
      if (due < 1 || this.#playing !== playing) continue;
      await this.show(Math.min(this.#current + Math.floor(due), this.#run?.last ?? 0));
      due %= 1;
    }
    if (this.#playing === playing) this.pause();
  }

  /** @param {number} number */
  async show(number) {
    const asked = ++this.#asked;
    this.#current = number;
    this.position.value = String(number);
    this.#showButtons();
    const coming = this.#run?.frame(number);
    const frame = coming instanceof Promise ? await coming : coming;
    if (asked !== this.#asked) return;
    this.shown.replaceChildren(...(frame ? [frame] : []));
    this.#light(frame?.dataset ?? {});
    for (const cell of this.shown.querySelectorAll(".current")) revealSideways(cell, cell.parentElement);
    const state = this.picture.querySelector(".state.lit");
    if (state) this.follow(state);
  }

  /** @param {DOMStringMap} frame Its states, its arrows, and the line of a label that has its rule. */
  #light({ states = "", edges = "", line }) {
    const [litStates, litEdges] = [new Set(states.split(" ")), new Set(edges.split(" "))];
    for (const state of this.picture.querySelectorAll(".state")) {
      state.classList.toggle("lit", litStates.has(state.getAttribute("data-state") ?? "none"));
    }
    for (const edge of this.picture.querySelectorAll(".edge")) {
      const isLit = litEdges.has(`${edge.getAttribute("data-from")}-${edge.getAttribute("data-to")}`);
      edge.classList.toggle("lit", isLit);
      for (const row of edge.querySelectorAll("text")) {
        const own = row.getAttribute("data-line");
        row.classList.toggle("lit", isLit && (own === null || line === undefined || own === line));
      }
    }
  }

  /** @param {Way} way */
  #target(way) {
    const last = this.#run?.last ?? 0;
    const wanted = { first: 0, back: this.#current - 1, next: this.#current + 1, last, play: -1 }[way];
    return Math.max(0, Math.min(last, wanted));
  }

  // A button that is really disabled would lose the focus, and the keys with it.
  #showButtons() {
    for (const button of this.buttons) {
      const way = /** @type {Way} */ (button.dataset.go);
      button.ariaDisabled = String(way === "play" ? !this.#run?.last : this.#target(way) === this.#current);
      if (way === "play") button.textContent = this.#playing ? "Pause" : "Play";
    }
    // Speech could not keep up with a run that plays.
    this.shown.ariaLive = this.#playing ? "off" : "polite";
  }

  #stepsPerSecond() {
    const notch = this.speed.valueAsNumber;
    return ([1, 2, 5][(notch + 3) % 3] ?? 1) * 10 ** Math.floor(notch / 3);
  }

  #showSpeed() {
    const speed = this.#stepsPerSecond().toLocaleString("en", { notation: "compact" });
    this.speed.ariaValueText = `${speed} steps a second`;
    this.speed.nextElementSibling?.replaceChildren(`${speed}/s`);
  }
}

/**
 * Scrolls sideways only, so that the page itself stays put.
 * @param {Element} part
 * @param {Element | null} box
 */
function revealSideways(part, box) {
  const [inner, outer] = [part.getBoundingClientRect(), box?.getBoundingClientRect()];
  if (box && outer && (inner.left < outer.left || inner.right > outer.right)) {
    box.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
}

/**
 * Makes each trace of a report steppable. Its frames are all in the page.
 * @param {Element} report
 * @returns {(event: KeyboardEvent) => void} Moves the trace that has the focus if it is in view, or else the one most in view.
 */
export function stepThroughTraces(report) {
  const roots = /** @type {HTMLElement[]} */ ([...report.querySelectorAll(".stepper")]);
  const steppers = new Map(roots.map((root) => {
    const frames = /** @type {HTMLElement[]} */ ([...(root.querySelector("template")?.content.children ?? [])]);
    const stepper = new Stepper(root, root, (state) => revealSideways(state, state.closest("figure")));
    void stepper.load({ last: frames.length - 1, frame: (number) => frames[number] });
    return [root, stepper];
  }));
  const heightInView = (/** @type {Element} */ root) => {
    const box = root.getBoundingClientRect();
    return Math.min(box.bottom, innerHeight) - Math.max(box.top, 0);
  };
  return (event) => {
    const target = /** @type {Element} */ (event.target);
    if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey || target.closest(".speed")) return;
    const inView = roots.filter((root) => heightInView(root) > 0);
    const focused = inView.find((root) => root.contains(target));
    const root = focused ?? inView.sort((a, b) => heightInView(b) - heightInView(a))[0];
    const way = KEYS[event.key];
    if (root && way && (focused || event.key.startsWith("Arrow"))) {
      event.preventDefault();
      steppers.get(root)?.go(way);
    }
  };
}
