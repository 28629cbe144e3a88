//! Running a machine on a word, and asking how the run went.

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use super::RECOGNIZABLE;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::document::Document;
use crate::explain::recognizable as explain;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Evidence, Fact, Param, Working};
use crate::print;
use crate::theory::turing::endless::{Endless, Fate};
use crate::theory::turing::{Run, Verdict};
use crate::types::Type;
use crate::value::recognizable::Recognizable;
use crate::value::{Model, Value};

const RUN: &[(&str, Param)] = &[("run", Param::Is(Type::RUN))];

pub static TABLE: &[Builtin] = &[
    Builtin::new("in", &[("w", Param::STRING), ("T", RECOGNIZABLE)], Type::BOOL, |call| {
        Ok(is_member(call, &call.arguments[1], call.text(0))?.into())
    })
    .doc(
        "Whether the word is accepted. A proved loop is `false`, and a run that reaches the step limit is an error.",
        "tm Away { start: p; accept: f; p, a -> f, S; p, _ -> p, R }\nassert \"a\" in Away and ε not in Away",
    )
    .explained(explain_membership)
    .with_evidence(why_not_a_member),
    Builtin::new("run", &[("T", RECOGNIZABLE), ("w", Param::STRING)], Type::RUN, run)
        .facts(&[Fact::AsksAboutAWord])
        .doc(
            "The run on a word, within `limit` steps or else those of `--max-steps`. Where there is a choice of \
             rules, it is a shortest accepting branch or derivation if there is one.",
            r#"assert verdict(run(tm("1RB1LB_1LA1RZ"), ε, 5)) == "limit""#,
        )
        .explained(explain_run),
    Builtin::new("run", &[("T", RECOGNIZABLE), ("w", Param::STRING), ("limit", Param::INT)], Type::RUN, run)
        .explained(explain_run),
    Builtin::new("translate", &[("T", Param::Is(Type::TM)), ("w", Param::STRING)], Type::STRING, translate).doc(
        "The `output` of a Turing machine's run, if it accepts. It is an error if it rejects or does not halt.",
        r#"assert translate(tm("1RB1LB_1LA1RZ"), ε) == "1111""#,
    ),
    Builtin::new("verdict", RUN, Type::STRING, |call| Ok(finished(call).verdict.name().into())).doc(
        r#"`"accept"`, `"reject"`, `"loop"` (proved never to halt) or `"limit"`."#,
        r#"assert verdict(run(tm("1RA1RA"), ε)) == "loop""#,
    ),
    Builtin::new("steps", RUN, Type::INT, |call| Ok(finished(call).steps.into())).doc(
        "How many rules were applied: for a loop, until it was proved.",
        r#"assert steps(run(tm("1RB1LB_1LA1RZ"), ε)) == 6"#,
    ),
    Builtin::new("output", RUN, Type::STRING, |call| Ok(finished(call).output.as_str().into())).doc(
        "The first tape without the blanks at its ends, a blank inside as `_`. For an `mpda` it is the first \
         stack, and for a grammar the word derived.",
        r#"assert output(run(tm("1RB1LB_1LA1RZ"), ε)) == "1111""#,
    ),
    Builtin::new("trace", &[("T", RECOGNIZABLE), ("w", Param::STRING)], Type::NOTHING, |call| {
        let document = trace(call, call[0].as_recognizable(), call.text(1), limit(call)?)?;
        call.runtime.show(document)?;
        Ok(Value::Nothing)
    })
    .doc(
        "Prints a Turing machine's configurations as `u q v`, an `mpda`'s as a table, or a grammar's derivation.",
        r#"trace(tm("1RB1LB_1LA1RZ"), ε)"#,
    ),
];

fn finished<'a>(call: &Call<'a>) -> &'a Run {
    let Value::Run(run) = &call.arguments[0] else { call[0].mistyped() };
    run
}

/// The limit for a call whose first argument is the machine and whose third, if any, is a limit.
fn limit(call: &Call<'_>) -> Outcome<u64> {
    Ok(match call.arguments.len() {
        3 => call.natural(2)? as u64,
        _ => call[0].as_recognizable().default_limit(call.runtime.max_steps()),
    })
}

fn run(call: &mut Call<'_>) -> Outcome<Value> {
    Ok(Value::Run(Arc::new(call[0].as_recognizable().run(call.text(1), limit(call)?, call.budget)?)))
}

fn translate(call: &mut Call<'_>) -> Outcome<Value> {
    let (machine, word, limit) = (call[0].as_recognizable(), call.text(1), limit(call)?);
    let run = machine.run(word, limit, call.budget)?;
    let fate = match run.verdict {
        Verdict::Accept => return Ok(run.output.into()),
        Verdict::Limit => return Err(undecided(machine, word, &run, limit).into()),
        Verdict::Loop => "never halts".to_owned(),
        Verdict::Reject => {
            format!("halts without accepting after {}", wording::count(run.steps as usize, "step"))
        }
    };
    let error = call.reject(1, Code::NotInLanguage, format!("the machine {fate}, and so has no output"));
    Err(error.help("`trace` shows the run, and `output(run(T, w))` the tape however it ends").into())
}

fn trace(call: &Call<'_>, language: &Recognizable, word: &str, limit: u64) -> Outcome<Document> {
    Ok(match language {
        Recognizable::Tm(machine) => explain::trace_tm(machine, word, limit, call.budget)?,
        Recognizable::Mpda(machine) => explain::trace_mpda(machine, word, limit, call.budget)?,
        Recognizable::Unrestricted(grammar) => explain::derivation(grammar, word, limit, call.budget)?,
    })
}

fn explain_run(call: &mut Call<'_>) -> Outcome<Working> {
    let document = trace(call, call[0].as_recognizable(), call.text(1), limit(call)?)?;
    Ok(Working { document, result: run(call)? })
}

fn explain_membership(call: &mut Call<'_>) -> Outcome<Working> {
    let (language, word) = (call.arguments[1].as_recognizable(), call.text(0));
    let limit = language.default_limit(call.runtime.max_steps());
    if let Recognizable::Tm(machine) = language
        && machine.is_deterministic(call.budget)?
        && let fate @ Fate::Never(Endless { legend: Some(_), .. }) =
            machine.fate(word, limit, 1, call.budget)?
    {
        return Ok(Working { document: explain::halting(machine, word, &fate), result: false.into() });
    }
    let document = trace(call, language, word, limit)?;
    match is_member(call, &call.arguments[1], word) {
        Ok(accepted) => Ok(Working { document, result: accepted.into() }),
        Err(undecided) => {
            // The steps so far are the best clue to why there is no answer.
            call.runtime.show(document)?;
            Err(undecided)
        }
    }
}

fn why_not_a_member(call: &mut Call<'_>) -> Outcome<Option<Evidence>> {
    let language = call[1].as_recognizable();
    if let Some(stranger) = stranger(language, call.text(0)) {
        let symbols = print::spelling::symbols(language.alphabet());
        let why = format!("`{stranger}` is not in its alphabet, {{{}}}", wording::clip(&symbols, 200));
        return Ok(Some(Evidence::Note(why)));
    }
    let run = language.decide(call.text(0), language.default_limit(call.runtime.max_steps()), call.budget)?;
    let why = match (language, run.verdict, run.searched) {
        (Recognizable::Unrestricted(_), ..) | (_, Verdict::Accept | Verdict::Limit, _) => return Ok(None),
        (_, Verdict::Reject, None) => {
            format!("the machine rejects after {}", wording::count(run.steps as usize, "step"))
        }
        (_, Verdict::Reject, Some(_)) => "every branch halts without accepting".to_owned(),
        (_, Verdict::Loop, _) => "the machine runs for ever without accepting".to_owned(),
    };
    Ok(Some(Evidence::Note(format!("{why}; `trace` shows the run"))))
}

/// The first character of a text that keeps it from being a word over the alphabet.
fn stranger<'t>(language: &Recognizable, text: &'t str) -> Option<&'t str> {
    let alphabet = language.alphabet();
    match language {
        Recognizable::Tm(machine) => machine.input(text).err().filter(|it| alphabet.find(it).is_none()),
        _ => text[alphabet.split_or_locate(text).err()?..].graphemes(true).next(),
    }
}

/// Whether a recognizable language has a word. The limit is an error, never `false`.
pub(super) fn is_member(call: &Call<'_>, language: &Value, word: &str) -> Outcome<bool> {
    let language = language.as_recognizable();
    let limit = language.default_limit(call.runtime.max_steps());
    let run = language.decide(word, limit, call.budget)?;
    Ok(run.verdict.membership().ok_or_else(|| undecided(language, word, &run, limit))?)
}

fn undecided(language: &Recognizable, word: &str, run: &Run, limit: u64) -> Diagnostic {
    let steps = wording::grouped(run.steps);
    let (progress, doubt) = match (language, run.searched.map(wording::grouped)) {
        (Recognizable::Unrestricted(_), Some(forms)) => {
            (format!("{forms} sentential forms"), "some rule shortens, so a derivation may still turn up")
        }
        (_, Some(configurations)) => (
            format!("{configurations} configurations, on branches of up to {steps} steps"),
            "no branch has accepted so far, and some are still running",
        ),
        (_, None) => (format!("{steps} steps"), "the machine has not halted, and is not proved to loop"),
    };
    let error = Diagnostic::error(
        Code::Limit,
        format!("no verdict on {} after {progress}", print::brief(&word.into())),
    )
    .note(format!("{doubt}: to answer `false` would be a guess"));
    let error = match language {
        Recognizable::Tm(_) if run.searched.is_none() => {
            error.note(format!("its tape holds {}", print::string(&wording::clip(&run.output, 60))))
        }
        _ => error,
    };
    error
        .help(format!("raise the limit with `--max-steps N`; it is now {}", wording::grouped(limit)))
        .help("`verdict(run(T, w, limit))` gives `\"limit\"` in place of this error")
}
