//! What the site's parser takes and the YAML standard does not.

/// The text with each `{…}` and `[…]` on one line and no comment against a bracket, or `None` if a bracket
/// is never closed. Characters are only turned into spaces, so that each keeps its number.
pub fn relaxed(text: &str) -> Option<String> {
    let mut relaxed = String::with_capacity(text.len());
    let (mut depth, mut quote, mut is_comment, mut is_escaped) = (0usize, None, false, false);
    // The character before, and the last that was no space.
    let (mut previous, mut sign) = ('\n', '\n');
    for character in text.chars() {
        let starts_value = "\n:-?".contains(sign) || depth > 0 && "{[,".contains(sign);
        match character {
            '\n' => is_comment = false,
            _ if is_comment || std::mem::take(&mut is_escaped) => {}
            '\\' if quote == Some('"') => is_escaped = true,
            _ if quote.is_some() => quote = quote.filter(|&it| it != character),
            '\'' | '"' if starts_value || previous == '\'' && character == '\'' => quote = Some(character),
            '#' => {
                is_comment =
                    previous.is_whitespace() || depth > 0 && previous == ',' || "}]'\"".contains(previous)
            }
            '{' | '[' if starts_value => depth += 1,
            '}' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        let kept = if is_comment || character == '\n' && depth > 0 { ' ' } else { character };
        relaxed.push(kept);
        previous = kept;
        sign = if kept == ' ' || kept == '\t' { sign } else { kept };
    }
    (depth == 0).then_some(relaxed)
}
