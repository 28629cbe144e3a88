//! Between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use crate::world::without_dots;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.as_str().eq_ignore_ascii_case("file"))?;
    let host = uri.authority().map(|it| it.as_str()).filter(|host| !["", "localhost"].contains(host));
    let bytes: Vec<u8> = percent_decode_str(uri.path().as_str()).collect();
    #[cfg(unix)]
    return host
        .is_none()
        .then(|| <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into());
    // `/C:/a` is on a drive, and a path with a host is on a share.
    #[cfg(not(unix))]
    String::from_utf8(bytes).ok().map(|path| {
        let path = host.map_or(path.trim_start_matches('/').to_owned(), |host| format!("//{host}{path}"));
        path.replace('/', "\\").into()
    })
}

pub fn of(path: &Path) -> Option<Uri> {
    let path = without_dots(&std::path::absolute(path).ok()?);
    let bytes = path.as_os_str().as_encoded_bytes().iter();
    let bytes: Vec<u8> =
        bytes.map(|&byte| if cfg!(windows) && byte == b'\\' { b'/' } else { byte }).collect();
    let lead = match bytes[..] {
        [b'/', b'/', ..] => "",
        [b'/', ..] => "//",
        _ => "///",
    };
    format!("file:{lead}{}", percent_encode(&bytes, ESCAPED)).parse().ok()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_path_of_any_characters_comes_back() {
        let uri = of(Path::new("/a/x/../[b] é#?%20|.auto")).unwrap();
        assert_eq!(uri.as_str(), "file:///a/%5Bb%5D%20%C3%A9%23%3F%2520%7C.auto");
        assert_eq!(to_path(&uri).unwrap(), Path::new("/a/[b] é#?%20|.auto"));
        assert_eq!(to_path(&"file://localhost/a".parse().unwrap()).unwrap(), Path::new("/a"));
        assert_eq!(to_path(&"untitled:Untitled-1".parse().unwrap()), None);
    }
}
