//! Saves a text the way its file was saved: the same encoding, byte-order mark and line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::diagnostic::{Code, Diagnostic};
use crate::source;

/// The bytes of a normalized text, saved as the `old` bytes of the file `name` were.
pub fn like(old: &[u8], text: &str, name: &str) -> Result<Vec<u8>, Diagnostic> {
    let marked = Encoding::for_bom(old).map(|(encoding, _)| encoding);
    let encoding = marked.unwrap_or_else(|| unmarked_encoding(old));
    let mark = if marked.is_some() { "\u{feff}" } else { "" };
    let saved = format!("{mark}{}", text.replace('\n', line_end(&encoding.decode(old).0)));
    let bytes = if encoding == UTF_16LE {
        saved.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else if encoding == UTF_16BE {
        saved.encode_utf16().flat_map(u16::to_be_bytes).collect()
    } else {
        encoding.encode(&saved).0.into_owned()
    };
    // A code page is only guessed, and could be guessed otherwise once the spaces have moved.
    if source::decode(bytes.clone()).is_ok_and(|decoded| decoded.text == text) {
        return Ok(bytes);
    }
    let message = format!("formatted, `{name}` would not read back the same from {}", encoding.name());
    Err(Diagnostic::error(Code::LegacyEncoding, message).about_file(name).help("save the file as UTF-8"))
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [_, 0, ..] => UTF_16LE,
        [0, ..] => UTF_16BE,
        _ => source::decode(bytes.to_vec())
            .ok()
            .and_then(|decoded| Encoding::for_label(decoded.guessed_encoding?.as_bytes()))
            .unwrap_or(UTF_8),
    }
}

/// How the first line of a text ends.
pub fn line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}
