// Writes dist/, which works from any folder of a static host, and in it auto-playground.html, which needs no other
// file. With `--page-only`, the WebAssembly of the last build is used again.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

process.chdir(import.meta.dirname);

/** @type {(command: string, ...options: string[]) => void} */
const run = (command, ...options) => void execFileSync(command, options, { stdio: "inherit" });

/** The command must have the version of the library, so it is installed apart from any other. */
function wasmBindgen() {
  const version = /^wasm-bindgen = "=(.*)"/m.exec(readFileSync("Cargo.toml", "utf8"))?.[1] ?? "";
  const root = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "autolang", `wasm-bindgen-${version}`);
  if (!existsSync(join(root, "bin"))) {
    run("cargo", "install", "wasm-bindgen-cli", "--version", version, "--debug", "--bin", "wasm-bindgen", "--root", root);
  }
  return join(root, "bin", "wasm-bindgen");
}

function buildCore() {
  // The root's lock file has every crate that is used here, so there is no second one to keep in step.
  copyFileSync("../Cargo.lock", "Cargo.lock");
  const target = "wasm32-unknown-unknown";
  process.env.CARGO_TARGET_DIR = resolve("..", process.env.CARGO_TARGET_DIR ?? "target");
  run("bash", "../.ci/wasm-cargo", "build", "--release", "--target", target);
  const built = join(process.env.CARGO_TARGET_DIR, "wasm", target, "release", "auto_playground.wasm");
  const options = ["--target", "web", "--omit-default-module-path", "--remove-name-section", "--out-name", "core"];
  run(wasmBindgen(), built, ...options, "--out-dir", "generated");
}

/** @type {(entry: string, options?: import("esbuild").BuildOptions) => string} */
function bundle(entry, options) {
  const built = buildSync({ entryPoints: [entry], bundle: true, minify: true, target: "es2022", write: false, ...options });
  return built.outputFiles?.[0]?.text ?? "";
}

/** @type {(parts: { scripts: string, style: string, script: string }) => string} */
function page({ scripts, style, script }) {
  // Whatever a link holds, the page runs no other script and reaches no other host.
  const policy = `default-src 'none'; script-src ${scripts} 'wasm-unsafe-eval'; worker-src blob:; connect-src 'self'; ` +
    "style-src 'self' 'unsafe-inline'; img-src blob: data:; base-uri 'none'; form-action 'none'";
  const head = `<meta http-equiv="Content-Security-Policy" content="${policy}">\n${style}`;
  return readFileSync("src/index.html", "utf8").replace("<!-- head -->", () => head).replace("<!-- script -->", () => script);
}

if (!process.argv.includes("--page-only")) buildCore();

// The worker is started from its text, for a page that is opened from disk may load no other file.
const define = { WORKER_SCRIPT: JSON.stringify(bundle("src/worker.ts")) };
const [script, style] = [bundle("src/main.ts", { define, loader: { ".auto": "text" } }), bundle("src/style.css")];
const core = readFileSync("generated/core_bg.wasm");
const compressed = gzipSync(core, { level: 9 });

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeFileSync("dist/core.wasm", core);
writeFileSync("dist/page.js", script);
writeFileSync("dist/page.css", style);
writeFileSync("dist/index.html", page({
  scripts: "'self'",
  style: '<link rel="stylesheet" href="page.css">',
  script: '<script src="page.js"></script>',
}));
writeFileSync("dist/auto-playground.html", page({
  scripts: `'sha256-${createHash("sha256").update(script).digest("base64")}'`,
  style: `<style>${style}</style>`,
  script: `<script type="text/plain" id="core">${compressed.toString("base64")}</script>\n<script>${script}</script>`,
}));
console.log(`dist/core.wasm: ${(core.length / 1e6).toFixed(2)} MB, and ${(compressed.length / 1e6).toFixed(2)} MB in gzip`);
