//! Tokens and white space that their first byte gives away, and that so need no call of the lexer.

/// What each byte is when a token starts with it.
#[derive(Clone, Debug)]
pub struct FirstBytes([u16; 256]);

const OTHER: u16 = 0;
const BLANK: u16 = 1;
const FIRST_TOKEN: u16 = 2;

/// What comes at an offset, after any blanks.
pub(crate) enum Next {
    /// The token at this position of its enum, which is one byte long.
    Single(u32),
    /// Something for the lexer to read.
    Other,
    End,
}

impl FirstBytes {
    /// Any run of `blanks` is skipped, and is part of no longer token. Each of `singles` is an
    /// ASCII byte that is a whole token whatever follows it, with that token's position in its
    /// enum.
    #[must_use]
    pub const fn new(mut blanks: &[u8], mut singles: &[(u8, u16)]) -> Self {
        let mut classes = [OTHER; 256];
        while let [blank, rest @ ..] = blanks {
            classes[*blank as usize] = BLANK;
            blanks = rest;
        }
        while let [(byte, token), rest @ ..] = singles {
            classes[*byte as usize] = FIRST_TOKEN + *token;
            singles = rest;
        }
        Self(classes)
    }

    /// Moves `offset` past any blanks.
    #[inline(always)]
    pub(crate) fn look(&self, text: &[u8], offset: &mut usize) -> Next {
        while let Some(&byte) = text.get(*offset) {
            match self.0[usize::from(byte)] {
                BLANK if byte == b'\n' && self.0[usize::from(b' ')] == BLANK => {
                    *offset += 1;
                    // Indentation is passed in one step, which spares a mispredicted loop.
                    if let Some(&next) = text[*offset..].first_chunk() {
                        let others = u128::from_le_bytes(next) ^ u128::from_le_bytes([b' '; 16]);
                        *offset += others.trailing_zeros() as usize / 8;
                    }
                }
                BLANK => *offset += 1,
                OTHER => return Next::Other,
                class => return Next::Single(u32::from(class - FIRST_TOKEN)),
            }
        }
        Next::End
    }
}
