// The built page, served from a folder of a plain static host, and what the tests do on it.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";
import { deflateSync } from "node:zlib";

import { test as base, expect, type Locator, type Page } from "@playwright/test";

export { expect };
export const ROOT = join(import.meta.dirname, "../..");
export const DIST = join(ROOT, "web/dist");
const FOLDER = "/some/course/";
const TYPES: Record<string, string> = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

export const linkTo = (work: object): string => `#auto=${deflateSync(JSON.stringify(work)).toString("base64url")}`;

export class Playground {
  constructor(readonly page: Page, readonly address: string) {}

  async open(source: string, ...words: string[]): Promise<void> {
    await this.page.goto(this.address + linkTo({ source, words, word: words[0] }));
    await expect.poll(() => this.text()).toBe(source);
    await this.settled();
  }

  async settled(): Promise<void> {
    await expect(this.page.locator("#results")).toHaveAttribute("aria-busy", "false");
  }

  /** The editor has only the lines in view in the page, so the text is read from where it is autosaved. */
  text(): Promise<string | undefined> {
    return this.page.evaluate(() => (JSON.parse(sessionStorage.getItem("auto-playground") ?? "{}") as { source?: string }).source);
  }

  async typeAtEnd(text: string): Promise<void> {
    await this.page.getByRole("textbox", { name: "Source" }).press("Control+End");
    await this.page.keyboard.insertText(text);
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  state(name: string): Locator {
    return this.button(new RegExp(`tate ${name}$`));
  }

  async centre(part: Locator): Promise<[number, number]> {
    const box = await part.locator(".line").first().boundingBox();
    if (!box) throw new Error("it is not in view");
    return [box.x + box.width / 2, box.y + box.height / 2];
  }

  async drag(from: [number, number], to: [number, number]): Promise<void> {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 4 });
    await this.page.mouse.up();
  }

  get frame(): Locator {
    return this.page.locator("#stepper .frame");
  }

  async download(click: () => Promise<void>): Promise<Buffer> {
    const [file] = await Promise.all([this.page.waitForEvent("download"), click()]);
    return readFile(await file.path());
  }
}

export const test = base.extend<{ playground: Playground }, { address: string }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern for the fixtures that one needs.
  address: [async ({}, use) => {
    const server = createServer(({ url = "" }, response) => {
      const name = url.replace(FOLDER, "") || "index.html";
      readFile(join(DIST, url.startsWith(FOLDER) ? basename(name) : "missing")).then(
        (file) => response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" }).end(file),
        () => response.writeHead(404).end(),
      );
    });
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}${FOLDER}`);
    server.close();
  }, { scope: "worker" }],

  // Every test also fails on an error in the page, or a request for anything but its own files.
  playground: async ({ page, address }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => faults.push(message.text()));
    page.on("request", (request) => [address, "blob:", "file:"].some((own) => request.url().startsWith(own)) || faults.push(request.url()));
    await page.emulateMedia({ reducedMotion: "reduce" });
    await use(new Playground(page, address));
    expect(faults).toEqual([]);
  },
});

export const ODD = `dfa Odd { // counts ones
  start: even
  accept: odd
  even, 0 -> even
  even, 1 -> odd // flips
  odd,  0 -> odd
  odd,  1 -> even
}
`;
