// The examples, and the dialog that offers them with the reader's earlier texts.

import beaver from "../examples/beaver.auto";
import blank from "../examples/blank.auto";
import changes from "../examples/changes.auto";
import exercise from "../examples/exercise.auto";
import expressions from "../examples/expressions.auto";
import mistake from "../examples/mistake.auto";
import palindromes from "../examples/palindromes.auto";
import subsets from "../examples/subsets.auto";
import threes from "../examples/threes.auto";
import zerosOnes from "../examples/zeros-ones.auto";
import { byId, element } from "./dom";
import { earlier, type Work } from "./work";

const example = (source: string, ...words: string[]): Work => ({ source, words, word: words[0] ?? "" });

export const FIRST = example(threes, "10010", "111", "1100", "");

const EXAMPLES: [kind: string, title: string, work: Work][] = [
  ["dfa", "Multiples of three", FIRST],
  ["nfa", "The subset construction", example(subsets, "ababb", "abba", "abb")],
  ["assert", "Find the mistake", example(mistake, "101", "0110")],
  ["pda", "Palindromes, by guessing", example(palindromes, "abba", "abab", "baab")],
  ["grammar", "Arithmetic and its trees", example(expressions, "a+a*a", "(a+a)*a", "a+*a")],
  ["tm", "As many zeros as ones", example(zerosOnes, "0011", "001", "000111")],
  ["tm", "A run of 47 million steps", example(beaver, "")],
  ["mealy", "A machine that writes", example(changes, "0110100", "111")],
  ["exercise", "An exercise that marks itself", { ...example(""), exercise }],
  ["dfa", "A blank sheet to draw on", example(blank)],
];

export const isExample = (work: Work): boolean => EXAMPLES.some(([, , it]) => it.source === work.source);

export function showGallery(open: (work: Work) => void): void {
  const dialog = byId<HTMLDialogElement>("gallery");
  const card = (kind: string, title: string, work: Work): HTMLElement =>
    element("button", { onclick: () => (dialog.close(), open(work)) }, element("small", {}, kind), title);
  const own = earlier().map((work) => {
    const lines = work.source.trim().split("\n");
    return card(work.exercise ? "answer" : `${lines.length} lines`, lines[0]?.slice(0, 60) ?? "", work);
  });
  byId("examples").replaceChildren(...EXAMPLES.map((it) => card(...it)));
  byId("earlier").replaceChildren(...own);
  byId("earlier-title").hidden = own.length === 0;
  dialog.showModal();
}
