//! The signs of equations, tuples, drawn arrows and `∀`. Each is found only in a line that would
//! make no sense as a plain rule.

use super::TokenKind::*;
use super::parentheses::{self, Place};
use super::{Token, depth_after, outer_commas, without_full_stop};
use crate::kinds::Kind;
use crate::syntax::lookalikes::DASHES;

/// The tokens of a line of transitions, with its signs cut out.
pub fn in_transitions<'s>(tokens: &[Token<'s>], kind: Kind) -> Vec<Token<'s>> {
    let place = Place::Rule { ends_in_target: kind.fields().1.is_empty() };
    let is_equation = tokens.first().is_some_and(|first| call_length(first).is_some());
    let mut line = Vec::new();
    for rule in
        tokens.chunk_by(|comma, next| !(is_equation && comma.kind == Comma && call_length(next).is_some()))
    {
        let is_plain = rule.iter().any(|token| token.kind == Arrow) && !rule[0].text.contains('(');
        let mut rule = match rule {
            _ if is_plain => rule.to_vec(),
            [rule @ .., comma] if comma.kind == Comma => rule.to_vec(),
            _ => without_full_stop(rule),
        };
        let quantifiers = take_quantifiers(&mut rule);
        let mut rule = parentheses::cut(&drawn(&rule, kind, place).unwrap_or_else(|| equation(&rule)), place);
        if rule.iter().all(|token| !matches!(token.kind, Arrow | DrawnArrow | Equals | In)) {
            outer_commas(&rule).into_iter().for_each(|comma| rule[comma].kind = NextRule);
        }
        if let Some(first) = rule.first().filter(|_| !line.is_empty()) {
            line.push(first.part(NextRule, 0..0));
        }
        line.extend(rule.into_iter().chain(quantifiers));
    }
    line
}

/// Whether a word names the transition function, as `δ`, `delta`, `δ'` and `δ_N` do.
pub fn is_delta(word: &str) -> bool {
    let rest = ["δ", "Δ", "∆", "𝛿", "delta", "Delta", "\\delta", "\\Delta"]
        .iter()
        .find_map(|name| word.strip_prefix(name));
    word == "d"
        || rest.is_some_and(|rest| {
            rest.len() <= 6 && rest.chars().all(|it| it.is_alphanumeric() || "_'′".contains(it))
        })
}

/// The length of the function's name, if the token begins as `δ(q` does.
fn call_length(token: &Token<'_>) -> Option<usize> {
    let (name, arguments) = token.text.split_once('(').filter(|_| token.kind == Item)?;
    (is_delta(name) && !arguments.contains(')')).then_some(name.len())
}

/// Cuts out the name of the function, and the sign that relates it to its result.
fn equation<'s>(tokens: &[Token<'s>]) -> Vec<Token<'s>> {
    let mut seeks_sign = tokens.iter().all(|token| token.kind != Arrow);
    let mut cut: Vec<Token<'s>> = Vec::new();
    let mut pending: Vec<Token<'s>> = tokens.iter().rev().cloned().collect();
    while let Some(token) = pending.pop() {
        let before = cut.last().map(|last| last.kind);
        let name = token.text.split(['(', '=']).next().unwrap_or("");
        let goes_on = |next: &Token<'_>| next.text.starts_with(['(', '=']);
        let is_function = match before {
            None if name == token.text => pending.last().is_some_and(goes_on),
            None => call_length(&token).is_some() || seeks_sign,
            _ => before == Some(In),
        };
        let sign = match token.kind {
            Item if is_function && is_delta(name) => Some((0..name.len(), Delta)),
            Item if seeks_sign => relation(&token, cut.last()),
            _ => None,
        };
        let Some((range, kind)) = sign else {
            cut.push(token);
            continue;
        };
        seeks_sign &= kind == Delta;
        let mut parts = token.cut_at(range.clone(), kind);
        pending.extend(parts.pop_if(|_| range.end < token.text.len()));
        cut.extend(parts);
    }
    cut
}

/// Where an item has `=` or the like after a closing parenthesis, or `∈` anywhere that a field does not begin.
fn relation(
    token: &Token<'_>,
    before: Option<&Token<'_>>,
) -> Option<(std::ops::Range<usize>, super::TokenKind)> {
    let text = &*token.text;
    let follows_call = before.is_some_and(|before| before.kind == Delta || before.text.ends_with(')'));
    let follows_word = before.is_some_and(|before| before.is_word() || before.kind == CloseBrace);
    match text {
        "contains" if follows_call => return Some((0..text.len(), Equals)),
        "in" | "\\in" if follows_word => return Some((0..text.len(), In)),
        _ => {}
    }
    text.char_indices().find_map(|(at, _)| {
        let follows_call = if at == 0 { follows_call } else { text[..at].ends_with(')') };
        let rest = &text[at..];
        match [":=", "=>", "=", "∋", "⊇", "↦", "\\ni"].into_iter().find(|sign| rest.starts_with(sign)) {
            Some(sign) if follows_call => Some((at..at + sign.len(), Equals)),
            _ if rest.starts_with('∈')
                && (follows_call || at == 0 && follows_word || rest[3..].starts_with(['δ', 'Δ'])) =>
            {
                Some((at..at + 3, In))
            }
            _ => None,
        }
    })
}

/// The tokens of `p -a-> q` or `p -> q: a`, if the rule is one of those.
fn drawn<'s>(tokens: &[Token<'s>], kind: Kind, place: Place) -> Option<Vec<Token<'s>>> {
    let is_states = |tokens: &[Token<'s>]| {
        let cut = parentheses::cut(tokens, place);
        depth_after(&cut) == 0
            && outer_commas(&cut).is_empty()
            && cut.last().is_some_and(|last| last.kind != Bar)
    };
    let is_dashes =
        |token: &Token<'_>| token.kind == Item && token.text.trim_start_matches(DASHES).is_empty();
    let arrow_at = |at: usize| tokens[at].part(DrawnArrow, 0..tokens[at].text.len());
    let first_arrow = tokens.iter().position(|token| token.kind == Arrow)?;
    let has_long_arrow =
        |arrow: usize| arrow > 0 && tokens[arrow - 1].span.end() == tokens[arrow].span.start();

    let from = match &tokens[..first_arrow] {
        [from @ .., shaft] if is_dashes(shaft) && has_long_arrow(first_arrow) => from,
        from => from,
    };
    let colon = (first_arrow..tokens.len()).find_map(|at| Some((at, tokens[at].find(':')?)));
    if let Some((at, offset)) = colon.filter(|_| is_states(from)) {
        let mut right =
            [&tokens[first_arrow + 1..at], &tokens[at].cut_at(offset..offset + 1, Colon), &tokens[at + 1..]]
                .concat();
        let label = right.split_off(right.iter().position(|token| token.kind == Colon)? + 1);
        if is_states(&right[..right.len() - 1]) {
            return Some([from, &[arrow_at(first_arrow)], &right, &in_label(&label, kind)].concat());
        }
    }

    // The label starts at a dash that begins an item, or in `p-a->q` at one inside the only item.
    let last_arrow = tokens.iter().rposition(|token| token.kind == Arrow)?;
    let begins_label = |&at: &usize| tokens[at].kind == Item && tokens[at].text.starts_with(DASHES);
    let (at, offset) = match (1..first_arrow).find(begins_label) {
        Some(at) => (at, 0),
        None if first_arrow == 1 && has_long_arrow(1) => {
            (0, tokens[0].find('-').filter(|&offset| offset > 0)?)
        }
        None => return None,
    };
    let end = tokens[at].text.len() - tokens[at].text[offset..].trim_start_matches(DASHES).len();
    let mut left =
        [&tokens[..at], &tokens[at].cut_at(offset..end, Dash), &tokens[at + 1..last_arrow]].concat();
    let mut label = left.split_off(left.iter().position(|token| token.kind == Dash)? + 1);
    if let Some(last) = label.pop_if(|last| last.kind == Item && has_long_arrow(last_arrow)) {
        let length = last.text.trim_end_matches(DASHES).len();
        label.extend((length > 0).then(|| last.part(Item, 0..length)));
    }
    is_states(&left[..left.len() - 1]).then(|| {
        [&left, &in_label(&label, kind), &[arrow_at(last_arrow)][..], &tokens[last_arrow + 1..]].concat()
    })
}

/// Marks what parts the reading from the writing: an arrow, or else each slash that follows something in its field.
fn in_label<'s>(tokens: &[Token<'s>], kind: Kind) -> Vec<Token<'s>> {
    let has_slashes = !kind.fields().1.is_empty() && tokens.iter().all(|token| token.kind != Arrow);
    let mut cut: Vec<Token<'s>> = Vec::new();
    for token in tokens {
        let begins_field = cut.last().is_none_or(|last| matches!(last.kind, Comma | Bar | Slash | OpenBrace));
        let is_sign =
            |&(at, _): &(usize, &str)| has_slashes && token.kind == Item && (at > 0 || !begins_field);
        match token.text.match_indices('/').find(is_sign) {
            Some((at, _)) => cut.extend(token.cut_at(at..at + 1, Slash)),
            None if token.kind == Arrow && !kind.fields().1.is_empty() => {
                cut.push(token.part(Slash, 0..token.text.len()))
            }
            None => cut.push(token.clone()),
        }
    }
    cut
}

/// Takes `∀x ∈ Σ, y ∈ Γ` or `for all x in {a, b}` off the end of a rule, and gives it as `∀ x ∈ Σ ∀ y ∈ Γ`.
fn take_quantifiers<'s>(rule: &mut Vec<Token<'s>>) -> Vec<Token<'s>> {
    let opens = |token: &Token<'_>| {
        token.kind == Item
            && (token.text.starts_with('∀') || ["for", "forall", "\\forall"].contains(&&*token.text))
    };
    let is_in = |token: &Token<'_>| token.is_item("in") || token.is_item("\\in") || token.find('∈').is_some();
    let last_arrow = rule.iter().rposition(|token| token.kind == Arrow).unwrap_or(0);
    let start = (last_arrow + 2..rule.len()).find(|&at| opens(&rule[at]));
    let Some(start) = start.filter(|&start| rule[start..].iter().any(is_in)) else { return Vec::new() };
    let tail = without_full_stop(&rule.split_off(start));
    rule.pop_if(|last| last.kind == Comma);

    let (mut cut, mut in_domain, mut depth) = (vec![tail[0].part(ForAll, 0..0)], false, 0);
    for token in &tail {
        depth += super::nesting(token);
        let is_filler = ["all", "each", "every", "any", "and"].iter().any(|word| token.is_item(word));
        let separates = depth == 0 && (opens(token) || is_filler || in_domain && token.kind == Comma);
        if separates && std::mem::take(&mut in_domain) {
            cut.push(token.part(ForAll, 0..0));
        }
        let token = match token.text.strip_prefix('∀').filter(|rest| !rest.is_empty()) {
            Some(rest) if separates => token.part(Item, token.text.len() - rest.len()..token.text.len()),
            _ if separates => continue,
            _ => token.clone(),
        };
        if !in_domain && is_in(&token) {
            cut.extend(token.cut_at(token.find('∈').map_or(0..token.text.len(), |at| at..at + 3), In));
            in_domain = true;
        } else {
            cut.push(token);
        }
    }
    cut.pop_if(|last| last.kind == ForAll);
    cut
}
