//! Commas in numbers. `1,23` can only have a decimal comma, but `1,234` may as well have a thousands separator.

use anyhow::{Result, bail};

/// What the commas in a file's numbers have shown so far.
#[derive(Default)]
pub struct Commas {
    /// The first number that could be read either way, and its line.
    doubtful: Option<(usize, String)>,
    pub are_decimal: bool,
}

impl Commas {
    pub fn see(&mut self, line: usize, word: &str) {
        match word.trim_start_matches(['-', '+']).split_once(',') {
            Some((whole, fraction)) if whole.len() <= 3 && whole != "0" && fraction.len() == 3 => {
                self.doubtful.get_or_insert_with(|| (line, word.into()));
            }
            Some(_) => self.are_decimal = true,
            None => {}
        }
    }

    /// Refuses a file that leaves it open.
    pub fn settle(self, notes: &mut Vec<String>) -> Result<()> {
        if self.are_decimal {
            notes.push("its commas were read as decimal points".to_owned());
        } else if let Some((line, word)) = self.doubtful {
            bail!("line {line}: the comma in {word} could mark decimals or thousands; write numbers as 1234.5");
        }
        Ok(())
    }
}
