//! The bodies of `grammar` and `unrestricted`.

mod alternatives;
pub mod context_free;
mod ebnf;
mod guards;
pub mod split;
pub mod unrestricted;

use super::Findings;
use super::settings::Settings;
use super::symbols::Symbols;
use crate::syntax::body::Word;

/// The values of `nonterminals:`, or those of `V = {…}` that are not terminals, which some books put there too.
fn listed_nonterminals<'s>(
    settings: &Settings<'s>,
    symbols: &Symbols,
    findings: &mut Findings,
) -> Vec<Word<'s>> {
    let Some(setting) = settings.get("nonterminals") else { return Vec::new() };
    let is_terminal = |word: &Word<'_>| match symbols.declared() {
        Some(_) => symbols.is_declared(&word.text),
        None => !word.text.starts_with(|first: char| first.is_uppercase() || "<⟨".contains(first)),
    };
    setting.values(findings).into_iter().filter(|word| !(setting.is_part && is_terminal(word))).collect()
}
