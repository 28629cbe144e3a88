// Holds one instance of the core, and answers one request at a time.

import { Core, initSync } from "../generated/core.js";
import type { FromWorker, ToWorker } from "./protocol";

let core: Core | undefined;

function reply(message: FromWorker): void {
  postMessage(message);
}

onmessage = ({ data }: MessageEvent<ToWorker>): void => {
  try {
    if ("core" in data) {
      initSync({ module: data.core });
      core = new Core();
    } else if ("contents" in data) {
      core?.addFile(data.name, data.contents);
    } else if (core) {
      reply({ answer: core.answer(data.request) });
    }
  } catch (error) {
    reply({ crash: String(error) });
  }
};
