//! Text as editors save it: with or without a byte-order mark, in UTF-8 or UTF-16, with any line ending.

use super::source::Source;
use anyhow::{Context, Result, bail};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// A text file, with `\n` between its lines.
pub fn read(source: &Source) -> Result<String> {
    decode(&source.bytes()?).with_context(|| source.to_string())
}

/// Bytes as text, with `\n` between the lines. A legacy code page is refused: nothing says which one it is.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let (encoding, body) = detect(bytes)?;
    let (text, damaged) = encoding.decode_without_bom_handling(body);
    let text = with_plain_line_ends(text);
    if damaged {
        let line = 1 + text
            .lines()
            .take_while(|line| !line.contains(char::REPLACEMENT_CHARACTER))
            .count();
        bail!(
            "line {line} is not valid {}: it may be in a legacy code page; save the file as UTF-8",
            encoding.name()
        );
    }
    Ok(text.into_owned())
}

/// Like [`decode`], for formats made of numbers, where a stray accent in a comment must not stop the reading.
pub(super) fn decode_leniently(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let (mut encoding, body) = detect(bytes)?;
    if encoding == UTF_8 && str::from_utf8(body).is_err() {
        encoding = WINDOWS_1252;
    }
    Ok(with_plain_line_ends(encoding.decode_without_bom_handling(body).0))
}

/// The start of a word that could not be understood, fit to show in a message.
pub(super) fn quoted(word: &str) -> String {
    format!("{:?}", word.chars().take(24).collect::<String>())
}

/// The encoding, and the bytes after any byte-order mark.
fn detect(bytes: &[u8]) -> Result<(&'static Encoding, &[u8])> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        bail!("the text is in UTF-32; save the file as UTF-8");
    }
    if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        return Ok((encoding, &bytes[mark..]));
    }
    // Our formats are mostly ASCII, which in UTF-16 has a zero in every other byte.
    let head = &bytes[..bytes.len().min(1024)];
    let zeros = |first: usize| -> usize { head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() };
    match (zeros(0), zeros(1)) {
        (0, 0) => Ok((UTF_8, bytes)),
        (even, odd) if odd > 4 * even && odd * 8 > head.len() => Ok((UTF_16LE, bytes)),
        (even, odd) if even > 4 * odd && even * 8 > head.len() => Ok((UTF_16BE, bytes)),
        _ => bail!("this is not a text file"),
    }
}

fn with_plain_line_ends(text: Cow<str>) -> Cow<str> {
    if !text.contains('\r') {
        return text;
    }
    let mut plain = String::with_capacity(text.len());
    let mut pieces = text.split('\r');
    plain.extend(pieces.next());
    for piece in pieces {
        plain.push('\n');
        plain.push_str(piece.strip_prefix('\n').unwrap_or(piece));
    }
    Cow::Owned(plain)
}
