// A worker with the core in it. It keeps nothing that matters, so it can be ended at any moment.

import { fromBase64, through } from "./bytes";
import type { FromWorker, Questions, ToWorker } from "./protocol";

/** The limit on work that the reader did not ask for by name. */
export const SECONDS = 10;

/** The answer is no longer wanted. */
export class Cancelled extends Error {}

interface Job {
  request: string;
  resolve: (answer: unknown) => void;
  reject: (error: Error) => void;
}

async function compile(): Promise<WebAssembly.Module> {
  const inPage = document.getElementById("core")?.textContent;
  if (inPage) return WebAssembly.compile(await through(fromBase64(inPage), new DecompressionStream("gzip")));
  return WebAssembly.compile(await (await fetch("core.wasm")).arrayBuffer());
}

export const core = compile();
const script = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
const files = new Map<string, Uint8Array>();
const engines: Engine[] = [];

/** Lets every script `import` a file. */
export function addFile(name: string, contents: Uint8Array): void {
  files.set(name, contents);
  for (const engine of engines) engine.post({ name, contents });
}

export function stopAll(): void {
  for (const engine of engines) engine.cancel(0);
}

export class Engine {
  private worker?: Worker;
  private waiting: Job[] = [];
  private running?: Job;

  constructor() {
    engines.push(this);
  }

  /** Rejects with the core's own words if it has no answer. With `null` seconds there is no time limit. */
  async ask<Ask extends keyof Questions>(
    ask: Ask,
    source: string,
    details: Questions[Ask][0],
    seconds: number | null = SECONDS,
  ): Promise<Questions[Ask][1]> {
    const request = JSON.stringify({ ask, source, seconds, ...details });
    return new Promise<unknown>((resolve, reject) => {
      this.waiting.push({ request, resolve, reject });
      core.then((module) => this.next(module), reject);
    }) as Promise<Questions[Ask][1]>;
  }

  /** Drops every request. The one in hand has so many milliseconds to end, which spares a new worker. */
  cancel(grace = 200): void {
    const running = this.running;
    for (const job of [...this.waiting.splice(0), ...(running ? [running] : [])]) job.reject(new Cancelled());
    if (running) setTimeout(() => this.running === running && this.finish({ crash: "stopped" }), grace);
  }

  post(message: ToWorker): void {
    this.worker?.postMessage(message);
  }

  private next(module: WebAssembly.Module): void {
    if (this.running || !(this.running = this.waiting.shift())) return;
    if (!this.worker) {
      const worker = (this.worker = new Worker(script));
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.worker === worker && this.finish(data);
      worker.onerror = (event) => this.worker === worker && this.finish({ crash: event.message });
      this.post({ core: module });
      for (const [name, contents] of files) this.post({ name, contents });
    }
    this.post({ request: this.running.request });
  }

  private finish(outcome: FromWorker): void {
    const job = this.running;
    this.running = undefined;
    if ("crash" in outcome) {
      this.worker?.terminate();
      this.worker = undefined;
      job?.reject(new Error(`Auto crashed on this text, which is kept (${outcome.crash})`));
    } else {
      const answer = JSON.parse(outcome.answer) as { ok: unknown } | { error: string };
      if ("ok" in answer) job?.resolve(answer.ok);
      else job?.reject(new Error(answer.error));
    }
    void core.then((module) => this.next(module));
  }
}
