// The text. CodeMirror does the editing, and all that it shows about the language comes from the core.

import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory, redo, undo } from "@codemirror/commands";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, StateEffect, StateField, type Text } from "@codemirror/state";
import * as view from "@codemirror/view";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

import { attempt, element, sentence } from "./dom";
import { Engine } from "./engine";
import type { Analysis, Change, Edit, Range } from "./protocol";

/** Marks that move with the text until they are set again, or with `isBrief`, until the text changes. */
function marks(isBrief: boolean) {
  const set = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, change) =>
      change.effects.find((effect) => effect.is(set))?.value ??
      (isBrief && change.docChanged ? Decoration.none : old.map(change.changes)),
    provide: (field) => EditorView.decorations.from(field),
  });
  const of = (pieces: [Range, string][]): StateEffect<DecorationSet> => {
    const marked = pieces.filter(([[from, to]]) => from < to);
    return set.of(Decoration.set(marked.map(([range, name]) => Decoration.mark({ class: name }).range(...range)), true));
  };
  return { field, of };
}

const [colours, located] = [marks(false), marks(true)];

export interface Listener {
  onChange(): void;
  onCursor(offset: number): void;
  onRun(): void;
}

export class Editor {
  private readonly engine = new Engine();
  private readonly view: EditorView;

  constructor(parent: HTMLElement, text: string, listener: Listener) {
    const keys = [
      { key: "Mod-Enter", run: () => (listener.onRun(), true) },
      { key: "Shift-Alt-f", run: () => (attempt(this.format()), true) },
      ...defaultKeymap,
      ...historyKeymap,
      ...searchKeymap,
      ...lintKeymap,
    ];
    const extensions = [
      view.lineNumbers(),
      lintGutter(),
      view.highlightActiveLine(),
      view.highlightSpecialChars(),
      history(),
      colours.field,
      located.field,
      autocompletion({ override: [(context) => this.complete(context)], icons: false, selectOnOpen: false }),
      view.hoverTooltip((_, at) => this.hover(at)),
      view.keymap.of(keys),
      EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      // The page opens a dropped file, whatever its format.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) listener.onChange();
        else if (update.transactions.some((it) => it.isUserEvent("select"))) listener.onCursor(this.cursor);
      }),
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get cursor(): number {
    return this.view.state.selection.main.head;
  }

  /** One step of the history, so that the old text is an undo away. */
  replaceAll(text: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true, annotations: isolateHistory.of("full") });
  }

  type(text: string): void {
    this.view.dispatch(this.view.state.replaceSelection(text), { userEvent: "input", scrollIntoView: true });
    this.view.focus();
  }

  undo(): void {
    undo(this.view);
  }

  redo(): void {
    redo(this.view);
  }

  /** Colours the text and marks its problems, unless it has changed again by then. */
  async analyse(): Promise<Analysis | undefined> {
    const asked = this.view.state.doc;
    this.engine.cancel(1000);
    const analysis = await this.engine.ask("analyse", this.text, {});
    if (this.view.state.doc !== asked) return undefined;
    const diagnostics = analysis.problems.map(({ range: [from, to], isError, code, message, fixes }): Diagnostic => ({
      from,
      to,
      severity: isError ? "error" : "warning",
      source: code,
      message,
      renderMessage: () => element("span", {}, ...sentence(message)),
      actions: fixes.map(({ title, edit }) => ({ name: title.replaceAll("`", ""), apply: () => this.apply([edit], asked) })),
    }));
    const effects = colours.of(analysis.colours.map(([range, name]) => [range, `colour-${name}`]));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), { effects });
    return analysis;
  }

  async format(): Promise<void> {
    const { doc, selection } = this.view.state;
    const line = doc.lineAt(selection.main.head).number;
    this.apply(await this.engine.ask("format", this.text, {}), doc);
    const now = this.view.state.doc;
    this.view.dispatch({ selection: { anchor: now.line(Math.min(line, now.lines)).to } });
  }

  /** Makes a change that was drawn on the picture. */
  async draw(machine: string, change: Change): Promise<void> {
    const asked = this.view.state.doc;
    this.apply(await this.engine.ask("draw", this.text, { machine, change }), asked);
  }

  /** Marks the rules of a state or an arrow, and puts the cursor on the first. */
  async locate(machine: string, from: string, to: string | undefined, takesFocus: boolean): Promise<void> {
    const ranges = await this.engine.ask("locate", this.text, { machine, from, to });
    const anchor = ranges[0]?.[0];
    if (anchor === undefined) return;
    this.view.dispatch({ selection: { anchor }, effects: located.of(ranges.map((range) => [range, "located"])) });
    // On a phone the text is below the picture, which must not scroll away under a finger.
    const [line, scroller] = [this.view.lineBlockAt(anchor), this.view.scrollDOM];
    if (line.top < scroller.scrollTop || line.bottom > scroller.scrollTop + scroller.clientHeight) {
      scroller.scrollTop = line.top - scroller.clientHeight / 2;
    }
    if (takesFocus) this.view.focus();
  }

  /** Edits are good only for the text that they were made for. */
  private apply(changes: Edit[], madeFor: Text): void {
    if (this.view.state.doc === madeFor) this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    const asked = this.engine.ask("complete", context.state.doc.toString(), { at: context.pos });
    const found = await asked.catch(() => undefined);
    if (!found || (found.range[0] === context.pos && !context.explicit)) return null;
    const options = found.items.map((item) => ({
      label: item.foundBy ?? item.label,
      displayLabel: item.foundBy ? item.label : undefined,
      apply: item.inserted,
      detail: item.detail ?? undefined,
      info: item.documentation ?? undefined,
    }));
    return { from: found.range[0], to: found.range[1], options };
  }

  private async hover(at: number): Promise<view.Tooltip | null> {
    const found = await this.engine.ask("hover", this.text, { at }).catch(() => null);
    if (!found) return null;
    const [pos, end] = found.range;
    return { pos, end, above: true, create: () => ({ dom: element("div", { className: "hover" }, found.text) }) };
  }
}
