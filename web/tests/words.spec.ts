// Running a word.

import { readFileSync } from "node:fs";
import { join } from "node:path";

import { expect, ODD, ROOT, test } from "./page";

const example = (name: string): string => readFileSync(join(ROOT, `web/examples/${name}.auto`), "utf8");

test("every kind of machine steps forwards and back, and names its state", async ({ playground, page }) => {
  const rules = {
    dfa: "p, a -> q", nfa: "p, a -> q", pda: "p, a, ε -> q, A", dpda: "p, a, ε -> q, A", mpda: "p, a, ε, ε -> q, A, B",
    tm: "p, a -> q, R", ntm: "p, a -> q, R", lba: "p, a -> q, R", mealy: "p, a -> q, x", moore: "p, a -> q; output: p, x; output: q, y",
  };
  const declarations = Object.entries(rules).map(([kind, rule]) => `${kind} ${kind.toUpperCase()} { start: p; accept: q; ${rule} }`);
  await playground.open(declarations.join("\n"), "a");
  for (const kind of Object.keys(rules)) {
    await playground.button(`${kind.replace(/ntm|lba/, "tm")} ${kind.toUpperCase()}`).click();
    await expect(page.locator("#summary")).toContainText(new RegExp(kind.replace(/ntm|lba/, "(tm|$&)"), "i"));
    await expect(async () => {
      await playground.button("Last step").click();
      await expect(playground.frame.locator(".place")).toContainText("q", { timeout: 1000 });
    }).toPass();
    await playground.button("Previous step").click();
    await expect(page.locator("#canvas .state.lit")).toContainText("p");
  }
});

test("only the rule that was used lights up, and another branch can be chosen", async ({ playground, page }) => {
  await playground.open(example("palindromes"), "abba");
  await expect(playground.frame).toBeVisible();
  await playground.button("Next step").click();
  await expect(page.locator("#canvas text.lit")).toHaveText(["a, ε → A"]);
  await playground.button("Next step").click();
  await expect(page.locator("#canvas text.lit")).toHaveText(["b, ε → B"]);
  await playground.button("Previous step").click();
  await playground.frame.getByRole("button", { name: /→ pop/ }).click();
  await expect(playground.frame).toContainText("This branch ends");
});

test("a run of 47 million steps can be entered anywhere, and played", async ({ playground, page }) => {
  await playground.open(example("beaver"));
  await expect(playground.frame).toContainText("Step 0 of 47176870");
  await page.getByLabel("Step", { exact: true }).fill("23000000");
  await expect(playground.frame).toContainText("Step 23000000 of 47176870");
  await playground.button("Previous step").click();
  await expect(playground.frame).toContainText("Step 22999999 of");
  await page.getByLabel("Speed").fill("24");
  await playground.button("Play").click();
  await expect(playground.frame).toContainText("Accepted after 47,176,870 steps");
});

test("the view follows the state through a picture of more than 40 states", async ({ playground, page }) => {
  const rules = Array.from({ length: 50 }, (_, n) => `s${n}, a -> s${n + 1}; layout: s${n} ${100 * n} 0`);
  await playground.open(`nfa Long { start: s0; accept: s50; ${rules.join("\n")} }`, "a".repeat(49));
  await expect(page.locator("#canvas .state.lit")).toBeInViewport();
  await playground.button("Last step").click();
  await expect(playground.state("s49")).toBeInViewport();
  await expect(playground.state("s0")).not.toBeInViewport();
});

test("a grammar shows its tree and derivation, or where the word goes wrong", async ({ playground, page }) => {
  await playground.open("grammar G { S -> aSb | ε }", "ab");
  await expect(page.locator("#canvas text")).toHaveText(["S", "a", "S", "ε", "b"]);
  expect(await page.locator("#canvas svg").boundingBox()).toEqual(await page.locator("#canvas").boundingBox());
  await expect(page.locator("#said .chain")).toHaveText(/S\s+⇒ aSb\s+⇒ ab/);
  await page.getByLabel("Word", { exact: true }).fill("abb");
  await expect(page.locator("#said")).toContainText("at symbol 3");
});

test("the verdicts of a list of words follow the text", async ({ playground, page }) => {
  await playground.open(ODD, "1");
  await page.getByLabel("Word", { exact: true }).fill("11");
  await page.keyboard.press("Enter");
  await expect(page.locator("#words .word")).toHaveText(["1 accepted", "11 rejected"]);
  await playground.state("even").dblclick();
  await expect(page.locator("#words .word")).toHaveText(["1 accepted", "11 accepted"]);
});

test("a counterexample opens in the stepper", async ({ playground, page }) => {
  await playground.open(example("mistake"));
  await playground.button("Step through 1101 in Has101").click();
  await expect(page.getByLabel("Word", { exact: true })).toHaveValue("1101");
  await expect(playground.frame).toContainText("Rejected");
});
