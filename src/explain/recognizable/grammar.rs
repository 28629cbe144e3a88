//! A derivation in an unrestricted grammar.

use super::{SYMBOLS_SHOWN, ShownSteps, clipped, counted, joined, not_a_word, visible};
use crate::document::{Cell, Document, Text, strong, text};
use crate::print::recognizable::production;
use crate::theory::alphabet::is_one_character;
use crate::theory::budget::{Budget, Stop};
use crate::theory::turing::{Letter, Unrestricted, Verdict};

pub(crate) fn derivation(
    grammar: &Unrestricted,
    written: &str,
    limit: u64,
    budget: &Budget,
) -> Result<Document, Stop> {
    let word = match grammar.alphabet.split_or_locate(written) {
        Ok(word) => word,
        Err(offset) => return Ok(not_a_word(&grammar.alphabet, &written[offset..])),
    };
    let found = grammar.derive(&word, limit, budget)?;
    let mut document = Document::new();
    if found.verdict != Verdict::Accept {
        // `in` needs only some derivation, and so may have an answer where the search for a shortest has none.
        let is_cut = found.verdict == Verdict::Limit;
        document.paragraph(match is_cut.then(|| grammar.decide(written, limit, budget)).transpose()?.map(|run| run.verdict) {
            Some(Verdict::Accept) => text![strong("Derivable"), ": a deep search finds a derivation, but the search for a shortest one, which would be shown here, reached its limit."],
            Some(Verdict::Reject) => text![strong("Not derivable"), ": every form that could still become the word has been ruled out."],
            _ => no_derivation(grammar, found.verdict, found.searched),
        });
        return Ok(document);
    }
    let spaced =
        grammar.alphabet.has_long_symbol() || !grammar.nonterminals.iter().all(|name| is_one_character(name));
    // A long form is shown around the place that was just rewritten.
    let around = |form: &[Letter], position: usize| {
        let (start, end) = (position.saturating_sub(SYMBOLS_SHOWN), form.len().min(position + SYMBOLS_SHOWN));
        let letters: Vec<String> =
            form[start..end].iter().map(|&letter| visible(grammar.text(letter))).collect();
        let more = |cut: bool| if cut { "…" } else { "" };
        format!("{}{}{}", more(start > 0), joined(&letters, spaced), more(end < form.len()))
    };
    let shown = ShownSteps { steps: found.steps.len() as u64 };
    let mut form = vec![Letter::Nonterminal(grammar.start)];
    let mut rows = vec![vec![Cell::from("0"), around(&form, 0).into()]];
    for (step, rewrite) in (1..).zip(&found.steps) {
        budget.spend(form.len())?;
        let (rule, position) = (&grammar.rules[rewrite.rule as usize], rewrite.position as usize);
        form.splice(position..position + rule.left.len(), rule.right.iter().copied());
        if shown.has(step) {
            let applied = clipped(&production(grammar, rule));
            rows.push(
                [step.to_string(), format!("⇒ {}", around(&form, position)), applied]
                    .map(Cell::from)
                    .to_vec(),
            );
        }
    }
    shown.add_table(&mut document, &["step", "form", "by rule"], rows);
    document.paragraph(text![
        strong("Derived"),
        format!(" in {}. No derivation is shorter.", counted(shown.steps, "step"))
    ]);
    Ok(document)
}

fn no_derivation(grammar: &Unrestricted, verdict: Verdict, searched: u64) -> Text {
    let forms = counted(searched, "sentential form");
    if verdict == Verdict::Limit {
        let why = format!(
            ": no derivation has turned up within the limit, among {forms}, and there are more to try."
        );
        return text![strong("Undecided"), why];
    }
    let bound = if grammar.is_noncontracting() {
        "no rule shortens, so no form on the way is longer than the word, and "
    } else {
        ""
    };
    text![strong("Not derivable"), format!(": {bound}the search ran out after {forms}.")]
}
