//! Trees, derivations, ambiguity, pumping, and the tests of a compilers course.

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use super::{CONTEXT_FREE, GRAMMAR, grammar, shown, shown_on_grammars, written};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::explain::context_free as explain;
use crate::explain::regular;
use crate::fault::{Fault, Outcome};
use crate::library::{Builtin, Call, Evidence, Fact, Param, Working};
use crate::print;
use crate::theory::alphabet::Word;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::tables::{LookaheadSet, LrMethod};
use crate::theory::grammar::{Frontier, Grammar, Nonterminal, Pumping, Tree, TreeCount};
use crate::types::Type;
use crate::value::Value;

const WRITTEN: &[(&str, Param)] = &[("G", GRAMMAR)];
const WITH_WORD: &[(&str, Param)] = &[("G", GRAMMAR), ("w", Param::STRING)];
const WITH_NAME: &[(&str, Param)] = &[("G", GRAMMAR), ("A", Param::STRING)];
const TREE: &[(&str, Param)] = &[("tree", Param::Is(Type::TREE))];

/// Symbols before the place of a failure that its message shows.
const CONTEXT_SYMBOLS: usize = 20;

pub static TABLE: &[Builtin] = &[
    Builtin::new("parse", WITH_WORD, Type::TREE, parse).facts(&[Fact::AsksAboutAWord]).doc(
        "A parse tree in the grammar as written: the smallest, unless the word is both long and very ambiguous. With no \
         tree, a run-time error says where the word goes wrong and what was expected.",
        "grammar G { S -> aSb | ε }\nparse(G, \"aabb\")",
    )
    .explained(|call| {
        let result = parse(call)?;
        let Value::Tree(tree) = &result else { result.mistyped() };
        Ok(Working { document: explain::parse(tree, call.budget)?, result })
    }),
    Builtin::new("trees", &[("G", GRAMMAR), ("w", Param::STRING), ("n", Param::INT)], Type::TREE.list(), trees)
        .facts(&[Fact::AsksAboutAWord])
        .doc("Up to `n` parse trees, those that use the fewest rules first.", "grammar G { E -> E+E | a }\nassert len(trees(G, \"a+a+a\", 10)) == 2"),
    Builtin::new("count_trees", WITH_WORD, Type::INT, count_trees).facts(&[Fact::AsksAboutAWord]).doc(
        "The exact number of parse trees. If there are infinitely many, a run-time error shows the cycle.",
        "grammar G { E -> E+E | a }\nassert count_trees(G, \"a+a+a+a\") == 5",
    ),
    Builtin::new("leftmost", TREE, Type::STRINGS, |call| Ok(tree(call).leftmost(call.budget)?.into_iter().collect())).doc(
        "The sentential forms of the leftmost derivation, from the start symbol on.",
        "grammar G { S -> AA; A -> a }\nassert leftmost(parse(G, \"aa\")) == [\"S\", \"AA\", \"aA\", \"aa\"]",
    ),
    Builtin::new("rightmost", TREE, Type::STRINGS, |call| Ok(tree(call).rightmost(call.budget)?.into_iter().collect())).doc(
        "The sentential forms of the rightmost derivation, from the start symbol on.",
        "grammar G { S -> AA; A -> a }\nassert rightmost(parse(G, \"aa\")) == [\"S\", \"AA\", \"Aa\", \"aa\"]",
    ),
    Builtin::new("ambiguity", &[("G", GRAMMAR), ("n", Param::INT)], Type::MAYBE_STRING, |call| {
        Ok(spelled(call, written(call)?.ambiguity(call.natural(1)?, call.budget)?))
    })
    .facts(&[Fact::SeeksAWord, Fact::LengthAt(1)])
    .doc("The shortest word of length at most `n` that has two parse trees, or `none`.", "grammar G { E -> E+E | a }\nassert ambiguity(G, 9) == \"a+a+a\"")
    .explained(|call| {
        let working = explain::ambiguity(written(call)?, call.natural(1)?, call.budget)?;
        shown(call, Ok(regular::Working { document: working.document, result: working.result.map(|word| spelled(call, word)) }))
    }),
    Builtin::new("pump", &[("G", CONTEXT_FREE), ("w", Param::STRING)], Type::STRINGS, |call| {
        let grammar = grammar(call, 0)?;
        Ok(parts(&grammar, &pumping(call, &grammar)?))
    })
    .doc(
        "`[u, v, x, y, z]`, from a nonterminal that occurs below itself in a parse tree, with `vxy` as short as can be. \
         A run-time error if the word is outside the language or has no such split.",
        "grammar G { S -> aSb | ε }\nassert pump(G, \"aabb\") == [\"a\", \"a\", ε, \"b\", \"b\"]",
    )
    .explained(|call| {
        let grammar = grammar(call, 0)?;
        let pumping = pumping(call, &grammar)?;
        let working = regular::Working { document: explain::pump(&grammar, &pumping), result: Some(parts(&grammar, &pumping)) };
        shown_on_grammars(call, working)
    }),
    Builtin::new("first", WITH_NAME, Type::STRINGS, |call| {
        let (of, sets) = (nonterminal(call)?, call.arguments[0].as_grammar().lookaheads(call.budget)?);
        Ok(sets.is_nullable(of).then_some("").into_iter().chain(texts(call, sets.first(of))).collect())
    })
    .doc(
        "The terminals that can begin what the nonterminal derives, in order, after `ε` if it derives that.",
        "grammar G { S -> aSb | ε }\nassert first(G, \"S\") == [ε, \"a\"]",
    )
    .explained(|call| shown(call, explain::first(written(call)?, nonterminal(call)?, call.budget))),
    Builtin::new("follow", WITH_NAME, Type::STRINGS, |call| {
        let (of, sets) = (nonterminal(call)?, call.arguments[0].as_grammar().lookaheads(call.budget)?);
        Ok(texts(call, sets.follow(of)).collect())
    })
    .doc(
        "The terminals that can come right after the nonterminal, in order, after `\"$\"` if the end of the word can.",
        "grammar G { S -> aSb | ε }\nassert follow(G, \"S\") == [\"$\", \"b\"]",
    )
    .explained(|call| shown(call, explain::follow(written(call)?, nonterminal(call)?, call.budget))),
    Builtin::new("is_ll1", WRITTEN, Type::BOOL, |call| Ok(written(call)?.is_ll1(call.budget)?.into()))
        .doc("Whether the LL(1) table has no conflict. Useless rules do not count.", "grammar G { S -> aSb | ε }\nassert is_ll1(G)")
        .explained(|call| shown(call, explain::is_ll1(written(call)?, call.budget)))
        .with_evidence(see_the_table),
    Builtin::new("is_lr0", WRITTEN, Type::BOOL, |call| is_lr(call, LrMethod::Lr0))
        .doc(
            "Whether the LR(0) table has no conflict, where the parser accepts only at the end of the word. Useless rules \
             do not count. In a report, the working of each LR test draws the automaton.",
            "grammar G { S -> (S) | a }\ngrammar H { S -> aS | a }\nassert is_lr0(G) and not is_lr0(H)",
        )
        .explained(|call| explain_lr(call, LrMethod::Lr0))
        .with_evidence(see_the_table),
    Builtin::new("is_slr1", WRITTEN, Type::BOOL, |call| is_lr(call, LrMethod::Slr))
        .doc("Whether the SLR(1) table has no conflict. Useless rules do not count.", "grammar G { E -> E+a | a }\nassert is_slr1(G)")
        .explained(|call| explain_lr(call, LrMethod::Slr))
        .with_evidence(see_the_table),
    Builtin::new("is_lalr1", WRITTEN, Type::BOOL, |call| is_lr(call, LrMethod::Lalr))
        .doc(
            "Whether the LALR(1) table has no conflict. Useless rules do not count.",
            "grammar G { S -> L=R | R; L -> *R | i; R -> L }\nassert is_lalr1(G) and not is_slr1(G)",
        )
        .explained(|call| explain_lr(call, LrMethod::Lalr))
        .with_evidence(see_the_table),
    Builtin::new("is_lr1", WRITTEN, Type::BOOL, |call| is_lr(call, LrMethod::Canonical))
        .doc(
            "Whether the canonical LR(1) table has no conflict. Useless rules do not count.",
            "grammar G { S -> aAd | bBd | aBe | bAe; A -> c; B -> c }\nassert is_lr1(G) and not is_lalr1(G)",
        )
        .explained(|call| explain_lr(call, LrMethod::Canonical))
        .with_evidence(see_the_table),
];

fn tree<'a>(call: &Call<'a>) -> &'a Tree {
    let Value::Tree(tree) = &call.arguments[0] else { call[0].mistyped() };
    tree
}

fn spelled(call: &Call<'_>, word: Option<Word>) -> Value {
    word.map(|word| call.model(0).alphabet().spell(&word)).into()
}

fn parse(call: &mut Call<'_>) -> Outcome<Value> {
    let grammar = written(call)?;
    if let Some(word) = grammar.alphabet().split(call.text(1))
        && let Some(tree) = grammar.parse(&word, call.budget)?
    {
        return Ok(Value::Tree(Arc::new(tree)));
    }
    Err(outside(call, grammar))
}

fn trees(call: &mut Call<'_>) -> Outcome<Value> {
    let (grammar, limit) = (written(call)?, call.natural(2)?);
    let trees = grammar
        .alphabet()
        .split(call.text(1))
        .map(|word| grammar.trees(&word, limit, call.budget))
        .transpose()?;
    Ok(trees.into_iter().flatten().map(|tree| Value::Tree(Arc::new(tree))).collect())
}

fn count_trees(call: &mut Call<'_>) -> Outcome<Value> {
    let grammar = written(call)?;
    let Some(word) = grammar.alphabet().split(call.text(1)) else { return Ok(0usize.into()) };
    match grammar.count_trees(&word, call.budget)? {
        TreeCount::Finite(count) => Ok(count.into()),
        TreeCount::Infinite(mut cycle) => {
            let first = (0..cycle.len()).min_by_key(|&position| cycle[position]).unwrap_or(0);
            cycle.rotate_left(first);
            let names: Vec<&str> =
                cycle.iter().chain(cycle.first()).map(|&member| grammar.name(member)).collect();
            Err(call
                .reject(1, Code::InfinitelyAmbiguous, "this word has infinitely many parse trees")
                .note(format!("a derivation of it can go round the cycle `{}` any number of times", names.join(" ⇒⁺ ")))
                .help("`trees(G, w, n)` gives the smallest ones, and `without_units(without_epsilon(G))` has no cycle")
                .into())
        }
    }
}

/// The error for a word, the second argument, that is not in the language.
fn outside(call: &Call<'_>, grammar: &Grammar) -> Fault {
    match stuck_sentence(grammar, call.text(1), call.budget) {
        Ok(sentence) => {
            call.reject(1, Code::NotInLanguage, "this word is not in the language").note(sentence).into()
        }
        Err(stop) => stop.into(),
    }
}

/// Where a word that is not in the language goes wrong, and what was expected there.
pub(super) fn stuck_sentence(grammar: &Grammar, written: &str, budget: &Budget) -> Result<String, Stop> {
    if grammar.is_empty() {
        return Ok("the language has no word at all".to_owned());
    }
    let alphabet = grammar.alphabet();
    let end = alphabet.split_or_locate(written).err().unwrap_or(written.len());
    let word = alphabet.split(&written[..end]).unwrap_or_default();
    let Frontier { position, expected, may_end } = grammar.frontier(&word, budget)?;

    let wanted = expected.iter().map(|&symbol| format!("`{}`", alphabet.text(symbol)));
    let wanted = wording::plain_list(wanted.chain(may_end.then(|| "the end of the word".to_owned())), "or");
    let found = match (word.get(position), written[end..].graphemes(true).next()) {
        (Some(&symbol), _) => format!("`{}`", alphabet.text(symbol)),
        (None, Some(stranger)) => format!("`{stranger}`, with which no symbol of the alphabet begins here"),
        (None, None) => "the end of the word".to_owned(),
    };
    let shown = position.saturating_sub(CONTEXT_SYMBOLS);
    let before = format!("{}{}", if shown > 0 { "…" } else { "" }, alphabet.spell(&word[shown..position]));
    let place = match position {
        0 => "at the start".to_owned(),
        _ => format!("at symbol {}, after {}", wording::grouped(position as u64 + 1), print::string(&before)),
    };
    Ok(format!("{place}, expected {wanted}, but found {found}"))
}

fn pumping(call: &Call<'_>, grammar: &Grammar) -> Outcome<Pumping> {
    let Some(word) = grammar.alphabet().split(call.text(1)) else { return Err(outside(call, grammar)) };
    if let Some(pumping) = grammar.pump(&word, call.budget)? {
        return Ok(pumping);
    }
    if !grammar.accepts(&word, call.budget)? {
        return Err(outside(call, grammar));
    }
    let error = call
        .reject(1, Code::InvalidArgument, "this word has no split that pumps")
        .note("in none of its parse trees does a nonterminal occur below itself with a symbol beside it");
    Err(if grammar.is_finite() {
        error.note("the language is finite, so no word pumps")
    } else {
        error.help("take a longer word")
    }
    .into())
}

fn parts(grammar: &Grammar, pumping: &Pumping) -> Value {
    pumping.parts.iter().map(|part| grammar.alphabet().spell(part)).collect()
}

/// The nonterminal that the second argument names.
fn nonterminal(call: &Call<'_>) -> Result<Nonterminal, Diagnostic> {
    let (grammar, name) = (call[0].as_grammar(), call.text(1));
    grammar.find(name).ok_or_else(|| {
        let names = || grammar.nonterminals().map(|known| grammar.name(known));
        let error = call
            .reject(1, Code::UndefinedNonterminal, format!("the grammar has no nonterminal `{name}`"))
            .note(format!("its nonterminals are {}", wording::list(names(), "and")));
        match wording::nearest(name, names()) {
            Some(near) => error.help(format!("did you mean `{near}`?")),
            None => error,
        }
    })
}

fn texts<'a>(call: &'a Call<'_>, set: &'a LookaheadSet) -> impl Iterator<Item = &'a str> {
    let alphabet = call.model(0).alphabet();
    set.iter().map(|member| member.map_or("$", |symbol| alphabet.text(symbol)))
}

fn see_the_table(call: &mut Call<'_>) -> Outcome<Option<Evidence>> {
    let (test, grammar) =
        (call.builtin.name, wording::short_or(call.runtime.source_text(call.span_of(0)), "G"));
    Ok(Some(Evidence::Note(format!("its table has a conflict, which `explain {test}({grammar})` shows"))))
}

fn is_lr(call: &Call<'_>, method: LrMethod) -> Outcome<Value> {
    Ok(written(call)?.is_lr(method, call.budget)?.into())
}

fn explain_lr(call: &mut Call<'_>, method: LrMethod) -> Outcome<Working> {
    shown(call, explain::is_lr(written(call)?, method, call.budget))
}
