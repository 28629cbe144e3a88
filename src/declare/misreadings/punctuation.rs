//! The comments of other languages, and the punctuation of a sentence, which here are symbols.

use super::{Slip, Typed, is_usual_letter, misread};
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::Kind;
use crate::source::Span;
use crate::syntax::body::lexer::{Mode, Raw, RawTokens};
use crate::syntax::body::{Form, TokenKind};
use crate::syntax::foreign::as_comment;
use crate::syntax::lookalikes::{DASHES, meant_sign};

/// `#`, `--`, `%` or `/*`, and the rest of its line or all up to a `*/`.
struct Candidate {
    marker: Span,
    whole: Span,
    /// It follows a whole word, and so begins no field or alternative.
    follows_word: bool,
}

pub fn comments(body: &Typed<'_>) -> Vec<Slip> {
    let text = &body.file.text;
    let tokens = Vec::from_iter(RawTokens::new(text, body.span.range(), Mode::of(Some(body.kind))));
    let mut candidates: Vec<Candidate> = Vec::new();
    for line in tokens.split(|(raw, _)| matches!(raw, Raw::Newline | Raw::Comment)) {
        let markers = line.iter().enumerate().filter_map(|(index, (raw, range))| {
            let item = &text[range.clone()];
            let length = ["#", "-", "%"].map(|sign| item.len() - item.trim_start_matches(sign).len());
            let length = match length {
                _ if item.starts_with("/*") => 2,
                [0, 0 | 1, 0] => return None,
                _ => length.into_iter().max()?,
            };
            let has_rule_after =
                index > 0 && line[index..].iter().any(|(raw, _)| *raw == Raw::Token(TokenKind::Arrow));
            let is_set_off = text[..range.start].ends_with(char::is_whitespace) && meant_sign(item).is_none();
            let is_marker = *raw == Raw::Token(TokenKind::Item) && is_set_off;
            let is_closed = item.starts_with("/*")
                && line[index..].iter().any(|(_, later)| text[later.clone()].ends_with("*/"));
            (is_marker && (is_closed || !has_rule_after || text[..range.start].ends_with("  ")))
                .then_some((index, range.start..range.start + length))
        });
        for (index, marker) in markers {
            if candidates.last().is_some_and(|last| marker.start < last.whole.end()) {
                continue;
            }
            let block =
                text[marker.start..body.span.end()].strip_prefix("/*").and_then(|rest| rest.find("*/"));
            let end = block.map_or(line[line.len() - 1].1.end, |inside| marker.end + inside + "*/".len());
            let is_word = |raw| {
                matches!(
                    raw,
                    Raw::Token(
                        TokenKind::Item | TokenKind::Quoted | TokenKind::Backticked | TokenKind::CloseBrace
                    )
                )
            };
            candidates.push(Candidate {
                whole: body.file.span(marker.start..end),
                marker: body.file.span(marker),
                follows_word: index > 0 && is_word(line[index - 1].0),
            });
        }
    }
    let mut code = text[body.span.range()].to_owned();
    for candidate in candidates.iter().rev() {
        code.replace_range(
            candidate.whole.start() - body.span.start()..candidate.whole.end() - body.span.start(),
            " ",
        );
    }
    let slip = |candidate: &Candidate| {
        let marker = &text[candidate.marker.range()];
        let warning = misread(
            format!("`{marker}` does not start a comment"),
            candidate.marker,
            "this and what follows are read as part of the body",
        )
        .help("start a comment with `//`; if the symbol is meant, quote it");
        let whole = &text[candidate.whole.range()];
        // What follows on its line, be it the brace that ends the body, must not become a part of the comment.
        let after = text[candidate.whole.end()..].lines().next().filter(|rest| !rest.trim().is_empty());
        let (warning, repair) = if whole.contains('\n') {
            let lines = as_comment(&whole[2..whole.len() - 2]) + after.map_or("", |_| "\n");
            (warning.fix(candidate.whole, lines), "\n")
        } else if let Some(after) = after.filter(|rest| !rest.trim_start().starts_with("//")) {
            let line = body.file.span(candidate.whole.start()..candidate.whole.end() + after.len());
            let remark = whole[marker.len()..].trim_end_matches("*/").trim();
            (warning.fix(line, format!("{} // {remark}", after.trim())), "")
        } else {
            (warning.fix(candidate.marker, "//"), "")
        };
        Slip {
            warning,
            is_likely: is_prose(candidate, text, &code),
            repair: Some((candidate.whole, repair.to_owned())),
        }
    };
    candidates.iter().map(slip).collect()
}

/// Whether what follows a marker has words that the `code` of the body does not, or is set off as a remark is.
fn is_prose(candidate: &Candidate, text: &str, code: &str) -> bool {
    let (before, after) =
        (&text[..candidate.marker.start()], &text[candidate.marker.end()..candidate.whole.end()]);
    let is_new_word = |word: &&str| {
        word.len() > 2
            && word.contains(|letter: char| letter.is_lowercase() && !is_usual_letter(letter))
            && !code.contains(*word)
    };
    let new_words = after.split(|it: char| !it.is_alphabetic()).filter(is_new_word).count();
    // `%` and `--` are operators too, as in `E % num`.
    let is_operator =
        !text[candidate.marker.range()].starts_with(['#', '/']) && after.split_whitespace().count() < 2;
    let is_set_off = before.ends_with("  ")
        && after.starts_with(' ')
        && !after.starts_with("  ")
        && after.trim().len() > 1;
    let follows_nothing = before.trim_end().ends_with(['ε', 'λ']) && !after.is_empty();
    // A grammar of comments has one of its own names between the two signs.
    let is_own = |word: &str| code.split(|it: char| !it.is_alphanumeric()).any(|it| it == word);
    let is_block = text[candidate.whole.range()].starts_with("/* ")
        && after.ends_with(" */")
        && !after.split_whitespace().any(is_own);
    candidate.follows_word && (is_block || is_set_off || follows_nothing || new_words > 0 && !is_operator)
}

/// The `1)`, `2.` or `-` before a rule that was copied from a list.
pub fn list_marks(body: &Typed<'_>) -> Vec<Slip> {
    let text = &body.file.text;
    let rules = Vec::from_iter(body.lines.iter().filter(|line| !line.is_setting()));
    let mark = |line: Span| {
        let written = &text[line.range()];
        let (first, rest) = written.split_once(char::is_whitespace)?;
        let label = first.strip_prefix('(').unwrap_or(first);
        let (number, glued) = label.split_once([')', '.']).unwrap_or_default();
        let is_number = !number.is_empty() && number.bytes().all(|it| it.is_ascii_digit());
        let is_letter = number.len() == 1 && number.starts_with(char::is_lowercase);
        let length = match first {
            _ if is_number && body.kind.is_grammar() && glued.starts_with(char::is_alphabetic) => {
                first.len() - glued.len()
            }
            _ if !rest.trim_start().starts_with(|it: char| it.is_alphanumeric() || "<([`".contains(it)) => {
                return None;
            }
            "-" | "–" | "*" | "•" | "◦" | "·" => first.len(),
            _ if (is_number || is_letter) && glued.is_empty() => first.len(),
            _ => return None,
        };
        let has_arrow = RawTokens::new(text, line.range(), Mode::of(Some(body.kind)))
            .any(|(raw, _)| raw == Raw::Token(TokenKind::Arrow));
        has_arrow.then(|| (line.part(0..length), is_number))
    };
    let marks = Vec::from_iter(rules.iter().filter_map(|line| mark(line.span)));
    let slip = |&(span, is_number): &(Span, bool)| {
        // A left side may have any symbols, so often no error shows the slip. It is likely if nothing else has the sign.
        let sign = if text[span.range()].ends_with(')') { ')' } else { '.' };
        let in_marks = marks.iter().filter(|(mark, _)| text[mark.range()].ends_with(sign)).count();
        let is_likely =
            is_number && body.kind.is_grammar() && text[body.span.range()].matches(sign).count() == in_marks;
        let warning = misread(
            format!("`{}` is read as a part of the rule", &text[span.range()]),
            span,
            "not the mark of a list",
        )
        .help("a rule has no number or bullet before it: leave it out")
        .fix(span, "");
        Slip { warning, is_likely, repair: Some((span, String::new())) }
    };
    marks.iter().map(slip).collect()
}

/// `-->`, whose first dash is a symbol or the end of a name.
pub fn long_arrows(body: &Typed<'_>) -> Vec<Slip> {
    let (text, declared) = (&body.file.text, body.declared());
    let tokens = RawTokens::new(text, body.span.range(), Mode::of(Some(body.kind)));
    let arrows = tokens.filter(|(raw, _)| *raw == Raw::Token(TokenKind::Arrow));
    let slips = arrows.filter_map(|(_, arrow)| {
        let start = text[..arrow.start].trim_end_matches(DASHES).len();
        let span = (start < arrow.start).then(|| body.file.span(start..arrow.end))?;
        let warning = misread(format!("`{}` is not the arrow", &text[span.range()]), span, "too many dashes")
            .help("write `->`")
            .fix(span, "->");
        let is_likely = body.kind == Kind::Grammar
            || body.kind.is_grammar() && text[..start].ends_with(' ') && !declared.contains("-");
        Some(Slip { warning, is_likely, repair: Some((span, "->".to_owned())) })
    });
    slips.collect()
}

/// A comma or a full stop that ends lines, and stands nowhere else.
pub fn line_ends(body: &Typed<'_>) -> Vec<Slip> {
    let (text, declared) = (&body.file.text, body.declared());
    let rules =
        Vec::from_iter(body.lines.iter().filter(|line| !body.kind.is_grammar() || !line.is_setting()));
    let mut ends = Vec::new();
    for line in rules.iter().filter(|line| !matches!(line.form, Form::Extended(_))) {
        let written = &text[line.span.range()];
        let Some(rest) = written.strip_suffix([',', '.']).filter(|rest| !rest.ends_with('.')) else {
            continue;
        };
        let is_symbol_of_its_own =
            rest.trim_end().ends_with([',', '|', '>', '→', '=', ':']) && !rest.ends_with("e>");
        let is_read = !body.kind.is_grammar() && (written.ends_with(',') || rest.ends_with(' '));
        let is_dropped = matches!(&line.form, Form::Setting(setting) if setting.is_part);
        if !is_symbol_of_its_own && !is_read && !is_dropped {
            ends.push(line.span.part(rest.len()..written.len()));
        }
    }
    let sign = |end: &Span| &text[end.range()];
    let uses = |sign: &str| {
        let words = rules.iter().flat_map(|line| line.words());
        words.filter(|word| word.range().is_none()).map(|word| word.text.matches(sign).count()).sum::<usize>()
    };
    // A grammar of sentences may well end its first rule with a full stop.
    let ends_last_rule =
        ends.last().zip(rules.last()).is_some_and(|(end, rule)| end.end() == rule.span.end());
    let is_habit = !body.kind.is_grammar()
        || ends_last_rule
        || ends.len() + 1 >= rules.len() && ends.iter().all(|end| sign(end) == ",");
    let slips = ends.iter().filter(|end| {
        let count = ends.iter().filter(|other| sign(other) == sign(end)).count();
        is_habit && !declared.contains(sign(end)) && uses(sign(end)) == count
    });
    let slips = slips.map(|&end| {
        let name = if sign(&end) == "," { "comma" } else { "full stop" };
        let what = if body.kind.is_grammar() { "a terminal" } else { "part of the word before it" };
        let follows_epsilon = text[..end.start()].trim_end().ends_with(['ε', 'λ']);
        let code = if follows_epsilon { Code::MaybeEpsilon } else { Code::LikelyMisread };
        let warning = Diagnostic::warning(code, format!("this {name} is {what}"))
            .at(end, "it does not end the line")
            .help(format!(
                "a line ends without a {name}; if the symbol is meant, quote it: `'{}'`",
                sign(&end)
            ))
            .fix(end, "");
        Slip { repair: Some((end, String::new())), ..warning.into() }
    });
    slips.chain(semicolons(body).into_iter().map(Slip::from)).collect()
}

/// In `stmt -> id = expr ;` the semicolon only ends the rule, and the other rules do without.
fn semicolons(body: &Typed<'_>) -> Vec<Diagnostic> {
    let rules = body.lines.iter().filter(|line| body.kind == Kind::Grammar && !line.is_setting());
    let after = |end: usize| body.file.text[end..body.span.end()].lines().next().unwrap_or("").trim_end();
    let (ended, others): (Vec<_>, Vec<_>) =
        rules.map(|line| line.span.end()).partition(|&end| after(end) == " ;");
    if !others.iter().any(|&end| after(end).is_empty()) {
        return Vec::new();
    }
    let slip = |end: usize| {
        let span = body.file.span(end + 1..end + 2);
        misread("this `;` only ends the rule", span, "not a terminal")
            .help("for the terminal, write `';'`; otherwise leave it out")
            .fix(span, "';'")
    };
    ended.into_iter().map(slip).collect()
}
