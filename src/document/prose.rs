//! A line of prose with formal text in it.

/// Runs of text, each in one style.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Text {
    pub spans: Vec<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub style: Style,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Prose,
    Formal,
    /// An exponent.
    Raised,
    Strong,
    Emphasis,
}

/// A state, word, set, rule or formula. It is never broken across lines of a terminal.
pub(crate) fn formal(text: impl Into<String>) -> Text {
    Text::styled(Style::Formal, text.into())
}

/// An exponent in a formula.
pub(crate) fn raised(text: impl Into<String>) -> Text {
    Text::styled(Style::Raised, text.into())
}

/// Prose that stands out, such as a verdict.
pub(crate) fn strong(text: impl Into<String>) -> Text {
    Text::styled(Style::Strong, text.into())
}

/// Joins prose and other texts: `text!["The start is ", formal(name), "."]`.
macro_rules! join_texts {
    ($($part:expr),* $(,)?) => {{
        let mut text = $crate::document::Text::default();
        $(text.push($part);)*
        text
    }};
}
pub(crate) use join_texts as text;

impl Text {
    pub(super) fn styled(style: Style, text: String) -> Self {
        Self { spans: vec![Span { style, text }] }
    }

    pub fn push(&mut self, more: impl Into<Text>) {
        self.spans.append(&mut more.into().spans);
    }

    /// The characters, without their styles.
    pub fn plain(&self) -> String {
        self.spans.iter().map(|span| span.text.as_str()).collect()
    }
}

impl From<String> for Text {
    fn from(prose: String) -> Self {
        Self::styled(Style::Prose, prose)
    }
}

impl From<&str> for Text {
    fn from(prose: &str) -> Self {
        prose.to_owned().into()
    }
}
