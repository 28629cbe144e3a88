//! `+` is union in half the textbooks, and "one or more" in the rest and in programs.

use super::Token;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{SourceFile, Span};

/// The bytes of a regex that a help repeats.
const LONGEST_SHOWN: usize = 60;

/// Turns each `+` that an operand follows into a union, and reports where that would be a guess.
pub fn settle(file: &SourceFile, tokens: &mut [(Token, Span)], diagnostics: &mut Diagnostics) {
    let text = |span: Span| &file.text[span.range()];
    let programmers_sign = tokens
        .iter()
        .map(|&(_, span)| span)
        .find(|&span| text(span) == "?" || (text(span).starts_with('[') && text(span) != "[]"));
    let (mut unions, mut rival, mut doubtful) = (Vec::new(), None, None);
    let mut depth = 0usize;
    for index in 0..tokens.len() {
        let span = tokens[index].1;
        let operand_follows = matches!(tokens.get(index + 1), Some((Token::Atom(_) | Token::Open, _)));
        match tokens[index].0 {
            Token::Open => depth += 1,
            Token::Close => depth = depth.saturating_sub(1),
            Token::Union => rival = rival.or(Some(span)),
            _ if text(span) != "+" => {}
            _ if !operand_follows => rival = rival.or(Some(span)),
            _ => {
                tokens[index].0 = Token::Union;
                unions.push(span);
                let space_before = file.text[..span.start()].ends_with(char::is_whitespace);
                let space_after = file.text[span.end()..].starts_with(char::is_whitespace);
                if (!space_before && (space_after || depth == 0)) || programmers_sign.is_some() {
                    doubtful = doubtful.or(Some(span));
                }
            }
        }
    }
    // The regex with each of these signs spelled another way, if it is short enough to show.
    let respelled = |sign: &str| {
        let whole = tokens.first()?.1.to(tokens.last()?.1);
        let mut regex = Some(text(whole)).filter(|it| it.len() <= LONGEST_SHOWN)?.to_owned();
        for plus in unions.iter().rev() {
            regex.replace_range(plus.start() - whole.start()..plus.end() - whole.start(), sign);
        }
        Some(format!(", as in `/{regex}/`"))
    };
    let with_both_readings = |diagnostic: Diagnostic, plus: Span| {
        diagnostic
            .help(format!("for union, write `|`{}", respelled("|").unwrap_or_default()))
            .help(format!("for one or more, write `⁺` or `^+`{}", respelled("^+").unwrap_or_default()))
            .fix(plus, "|")
            .fix(plus, "^+")
    };
    if let (Some(&plus), Some(rival)) = (unions.first(), rival) {
        let clue = match text(rival) {
            "+" => "but this one means one or more".to_owned(),
            bar => format!("but here union is `{bar}`"),
        };
        let error = Diagnostic::error(Code::AmbiguousPlus, "this `+` has two readings")
            .at(plus, "union, or one or more?")
            .at(rival, clue);
        diagnostics.push(with_both_readings(error, plus));
    } else if let Some(plus) = doubtful {
        let mut warning = Diagnostic::warning(Code::AmbiguousPlus, "this `+` is read as union")
            .at(plus, "a programmer would read one or more");
        if let Some(sign) = programmers_sign {
            warning = warning.at(sign, "this is programmers' notation");
        }
        diagnostics.push(with_both_readings(warning, plus));
    }
}
