//! The client's URIs as paths, and back.

use std::path::{Path, PathBuf, is_separator};

use gen_lsp_types::Uri;
use percent_encoding::{
    AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode, utf8_percent_encode,
};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// The path of a `file:` URI. Any other, such as that of a buffer that was never saved, gets a
/// bare name of its own.
pub fn to_path(uri: &Uri) -> PathBuf {
    let Some(rest) = uri.0.strip_prefix("file:") else {
        return utf8_percent_encode(&uri.0, NON_ALPHANUMERIC).to_string().into();
    };
    let mut local = ["//localhost", "//"].iter().filter_map(|host| rest.strip_prefix(host));
    let path = local.find(|path| path.starts_with('/')).unwrap_or(rest);
    from_bytes(percent_decode_str(path).collect())
}

/// A name on Unix need not be UTF-8.
#[cfg(unix)]
fn from_bytes(path: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(path).into()
}

#[cfg(not(unix))]
fn from_bytes(path: Vec<u8>) -> PathBuf {
    let has_drive = matches!(*path, [b'/', _, b':', ..]);
    String::from_utf8_lossy(&path[usize::from(has_drive)..]).into_owned().into()
}

pub fn from_path(path: &Path) -> Uri {
    let with_slashes = |&byte: &u8| if is_separator(byte.into()) { b'/' } else { byte };
    let path: Vec<_> = path.as_os_str().as_encoded_bytes().iter().map(with_slashes).collect();
    let start = match *path {
        [b'/', b'/', ..] => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    };
    Uri(format!("{start}{}", percent_encode(&path, ESCAPED)))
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

    #[cfg(unix)]
    #[test]
    fn so_does_one_that_is_not_utf8() {
        let uri = Uri::from("file:///caf%E9.ll1");
        assert_eq!(from_path(&to_path(&uri)), uri);
    }
}
