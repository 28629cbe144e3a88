// Joins the parts of the page. The text is the only state that matters, and all else follows from it.

import { Canvas } from "./canvas";
import { attempt, byId, download, element, messageOf, notify, onClick, sentence } from "./dom";
import { Drawing } from "./drawing";
import { Editor } from "./editor";
import { core, Engine, stopAll } from "./engine";
import { downloadPng, receive } from "./files";
import { FIRST, isExample, showGallery } from "./gallery";
import { Machines } from "./machines";
import { ResultsPane } from "./results";
import { Words } from "./words";
import { earlier, fromLink, restore, save, setAside, toLink, type Work } from "./work";

/** The whole text is run once typing has paused for this long, so that it does not hold the picture up. */
const PAUSE = 250;

const restored = restore();
let exercise: string | undefined;
let runTimer = 0;

const engine = new Engine();
const canvas = new Canvas();
const words = new Words(canvas, keep);
const machines = new Machines(canvas, () => attempt(showMachine()));
const editor = new Editor(byId("editor"), (restored ?? FIRST).source, {
  onChange: refresh,
  onCursor: (offset) => machines.choose(offset),
  onRun: () => run(false),
});
const drawing = new Drawing(canvas, editor);
const results = new ResultsPane((word, machine) => {
  words.open(word, true);
  if (machine) machines.choose(machine);
  byId("stepper").focus();
});

function current(): Work {
  return { source: editor.text, words: words.list, word: words.word, exercise };
}

function keep(): void {
  byId("unsaved").hidden = save(current());
}

function refresh(): void {
  keep();
  results.outdate();
  clearTimeout(runTimer);
  runTimer = window.setTimeout(() => run(true), PAUSE);
  attempt(editor.analyse().then((analysis) => {
    if (!analysis) return undefined;
    byId("share-exercise").hidden = !analysis.isExercise || exercise !== undefined;
    machines.update(analysis, editor.cursor);
    return showMachine();
  }));
}

async function showMachine(): Promise<void> {
  const [source, machine] = [editor.text, machines.chosen];
  const isDrawn = await machines.draw(source);
  drawing.use(machines.chosen);
  if (isDrawn && machine) words.use(source, machine.name);
}

function run(isLimited: boolean): void {
  clearTimeout(runTimer);
  attempt(results.run(editor.text, exercise, isLimited));
}

async function showTask(): Promise<void> {
  byId("task").hidden = exercise === undefined;
  byId("results-title").textContent = exercise === undefined ? "Results" : "Marks";
  if (exercise === undefined) return;
  const { task } = await engine.ask("exercise", exercise, {});
  byId("task-text").replaceChildren(...task.split("\n\n").map((paragraph) => element("p", {}, ...sentence(paragraph))));
}

/** Puts other work in the editor. What was there is kept among the earlier texts. */
async function open(work: Work): Promise<void> {
  if (work.exercise !== undefined && work.source === "") {
    const begun = [current(), ...earlier()].find((it) => it.exercise === work.exercise);
    work = begun ?? { ...work, source: (await engine.ask("exercise", work.exercise, {})).starter };
  }
  if (!isExample(current()) && editor.text !== work.source) setAside(current());
  exercise = work.exercise;
  machines.reset();
  words.reset(work.words, work.word, !matchMedia("(prefers-reduced-motion)").matches);
  editor.replaceAll(work.source);
  refresh();
  await showTask();
}

async function openLink(): Promise<void> {
  const hash = location.hash;
  // A reload is to bring back what the reader has made of the link.
  if (hash) history.replaceState(null, "", location.href.split("#")[0]);
  const work = await fromLink(hash);
  if (work) await open(work);
}

async function openFiles(files: FileList | null | undefined): Promise<void> {
  if (!files?.length) return;
  const source = await receive([...files], editor.text);
  if (source === undefined) refresh();
  else await open({ source, words: [], word: "", exercise });
}

async function exportAs(extension: string): Promise<void> {
  byId("export-menu").hidePopover();
  const machine = machines.chosen?.name;
  if (extension === "auto") return download(`${machine ?? "playground"}.auto`, editor.text);
  if (machine === undefined) throw new Error("the text has no machine to export");
  const text = await words.engine.ask("export", editor.text, { machine, extension: extension === "png" ? "svg" : extension });
  if (extension === "png") await downloadPng(`${machine}.png`, text);
  else download(`${machine}.${extension}`, text);
}

async function share(): Promise<void> {
  byId<HTMLInputElement>("link").value = await toLink(current());
  byId<HTMLInputElement>("exercise-link").value = await toLink({ source: "", words: [], word: "", exercise: editor.text });
  byId<HTMLDialogElement>("share-dialog").showModal();
}

onClick("format", () => editor.format());
onClick("undo", () => editor.undo());
onClick("redo", () => editor.redo());
onClick("run-all", () => run(false));
onClick("stop", () => {
  clearTimeout(runTimer);
  stopAll();
  words.pause();
  results.settle("Stopped");
});
onClick("show-examples", () => showGallery((work) => attempt(open(work))));
onClick("open", () => byId("file").click());
onClick("share", share);
onClick("help", () => byId<HTMLDialogElement>("help-dialog").showModal());
onClick("leave-task", () => (setAside(current()), open({ ...current(), exercise: undefined })));
onClick("dismiss", () => (byId("notice").hidden = true));
document.addEventListener("click", ({ target }) => {
  const { sign, extension, copy } = (target as Element).closest("button")?.dataset ?? {};
  if (sign) editor.type(sign);
  if (extension) attempt(exportAs(extension));
  if (copy) {
    byId<HTMLInputElement>(copy).select();
    attempt(navigator.clipboard.writeText(byId<HTMLInputElement>(copy).value).then(() => notify("The link is copied.")));
  }
  (target as Element).closest("[data-close]")?.closest("dialog")?.close();
});
// What is drawn is undone by the editor's history, as what is typed is.
byId("machine").addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.target instanceof HTMLInputElement) return;
  if (event.key === "z" && !event.shiftKey) editor.undo();
  else if (["z", "Z", "y"].includes(event.key)) editor.redo();
  else return;
  event.preventDefault();
});
byId<HTMLInputElement>("file").addEventListener("change", ({ target }) => {
  const input = target as HTMLInputElement;
  attempt(openFiles(input.files).finally(() => (input.value = "")));
});
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (event.dataTransfer?.files.length) event.preventDefault();
  attempt(openFiles(event.dataTransfer?.files));
});
addEventListener("hashchange", () => attempt(openLink()));

core.catch((error: unknown) => {
  const advice = location.protocol === "file:" ? "; from a disk, open `auto-playground.html`" : "";
  notify(`Auto could not start (${messageOf(error)})${advice}`, true);
});
exercise = restored?.exercise;
words.reset((restored ?? FIRST).words, (restored ?? FIRST).word, !restored && !matchMedia("(prefers-reduced-motion)").matches);
refresh();
attempt(showTask().finally(openLink));
