// Drives a report in headless Chromium. Run `cargo build`, then `npm ci && npm test` in this folder.
// AUTO and CHROMIUM name the two programs, if they are not in the usual places.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const target = process.env.CARGO_TARGET_DIR ?? "target";
const auto = process.env.AUTO ?? resolve(here("../.."), target, "debug", "auto");
const folder = mkdtempSync(join(tmpdir(), "auto-report-"));
const report = join(folder, "report.html");
let browser;

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
  const paths = process.env.PATH.split(delimiter).flatMap((path) => names.map((name) => join(path, name)));
  return process.env.CHROMIUM ?? paths.find(existsSync) ?? assert.fail("no Chromium on PATH; set CHROMIUM");
}

before(async () => {
  const ran = spawnSync(auto, ["run", here("report.auto"), "--report", report], { encoding: "utf8" });
  assert.equal(ran.status, 1, `one test of the script fails on purpose: ${ran.error ?? ran.stderr}`);
  browser = await chromium.launch({ executablePath: findChromium() });
});

after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

// Opens the report, and fails the test if the page has an error or asks for any other file.
async function open(context, options = {}) {
  const page = await browser.newPage(options);
  const url = pathToFileURL(report).href;
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => faults.push(message.text()));
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  context.after(() => assert.deepEqual(faults, []));
  await page.goto(url);
  return page;
}

const stepper = (page, machine) => page.locator("section", { hasText: `trace(${machine},` }).locator(".stepper");
const press = (trace, button) => trace.getByText(button).click();
const lit = (trace, part) => trace.locator(part === "edge" ? ".edge text.lit" : ".state.lit text").allTextContents();

// Each strip of the frame in view, with its current cell in brackets.
function strips(trace) {
  return trace.locator(".frame:visible .strip").evaluateAll((all) =>
    all.map((strip) => [...strip.querySelectorAll("b")]
      .map((cell) => (cell.matches(".current") ? `[${cell.textContent}]` : cell.textContent)).join("")));
}

test("buttons step a DFA, lighting its state and the arrow taken", async (context) => {
  const trace = stepper(await open(context), "Odd");
  assert.deepEqual([await lit(trace, "state"), await lit(trace, "edge")], [["even"], []]);
  await press(trace, "Next →");
  await press(trace, "Next →");
  assert.deepEqual([await lit(trace, "state"), await lit(trace, "edge")], [["odd"], ["1"]]);
  assert.deepEqual(await strips(trace), ["01[1]"]);
  assert.equal(await trace.locator(".place").innerText(), "odd");
  await press(trace, "← Back");
  assert.deepEqual(await strips(trace), ["0[1]1"]);
});

test("play runs to the verdict", async (context) => {
  const trace = stepper(await open(context), "Odd");
  await trace.getByLabel("Speed").fill("6");
  await press(trace, "Play");
  assert.match(await trace.locator(".outcome").innerText(), /^Rejected/);
});

test("arrow keys step the trace in view, and stop at its ends", async (context) => {
  const page = await open(context, { viewport: { width: 1000, height: 450 } });
  const trace = stepper(page, "Increment");
  await trace.scrollIntoViewIfNeeded();
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowRight");
  assert.match((await strips(trace))[0], /1\[0\]1/);
  for (let step = 0; step < 20; step++) await page.keyboard.press("ArrowRight");
  assert.deepEqual(await lit(trace, "state"), ["done"]);
  assert.match((await strips(trace))[0], /1\[1\]0/);
  assert.deepEqual(await strips(stepper(page, "Odd")), ["[0]11"]);
});

test("a PDA shows its stack, and an NFA all its states", async (context) => {
  const page = await open(context);
  const pda = stepper(page, "AnBn");
  await pda.getByLabel("Step", { exact: true }).fill("2");
  assert.deepEqual(await lit(pda, "edge"), ["a, ε → A"]);
  assert.deepEqual(await strips(pda), ["aa[b]b", "[A]AZ"]);
  const nfa = stepper(page, "Names");
  await nfa.focus();
  await page.keyboard.press("End");
  assert.deepEqual(await lit(nfa, "state"), ["a&b", "\\input{x}"]);
});

test("stack machines, tapes and transducers step by button and by key alike", async (context) => {
  const page = await open(context);
  const afterTwoSteps = {
    TwoStacks: [["p"], ["aa[b]", "[X]X", "[Y]ZYZ"]],
    Copy: [["copy"], ["aa[_]", "bb[_]"]],
    Changes: [["one"], ["01[1]", "n[y]"]],
    Parity: [["p / e"], ["11[1]", "eo[e]"]],
  };
  for (const [machine, expected] of Object.entries(afterTwoSteps)) {
    const trace = stepper(page, machine);
    await press(trace, "Next →");
    await page.keyboard.press("ArrowRight");
    assert.deepEqual([await lit(trace, "state"), await strips(trace)], expected, machine);
  }
});

test("names stay text, and the tests are counted", async (context) => {
  const page = await open(context);
  assert.equal(await page.title(), "report.auto");
  assert.equal(await page.locator("script").count(), 1);
  assert.match(await page.locator("nav").innerText(), /1 of 2 tests passed, for 2 of 3 points[^]*<b>two<\/b>/);
});

test("pictures follow the colour scheme, and paper is light and has no controls", async (context) => {
  const page = await open(context, { colorScheme: "dark" });
  const brightness = (selector, property) => page.locator(selector).first()
    .evaluate((part, name) => Number(getComputedStyle(part)[name].match(/\d+/)), property);
  const contrast = async () =>
    (await brightness(".state .line", "stroke")) - (await brightness("body", "backgroundColor"));
  assert.ok((await contrast()) > 180);
  await page.emulateMedia({ media: "print" });
  assert.ok((await contrast()) < -180);
  assert.equal(await page.locator("button:visible").count(), 0);
  assert.ok(await page.getByText("⊢ (odd, 1)").isVisible());
});

test("a phone does not scroll sideways, and no label outgrows its picture", async (context) => {
  const page = await open(context, { viewport: { width: 380, height: 700 } });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 380);
  const outside = await page.locator("svg text").evaluateAll((labels) => labels.filter((label) => {
    const [inner, outer] = [label, label.closest("svg")].map((part) => part.getBoundingClientRect());
    return inner.left < outer.left || inner.right > outer.right;
  }).map((label) => label.textContent));
  assert.deepEqual(outside, []);
});
