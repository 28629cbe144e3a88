// Starts `auto lsp` for .auto files. Everything but highlighting comes from that server.
"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/**
 * @param {vscode.FileSystemWatcher} importable
 * @returns {Promise<void>}
 */
async function start(importable) {
  /** @type {string} */
  const command = vscode.workspace.getConfiguration("auto").get("path") || "auto";
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "auto" }));
  client = new LanguageClient(
    "auto",
    "Auto",
    { command, args: ["lsp"] },
    { documentSelector, synchronize: { fileEvents: importable } },
  );
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot run "${command} lsp". Install Auto, or set "auto.path" to where it is.`);
  }
}

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
async function activate(context) {
  const importable = vscode.workspace.createFileSystemWatcher("**/*.{auto,jff,mata,att,yaml,yml,tm}");
  const restarter = vscode.workspace.onDidChangeConfiguration(async (change) => {
    if (change.affectsConfiguration("auto.path")) {
      await deactivate();
      await start(importable);
    }
  });
  context.subscriptions.push(importable, restarter);
  await start(importable);
}

/** @returns {Promise<void>} */
async function deactivate() {
  if (client?.isRunning()) {
    await client.stop();
  }
}

module.exports = { activate, deactivate };
