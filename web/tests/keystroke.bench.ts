// How long after a keystroke the new picture of a ten-state machine is on the screen: `npm run bench`.

import { test } from "./page";

const STATES = 10;
const rules = (target: (state: number) => number): string[] =>
  Array.from({ length: STATES }, (_, state) => `s${state}, a -> s${(state + 1) % STATES}; s${state}, b -> s${target(state)}`);
const layout = Array.from({ length: STATES }, (_, state) => `s${state} ${160 * (state % 5)} ${state < 5 ? 0 : 200}`).join(", ");
const MACHINES = {
  "a ring with loops": rules((state) => state),
  "a tangle": rules((state) => (3 * state + 1) % STATES),
  "the ring, placed": [`layout: ${layout}`, ...rules((state) => state)],
};

for (const [name, lines] of Object.entries(MACHINES)) {
  test(name, async ({ playground, page }) => {
    await playground.open(`dfa M { start: s0; accept: s0\n${lines.join("\n")}}`, "abba");
    await page.getByRole("textbox", { name: "Source" }).press("Control+End");
    await page.keyboard.press("ArrowLeft");
    const times: number[] = [];
    // Each keystroke turns the last arrow to another state, so each picture is laid out afresh.
    for (let stroke = 0; stroke < 21; stroke++) {
      await page.keyboard.press("Shift+ArrowLeft");
      const timer = await page.evaluateHandle(() => ({
        time: new Promise<number>((resolve) => addEventListener("keydown", ({ timeStamp }) => {
          const painted = () => requestAnimationFrame(() => resolve(performance.now() - timeStamp));
          new MutationObserver(painted).observe(document.getElementById("canvas") as Node, { childList: true });
        }, { once: true })),
      }));
      await page.keyboard.press(String(stroke % 7));
      times.push(await timer.evaluate(({ time }) => time));
      await playground.settled();
    }
    times.sort((a, b) => a - b);
    console.log(`${name}: median ${times[10]?.toFixed(0)} ms, slowest ${times.at(-1)?.toFixed(0)} ms`);
  });
}
