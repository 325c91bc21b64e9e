//! Bytes to text, with line ends that the row splitter knows.

use crate::{data::require, io::Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

pub struct Decoded<'a> {
    pub text: Cow<'a, str>,
    pub encoding: String,
    pub reason: &'static str,
    /// Whether the code page is a guess.
    pub guessed: bool,
}

pub fn decode<'a>(bytes: &'a [u8], stated: Option<&str>) -> Result<Decoded<'a>> {
    let stated = stated.and_then(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    let (encoding, reason) = if let Some((marked, _)) = Encoding::for_bom(bytes) {
        (marked, "the file starts with its byte-order mark")
    } else if let Some(stated) = stated {
        (stated, "as stated")
    } else if let Some(wide) = unmarked_utf16(bytes) {
        (wide, "every other byte is zero")
    } else if std::str::from_utf8(bytes).is_ok() {
        (UTF_8, "the bytes are valid UTF-8")
    } else {
        (
            WINDOWS_1252,
            "the bytes are not UTF-8, and this is the commonest code page",
        )
    };
    let mut text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        _ => encoding.decode_with_bom_removal(bytes).0,
    };
    let start = || text.chars().take(4096);
    let controls = start().filter(|&c| c.is_control() && !c.is_whitespace() && c != '\x1a');
    require!(
        controls.count() <= 1 + start().count() / 50,
        "It is not text, nor a MAT, NWB, NumPy, Excel, zip or gzip file. Export it as one of \
         these."
    );
    if text
        .split('\r')
        .skip(1)
        .any(|after| !after.starts_with('\n'))
    {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    Ok(Decoded {
        text,
        encoding: encoding.name().to_lowercase(),
        reason,
        guessed: stated.is_none() && encoding == WINDOWS_1252,
    })
}

fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = &bytes.as_chunks::<2>().0[..(bytes.len() / 2).min(512)];
    let mostly_zero = |side: usize| {
        let narrow = pairs
            .iter()
            .filter(|pair| pair[side] == 0 && pair[1 - side] != 0);
        2 * narrow.count() > pairs.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(side, _)| mostly_zero(side))
        .map(|(_, e)| e)
}

fn utf32(bytes: &[u8], code: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    let letters = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&unit| char::from_u32(code(unit)));
    letters.map(|letter| letter.unwrap_or('�')).collect()
}
