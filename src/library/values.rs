//! Strings, lists, printing and saving.

use unicode_segmentation::UnicodeSegmentation;

use super::{Builtin, Call, Needs, Param, Primitive};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::fault::{Fault, Outcome};
use crate::source::Sources;
use crate::syntax::quoted::nfc;
use crate::types::Type;
use crate::value::Value;
use crate::{formats, print};

const TEXT: &[(&str, Param)] = &[("text", Param::STRING)];
const TWO_TEXTS: &[(&str, Param)] = &[("text", Param::STRING), ("part", Param::STRING)];
const LIST: &[(&str, Param)] = &[("xs", Param::List)];
const BOOLS: &[(&str, Param)] = &[("xs", Param::Is(Type::BOOL.list()))];

pub static TABLE: &[Builtin] = &[
    Builtin::new("print", &[("x", Param::Any)], Type::NOTHING, print_line).needs(Needs::Counts)
        .variadic()
        .doc("Prints its arguments on one line, separated by spaces. Strings print without quotes.", r#"print("2^10 is", 2^10)"#),
    Builtin::new("str", &[("x", Param::Any)], Type::STRING, |call| match &call[0] {
        text @ Value::String(_) => Ok(text.clone()),
        other => Ok(print::to_string(other, call.budget)?.into()),
    }).needs(Needs::Counts)
    .doc("The text that a value prints as. A string is returned as it is.", r#"assert str([1, 2]) == "[1, 2]""#),
    Builtin::new("len", TEXT, Type::INT, |call| Ok(call[0].as_text().character_count().into())).primitive(Primitive::Length)
        .doc("The number of characters of a string, or of items of a list.", r#"assert len("ȧb") == 2 and len([7]) == 1"#),
    Builtin::new("len", LIST, Type::INT, |call| Ok(call[0].as_list().len().into())).primitive(Primitive::Length),
    Builtin::new("reverse", TEXT, Type::STRING, |call| {
        call.budget.spend(call.text(0).len())?;
        if call[0].as_text().as_ascii().is_some_and(|text| !text.contains(&b'\r')) {
            return Ok(call.text(0).chars().rev().collect::<String>().into());
        }
        Ok(call.text(0).graphemes(true).rev().collect::<String>().into())
    })
    .primitive(Primitive::Reverse)
    .doc("A string's characters, or a list's items, from last to first.", r#"assert reverse("abc") == "cba""#),
    Builtin::same_type("reverse", LIST, |call| {
        call.budget.reserve::<Value>(call[0].as_list().len())?;
        Ok(call[0].as_list().iter().rev().cloned().collect())
    }),
    Builtin::new("count", TWO_TEXTS, Type::INT, |call| {
        if call.text(1).is_empty() {
            return Err(call.reject(1, Code::InvalidArgument, "the empty word occurs everywhere, and cannot be counted").into());
        }
        Ok(call[0].as_text().occurrences(call.text(1)).count().into())
    })
    .primitive(Primitive::Count)
    .doc("How often a part occurs in a text, without overlap.", r#"assert count("aaaa", "aa") == 2"#),
    Builtin::new("occurrences", TWO_TEXTS, Type::INT, |call| {
        let (text, part) = (call[0].as_text(), call[1].as_text());
        let (length, width) = (text.character_count(), part.character_count());
        call.budget.spend(length.saturating_mul(width))?;
        Ok((width..=length).filter(|&end| text.characters(end - width..end) == &**part).count().into())
    })
    .doc("At how many places a part starts in a text, with overlap: `#aa(w)` in a set-builder.", r#"assert occurrences("aaaa", "aa") == 3"#),
    Builtin::new("all", BOOLS, Type::BOOL, |call| Ok(call[0].as_list().iter().all(Value::as_bool).into()))
        .doc("Whether every item is true.", "assert all([n < 5 for n in 1..4])"),
    Builtin::new("any", BOOLS, Type::BOOL, |call| Ok(call[0].as_list().iter().any(Value::as_bool).into()))
        .doc("Whether some item is true.", "assert any([n * n == 9 for n in 1..4])"),
    Builtin::new("save", &[("x", Param::Any), ("path", Param::STRING)], Type::NOTHING, save).needs(Needs::Counts).doc(
        "Writes a value in the format that the path's extension names. The path is relative to the file that has the \
         call. A file is replaced whole or not at all.",
        r#"save(minimize(/a*b/), "minimal.auto")"#,
    ),
    Builtin::same_type("without_layout", &[("M", Param::Model)], |call| Ok(call[0].without_layout())).doc(
        "The same machine without the places that `layout:` or a JFLAP file gave its states, so that it is laid out anew.",
        "dfa M { start: p; accept: p; p, a -> p; layout: p 80 60 }\nassert \"layout\" not in str(without_layout(M))",
    ),
    Builtin::new("lines", &[("path", Param::STRING)], Type::STRINGS, lines).doc(
        "The lines of a text file, without their line ends. An empty line is ε. The path is relative to the file that \
         has the call.",
        "save(1234, \"year.auto\")\nassert lines(\"year.auto\") == [\"1234\"]",
    ),
    Builtin::new("+", TWO_TEXTS, Type::STRING, |call| {
        afford_text(call, call.text(0).len() + call.text(1).len())?;
        Ok(nfc([call.text(0), call.text(1)].concat()).into())
    })
    .primitive(Primitive::Concatenate)
    .doc("Joins two strings, or two lists.", r#"assert "ab" + "c" == "abc" and [1] + [2] == [1, 2]"#),
    Builtin::same_type("+", &[("xs", Param::List), ("ys", Param::List)], |call| {
        let (left, right) = (call[0].as_list(), call[1].as_list());
        call.budget.reserve::<Value>(left.len() + right.len())?;
        call.budget.spend(left.len() + right.len())?;
        Ok(left.iter().chain(right).cloned().collect())
    }).primitive(Primitive::Join),
    Builtin::new("^", &[("text", Param::STRING), ("n", Param::INT)], Type::STRING, |call| {
        let copies = call.natural(1)?;
        afford_text(call, call.text(0).len().saturating_mul(copies))?;
        Ok(nfc(call.text(0).repeat(copies)).into())
    })
    .primitive(Primitive::Repeat)
    .doc("So many copies of a string.", r#"assert "0"^3 == "000""#),
    Builtin::new("in", TWO_TEXTS, Type::BOOL, |call| Ok(call[1].as_text().occurrences(call.text(0)).next().is_some().into()))
        .primitive(Primitive::Occurs)
        .doc("Whether a string occurs in another. `x in list` asks the same of a list.", r#"assert "aa" in "baab""#),
    Builtin::new("<", TWO_TEXTS, Type::BOOL, |call| Ok((call.text(0) < call.text(1)).into()))
        .doc("Dictionary order, by code point.", r#"assert "aab" < "b""#),
    Builtin::new("<=", TWO_TEXTS, Type::BOOL, |call| Ok((call.text(0) <= call.text(1)).into()))
        .doc("Dictionary order, by code point.", r#"assert "a" <= "ab""#),
];

fn afford_text(call: &Call<'_>, bytes: usize) -> Outcome<()> {
    call.budget.reserve::<u8>(bytes)?;
    Ok(call.budget.spend(bytes / 8)?)
}

fn print_line(call: &mut Call<'_>) -> Outcome<Value> {
    let mut line = String::new();
    for (index, argument) in call.arguments.iter().enumerate() {
        line.push_str(if index > 0 { " " } else { "" });
        match argument {
            Value::String(text) => line.push_str(text),
            other => line.push_str(&print::to_string(other, call.budget)?),
        }
    }
    call.runtime.print(&line)?;
    Ok(Value::Nothing)
}

fn lines(call: &mut Call<'_>) -> Outcome<Value> {
    let path = call.runtime.path_to_read(call.text(0), call.span)?;
    let (mut sources, mut warnings) = (Sources::default(), Diagnostics::default());
    let file = formats::read_source(&path, &mut sources, call.budget, &mut warnings)
        .map_err(|error| Diagnostic::error(error.code, &error.message).at(call.span_of(0), "read here"))?;
    for warning in warnings.into_sorted() {
        let warning = Diagnostic::warning(warning.code, &warning.message).at(call.span_of(0), "read here");
        call.runtime.warn(warning.help("save the file as UTF-8"))?;
    }
    let mut lines = Vec::new();
    call.budget.grow(&mut lines, memchr::memchr_iter(b'\n', file.text.as_bytes()).count() + 1)?;
    for line in file.text.lines() {
        call.budget.spend(1 + line.len())?;
        lines.push(line.into());
    }
    Ok(Value::List(lines.into()))
}

fn save(call: &mut Call<'_>) -> Outcome<Value> {
    let path = call.runtime.path_to_write(call.text(1), call.span)?;
    match formats::save(&call[0], &path, call.budget) {
        Err(Fault::Error(error)) => Err(error.or_at(call.span_of(1), "not saved").into()),
        Err(fault) => Err(fault),
        Ok(()) => {
            for warning in formats::lost_in_writing(&call[0], formats::Format::of(&path)?, &path) {
                let warning = warning.at(call.span_of(1), "in this file");
                call.runtime.warn(warning)?;
            }
            Ok(Value::Nothing)
        }
    }
}
