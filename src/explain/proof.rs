//! A checked certificate, as an argument that a student can follow.

use std::slice::from_ref;

use crate::diagnostic::wording;
use crate::document::{Document, Text, formal, strong, text};
use crate::theory::alphabet::Word;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar};
use crate::theory::graph::reached;
use crate::theory::proof::Relation;
use crate::theory::proof::certificate::{Argument, Certificate, Form, Goal, Reason, Step, Totals, replaced};
use crate::theory::proof::check::{Checked, Interval, Linear, Profile, uses, vectors};

const MOST_LEMMAS: usize = 60;
const MOST_ITEMS: usize = 40;

/// `names` are those of the claim's two sides.
pub fn argument(
    checked: &Checked,
    relation: Relation,
    names: [&str; 2],
    budget: &Budget,
) -> Result<Document, Stop> {
    let mut document = Document::new();
    match checked.certificate() {
        Certificate::Deterministic { mirrored } => {
            let (grammar, end) = if *mirrored {
                ("With each right side reversed, the grammar", "right")
            } else {
                ("The grammar", "left")
            };
            document.paragraph(format!(
                "{grammar} is LR(1): a parser that reads from the {end} and looks one symbol ahead never has a choice. \
                 So no word has two parse trees."
            ));
        }
        Certificate::Lemmas(argument) => {
            let writer = Writer::of(argument);
            writer.introduce(checked.goals(), relation, names, &mut document);
            writer.lemmas(&mut document, budget)?;
        }
    }
    Ok(document)
}

struct Writer<'a> {
    argument: &'a Argument,
    grammar: &'a Grammar,
    /// The number that each lemma is shown under. One that is a link in a single chain has none.
    numbers: Vec<Option<usize>>,
    is_spaced: bool,
}

impl<'a> Writer<'a> {
    fn of(argument: &'a Argument) -> Self {
        // A use as a part, or by the claim, counts twice, so that such a lemma is never put in line.
        let mut times = vec![0; argument.lemmas.len()];
        argument.reasons.iter().flatten().for_each(|&used| times[used] += 2);
        for lemma in &argument.lemmas {
            if let Step::Unfold { cases, .. } | Step::Replace { cases, .. } = &lemma.step {
                cases.iter().flatten().for_each(|&used| times[used] += 1);
            }
            if let Step::Replace { parts, .. } = &lemma.step {
                parts.iter().for_each(|(_, used)| times[*used] += 2);
            }
        }
        let mut shown = 1..;
        let numbers = argument.lemmas.iter().zip(times).map(|(lemma, times)| match &lemma.step {
            Step::Replace { cases, .. } if cases.len() == 1 && times == 1 => None,
            _ => shown.next(),
        });
        let grammar = &argument.grammar;
        let is_long = |name: &str| name.trim_end_matches('\'').chars().count() > 1;
        let forms = argument.lemmas.iter().flat_map(|lemma| lemma.goal.forms());
        let is_spaced = grammar.alphabet().has_long_symbol()
            || Self::mentioned(grammar, forms).any(|it| is_long(grammar.text(it)));
        Self { argument, grammar, numbers: numbers.collect(), is_spaced }
    }

    /// The nonterminals that some forms lead to.
    fn mentioned<'f>(
        grammar: &Grammar,
        forms: impl Iterator<Item = &'f Form>,
    ) -> impl Iterator<Item = Element> {
        let is_used = reached(&uses(grammar), forms.flatten().filter_map(|it| Some(it.nonterminal()?.0)));
        grammar.nonterminals().filter(move |it| is_used[it.index()]).map(Element::from)
    }

    fn form(&self, form: &[Element]) -> String {
        match self.is_spaced || form.is_empty() {
            true => self.grammar.spell(form),
            false => form.iter().map(|&it| self.grammar.text(it)).collect(),
        }
    }

    fn joined(&self, forms: &[Form], sign: &str) -> String {
        let forms: Vec<String> = forms.iter().map(|form| self.form(form)).collect();
        if forms.is_empty() { "∅".to_owned() } else { forms.join(sign) }
    }

    fn goal(&self, goal: &Goal) -> Text {
        formal(match goal {
            Goal::Within(left, right) => format!("{} ⊆ {}", self.form(left), self.joined(right, " ∪ ")),
            Goal::Apart(first, second) => format!("{} ∩ {} = ∅", self.form(first), self.form(second)),
        })
    }

    fn introduce(&self, goals: &[Goal], relation: Relation, names: [&str; 2], document: &mut Document) {
        let forms =
            goals.iter().chain(self.argument.lemmas.iter().map(|lemma| &lemma.goal)).flat_map(Goal::forms);
        let rules = |left: Element| {
            let rights = left
                .nonterminal()
                .into_iter()
                .flat_map(|it| self.grammar.rules_of(it))
                .map(|rule| rule.right.clone());
            format!("{} -> {}", self.grammar.text(left), self.joined(&rights.collect::<Vec<_>>(), " | "))
        };
        let lines: Vec<String> = Self::mentioned(self.grammar, forms).map(rules).collect();
        let mut opening =
            Text::from("A string of symbols and nonterminals stands for the words that it derives");
        if let (Some(goal), false) = (goals.first(), relation == Relation::Unambiguous) {
            let sides: Vec<Text> = goal.forms().map(|form| formal(self.form(form))).collect();
            opening.push(text![
                ". ",
                names[0],
                " is ",
                sides[0].clone(),
                " and ",
                names[1],
                " is ",
                sides[1].clone()
            ]);
        }
        document.paragraph(text![opening, if lines.is_empty() { "." } else { ", with these rules:" }]);
        if !lines.is_empty() {
            document.source(lines[..lines.len().min(MOST_ITEMS)].join("\n"));
            cut_after(MOST_ITEMS, lines.len(), "more nonterminal", document);
        }
        document.paragraph(match relation {
            Relation::Unambiguous => {
                "A word has two parse trees only if two alternatives of a nonterminal share a word, or a word of one \
                 rule can be cut into its parts at two places, marked ‹ and ›. Neither happens:"
            }
            _ => "So the claim is:",
        });
        let settled = goals.iter().zip(&self.argument.reasons).take(MOST_ITEMS);
        document.list(settled.map(|(goal, &reason)| text![self.goal(goal), self.because(goal, reason)]));
        cut_after(MOST_ITEMS, goals.len(), "more case", document);
        if self.argument.lemmas.iter().any(|lemma| matches!(lemma.step, Step::Unfold { .. })) {
            document.paragraph(
                "The lemmas are proved together, by induction: where one comes back to itself, it is for a shorter \
                 word or a shorter derivation.",
            );
        }
    }

    fn named(&self, lemmas: impl Iterator<Item = usize>) -> String {
        let mut numbers: Vec<usize> = lemmas.filter_map(|lemma| self.numbers[lemma]).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let plural = if numbers.len() > 1 { "s" } else { "" };
        format!("lemma{plural} {}", wording::plain_list(numbers.iter().map(usize::to_string), "and"))
    }

    fn because(&self, goal: &Goal, reason: Reason) -> String {
        match (goal, reason) {
            (_, Some(lemma)) => format!(", by {}", self.named([lemma].into_iter())),
            (Goal::Within(..), None) => ", by the rules".to_owned(),
            (Goal::Apart(..), None) => ", for they differ at one end".to_owned(),
        }
    }

    /// The forms that come of a step that replaces parts.
    fn results(&self, left: &Form, parts: &[(std::ops::Range<usize>, usize)]) -> Vec<Form> {
        let larger = |lemma: usize| match &self.argument.lemmas[lemma].goal {
            Goal::Within(_, right) => &right[..],
            Goal::Apart(..) => &[],
        };
        replaced(left, &parts.iter().map(|(part, lemma)| (part.clone(), larger(*lemma))).collect::<Vec<_>>())
    }

    /// A case, as a chain of inclusions through the lemmas that have no number.
    fn case(&self, goal: &Goal, mut reason: Reason) -> Text {
        let Goal::Within(left, right) = goal else {
            return text![self.goal(goal), self.because(goal, reason)];
        };
        let (mut line, mut form) = (formal(self.form(left)), left.clone());
        while let Some(Step::Replace { parts, cases }) =
            reason.filter(|&it| self.numbers[it].is_none()).map(|it| &self.argument.lemmas[it].step)
        {
            if !parts.is_empty() {
                form = self.results(&form, parts).swap_remove(0);
                let lemmas = self.named(parts.iter().map(|(_, lemma)| *lemma));
                line.push(text![" ", formal(format!("⊆ {}", self.form(&form))), format!(" ({lemmas})")]);
            }
            reason = cases[0];
        }
        let why = reason.map_or("by the rules".to_owned(), |lemma| self.named([lemma].into_iter()));
        if let Some(Goal::Within(_, smaller)) = reason.map(|it| &self.argument.lemmas[it].goal)
            && smaller != right
        {
            let through = formal(format!("⊆ {}", self.joined(smaller, " ∪ ")));
            return text![
                line,
                " ",
                through,
                format!(" ({why}) "),
                formal(format!("⊆ {}", self.joined(right, " ∪ ")))
            ];
        }
        if right != from_ref(&form) || form == *left {
            line.push(text![" ", formal(format!("⊆ {}", self.joined(right, " ∪ "))), format!(" ({why})")]);
        }
        line
    }

    fn lemmas(&self, document: &mut Document, budget: &Budget) -> Result<(), Stop> {
        let shown = self
            .argument
            .lemmas
            .iter()
            .zip(&self.numbers)
            .filter_map(|(lemma, number)| Some((lemma, (*number)?)));
        for (lemma, number) in shown.clone().take(MOST_LEMMAS) {
            let (how, items) = self.step(&lemma.goal, &lemma.step, budget)?;
            document.paragraph(text![
                strong(format!("Lemma {number}.")),
                " ",
                self.goal(&lemma.goal),
                ". ",
                how
            ]);
            if !items.is_empty() {
                document.list(items.iter().take(MOST_ITEMS).cloned());
                cut_after(MOST_ITEMS, items.len(), "more case", document);
            }
        }
        cut_after(MOST_LEMMAS, shown.count(), "more lemma", document);
        Ok(())
    }

    /// A sentence on how a goal is proved, and the items under it.
    fn step(&self, goal: &Goal, step: &Step, budget: &Budget) -> Result<(Text, Vec<Text>), Stop> {
        let forms: Vec<Form> = goal.forms().cloned().collect();
        let (left, right, is_apart) = (&forms[0], &forms[1..], matches!(goal, Goal::Apart(..)));
        let each = |goals: Vec<Goal>, cases: &[Reason]| {
            goals.iter().zip(cases).map(|(goal, &reason)| self.case(goal, reason)).collect()
        };
        Ok(match step {
            Step::Unfold { second, at, cases } => {
                let form = &forms[usize::from(*second)];
                let alike = |part: &[Element]| part.iter().filter(|it| **it == form[*at]).count();
                let which = match (alike(&form[..*at]), alike(&form[at + 1..])) {
                    (0, 0) => "",
                    (0, _) => "the first ",
                    (_, 0) => "the last ",
                    _ => "an inner ",
                };
                let how = text!["Take each rule of ", which, formal(self.form(&form[*at..=*at])), ":"];
                (how, each(goal.unfolded(self.grammar, *second, *at).unwrap_or_default(), cases))
            }
            Step::Replace { parts, cases } => {
                let results = self.results(left, parts);
                let lemmas = self.named(parts.iter().map(|(_, lemma)| *lemma));
                let how = match parts.is_empty() {
                    true => text!["Indeed:"],
                    false => text![
                        format!("By {lemmas}, it is within "),
                        formal(self.joined(&results, " ∪ ")),
                        ", and:"
                    ],
                };
                (
                    how,
                    each(results.into_iter().map(|form| Goal::Within(form, right.to_vec())).collect(), cases),
                )
            }
            Step::Regular if is_apart => (
                text![
                    "Some regular language has every word of the one and none of the other, which can be decided."
                ],
                Vec::new(),
            ),
            Step::Regular => (
                text!["The right side has a regular part with every word of the left, which can be decided."],
                Vec::new(),
            ),
            Step::RegularOver(opaque) => {
                let names = opaque.iter().map(|&it| self.grammar.name(it).to_owned());
                let how = text![
                    "Take ",
                    formal(wording::plain_list(names, "and")),
                    " for a symbol, and do not unfold it. Then the right side has a regular part with every string of the left, which can be decided."
                ];
                (how, Vec::new())
            }
            Step::Counts => (
                text![
                    "No word of the one has each symbol as often as a word of the other, which can be decided by Parikh's theorem."
                ],
                Vec::new(),
            ),
            Step::Exponents(blocks) => {
                let shape: String = blocks.iter().map(|block| self.block(block) + "*").collect();
                let outcome = if is_apart {
                    "no exponents fit both sides"
                } else {
                    "all exponents that fit the left side fit the right"
                };
                let how = text![
                    "Each word on the left is of the shape ",
                    formal(shape),
                    format!(
                        ", and {outcome}. That is linear arithmetic, which can be decided. With each letter in an exponent from 0 up:"
                    )
                ];
                let mut items = Vec::new();
                for side in [from_ref(left), right] {
                    let mut item = text![formal(self.joined(side, " ∪ ")), " has"];
                    let parts = vectors(self.grammar, side, blocks, budget)?;
                    for (number, part) in parts.iter().take(MOST_ITEMS).enumerate() {
                        item.push(text![
                            if number == 0 { " " } else { ", " },
                            formal(self.powers(blocks, part))
                        ]);
                    }
                    item.push(if parts.is_empty() {
                        " no such word"
                    } else if parts.len() > MOST_ITEMS {
                        ", …"
                    } else {
                        ""
                    });
                    items.push(item);
                }
                (how, items)
            }
            Step::Totals(totals, forms) => self.totals(totals, left, forms),
        })
    }

    fn block(&self, block: &Word) -> String {
        let spelled = self.grammar.alphabet().spell(block);
        if spelled.chars().count() > 1 { format!("({spelled})") } else { spelled }
    }

    /// `a^(i+j) b^(2i+1)`.
    fn powers(&self, blocks: &[Word], Linear { base, periods }: &Linear) -> String {
        let letters =
            "ijklmnpqrstuvwxyz".chars().filter(|it| self.grammar.alphabet().find(&it.to_string()).is_none());
        let letters: Vec<char> = letters.chain('α'..='ω').take(periods.len()).collect();
        let power = |(at, block): (usize, &Word)| {
            let term = |(period, letter): (u64, &char)| match period {
                0 => None,
                1 => Some(letter.to_string()),
                times => Some(format!("{times}{letter}")),
            };
            let terms = periods.iter().map(|period| period[at]).zip(&letters).filter_map(term);
            let exponent =
                terms.chain((base[at] > 0).then(|| base[at].to_string())).collect::<Vec<_>>().join("+");
            match exponent.chars().count() {
                0 => None,
                _ if exponent == "1" => Some(self.block(block)),
                1 => Some(format!("{}^{exponent}", self.block(block))),
                _ => Some(format!("{}^({exponent})", self.block(block))),
            }
        };
        let powers: Vec<String> = blocks.iter().enumerate().filter_map(power).collect();
        if powers.is_empty() { "ε".to_owned() } else { powers.join(" ") }
    }

    fn totals(&self, totals: &Totals, left: &Form, forms: &[Form]) -> (Text, Vec<Text>) {
        let weights = self
            .grammar
            .alphabet()
            .texts()
            .zip(&totals.weights)
            .map(|(symbol, weight)| format!("{symbol} as {weight:+}"));
        let how = text![format!(
            "Count {}, and keep a running total{}.",
            wording::plain_list(weights, "and"),
            if totals.mirrored { " from the right" } else { "" }
        )];
        let cut = |forms: &[Form]| match forms.is_empty() {
            true => text!["."],
            false => text![
                ", for by the running total each can be cut to match ",
                formal(self.joined(forms, " | ")),
                "."
            ],
        };
        let mut items = vec![text![
            "By the rules, ",
            formal(self.form(left)),
            " has only ",
            described(totals.profile(left)),
            "."
        ]];
        let on_right = Self::mentioned(self.grammar, forms.iter()).collect::<Vec<_>>();
        for (own, forms) in totals.complete.iter().filter(|(own, _)| on_right.contains(&(*own).into())) {
            let words = described(totals.profiles[own.index()]);
            items.push(text![
                "By induction on length, ",
                formal(self.grammar.name(*own)),
                " has all ",
                words,
                cut(forms)
            ]);
        }
        let is_plain = matches!(forms, [only] if only.len() == 1);
        items.push(text![
            "So the right side has every word of the left",
            cut(if is_plain { &[] } else { forms })
        ]);
        (how, items)
    }
}

/// "words with total 0, ε among them, whose running total stays at least 0".
fn described(profile: Profile) -> String {
    let range = |Interval { low, high }| match (low == -Interval::ENDLESS, high == Interval::ENDLESS) {
        (true, true) => None,
        (true, false) => Some(format!("at most {high}")),
        (false, true) => Some(format!("at least {low}")),
        _ if low == high => Some(low.to_string()),
        _ => Some(format!("from {low} to {high}")),
    };
    if profile.prefixes.is_empty() && profile.whole.is_empty() {
        return "ε".to_owned();
    }
    let total = range(profile.whole).map_or(String::new(), |range| format!(" whose total is {range}"));
    let on_the_way = match range(profile.prefixes) {
        _ if profile.prefixes.is_empty() => ", of one symbol".to_owned(),
        Some(range) => format!(", with the running total {range} on the way"),
        None => String::new(),
    };
    format!("words{total}{on_the_way} ({} ε)", if profile.has_epsilon { "and" } else { "but not" })
}

fn cut_after(most: usize, count: usize, noun: &str, document: &mut Document) {
    if count > most {
        document.cut(format!("Left out: {}.", wording::count(count - most, noun)));
    }
}
