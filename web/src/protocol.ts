// What the page asks of the core, and what it gets. `src/playground/` at the root has the other end.

export type Range = [from: number, to: number];
export type Edit = { from: number; to: number; insert: string };
export type Places = [state: string, x: number, y: number][];

export type Change =
  | { kind: "place"; places: Places }
  | { kind: "unplace" }
  | { kind: "addState"; x: number; y: number; places: Places }
  | { kind: "removeState" | "toggleAccepting" | "makeStart"; state: string }
  | { kind: "rename"; state: string; name: string }
  | { kind: "addArrow"; from: string; to: string; label: string }
  | { kind: "removeArrow"; from: string; to: string };

export interface Machine {
  name: string;
  type: string;
  range: Range | null;
  /** Only a machine that can be drawn on has one. */
  exampleLabel: string | null;
}

export interface Analysis {
  problems: { range: Range; isError: boolean; code: string; message: string; fixes: { title: string; edit: Edit }[] }[];
  colours: [Range, string][];
  machines: Machine[];
  isExercise: boolean;
}

export interface Completion {
  label: string;
  inserted: string;
  icon: string;
  detail: string | null;
  documentation: string | null;
  foundBy: string | null;
}

export interface Picture {
  summary: string;
  svg: string | null;
  /** The name of each state, by its `data-state`. */
  states: string[];
}

export interface Results {
  html: string;
  /** What the command would print. */
  printed: string;
  witnesses: { statement: number; machine: string; word: string }[];
  saved: [name: string, text: string][];
}

export interface Grade {
  score: number;
  total: number;
  marks: { test: string; passed: boolean; score: number; points: number; feedback: string; word: string | null }[];
}

/** A rule that the reader has picked, and the step that it follows. */
export type Choice = [step: number, rule: number];

type Named = { machine: string };

/** Each question, with what it takes beside the text and what it gives. HTML from the core has users' text escaped. */
export interface Questions {
  analyse: [object, Analysis];
  complete: [{ at: number }, { range: Range; items: Completion[] }];
  hover: [{ at: number }, { range: Range; text: string } | null];
  format: [object, Edit[]];
  locate: [Named & { from: string; to?: string }, Range[]];
  draw: [Named & { change: Change }, Edit[]];
  picture: [Named, Picture];
  verdict: [Named & { word: string }, [kind: "accept" | "reject" | "unknown" | "output", text: string]];
  frames: [
    Named & { word: string; choices: Choice[]; from: number; count: number },
    { steps: number; frames: string[] } | { tree: string; text: string },
  ];
  export: [Named & { extension: string }, string];
  results: [object, Results];
  open: [{ file: string }, { source: string; remarks: string }];
  exercise: [object, { task: string; starter: string }];
  grade: [{ exercise: string }, Grade];
}

export type ToWorker = { core: WebAssembly.Module } | { name: string; contents: Uint8Array } | { request: string };
export type FromWorker = { answer: string } | { crash: string };
