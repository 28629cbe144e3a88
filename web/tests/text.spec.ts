// The editor, the results, and what must never lose the text.

import { expect, ODD, test } from "./page";

const ENDLESS = "for i in 0..10^30 { i + 1 == 0 }";

test("a newcomer finds the first example running", async ({ playground, page }) => {
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await page.goto(playground.address);
  await expect(playground.frame).toContainText("Accepted");
  await expect(page.locator("#report")).toContainText("holds");
});

test("the picture follows the text, and the last good one stays through an error", async ({ playground, page }) => {
  await playground.open("nfa N {\n  start: p\n  accept: p\n}");
  await page.getByText("accept: p").click();
  await page.keyboard.press("End");
  await page.keyboard.insertText("\np, a -> q");
  await expect(playground.state("q")).toBeVisible();
  await page.keyboard.insertText(", ,");
  await expect(page.locator("#summary")).toContainText("The last good picture");
  await expect(playground.state("q")).toBeVisible();
});

test("a diagnostic is inline, and its fix works", async ({ playground, page }) => {
  await playground.open("// 😀\nsize(minimise(/a/))");
  await page.locator(".cm-lintRange-error").hover();
  await playground.button(/Change minimise to minimize/).click();
  await expect.poll(() => playground.text()).toBe("// 😀\nsize(minimize(/a/))");
  await expect(page.locator("#report .output")).toHaveText("3");
});

test("completion, hover, format and the signs", async ({ playground, page }) => {
  await playground.open("let  n=");
  await playground.typeAtEnd("minimi");
  await page.getByRole("option", { name: /^minimize/ }).first().click();
  await page.keyboard.insertText("(/");
  await playground.button("ε").click();
  await page.keyboard.insertText("/)");
  await playground.button("Format").click();
  await expect.poll(() => playground.text()).toBe("let n = minimize(/ε/)\n");
  await page.locator(".colour-builtin").hover();
  await expect(page.locator(".hover")).toContainText("minimize(");
});

test("workings, traces and tests appear as in a report", async ({ playground, page }) => {
  await playground.open(`${ODD}explain minimize(Odd)\ntrace(Odd, "1")\ntest "one" { assert "1" in Odd }`);
  const report = page.locator("#report");
  await expect(report).toContainText("1 of 1 test passed");
  await expect(report.locator("table").first()).toBeVisible();
  await report.getByRole("button", { name: "Next step" }).click();
  await expect(report.locator(".state.lit")).toHaveText("odd");
});

test("stop ends an endless run, and the page goes on", async ({ playground, page }) => {
  await playground.open(ODD);
  await playground.typeAtEnd(ENDLESS);
  await playground.button("Run").click();
  await page.getByLabel("Word", { exact: true }).fill("1");
  await expect(playground.frame).toContainText("of 1");
  await playground.button("Stop").click();
  await expect(page.locator("#status")).toHaveText("Stopped");
  await playground.button("Undo").click();
  await playground.typeAtEnd("6 * 7");
  await expect(page.locator("#report .output")).toHaveText("42");
});

test("a limit and a reload lose no text", async ({ playground, page }) => {
  await playground.open(ODD, "101");
  await playground.typeAtEnd('"a"^2000000000');
  await expect(page.locator("#report")).toContainText("error[limit]");
  await page.reload();
  await expect(page.locator(".cm-content")).toContainText('"a"^2000000000');
  await expect(page.locator("#words")).toContainText("101 rejected");
});

test("a crash of the worker loses no text, and the next run has a new one", async ({ playground, page }) => {
  await playground.open(ODD);
  for (const worker of page.workers()) {
    await worker.evaluate(() => (onmessage = () => { throw new Error("broken on purpose"); })).catch(() => undefined);
  }
  await playground.button("Run").click();
  await expect(page.locator("#report")).toContainText("crashed");
  await playground.typeAtEnd("6 * 7");
  await expect(page.locator("#report .output")).toHaveText("42");
  expect(await playground.text()).toBe(`${ODD}6 * 7`);
});

test("a chain of 20,000 operators is refused in words", async ({ playground, page }) => {
  await playground.open(`0${" + 1".repeat(20_000)}`);
  await expect(page.locator("#report")).toContainText("levels deep");
});
