//! How near two languages are, and which words a language tells apart.

use std::collections::HashMap;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use crate::diagnostic::{Code, Diagnostic};
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Evidence, Fact, Param, is_member, proofs};
use crate::print;
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::finite::{NfaBuilder, Op, Side};
use crate::theory::regular;
use crate::theory::states::{StateId, StateNames};
use crate::types::{Class, Type};
use crate::value::Value;

/// Regular languages are weighed on the words up to this length, and on the shortest that they differ on.
const LONGEST_WEIGHED: usize = 20;

/// Where words must be tried one by one, no more than so many are, and none that is longer than this.
const MOST_TRIED: usize = 1 << 13;
const LONGEST_TRIED: usize = 40;

const LANGUAGE: Param = Param::UpTo(Class::Recognizable);
const WORDS: (&str, Param) = ("words", Param::Is(Type::STRINGS));

const fn similarity(params: &'static [(&'static str, Param)]) -> Builtin {
    Builtin::new("similarity", params, Type::INT, |call| Ok(weigh(call)?.percent().into()))
        .with_evidence(|call| Ok(weigh(call)?.difference))
}

pub static TABLE: &[Builtin] = &[
    similarity(&[("A", LANGUAGE), ("B", Param::Predicate)]).facts(&[Fact::SeeksAWord]).doc(
        "From 0 to 100: the share of the words in either language that are in both, averaged over the lengths at which \
         there are any, and rounded down. Regular languages are weighed up to length 20, and get 100 only if they are \
         equal. Of others, the shortest 8,192 words at most are weighed. Grammars and set-builders then get 100 only \
         if `unrefuted` finds no difference either.",
        "assert similarity(/(aa)*/, /a*/) == 52 and similarity(/a*/, /a*a*/) == 100 and similarity(/a*/, ∅) == 0\n\
         assert similarity(/(ab)*|a{30}/, { (ab)^n | n ≥ 0 }) == 99",
    ),
    similarity(&[("A", Param::Predicate), ("B", LANGUAGE)]),
    Builtin::new("is_fooling_set", &[("L", Param::Predicate), WORDS], Type::BOOL, |call| Ok(confusion(call)?.is_none().into()))
        .facts(&[Fact::ExplainsItself])
        .doc(
            "Whether each two of the words are told apart by some suffix, with which just one is in the language. For a \
             regular language that is decided. For another a suffix is sought, and it is an error if none turns up.",
            "grammar G { S -> aSb | ε }\nassert is_fooling_set(G, [\"a\", \"aa\", \"aaa\"]) and not is_fooling_set(/(aa)*/, [ε, \"aa\"])",
        )
        .with_evidence(|call| Ok(confusion(call)?.map(Evidence::Note))),
];

#[derive(Default)]
struct Weighing {
    /// For each length at which either has a word, the share that both have, in millionths.
    shares: Vec<usize>,
    difference: Option<Evidence>,
}

impl Weighing {
    fn add(&mut self, both: BigUint, either: BigUint) {
        if !either.is_zero() {
            self.shares.extend((both * 1_000_000u32 / either).to_usize());
        }
    }

    fn percent(&self) -> usize {
        match self.difference {
            None => 100,
            Some(_) => (self.shares.iter().sum::<usize>() / self.shares.len().max(1) / 10_000).min(99),
        }
    }
}

/// The symbols of the languages among the arguments, and those in force.
fn symbols(call: &Call<'_>) -> Alphabet {
    let models = call.arguments.iter().filter_map(Value::model);
    models.fold(call.alphabet_in_force.cloned().unwrap_or_default(), |all, model| all.union(model.alphabet()))
}

fn widened(call: &Call<'_>, index: usize, alphabet: &Alphabet) -> Outcome<Value> {
    Ok(call[index].model().map_or(Ok(call[index].clone()), |model| model.over(alphabet, call.budget))?)
}

/// The words of each length, for as many whole lengths as may be tried.
fn short_words(alphabet: &Alphabet) -> Vec<Vec<Word>> {
    let (mut layers, mut count) = (vec![vec![Word::new()]], 1);
    while let Some(last) = layers.last().filter(|_| layers.len() <= LONGEST_TRIED) {
        count += last.len() * alphabet.len();
        if count > MOST_TRIED && layers.len() > 1 {
            break;
        }
        let longer =
            last.iter().flat_map(|word| alphabet.symbols().map(move |it| [word, &[it][..]].concat()));
        layers.push(longer.collect());
    }
    layers
}

fn weigh(call: &mut Call<'_>) -> Outcome<Weighing> {
    let (alphabet, budget, mut weighing) = (symbols(call), call.budget, Weighing::default());
    let (left, right) = (widened(call, 0, &alphabet)?, widened(call, 1, &alphabet)?);
    if let (Value::Regular(left), Value::Regular(right)) = (&left, &right) {
        let Some(witness) = left.automaton(budget)?.shortest_difference(right.automaton(budget)?, budget)?
        else {
            return Ok(weighing);
        };
        let (left, right) = (left.to_any_dfa(budget)?, right.to_any_dfa(budget)?);
        let joined = |op| left.product(&right, op, budget)?.to_nfa(budget);
        let (both, either) = (joined(Op::And)?, joined(Op::Or)?);
        for length in (0..=LONGEST_WEIGHED).chain(Some(witness.word.len()).filter(|&it| it > LONGEST_WEIGHED))
        {
            weighing.add(
                regular::count(&both, length as u64, budget)?,
                regular::count(&either, length as u64, budget)?,
            );
        }
        weighing.difference =
            Some(Evidence::OnlyIn { has: usize::from(witness.side != Side::Left), word: witness.spell() });
        return Ok(weighing);
    }
    for layer in short_words(&alphabet) {
        let (mut both, mut either) = (0usize, 0usize);
        for word in layer {
            let word = alphabet.spell(&word);
            let (in_left, in_right) = (is_member(call, &left, &word)?, is_member(call, &right, &word)?);
            (both, either) =
                (both + usize::from(in_left && in_right), either + usize::from(in_left || in_right));
            if in_left != in_right {
                weighing.difference.get_or_insert(Evidence::OnlyIn { has: usize::from(in_right), word });
            }
        }
        weighing.add(both.into(), either.into());
    }
    let sides = [left, right];
    if weighing.difference.is_none()
        && !sides.iter().any(|it| matches!(it, Value::Function(_) | Value::Recognizable(_)))
    {
        weighing.difference = proofs::difference(call, &sides, &alphabet)?;
    }
    Ok(weighing)
}

/// Why the words are no fooling set, if they are none.
fn confusion(call: &mut Call<'_>) -> Outcome<Option<String>> {
    let (mut alphabet, listed) = (symbols(call), call.arguments[1].as_list());
    if alphabet.is_empty() {
        let error = Diagnostic::error(Code::NoAlphabet, "the suffixes to try need an alphabet");
        return Err(error.help("declare one above this line, as in `alphabet { a, b }`").into());
    }
    let language = widened(call, 0, &alphabet)?;
    alphabet = language.model().map_or(alphabet, |model| model.alphabet().clone());
    let mut words = Vec::new();
    for text in listed {
        call.budget.spend(16 + text.as_text().len())?;
        let Some(word) = alphabet.split(text.as_text()) else {
            return Ok(Some(format!("{} is not a word over the alphabet", print::brief(text))));
        };
        words.push(word);
    }
    let pair = |(first, second): (usize, usize)| {
        format!("{} from {}", print::brief(&listed[first]), print::brief(&listed[second]))
    };
    if let Some((first, _)) = first_repeat(&words) {
        return Ok(Some(format!("{} is listed twice", print::brief(&listed[first]))));
    }
    if let Value::Regular(regular) = &language {
        let dfa = regular.to_any_dfa(call.budget)?.minimize(call.budget)?;
        let state = |word: &Word| word.iter().try_fold(dfa.start(), |state, &symbol| dfa.next(state, symbol));
        return Ok(
            first_repeat(words.iter().map(state)).map(|alike| format!("no suffix tells {}", pair(alike)))
        );
    }
    let mut suffixes =
        completions(call, &language, &words)?.into_iter().chain(short_words(&alphabet).into_iter().flatten());
    // Words with one number have not been told apart so far.
    let mut groups = vec![0; words.len()];
    while let Some(alike) = first_repeat(&groups) {
        let Some(suffix) = suffixes.next() else {
            let error =
                Diagnostic::error(Code::Limit, format!("no suffix was found that tells {}", pair(alike)));
            return Err(error
                .note("the language is not given as a regular one, so `false` would be a guess")
                .into());
        };
        let mut numbers = HashMap::new();
        for (group, word) in groups.iter_mut().zip(&words) {
            let (has, next) =
                (is_member(call, &language, &alphabet.spell(&[&word[..], &suffix].concat()))?, numbers.len());
            *group = *numbers.entry((*group, has)).or_insert(next);
        }
    }
    Ok(None)
}

/// The positions of the first item that has come before, the earlier one first.
fn first_repeat<T: std::hash::Hash + Eq>(items: impl IntoIterator<Item = T>) -> Option<(usize, usize)> {
    let mut seen = HashMap::new();
    items.into_iter().enumerate().find_map(|(index, item)| Some((seen.insert(item, index)?, index)))
}

/// The suffixes that proofs tend to use. For each word they are its shortest completion, if a grammar gives
/// one, the word itself, its reverse, and as many of each symbol.
fn completions(call: &Call<'_>, language: &Value, words: &[Word]) -> Outcome<Vec<Word>> {
    let (alphabet, mut found) = (symbols(call), Vec::new());
    for word in words {
        call.budget.spend(word.len() * alphabet.len())?;
        if let Value::ContextFree(language) = language {
            let (mut begun, end) =
                (NfaBuilder::new(alphabet.clone(), word.len() + 1), StateId(word.len() as u32));
            (0..)
                .zip(word)
                .for_each(|(at, &symbol)| begun.add_move(StateId(at), Some(symbol), StateId(at + 1)));
            alphabet.symbols().for_each(|symbol| begun.add_move(end, Some(symbol), end));
            begun.add_start(StateId(0));
            begun.add_accepting(end);
            let begun = language
                .grammar(call.budget)?
                .intersect(&begun.build(StateNames::numbered()), call.budget)?;
            found.extend(begun.shortest(call.budget)?.map(|whole| whole[word.len()..].to_vec()));
        }
        found.extend([word.clone(), word.iter().rev().copied().collect()]);
        found.extend(alphabet.symbols().map(|symbol: Symbol| vec![symbol; word.len()]));
    }
    Ok(found)
}
