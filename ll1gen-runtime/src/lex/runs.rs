//! Finds where a run of spaces, digits, letters or a string's content ends, eight bytes at a time.
//!
//! Eight bytes are read as one `u64`, and arithmetic on it marks the bytes that end the run. Unlike
//! a loop over bytes, that has no branch for the processor to guess wrong.
//!
//! Each function takes the offset at which the run starts. Among the last seven bytes of the text
//! it may give up early, so its caller must look at the byte where it ended.

const TOP_BITS: u64 = each(0x80);

#[inline(always)]
pub(super) fn spaces_end(text: &[u8], start: usize) -> usize {
    run_end(text, start, |bytes| bytes ^ each(b' '))
}

#[inline(always)]
pub(super) fn digits_end(text: &[u8], start: usize) -> usize {
    run_end(text, start, |bytes| {
        // The digits become 0 to 9, so adding 0x76 sets the top bit of the first other ASCII byte.
        let values = bytes ^ each(b'0');
        (values | values.wrapping_add(each(0x76))) & TOP_BITS
    })
}

/// The end of ASCII letters, digits and `_`.
#[inline(always)]
pub(super) fn name_end(text: &[u8], start: usize) -> usize {
    run_end(text, start, |bytes| {
        let ascii = bytes & !TOP_BITS;
        let letters = within(ascii | each(0x20), b'a', b'z');
        let taken = letters | within(ascii, b'0', b'9') | within(ascii, b'_', b'_');
        (!taken | bytes) & TOP_BITS
    })
}

/// The offset of the next `quote`, backslash or ASCII control character. The text must be UTF-8,
/// which has no 0xFF to carry into the next byte.
#[inline(always)]
pub(super) fn plain_text_end(text: &[u8], start: usize, quote: u8) -> usize {
    run_end(text, start, |bytes| {
        // Each sets the top bit of the first ASCII byte that it seeks, and perhaps of later ones.
        let equal = |byte| (bytes ^ each(byte)).wrapping_sub(each(1));
        let quote_or_control = match quote {
            // This swaps the quote with the space, and control characters with each other.
            b' '..b'@' => (bytes ^ each(quote ^ b' ')).wrapping_sub(each(b' ' + 1)),
            _ => equal(quote) | bytes.wrapping_sub(each(b' ')),
        };
        (quote_or_control | equal(b'\\') | bytes.wrapping_add(each(1))) & !bytes & TOP_BITS
    })
}

/// Sets the top bit of each byte from `first` to `last`. All bytes must be ASCII.
#[inline(always)]
pub(super) const fn within(bytes: u64, first: u8, last: u8) -> u64 {
    (bytes + each(0x80 - first)) & !(bytes + each(0x7F - last)) & TOP_BITS
}

/// The offset of the first byte in which `stops` sets a bit.
#[inline(always)]
fn run_end(text: &[u8], start: usize, stops: impl Fn(u64) -> u64) -> usize {
    // A text has less than 4 GiB. Saying so spares the checks that adding 8 does not overflow.
    let mut offset = start as u32;
    while let Some(bytes) = text.get(offset as usize..offset as usize + 8) {
        let stops = stops(u64::from_le_bytes(bytes.try_into().expect("these are eight")));
        if stops != 0 {
            return (offset + stops.trailing_zeros() / 8) as usize;
        }
        offset += 8;
    }
    offset as usize
}

/// Eight of this byte.
#[inline(always)]
const fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Puts every byte of UTF-8 at every place of a run of `filler`, with each of some bytes after it.
    fn check(filler: &[u8], end: impl Fn(&[u8], usize) -> usize, goes_on: impl Fn(u8) -> bool) {
        for (byte, place) in (0..0xFF).flat_map(|byte| (1..18).map(move |at| (byte, at))) {
            for next in [filler[0], 0, 0x7F, 0x80, 0xFE] {
                let mut text = Vec::from_iter(filler.iter().copied().cycle().take(20));
                text.extend([0; 8]);
                (text[0], text[place], text[place + 1]) = (0, byte, next);
                let wanted = (1..).find(|&at| !goes_on(text[at]));
                assert_eq!(Some(end(&text, 1)), wanted, "{text:?}");
            }
        }
    }

    #[test]
    fn each_run_ends_at_the_first_byte_that_is_not_of_it() {
        check(b" ", spaces_end, |byte| byte == b' ');
        check(b"0189", digits_end, |byte| byte.is_ascii_digit());
        check(b"azAZ09_", name_end, |byte| byte.is_ascii_alphanumeric() || byte == b'_');
        for quote in *b"\"'/`|" {
            let is_plain = |byte: u8| !byte.is_ascii_control() && byte != quote && byte != b'\\';
            check("a ~é".as_bytes(), |text, start| plain_text_end(text, start, quote), is_plain);
        }
    }

    #[test]
    fn a_run_is_left_among_the_last_seven_bytes() {
        assert_eq!(digits_end(b"123456789012 ", 0), 8);
    }
}
