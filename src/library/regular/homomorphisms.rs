//! Images and inverse images, of regular and context-free languages.

use std::collections::BTreeMap;

use unicode_segmentation::UnicodeSegmentation;

use crate::diagnostic::{Code, wording};
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Fact, Param};
use crate::print;
use crate::theory::alphabet::{Alphabet, is_one_character, stands_for_nothing};
use crate::theory::homomorphism::Homomorphism;
use crate::types::Type;

const MAP: (&str, Param) = ("h", Param::Is(Type::STRINGS.list()));

pub static REGULAR: &[Builtin] = &[
    Builtin::new("image", &[("R", Param::Is(Type::REGEX)), MAP], Type::REGEX, |call| {
        Ok(forwards(call)?.image_of_regex(call[0].as_regex(), call.budget)?.into())
    })
    .doc(
        "The image under a homomorphism: the words with each symbol replaced by its word. `h` lists pairs of a \
         symbol and its word, and a symbol that it leaves out stays as it is.",
        r#"assert image(/a*b/, [["a", "01"], ["b", ε]]) == /(01)*/"#,
    ),
    Builtin::new("image", &[("R", Param::REGULAR), MAP], Type::NFA, |call| {
        Ok(forwards(call)?.image_of_nfa(&*call[0].as_regular().to_nfa(call.budget)?, call.budget)?.into())
    }),
    Builtin::new("inverse_image", &[("D", Param::Is(Type::DFA)), MAP], Type::DFA, |call| {
        Ok(backwards(call)?.inverse_of_dfa(call[0].as_dfa(), call.budget)?.into())
    })
    .facts(&[Fact::FollowsOperands])
    .doc(
        "The inverse image under a homomorphism: the words, over the symbols that `h` lists, whose images are in \
         the language. A machine keeps its states.",
        r#"assert inverse_image(/(00|1)*/, [["a", "01"], ["b", "10"]]) == /(ba)*/"#,
    ),
    Builtin::new("inverse_image", &[("R", Param::REGULAR), MAP], Type::NFA, |call| {
        Ok(backwards(call)?.inverse_of_nfa(&*call[0].as_regular().to_nfa(call.budget)?, call.budget)?.into())
    }),
];

pub static CONTEXT_FREE: &[Builtin] = &[
    Builtin::new("image", &[("G", Param::As(Type::GRAMMAR)), MAP], Type::GRAMMAR, |call| {
        Ok(forwards(call)?.image_of_grammar(call[0].as_grammar(), call.budget)?.into())
    })
    .doc(
        "The image under a homomorphism: the rules, with each terminal replaced by its word.",
        "grammar G { S -> aSb | ε }\nassert rules(image(G, [[\"a\", \"01\"]])) == [\"S -> 0 1 S b\", \"S -> ε\"]",
    ),
    Builtin::new("inverse_image", &[("P", Param::As(Type::PDA)), MAP], Type::PDA, |call| {
        Ok(backwards(call)?.inverse_of_pda(call[0].as_pda().within(call.budget)?, call.budget)?.into())
    })
    .doc(
        "The inverse image under a homomorphism: a machine that reads a symbol, keeps its word in its state, and \
         runs the old machine on that.",
        "grammar G { S -> aSb | ε }\nassert words(inverse_image(G, [[\"x\", \"aa\"], [\"y\", \"b\"]]), 5) == [ε, \"xyy\"]",
    ),
];

/// The text for each symbol that the second argument lists.
fn pairs<'a>(call: &Call<'a>) -> Outcome<BTreeMap<&'a str, &'a str>> {
    let reject = |message: String| {
        let error = call.reject(1, Code::InvalidArgument, message);
        Err(error
            .help(r#"a homomorphism gives each symbol one word, as in `[["a", "01"], ["b", ε]]`"#)
            .into())
    };
    let mut pairs = BTreeMap::new();
    for pair in call.arguments[1].as_list().iter() {
        let [symbol, word] = pair.as_list() else {
            return reject(format!("{} is not a pair of a symbol and a word", print::brief(pair)));
        };
        let (symbol, word): (&str, &str) = (symbol.as_text(), word.as_text());
        if symbol.is_empty() {
            return reject("ε is not a symbol, and its image is always ε".to_owned());
        }
        if pairs.insert(symbol, word).is_some_and(|earlier| earlier != word) {
            return reject(format!("`{symbol}` is given two words"));
        }
    }
    Ok(pairs)
}

/// The map on the symbols of the first argument.
fn forwards(call: &Call<'_>) -> Outcome<Homomorphism> {
    let (pairs, domain) = (pairs(call)?, call.model(0).alphabet());
    if let Some(stranger) = pairs.keys().find(|text| domain.find(text).is_none() && !is_one_character(text)) {
        let error =
            call.reject(1, Code::UnknownSymbol, format!("`{stranger}` is not a symbol of the language"));
        return Err(error.note(format!("its symbols are {}", wording::list(domain.texts(), "and"))).into());
    }
    // A word is made of known symbols if it can be, and otherwise of its characters.
    let symbols_of = |symbol: &str| -> Vec<String> {
        let Some(text) = pairs.get(symbol) else { return vec![symbol.to_owned()] };
        let by =
            |known: &Alphabet| Some(known.split(text)?.iter().map(|&it| known.text(it).to_owned()).collect());
        call.alphabet_in_force.into_iter().chain([domain]).find_map(by).unwrap_or_else(|| {
            text.graphemes(true).filter(|it| !it.chars().all(stands_for_nothing)).map(str::to_owned).collect()
        })
    };
    let texts: Vec<Vec<String>> = domain.texts().map(symbols_of).collect();
    let range = Alphabet::new(texts.iter().flatten());
    let words = texts.iter().map(|word| word.iter().map(|text| range.find(text)).collect()).collect();
    Ok(Homomorphism { domain: domain.clone(), range, words })
}

/// The map into the words over the symbols of the first argument.
fn backwards(call: &Call<'_>) -> Outcome<Homomorphism> {
    let (pairs, range) = (pairs(call)?, call.model(0).alphabet());
    let domain = Alphabet::new(pairs.keys());
    let words = domain.texts().map(|symbol| range.split(pairs[symbol])).collect();
    Ok(Homomorphism { domain, range: range.clone(), words })
}
