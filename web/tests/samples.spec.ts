// Every sample prints the same in the browser as it does natively.

import { spawnSync } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

import { expect, ROOT, test } from "./page";

const AUTO = process.env.AUTO ?? resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug/auto");
const SAMPLES = join(ROOT, "samples");
// The exercises need an answer to run, and their submissions print nothing.
const scripts = readdirSync(SAMPLES, { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".auto") && !path.startsWith("grading"));

for (const script of scripts) {
  test(script, async ({ playground, page }, { outputDir }) => {
    // A sample may save files.
    cpSync(join(SAMPLES, dirname(script)), outputDir, { recursive: true });
    const native = spawnSync(AUTO, ["run", basename(script)], { cwd: outputDir, encoding: "utf8" });
    expect(native.status, native.stderr).toBe(0);

    const beside = readdirSync(outputDir, { withFileTypes: true }).filter((it) => it.isFile() && it.name !== basename(script));
    await playground.open("");
    await page.locator("#file").setInputFiles([basename(script), ...beside.map((it) => it.name)].map((it) => join(outputDir, it)));
    await expect.poll(() => playground.text()).not.toBe("");
    await playground.button("Run").click();
    await expect(page.locator("#results")).toHaveAttribute("aria-busy", "false", { timeout: 60_000 });
    await expect(page.locator("#report .error")).toHaveCount(0);
    expect(await page.locator("#printed").textContent()).toBe(native.stdout);
  });
}
