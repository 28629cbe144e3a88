// Files, links, exercises and the gallery.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import type { Page } from "@playwright/test";

import { DIST, expect, linkTo, ODD, ROOT, test } from "./page";

async function drop(page: Page, name: string, contents: Buffer): Promise<void> {
  const dataTransfer = await page.evaluateHandle(([name, bytes]) => {
    const dropped = new DataTransfer();
    dropped.items.add(new File([new Uint8Array(bytes)], name));
    return dropped;
  }, [name, [...contents]] as const);
  await page.locator(".cm-content").dispatchEvent("drop", { dataTransfer });
}

test("a file of each format can be dropped, and the text that it replaces is kept", async ({ playground, page }) => {
  await playground.open(ODD);
  const kinds = { "has-11.mata": "nfa", "increment.yaml": "tm", "odd-ones.foma.att": "dfa", "sums.y": "grammar", "even-length.tm": "tm", "brackets.jff": "pda" };
  for (const [name, kind] of Object.entries(kinds)) {
    await drop(page, name, readFileSync(join(ROOT, "samples/formats", name)));
    await expect.poll(() => playground.text()).toMatch(new RegExp(`^${kind} `));
  }
  await drop(page, "notepad.auto", Buffer.from("\ufefflet é = 1\r\n", "utf16le"));
  await expect.poll(() => playground.text()).toBe("let é = 1\n");
  await drop(page, "broken.jff", Buffer.from("<structure><type>fa"));
  await expect(page.locator("#notice")).toContainText("broken.jff");
  await playground.button("Examples").click();
  await playground.button(/dfa Odd/).click();
  await expect.poll(() => playground.text()).toBe(ODD);
});

test("each export is a file of its format, and a JFLAP file brings the layout back", async ({ playground, page }) => {
  await playground.open(ODD.replace("}", "  layout: even 100 100, odd 100 300\n}"));
  const exported = (extension: string) => playground.download(async () => {
    await playground.button("Export").click();
    await page.locator(`[data-extension=${extension}]`).click();
  });
  expect(String(await exported("svg"))).toMatch(/^<svg[^]*cx="100" cy="300"/);
  expect(String(await exported("tex"))).toContain("\\begin{tikzpicture}");
  const png = await exported("png");
  expect([String(png.subarray(1, 4)), png.readUInt32BE(20) > png.readUInt32BE(16)]).toEqual(["PNG", true]);
  await drop(page, "odd.jff", await exported("jff"));
  await expect.poll(() => playground.text()).toMatch(/^dfa M[^]*layout: even 100 100, odd 100 300/);
});

test("what a script saves can be downloaded", async ({ playground }) => {
  await playground.open(`${ODD}save(Odd, "odd.dot")`);
  expect(String(await playground.download(() => playground.button("Download odd.dot").click()))).toMatch(/^digraph/);
});

test("a link holds the text and the words", async ({ playground, page, browser }) => {
  await playground.open(ODD, "10");
  await playground.button("Share").click();
  await expect(page.locator("#link")).toBeVisible();
  const other = await browser.newPage();
  await other.goto(await page.locator("#link").inputValue());
  await expect(other.locator("#words")).toContainText("10 accepted");
  await expect(other.locator(".cm-content")).toContainText("counts ones");
  await other.close();
});

test("a link's text stays text", async ({ playground, page }) => {
  const markup = "<img src=x onerror=alert(1)>";
  const source = `// ${markup}\nnfa N { start: \`${markup}\`; accept: ∅; \`${markup}\`, '${markup}' -> p | q }
trace(N, "${markup}")\nprint("${markup}")\ntest "${markup}" { assert "${markup}" in N }`;
  await playground.open(source, markup);
  await expect(playground.frame).toContainText(markup);
  await expect(page.locator("#report nav")).toContainText(markup);
  await expect(page.locator("img[src=x]")).toHaveCount(0);
});

test("a huge or damaged link is refused, and the text stays", async ({ playground, page }) => {
  await playground.open(ODD);
  await page.goto(playground.address + linkTo({ source: " ".repeat(50e6) }));
  await expect(page.locator("#notice")).toContainText("more than a megabyte");
  await page.goto(playground.address + linkTo({ source: "1 + 1" }).slice(0, -8));
  await expect(page.locator("#notice")).toContainText("damaged");
  expect(await playground.text()).toBe(ODD);
});

test("an exercise goes from a teacher's link to full marks", async ({ playground, page }) => {
  await playground.open(readFileSync(join(ROOT, "web/examples/exercise.auto"), "utf8"));
  await playground.button("Share").click();
  // The dialog opens once its links are made, and has its text before that.
  await expect(page.locator("#exercise-link")).toBeVisible();
  await expect(page.locator("#share-exercise")).toContainText("answer key");
  const link = await page.locator("#exercise-link").inputValue();
  await page.keyboard.press("Escape");
  await page.goto(link);
  await expect(page.locator("#task")).toContainText(/end in ab[^]*holds the answer key/);
  await expect(page.locator("#report")).toContainText("0 of 10 points");
  await playground.button("Step through ab").first().click();
  await expect(page.locator("#word")).toHaveValue("ab");
  await page.getByRole("textbox", { name: "Source" }).fill("dfa Answer { table: a b; -> p q p; q q r; * r q p }");
  await expect(page.locator("#report")).toContainText("10 of 10 points");
  await page.reload();
  await expect(page.locator("#report")).toContainText("10 of 10 points");
});

test("every example opens with no problem in its text", async ({ playground, page }) => {
  await playground.open("");
  await playground.button("Examples").click();
  await expect(page.locator("#examples button").first()).toBeVisible();
  for (const title of await page.locator("#examples button").allTextContents()) {
    await page.locator("#examples button", { hasText: title }).click();
    await expect(page.locator("#canvas svg"), title).toBeVisible();
    await playground.settled();
    await expect(page.locator("#report .error"), title).toHaveCount(title.includes("mistake") ? 1 : 0);
    await playground.button("Examples").click();
  }
});

test("the single file works from disk", async ({ playground, page }) => {
  await page.goto(pathToFileURL(join(DIST, "auto-playground.html")).href);
  await expect(page.locator("#words")).toContainText("10010 accepted");
  await expect(playground.state("r2")).toBeVisible();
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`a phone does not scroll sideways, and the picture is legible in ${colorScheme}`, async ({ playground, page }) => {
    await page.setViewportSize({ width: 360, height: 740 });
    await page.emulateMedia({ colorScheme });
    await playground.open(`${ODD}explain regex(Odd)`, "101");
    await expect(playground.state("odd")).toBeInViewport();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const red = (selector: string, property: "stroke" | "backgroundColor") =>
      page.locator(selector).first().evaluate((it, name) => Number(/\d+/.exec(getComputedStyle(it)[name])), property);
    const contrast = (await red("#canvas .edge .line", "stroke")) - (await red("#machine", "backgroundColor"));
    expect(colorScheme === "dark" ? contrast : -contrast).toBeGreaterThan(180);
  });
}
