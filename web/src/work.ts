// A piece of the reader's work, and the two ways to keep one: in this browser, and in a link.

import { fromBase64, through, toBase64Url } from "./bytes";
import { MOST_WORDS } from "./words";

export interface Work {
  source: string;
  words: string[];
  word: string;
  /** The exercise that the source answers. */
  exercise?: string;
}

const [CURRENT, EARLIER] = ["auto-playground", "auto-playground-earlier"];
const MOST_EARLIER = 12;
/** Of a link, and of what it holds. */
const [LONGEST_LINK, MOST_BYTES] = [200_000, 1_000_000];

/** Nothing that is stored or linked is trusted to have the right shape. */
function checked(unknown: unknown): Work | undefined {
  const { source, words, word, exercise } = (unknown ?? {}) as Record<string, unknown>;
  if (typeof source !== "string") return undefined;
  return {
    source,
    words: Array.isArray(words) ? words.filter((it) => typeof it === "string").slice(0, MOST_WORDS) : [],
    word: typeof word === "string" ? word : "",
    exercise: typeof exercise === "string" ? exercise : undefined,
  };
}

function stored(key: string): unknown {
  try {
    // Each tab has its own work, and a new tab starts from the last that was saved.
    return JSON.parse(sessionStorage.getItem(key) ?? localStorage.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

export const restore = (): Work | undefined => checked(stored(CURRENT));

/** Whether the browser let it be kept. */
export function save(work: Work): boolean {
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(CURRENT, JSON.stringify(work));
    return true;
  } catch {
    return false;
  }
}

/** What examples, files and links have taken the place of, the latest first. */
export function earlier(): Work[] {
  const all = stored(EARLIER);
  return Array.isArray(all) ? all.flatMap((it) => checked(it) ?? []) : [];
}

export function setAside(work: Work): void {
  const others = earlier().filter((it) => it.source !== work.source || it.exercise !== work.exercise);
  try {
    localStorage.setItem(EARLIER, JSON.stringify([work, ...others].slice(0, MOST_EARLIER)));
  } catch {
    // The editor's history still has it.
  }
}

export async function toLink(work: Work): Promise<string> {
  const bytes = new TextEncoder().encode(JSON.stringify(work));
  const packed = toBase64Url(await through(bytes, new CompressionStream("deflate")));
  if (bytes.length > MOST_BYTES || packed.length > LONGEST_LINK) throw new Error("this text is too large for a link; export it as a file");
  return `${location.href.split("#")[0]}#auto=${packed}`;
}

/** `undefined` if the address holds no work. */
export async function fromLink(hash: string): Promise<Work | undefined> {
  if (!hash.startsWith("#auto=")) return undefined;
  const packed = hash.slice("#auto=".length);
  try {
    if (packed.length > LONGEST_LINK) throw new RangeError("too large");
    const bytes = await through(fromBase64(packed), new DecompressionStream("deflate"), MOST_BYTES);
    const work = checked(JSON.parse(new TextDecoder().decode(bytes)));
    if (!work) throw new TypeError("no source");
    return work;
  } catch (cause) {
    const fault = cause instanceof RangeError ? "holds more than a megabyte" : "is damaged or cut short";
    throw new Error(`this link ${fault}, so it was not opened`, { cause });
  }
}
