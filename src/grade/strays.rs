//! Symbols of an answer that are not the exercise's. They cost nothing unless a word of its language has one.

use crate::diagnostic::wording;
use crate::syntax::lookalikes::meant_sign;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::NfaBuilder;
use crate::theory::grammar::{Element, Grammar, GrammarBuilder};
use crate::theory::states::{StateId, StateNames};
use crate::types::Type;
use crate::value::context_free::ContextFree;
use crate::value::{Model, Value};

/// A stray symbol that the language uses.
#[derive(Clone)]
pub struct Stray {
    pub symbol: String,
    /// The shortest word with a stray symbol.
    pub word: String,
    /// `file:line:column`, if the answer's text tells.
    pub place: Option<String>,
}

impl Stray {
    /// `None` also where that cannot be decided.
    pub fn used_by(answer: &Value, alphabet: &Alphabet, budget: &Budget) -> Result<Option<Self>, Stop> {
        let Some(own) = answer.model().map(|model| model.alphabet()).filter(|own| !alphabet.includes(own))
        else {
            return Ok(None);
        };
        if !matches!(answer, Value::Regular(_) | Value::ContextFree(_)) {
            return Ok(None);
        }
        let is_stray = |symbol: &Symbol| alphabet.find(own.text(*symbol)).is_none();
        let (before, after) = (StateId(0), StateId(1));
        let mut with_a_stray = NfaBuilder::new(own.clone(), 2);
        with_a_stray.add_start(before);
        with_a_stray.add_accepting(after);
        for symbol in own.symbols() {
            with_a_stray.add_move(before, Some(symbol), if is_stray(&symbol) { after } else { before });
            with_a_stray.add_move(after, Some(symbol), after);
        }
        let words =
            answer.to_grammar(budget)?.intersect(&with_a_stray.build(StateNames::numbered()), budget)?;
        Ok(words.shortest(budget)?.and_then(|word| {
            let symbol = own.text(word.iter().copied().find(is_stray)?).to_owned();
            Some(Self { symbol, word: own.spell(&word), place: None })
        }))
    }

    /// Where it is, and what was most likely meant.
    pub fn advice(&self, answer: Type, alphabet: &Alphabet) -> String {
        let Self { symbol, place, .. } = self;
        let look_alike = alphabet.texts().find(|known| {
            known.to_lowercase() == symbol.to_lowercase()
                || matches!((&**symbol, *known), ("o" | "O", "0") | ("l" | "I", "1"))
        });
        let slip = match &**symbol {
            _ if let Some(known) = look_alike => format!("; did you mean `{known}`?"),
            "U" | "u" | "v" | "V" if answer == Type::REGEX => "; a union is written `|`".to_owned(),
            "e" | "E" | "∈" | "є" | "^" | "ε" | "λ" | "Λ" if place.is_none() => {
                "; in JFLAP the empty word is an empty field".to_owned()
            }
            text if text == "^" || place.is_some() && meant_sign(text) == Some("ε") => {
                "; the empty word is written `ε` or `eps`".to_owned()
            }
            "," | "+" | "|" | "/" => "; each choice needs a move or an alternative of its own".to_owned(),
            _ => String::new(),
        };
        let place = place.as_ref().map_or(String::new(), |place| format!(", at {place},"));
        format!("`{}`{place} is not in the alphabet{slip}", wording::clip(symbol, 40))
    }
}

/// The answer without the strays that none of its words has, since a complement or a count would see them.
pub fn narrowed(answer: &Value, alphabet: &Alphabet, budget: &Budget) -> Result<Value, Stop> {
    match answer {
        _ if answer.model().is_none_or(|model| alphabet.includes(model.alphabet())) => Ok(answer.clone()),
        Value::Regular(regular) => {
            let nfa = regular.to_nfa(budget)?.recolumned(alphabet.clone(), budget)?;
            match regular.ty() {
                Type::DFA => Ok(nfa.as_dfa(budget)?.map_or(answer.clone(), Value::from)),
                ty => Value::from(nfa).convert_language(ty, budget),
            }
        }
        Value::ContextFree(ContextFree::Grammar(grammar)) => {
            Ok(narrowed_grammar(grammar.within(budget)?, alphabet).into())
        }
        _ => Ok(answer.clone()),
    }
}

fn narrowed_grammar(grammar: &Grammar, alphabet: &Alphabet) -> Grammar {
    let mut builder = GrammarBuilder::new(alphabet.clone());
    grammar.nonterminals().for_each(|it| _ = builder.named(grammar.name(it)));
    let kept = |&element: &Element| match element {
        Element::Terminal(_) => alphabet.find(grammar.text(element)).map(Element::from),
        Element::Nonterminal(_) => Some(element),
    };
    for rule in grammar.rules() {
        if let Some(right) = rule.right.iter().map(kept).collect::<Option<Vec<_>>>() {
            builder.add(rule.left, right);
        }
    }
    builder.build(grammar.start())
}
