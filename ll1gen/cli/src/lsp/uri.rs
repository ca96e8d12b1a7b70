//! The client's URIs as paths, and back.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// The path of a `file:` URI. Any other, such as that of a buffer that was never saved, gets a
/// bare name of its own.
pub fn to_path(uri: &Uri) -> PathBuf {
    let Some(rest) = uri.0.strip_prefix("file:") else {
        return utf8_percent_encode(&uri.0, NON_ALPHANUMERIC).to_string().into();
    };
    let decoded = percent_decode_str(rest).decode_utf8_lossy();
    let mut local = ["//localhost", "//"].iter().filter_map(|host| decoded.strip_prefix(host));
    let path = local.find(|path| path.starts_with('/')).unwrap_or(&decoded);
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    path.strip_prefix('/').filter(|_| has_drive).unwrap_or(path).into()
}

pub fn from_path(path: &Path) -> Uri {
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let start = match path.as_bytes() {
        [b'/', b'/', ..] => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    };
    Uri(format!("{start}{}", utf8_percent_encode(&path, ESCAPED)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_survives_the_way_there_and_back() {
        let (path, uri) = (Path::new("/a b/é#%.ll1"), Uri::from("file:///a%20b/%C3%A9%23%25.ll1"));
        assert_eq!((from_path(path), to_path(&uri)), (uri, path.into()));
        for spelling in ["file:/a", "file:///a", "file://localhost/a"] {
            assert_eq!(to_path(&spelling.into()), Path::new("/a"));
        }
    }
}
