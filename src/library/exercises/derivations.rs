//! A student's own parsing: derivations, and the CYK table.

use unicode_segmentation::UnicodeSegmentation;

use crate::diagnostic::Code;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Evidence, Fact, Param};
use crate::print;
use crate::theory::alphabet::{Alphabet, stands_for_nothing};
use crate::theory::grammar::tables::CykTable;
use crate::theory::grammar::{Element, Grammar};
use crate::types::Type;
use crate::value::Value;

const GRAMMAR: (&str, Param) = ("G", Param::Is(Type::GRAMMAR));
const FORMS: (&str, Param) = ("forms", Param::Is(Type::STRINGS));

const fn derivation(params: &'static [(&'static str, Param)]) -> Builtin {
    Builtin::new("is_derivation", params, Type::BOOL, |call| Ok(first_bad_step(call)?.is_none().into()))
        .with_evidence(|call| Ok(first_bad_step(call)?.map(Evidence::Note)))
}

pub static TABLE: &[Builtin] = &[
    derivation(&[GRAMMAR, FORMS]).facts(&[Fact::ExplainsItself]).doc(
        "Whether the first form is the start symbol, and each other one follows from the one before by one rule. \
         The last need not be a word. Spaces only separate symbols. A failed assertion names the first bad step.",
        "grammar G { S -> AA; A -> a }\nassert is_derivation(G, [\"S\", \"AA\", \"aA\"], \"leftmost\")",
    ),
    derivation(&[GRAMMAR, FORMS, ("order", Param::Option(&["leftmost", "rightmost"]))]),
    Builtin::new("cyk", &[GRAMMAR, ("w", Param::STRING)], Type::STRINGS.list().list(), cyk).doc(
        "The CYK table of a grammar in Chomsky normal form. `cyk(G, w)[n - 1][i]` holds the nonterminals, sorted, that \
         derive the `n` symbols from position `i` on.",
        "grammar G { S -> AB; A -> a; B -> b }\nassert cyk(G, \"ab\") == [[[\"A\"], [\"B\"]], [[\"S\"]]]",
    ),
];

fn first_bad_step(call: &Call<'_>) -> Outcome<Option<String>> {
    let (grammar, forms) = (call[0].as_grammar().within(call.budget)?, call[1].as_list());
    let names = Alphabet::new(grammar.nonterminals().map(|it| grammar.name(it)));
    let start = grammar.name(grammar.start());
    let mut before = Vec::new();
    for (step, form) in forms.iter().enumerate() {
        call.budget.spend(16 * form.as_text().len())?;
        let shown = print::brief(form);
        let after = match elements(grammar, &names, form.as_text()) {
            Ok(elements) => elements,
            Err(stranger) => {
                return Ok(Some(format!("{shown} has `{stranger}`, which is no symbol of the grammar")));
            }
        };
        if step == 0 && after != [grammar.start().into()] {
            return Ok(Some(format!("a derivation begins with `{start}`, and this one with {shown}")));
        }
        if let Some(fault) = (step > 0).then(|| fault_in_step(call, &before, &after)).transpose()?.flatten() {
            return Ok(Some(format!(
                "step {step}, from {} to {shown}, {fault}",
                print::brief(&forms[step - 1])
            )));
        }
        before = after;
    }
    Ok(forms.is_empty().then(|| format!("a derivation begins with `{start}`, and this one has no form")))
}

fn fault_in_step(call: &Call<'_>, before: &[Element], after: &[Element]) -> Outcome<Option<String>> {
    let grammar = call[0].as_grammar();
    let same_start = before.iter().zip(after).take_while(|(a, b)| a == b).count();
    let same_end = before.iter().rev().zip(after.iter().rev()).take_while(|(a, b)| a == b).count();
    let places: Vec<_> = (0..).zip(before).filter_map(|(at, it)| Some((at, it.nonterminal()?))).collect();
    // Each nonterminal whose surroundings are unchanged, with what has taken its place.
    let replaced: Vec<_> = (places.iter())
        .filter(|&&(at, _)| {
            at <= same_start && before.len() - at - 1 <= same_end && before.len() <= after.len() + 1
        })
        .map(|&(at, left)| (at, left, &after[at..at + after.len() + 1 - before.len()]))
        .collect();
    call.budget.spend(replaced.len().saturating_mul(grammar.rules().len()))?;
    let applied: Vec<_> = (replaced.iter())
        .filter(|(_, left, right)| grammar.rules_of(*left).iter().any(|rule| rule.right == *right))
        .collect();
    let due = match call.option(2) {
        Some("leftmost") => places.first(),
        Some(_) => places.last(),
        None => None,
    };
    Ok(Some(match (&applied[..], due, &replaced[..]) {
        ([_, ..], None, _) => return Ok(None),
        (_, Some((due, _)), _) if applied.iter().any(|(at, ..)| at == due) => return Ok(None),
        ([(at, left, _), ..], ..) => {
            let (name, order) = (grammar.name(*left), call.text(2));
            format!("rewrites the `{name}` at position {}, which is not the {order} nonterminal", at + 1)
        }
        (_, _, [(_, left, right)]) => {
            format!(
                "needs the rule `{} -> {}`, which the grammar lacks",
                grammar.name(*left),
                grammar.spell(right)
            )
        }
        _ => "is not one rule applied to one nonterminal".to_owned(),
    }))
}

/// Splits a form by the longest name, as a right side is. The error is the character at which none fits.
fn elements<'t>(grammar: &Grammar, names: &Alphabet, mut text: &'t str) -> Result<Vec<Element>, &'t str> {
    let mut elements = Vec::new();
    while let Some(character) = text.graphemes(true).next() {
        let terminal = grammar.alphabet().longest_prefix(text).map(Element::from);
        let nonterminal =
            names.longest_prefix(text).and_then(|it| grammar.find(names.text(it))).map(Element::from);
        let longest = terminal.into_iter().chain(nonterminal).max_by_key(|&it| grammar.text(it).len());
        if longest.is_none() && !character.chars().all(stands_for_nothing) {
            return Err(character);
        }
        text = &text[longest.map_or(character, |it| grammar.text(it)).len()..];
        elements.extend(longest);
    }
    Ok(elements)
}

fn cyk(call: &mut Call<'_>) -> Outcome<Value> {
    let grammar = call[0].as_grammar().within(call.budget)?;
    if let Some(rule) = grammar.rule_outside_cnf() {
        let error = call.reject(0, Code::InvalidArgument, "CYK needs a grammar in Chomsky normal form");
        let rule = grammar.spell_rule(rule);
        return Err(error
            .note(format!("the rule `{rule}` is not in that form"))
            .help("convert it with `cnf`")
            .into());
    }
    let Some(word) = grammar.alphabet().split(call.text(1)) else {
        return Err(call
            .reject(1, Code::UnknownSymbol, "this word has a symbol that the grammar lacks")
            .into());
    };
    let table = CykTable::new(grammar, &word, call.budget)?;
    let cell = |start, length| {
        let mut names: Vec<&str> = table.cell(start, length).iter().map(|&it| grammar.name(it)).collect();
        names.sort_unstable();
        Value::from_iter(names)
    };
    let row = |length| (0..=word.len() - length).map(|start| cell(start, length)).collect::<Value>();
    Ok((1..=word.len()).map(row).collect())
}
