// Edits of the text from the picture.

import { expect, ODD, test } from "./page";

test("a click on an arrow or a state marks its rules", async ({ playground, page }) => {
  await playground.open(ODD);
  await playground.button(/^Arrow from even to odd/).locator("text").click();
  await expect(page.locator(".cm-line:has(.located)")).toHaveText(["even, 1 -> odd // flips"]);
  await playground.state("odd").click();
  await expect(page.locator(".cm-line:has(.located)")).toHaveText(["odd,  0 -> odd", "odd,  1 -> even"]);
});

test("a dragged state stays where it is dropped, and its place is in the text", async ({ playground }) => {
  await playground.open(ODD);
  const [even, [x, y]] = [await playground.centre(playground.state("even")), await playground.centre(playground.state("odd"))];
  await playground.drag([x, y], [x + 90, y + 40]);
  await expect.poll(() => playground.text()).toMatch(/layout: even 80 80, odd \d+ \d+\n}/);
  await expect(playground.state("odd")).not.toHaveAttribute("transform");
  for (const [name, place] of [["even", even], ["odd", [x + 90, y + 40]]] as const) {
    const now = await playground.centre(playground.state(name));
    expect(Math.hypot(now[0] - place[0], now[1] - place[1])).toBeLessThan(3);
  }
  await playground.page.keyboard.press("Control+z");
  await expect.poll(() => playground.text()).toBe(ODD);
});

test("a machine is drawn with the mouse, and the comments stay", async ({ playground, page }) => {
  await playground.open("nfa M { // mine\n  start: q0 // first\n}", "a");
  const [x, y] = await playground.centre(playground.state("q0"));
  await page.mouse.dblclick(x + 200, y);
  await expect(playground.state("q1")).toBeVisible();
  await playground.state("q0").hover();
  const handle = await playground.state("q0").locator(".handle").boundingBox();
  await playground.drag([(handle?.x ?? 0) + 8, (handle?.y ?? 0) + 8], await playground.centre(playground.state("q1")));
  await page.getByLabel("Label").fill("a, b");
  await page.keyboard.press("Enter");
  await expect(playground.button(/^Arrow from q0 to q1/)).toBeAttached();
  await playground.state("q1").dblclick();
  await expect(page.locator("#words")).toContainText("a accepted");
  await expect.poll(() => playground.text()).toMatch(
    /^nfa M \{ \/\/ mine\n {2}start: q0 \/\/ first\n {2}accept: q1\n {2}q0, a\|b -> q1\n {2}layout: q0 80 80, q1 \d+ 80\n}$/,
  );
});

test("a label that makes no rule is refused in its box", async ({ playground, page }) => {
  await playground.open("tm T { start: p; accept: p }");
  await playground.state("p").click();
  await playground.button("+ Arrow").click();
  await playground.state("p").click();
  await page.getByLabel("Label").fill("a");
  await page.keyboard.press("Enter");
  await expect(page.locator("#prompt-error")).toContainText("a → x, R");
  expect(await playground.text()).toBe("tm T { start: p; accept: p }");
});

test("the keyboard alone draws a machine and steps a word", async ({ playground, page }) => {
  await playground.open("nfa M {\n  start: q0\n}");
  const tabTo = async (target: ReturnType<typeof page.locator>): Promise<void> => {
    await expect(target).toBeAttached();
    for (let presses = 0; !(await target.evaluate((it) => it === document.activeElement)); presses++) {
      expect(presses).toBeLessThan(60);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo(playground.state("q0"));
  await page.keyboard.press("n");
  await expect(playground.state("q1")).toBeVisible();
  await page.keyboard.press("t");
  await tabTo(playground.state("q1"));
  await page.keyboard.press("Enter");
  await page.keyboard.type("a\n");
  await expect(playground.button(/^Arrow from q0 to q1/)).toBeAttached();
  await page.keyboard.press("a");
  await expect(playground.button("Accepting state q1")).toBeFocused();
  await page.keyboard.press("ArrowDown");
  await expect.poll(() => playground.text()).toContain("q1 210 100");
  await tabTo(page.locator("#word"));
  await page.keyboard.type("a");
  await expect(playground.frame).toContainText("Step 0 of 1");
  await tabTo(page.locator("#stepper"));
  await page.keyboard.press("ArrowRight");
  await expect(playground.frame).toContainText("Accepted");
});
