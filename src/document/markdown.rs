//! A script's comments, read as Markdown.
//!
//! What is Markdown elsewhere is often a regex or a rule here. So raw HTML such as `<expr>` stays text, and
//! so do the stars of `a*b*` and the brackets of `[ab](a|b)`.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::{Block, Cell, Document, Style, Table, Text};

/// LaTeX nests lists no deeper. Deeper items join the list around them.
const DEEPEST_LIST: usize = 4;

/// A list that is being read, and the blocks that came before it.
struct OpenList {
    before: Document,
    first: Option<u64>,
    items: Vec<Document>,
}

#[derive(Default)]
struct Reader {
    /// The blocks of the innermost item, or of the whole.
    blocks: Document,
    lists: Vec<OpenList>,
    depth: usize,
    text: Text,
    /// For each open emphasis or link: its style, and what is written after it.
    spans: Vec<(Style, String)>,
    table: Table,
    row: Vec<Cell>,
}

impl Document {
    pub fn from_markdown(source: &str) -> Self {
        let mut reader = Reader::default();
        let mut events = Parser::new_ext(source, Options::ENABLE_TABLES).into_offset_iter();
        while let Some((event, range)) = events.next() {
            let (before, written, after) =
                (&source[..range.start], &source[range.clone()], &source[range.end..]);
            match event {
                Event::Start(tag @ (Tag::Emphasis | Tag::Strong)) => {
                    let (style, marks) =
                        if tag == Tag::Strong { (Style::Strong, 2) } else { (Style::Emphasis, 1) };
                    let opens = before
                        .trim_end_matches(['*', '_', '(', '"', '“'])
                        .chars()
                        .next_back()
                        .is_none_or(char::is_whitespace);
                    if opens && !after.starts_with(char::is_alphanumeric) {
                        reader.spans.push((style, String::new()));
                    } else {
                        reader.write(&written[..marks]);
                        reader.spans.push((reader.style(), written[..marks].to_owned()));
                    }
                }
                Event::Start(Tag::Link { dest_url, .. })
                    if dest_url.contains("://") && written.starts_with('[') =>
                {
                    reader.spans.push((reader.style(), format!(" ({dest_url})")));
                }
                Event::Start(Tag::Link { .. } | Tag::Image { .. }) => {
                    reader.write(written);
                    let mut open = 1;
                    _ = events.find(|(event, _)| {
                        open += i32::from(matches!(event, Event::Start(_)))
                            - i32::from(matches!(event, Event::End(_)));
                        open == 0
                    });
                }
                Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link) => {
                    let (_, closing) = reader.spans.pop().unwrap_or((Style::Prose, String::new()));
                    reader.write(&closing);
                }
                // A backslash may be a regex's own, or a difference of sets, so it stays unless it guards a mark.
                Event::Text(text)
                    if before.ends_with('\\') && !text.starts_with(['*', '_', '`', '#', '|', '\\']) =>
                {
                    let is_shown = reader.text.spans.last().is_some_and(|span| span.text.ends_with('\\'));
                    reader.write(&format!("{}{text}", if is_shown { "" } else { "\\" }));
                }
                Event::Text(text) => reader.write(&text),
                Event::Html(text) | Event::InlineHtml(text) => reader.write(&text.replace('\n', " ")),
                Event::Code(code) => reader.text.push(Text::styled(Style::Formal, code.into_string())),
                Event::SoftBreak | Event::HardBreak => reader.write(" "),
                Event::Start(tag) => reader.open(&tag),
                Event::End(tag) => reader.close(tag),
                _ => {}
            }
        }
        reader.blocks
    }
}

impl Reader {
    fn style(&self) -> Style {
        self.spans.last().map_or(Style::Prose, |&(style, _)| style)
    }

    fn write(&mut self, text: &str) {
        if !text.is_empty() {
            self.text.push(Text::styled(self.style(), text.to_owned()));
        }
    }

    fn end_paragraph(&mut self) {
        if !self.text.spans.is_empty() {
            self.blocks.paragraph(std::mem::take(&mut self.text));
        }
    }

    fn open(&mut self, tag: &Tag<'_>) {
        self.end_paragraph();
        if let Tag::List(first) = *tag {
            self.depth += 1;
            if self.depth <= DEEPEST_LIST {
                self.lists.push(OpenList {
                    before: std::mem::take(&mut self.blocks),
                    first,
                    items: Vec::new(),
                });
            }
        }
    }

    fn close(&mut self, tag: TagEnd) {
        use std::mem::take;
        match tag {
            TagEnd::Heading(level) => {
                _ = self.blocks.push(Block::Title { level: level as u8, text: take(&mut self.text) })
            }
            TagEnd::CodeBlock => _ = self.blocks.source(take(&mut self.text).plain().trim_end()),
            TagEnd::TableCell => self.row.push(take(&mut self.text).into()),
            TagEnd::TableHead => self.table.header = take(&mut self.row),
            TagEnd::TableRow => self.table.rows.push(take(&mut self.row)),
            TagEnd::Table => _ = self.blocks.table(take(&mut self.table)),
            TagEnd::Item if self.depth <= DEEPEST_LIST => {
                self.end_paragraph();
                self.lists.last_mut().into_iter().for_each(|list| list.items.push(take(&mut self.blocks)));
            }
            TagEnd::List(_) => {
                self.depth -= 1;
                if let Some(OpenList { before, first, items }) =
                    self.lists.pop_if(|_| self.depth < DEEPEST_LIST)
                {
                    self.blocks = before;
                    self.blocks.push(Block::Items { first, items });
                }
            }
            _ => self.end_paragraph(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn regexes_rules_and_html_stay_as_they_are_written() {
        for line in [
            "a*b*c and (a|b)*abb(a|b)* and 0*1*",
            "(ab)*(ba)* or a**b**c",
            "[ab](a|b) and ![x](y)",
            "<expr> ::= <term> + <expr>",
            "<script>alert(1)</script>",
            "q_start goes to q_loop, L \\ M and \\{ \\.",
        ] {
            let document = Document::from_markdown(line);
            let [Block::Paragraph(text)] = &document.blocks[..] else { panic!("{document:?}") };
            assert_eq!(text.plain(), line);
            assert!(text.spans.iter().all(|span| span.style == Style::Prose), "{text:?}");
        }
    }

    #[test]
    fn a_handout_has_headings_lists_and_styles() {
        let source = "# Week 3\nShow *all* **work** on `a*`.\n\n3. First\n   - inner\n4. See [notes](https://example.org).";
        let document = Document::from_markdown(source);
        let [Block::Title { level: 1, .. }, Block::Paragraph(text), Block::Items { first: Some(3), .. }] =
            &document.blocks[..]
        else {
            panic!("{document:?}")
        };
        let styled = text.spans.iter().filter(|span| span.style != Style::Prose);
        let styled: Vec<_> = styled.map(|span| (span.style, span.text.as_str())).collect();
        assert_eq!(styled, [(Style::Emphasis, "all"), (Style::Strong, "work"), (Style::Formal, "a*")]);
        assert!(
            document.to_string().ends_with("3. First\n\n   • inner\n4. See notes (https://example.org).\n"),
            "{document}"
        );
    }

    #[test]
    fn lists_nest_only_so_deep() {
        let document = Document::from_markdown(&format!("{}deep", "- ".repeat(10_000)));
        assert_eq!(document.to_string(), "• • • • deep\n");
    }
}
