//! Finds where a body ends, without reading its rules.

use super::TokenKind;
use super::lexer::{Mode, Raw, RawTokens};
use crate::kinds::Kind;

pub struct Extent {
    /// Just past the closing brace, or where statements seem to resume if there is none.
    pub end: usize,
    pub closed: bool,
}

/// The end of the body whose text begins at `start`. Quotes and comments end with their line, so
/// only the lines that have a brace are lexed.
pub fn extent(text: &str, start: usize, kind: Option<Kind>) -> Extent {
    let mut open_sets = 0usize;
    let mut from = start;
    while let Some(brace) = memchr::memchr2(b'{', b'}', &text.as_bytes()[from..]).map(|at| from + at) {
        let line_start = text[from..brace].rfind('\n').map_or(from, |at| from + at + 1);
        if line_start > start && begins_declaration(&text[line_start..=brace]) {
            return unclosed(text, start, line_start - 1);
        }
        let open_before = open_sets;
        let mut last = None;
        from = text.len();
        for (raw, range) in RawTokens::new(text, line_start..text.len(), Mode::of(kind)) {
            match raw {
                Raw::Newline => {
                    from = range.end;
                    break;
                }
                Raw::Comment => continue,
                Raw::Token(TokenKind::OpenBrace) => open_sets += 1,
                Raw::Token(TokenKind::CloseBrace) if open_sets == 0 => {
                    return Extent { end: range.end, closed: true };
                }
                Raw::Token(TokenKind::CloseBrace) => open_sets -= 1,
                // The quote is the mistake, and it should not hide the end of a one-line body.
                Raw::Unclosed if line_start == start => {
                    if let Some(at) = text[range.clone()].rfind('}') {
                        return Extent { end: range.start + at + 1, closed: true };
                    }
                }
                _ => {}
            }
            last = Some(raw);
        }
        // A set that its line leaves open is that line's mistake, unless it plainly goes on.
        if !matches!(last, Some(Raw::Token(TokenKind::OpenBrace | TokenKind::Comma))) {
            open_sets = open_sets.min(open_before);
        }
    }
    unclosed(text, start, text.len())
}

/// Whether a line, up to its first brace, is `KIND Name {`.
fn begins_declaration(line: &str) -> bool {
    let mut words = line.strip_suffix('{').unwrap_or_default().split_whitespace();
    let is_name = |word: &str| {
        word.starts_with(unicode_ident::is_xid_start)
            && word.trim_end_matches('\'').chars().all(unicode_ident::is_xid_continue)
    };
    words.next().and_then(Kind::from_keyword).is_some()
        && words.next().is_some_and(is_name)
        && words.next().is_none()
}

/// An unclosed body ends at `limit`, or before a line that is surely a statement.
fn unclosed(text: &str, start: usize, limit: usize) -> Extent {
    let is_statement = |line: &str| {
        let line = line.trim_start();
        let word_end =
            line.find(|character: char| !character.is_ascii_lowercase() && character != '_').unwrap_or(0);
        let (word, rest) = line.split_at(word_end);
        let keyword = ["let", "assert", "explain", "test", "import", "given", "regex"].contains(&word);
        let is_rule = rest.contains("->") || rest.contains('→') || rest.contains("::=");
        let is_function = word == "fn" && rest.contains('(');
        is_function
            || (!is_rule && ((keyword && rest.starts_with(' ')) || (word.len() > 1 && rest.starts_with('('))))
    };
    let breaks = memchr::memchr_iter(b'\n', &text.as_bytes()[start..limit]).map(|at| start + at);
    let mut resumes = breaks.filter(|&at| is_statement(text[at + 1..limit].lines().next().unwrap_or("")));
    Extent { end: resumes.next().unwrap_or(limit), closed: false }
}
