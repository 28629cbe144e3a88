// Small helpers for the page. Users' text reaches it only as text nodes, or inside HTML that the core has escaped.

import { Cancelled } from "./engine";

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as Kind;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function shape(tag: string, attributes: Record<string, string | number>): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return made;
}

/** A message of the core as a sentence, with what it has in backticks as code. */
export function sentence(message: string): (Node | string)[] {
  const parts = message.replace(/^[a-z](?![a-z]*\[)/, (first) => first.toUpperCase()).split(/`([^`]*)`/);
  return parts.map((part, index) => (index % 2 ? element("code", {}, part) : part));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

let noticeTimer = 0;

/** Good news goes away by itself. */
export function notify(message: string, isBad = false): void {
  const notice = byId("notice");
  byId("notice-text").replaceChildren(...sentence(message));
  notice.classList.toggle("bad", isBad);
  notice.hidden = false;
  clearTimeout(noticeTimer);
  if (!isBad) noticeTimer = window.setTimeout(() => (notice.hidden = true), 5000);
}

/** Starts some work, and tells the reader if it fails. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => error instanceof Cancelled || notify(messageOf(error), true));
}

export function onClick(id: string, act: () => unknown): void {
  byId(id).addEventListener("click", () => attempt(Promise.resolve(act())));
}

export function download(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
