//! From a file's bytes to normalized text, however the file was saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// A file's text.
#[derive(Debug)]
pub struct Decoded {
    pub text: String,
    /// The legacy code page that the bytes were taken to be in, if they were not Unicode.
    pub guessed_encoding: Option<&'static str>,
}

/// Why bytes are not a text.
#[derive(Debug, PartialEq, Eq)]
pub enum Undecodable {
    Binary,
    /// The byte-order mark names this encoding, and the rest is not in it.
    Damaged(&'static str),
    /// Spans count bytes in 32 bits.
    TooLarge,
}

pub fn decode(bytes: Vec<u8>) -> Result<Decoded, Undecodable> {
    let (text, guessed_encoding) = match Encoding::for_bom(&bytes).or_else(|| unmarked_utf16(&bytes)) {
        Some((encoding, mark)) if encoding != UTF_8 => {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
            (text.ok_or(Undecodable::Damaged(encoding.name()))?.into_owned(), None)
        }
        marked => match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(_) if marked.is_some() => return Err(Undecodable::Damaged(UTF_8.name())),
            Err(error) if let Some(encoding) = declared_in_xml(error.as_bytes()) => {
                (encoding.decode_without_bom_handling(error.as_bytes()).0.into_owned(), None)
            }
            Err(error) => {
                let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
                detector.feed(error.as_bytes(), true);
                let encoding = detector.guess(None, Utf8Detection::Deny);
                (encoding.decode_without_bom_handling(error.as_bytes()).0.into_owned(), Some(encoding.name()))
            }
        },
    };
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(Undecodable::Binary);
    }
    let text = normalize(text);
    if u32::try_from(text.len()).is_err() {
        return Err(Undecodable::TooLarge);
    }
    Ok(Decoded { text, guessed_encoding })
}

/// UTF-16 without a byte-order mark shows itself by the zero bytes of its first ASCII characters.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    match bytes {
        [1..=127, 0, 1..=127, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, 0, 1..=127, ..] => Some((UTF_16BE, 0)),
        _ => None,
    }
}

/// The legacy code page that an XML declaration names. An editor that saves in one leaves a stale `UTF-8` there.
fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let from_key = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = from_key.split(|byte| matches!(byte, b'"' | b'\'')).nth(1)?;
    Encoding::for_label(label).filter(|&encoding| encoding != UTF_8 && encoding.is_ascii_compatible())
}

/// The text in NFC, with `\n` for every line end and without a byte-order mark.
pub fn normalize(mut text: String) -> String {
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    // Old DOS editors end a file with Ctrl-Z.
    if text.ends_with('\u{1a}') {
        text.pop();
    }
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // Latin and Cyrillic letters and the common ideographs never change, and need no look in the tables.
    let may_change =
        |it: &char| !matches!(it, '\0'..='\u{2ff}' | '\u{400}'..='\u{482}' | '\u{4e00}'..='\u{9fff}');
    if text.is_ascii() || is_nfc_quick(text.chars().filter(may_change)) == IsNormalized::Yes {
        text
    } else {
        text.nfc().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "a → ȧ\nε\n";

    #[test]
    fn every_unicode_form_gives_the_same_text() {
        let marked = format!("\u{feff}{TEXT}");
        let forms: [Vec<u8>; 6] = [
            marked.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            TEXT.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            TEXT.replace('\n', "\r\n").into_bytes(),
            TEXT.replace('\n', "\r").nfd().collect::<String>().into_bytes(),
        ];
        for bytes in forms {
            let decoded = decode(bytes).unwrap();
            assert_eq!((decoded.text.as_str(), decoded.guessed_encoding), (TEXT, None));
        }
    }

    #[test]
    fn a_legacy_code_page_is_named() {
        let decoded = decode(b"// l'\xe9tat de d\xe9part est d\xe9j\xe0 final".to_vec()).unwrap();
        assert_eq!(decoded.text, "// l'état de départ est déjà final");
        assert_eq!(decoded.guessed_encoding, Some("windows-1252"));
    }

    #[test]
    fn a_code_page_that_xml_declares_is_no_guess() {
        let decoded = decode(b"<?xml version='1.0' encoding='ISO-8859-7'?><a>\xe1</a>".to_vec()).unwrap();
        assert!(decoded.text.ends_with("<a>α</a>") && decoded.guessed_encoding.is_none());
    }

    #[test]
    fn what_is_not_text_is_refused() {
        assert_eq!(decode(b"PK\x03\x04\x00\x00".to_vec()).unwrap_err(), Undecodable::Binary);
        assert_eq!(decode(b"\xff\xfea\x00b".to_vec()).unwrap_err(), Undecodable::Damaged("UTF-16LE"));
    }
}
