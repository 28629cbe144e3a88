//! Any text as LaTeX that pdflatex prints with its default fonts, and never runs.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;

use super::symbols;
use crate::render::visible;

/// The font round the text, which decides what some characters need.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Face {
    Prose,
    /// Roman, with `'` a prime and `-` a minus.
    Formal,
    /// Typewriter, with every space kept.
    Code,
}

/// A long run with no space may break after this many characters.
const UNBROKEN_RUN: usize = 40;

/// The commands that escaped text may use, each with its definition.
const COMMANDS: [(&str, &str); 2] = [
    (
        r"\codepoint{",
        r"% Stands for a character that pdflatex has no font for.
\newcommand{\codepoint}[2]{{\fboxsep=0.6pt\raisebox{-1pt}{\fbox{\normalfont\tiny\vbox{\offinterlineskip\hbox{#1}\kern1pt\hbox{#2}}}}}}",
    ),
    (
        r"\cyrillic{",
        r"\IfFileExists{t2aenc.def}
  {\usepackage[T2A,OT1]{fontenc}\newcommand{\cyrillic}[2]{{\fontencoding{T2A}\selectfont ##1}}}
  {\newcommand{\cyrillic}[2]{##2}}",
    ),
];

/// The lines that a preamble needs for the escaped text in `body`.
pub(crate) fn definitions(body: &str) -> String {
    let used = COMMANDS.iter().filter(|(call, _)| body.contains(call));
    used.map(|(_, definition)| format!("{definition}\n")).collect()
}

pub(crate) fn escape(text: &str, face: Face) -> String {
    let text = visible(text);
    let mut out = String::new();
    let mut previous = "";
    let mut run = 0;
    for cluster in text.graphemes(true) {
        // TeX would join these into dashes and quotation marks.
        if cluster == previous && matches!(cluster, "-" | "'") {
            out.push_str("{}");
        }
        run = if cluster == " " { 0 } else { run + 1 };
        if run > UNBROKEN_RUN && run % 8 == 1 {
            out.push_str("\\allowbreak%\n{}");
        }
        match cluster {
            " " if face == Face::Code && matches!(previous, "" | " ") => out.push('~'),
            _ => out.push_str(&escape_cluster(cluster, face)),
        }
        previous = cluster;
    }
    out
}

fn escape_cluster(cluster: &str, face: Face) -> String {
    let mut characters = cluster.chars();
    if let (Some(only), None) = (characters.next(), characters.next())
        && let Some(escaped) = known(only, face)
    {
        return escaped;
    }
    let mut parts = cluster.nfd();
    let Some(base) = parts.next() else { return String::new() };
    let is_letter = base.is_ascii_alphanumeric();
    let mut escaped = known(base, face).unwrap_or_else(|| code_point(base));
    for (position, mark) in parts.enumerate() {
        // Few marks are nested, for TeX limits the depth of groups.
        escaped = match symbols::accent(mark).filter(|_| position < 4 && !is_combining_mark(base)) {
            Some((Some(accent), _)) if is_letter && position == 0 && face != Face::Code => {
                format!("\\{accent}{{{}}}", if base == 'i' { r"\i" } else { &escaped })
            }
            Some((_, accent)) => format!(r"\ensuremath{{{accent}{{\mbox{{{escaped}}}}}}}"),
            None if position < 8 => escaped + &code_point(mark),
            None => break,
        };
    }
    escaped
}

fn known(character: char, face: Face) -> Option<String> {
    let text = match (character, face) {
        ('a'..='z' | 'A'..='Z' | '0'..='9' | ' ', _) => return Some(character.into()),
        ('\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '[' | ']' | '*', Face::Code) => {
            return Some(format!(r"{{\char{}}}", u32::from(character)));
        }
        ('`', _) => r"\texttt{\char18}",
        ('\'', Face::Code) => r"{\char13}",
        ('!'..='~', Face::Code) => return Some(character.into()),
        ('\'', Face::Formal) => r"$'$",
        ('-', Face::Formal) => "--",
        ('\\', _) => r"$\backslash$",
        ('{', _) => r"$\{$",
        ('}', _) => r"$\}$",
        ('<', _) => "$<$",
        ('>', _) => "$>$",
        ('|', _) => "$|$",
        // `\$` needs a font that a small installation lacks.
        ('$', _) => r"$\$$",
        ('&', _) => r"\&",
        ('#', _) => r"\#",
        ('%', _) => r"\%",
        ('_', _) => r"\texttt{\char95}",
        ('^', _) => r"\texttt{\char94}",
        ('~', _) => r"\texttt{\char126}",
        ('"', _) => r"\texttt{\char34}",
        // After a line break, these would be read as its arguments.
        ('[', _) => "{[}",
        (']', _) => "{]}",
        ('*', _) => "{*}",
        ('!'..='~', _) => return Some(character.into()),
        ('А'..='я' | 'Ё' | 'ё' | 'Є' | 'є' | 'І' | 'і' | 'Ї' | 'ї' | 'Ґ' | 'ґ', _) => {
            return Some(format!(r"\cyrillic{{{character}}}{{{}}}", code_point(character)));
        }
        _ => {
            return match (symbols::in_text(character), symbols::in_math(character), face) {
                (Some(text), ..) => Some(format!(r"\textrm{{{text}}}")),
                (_, Some(math), Face::Code) => Some(format!(r"\makebox[0.525em]{{${math}$}}")),
                (_, math, _) => Some(format!("${}$", math?)),
            };
        }
    };
    Some(text.to_owned())
}

fn code_point(character: char) -> String {
    let digits = format!("{:04X}", u32::from(character));
    let (upper, lower) = digits.split_at(digits.len() / 2);
    format!(r"\codepoint{{{upper}}}{{{lower}}}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_in_a_name_is_only_text() {
        assert_eq!(escape(r"\input{x}", Face::Formal), r"$\backslash$input$\{$x$\}$");
        assert_eq!(escape(r"\input{x}", Face::Code), r"{\char92}input{\char123}x{\char125}");
    }

    #[test]
    fn marks_become_accents_and_unknown_characters_their_code() {
        assert_eq!(escape("é0\u{307}", Face::Formal), r"\'{e}\.{0}");
        assert_eq!(escape("σ\u{307}", Face::Formal), r"\ensuremath{\dot{\mbox{$\sigma$}}}");
        assert_eq!(escape("状", Face::Prose), r"\codepoint{72}{B6}");
    }
}
