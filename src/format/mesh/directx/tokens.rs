//! The words of a `.x` file. The text and the binary form give the same ones.

use anyhow::{Context, Result, bail, ensure};

const TRUNCATED: &str = "the file is truncated";

/// All that carries meaning. Commas and semicolons do not, since every list has its count.
#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Name(String),
    Text(String),
    Number(f64),
    Open,
    Close,
}

/// Hands each of a file's tokens to `take`.
pub fn scan(bytes: &[u8], take: &mut dyn FnMut(Token) -> Result<()>) -> Result<()> {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    ensure!(bytes.starts_with(b"xof "), "its contents are not those of a .x file");
    let (header, body) = bytes.split_at_checked(16).context(TRUNCATED)?;

    match &header[8..12] {
        b"txt " => scan_text(&String::from_utf8_lossy(body), take),
        b"bin " => scan_binary(body, &header[12..] == b"0064", take),
        b"tzip" | b"bzip" => {
            bail!("it is a compressed .x file (MSZIP), which is not read; save it as text or binary, or as OBJ")
        }
        other => bail!("its form \"{}\" is neither text nor binary", other.escape_ascii()),
    }
}

fn scan_text(mut rest: &str, take: &mut dyn FnMut(Token) -> Result<()>) -> Result<()> {
    let is_gap = |letter: char| letter.is_whitespace() || matches!(letter, ',' | ';' | '\0' | '\x1A');
    loop {
        rest = rest.trim_start_matches(is_gap);
        let Some(first) = rest.chars().next() else { return Ok(()) };
        let after = &rest[first.len_utf8()..];

        rest = match first {
            '{' | '}' => {
                take(if first == '{' { Token::Open } else { Token::Close })?;
                after
            }
            '"' => {
                let (text, after) = after.split_once('"').context(TRUNCATED)?;
                take(Token::Text(text.replace(r"\\", r"\")))?;
                after
            }
            // A GUID.
            '<' => after.split_once('>').context(TRUNCATED)?.1,
            _ if first == '#' || rest.starts_with("//") => after.split_once(['\n', '\r']).unwrap_or_default().1,
            _ => {
                let end = rest.find(|letter: char| is_gap(letter) || "{}\"<".contains(letter));
                let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
                take(token_of(word))?;
                after
            }
        };
    }
}

fn token_of(word: &str) -> Token {
    match word.parse() {
        Ok(number) if !word.starts_with(char::is_alphabetic) => Token::Number(number),
        // Visual C++ prints NaN as -1.#IND00.
        _ if word.contains("1.#") => Token::Number(f64::NAN),
        _ => Token::Name(word.to_owned()),
    }
}

/// Each token is a 16-bit code, and some have data after it.
fn scan_binary(mut rest: &[u8], doubles: bool, take: &mut dyn FnMut(Token) -> Result<()>) -> Result<()> {
    while !rest.is_empty() {
        match u16::from_le_bytes(fixed(&mut rest)?) {
            1 => take(Token::Name(string(&mut rest)?))?,
            2 => take(Token::Text(string(&mut rest)?))?,
            3 => take(Token::Number(integer(&mut rest)?.into()))?,
            // A GUID.
            5 => _ = fixed::<16>(&mut rest)?,
            6 => {
                for _ in 0..integer(&mut rest)? {
                    take(Token::Number(integer(&mut rest)?.into()))?;
                }
            }
            7 => {
                for _ in 0..integer(&mut rest)? {
                    let number = if doubles {
                        f64::from_le_bytes(fixed(&mut rest)?)
                    } else {
                        f32::from_le_bytes(fixed(&mut rest)?).into()
                    };
                    take(Token::Number(number))?;
                }
            }
            10 => take(Token::Open)?,
            11 => take(Token::Close)?,
            31 => take(Token::Name("template".to_owned()))?,
            // Padding, punctuation, and the keywords of templates.
            0 | 12..=20 | 40..=52 => {}
            other => bail!("it is damaged: {other} is no token of a .x file"),
        }
    }
    Ok(())
}

fn fixed<const N: usize>(rest: &mut &[u8]) -> Result<[u8; N]> {
    rest.split_off(..N)
        .and_then(|bytes| bytes.try_into().ok())
        .context(TRUNCATED)
}

fn integer(rest: &mut &[u8]) -> Result<u32> {
    fixed(rest).map(u32::from_le_bytes)
}

fn string(rest: &mut &[u8]) -> Result<String> {
    let length = integer(rest)? as usize;
    Ok(String::from_utf8_lossy(rest.split_off(..length).context(TRUNCATED)?).into_owned())
}
