//! A `.x` file as a tree of blocks: a type, perhaps a name, and braces round numbers and children.

use super::tokens::{self, Token};
use crate::format::text;
use anyhow::{Context, Result, ensure};
use std::collections::HashMap;

/// The deepest nesting that is followed. A skeleton's bones may nest some tens deep.
const DEEPEST: usize = 256;

/// One block. A reference to another, `{ name }`, has only a name.
#[derive(Debug, Default)]
pub struct Block {
    /// Its type, in lower case.
    pub kind: String,
    pub name: String,
    pub text: Option<String>,
    pub children: Vec<Block>,
    numbers: Vec<f64>,
}

/// A block's numbers, to be taken from the front.
pub struct Numbers<'a> {
    kind: &'a str,
    rest: &'a [f64],
}

impl Block {
    /// The blocks of a file, as the children of one without a type.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let mut open: Vec<Block> = Vec::new();
        let mut current = Block::default();
        // The names since the last brace.
        let mut names: Vec<String> = Vec::new();

        tokens::scan(bytes, &mut |token| {
            match token {
                Token::Name(name) => names.push(name),
                Token::Text(text) => current.text = Some(text),
                // A name may be all digits.
                Token::Number(number) if !names.is_empty() => names.push(number.to_string()),
                Token::Number(number) => current.numbers.push(number),
                Token::Open => {
                    ensure!(open.len() < DEEPEST, "its blocks are nested more than {DEEPEST} deep");
                    let mut words = names.drain(..);
                    let kind = words.next().unwrap_or_default().to_lowercase();
                    let name = words.collect::<Vec<String>>().join(" ");
                    open.push(std::mem::replace(&mut current, Block { kind, name, ..Block::default() }));
                }
                Token::Close => {
                    if current.kind.is_empty() {
                        current.name = names.join(" ");
                    }
                    names.clear();
                    let parent = open
                        .pop()
                        .context("it is damaged: it closes a brace that was not opened")?;
                    let closed = std::mem::replace(&mut current, parent);
                    current.children.push(closed);
                }
            }
            Ok(())
        })?;

        ensure!(open.is_empty() && names.is_empty(), "the file is truncated");
        Ok(current)
    }

    pub fn child(&self, kind: &str) -> Option<&Block> {
        self.children.iter().find(|child| child.kind == kind)
    }

    /// Every block below it, by name. Of two with one name, the upper or else the earlier counts.
    pub fn gather_named<'a>(&'a self, named: &mut HashMap<&'a str, &'a Block>) {
        for child in self
            .children
            .iter()
            .filter(|child| !["", "template"].contains(&child.kind.as_str()))
        {
            named.entry(&child.name).or_insert(child);
        }
        self.children.iter().for_each(|child| child.gather_named(named));
    }

    pub fn numbers(&self) -> Numbers<'_> {
        Numbers { kind: &self.kind, rest: &self.numbers }
    }
}

impl<'a> Numbers<'a> {
    /// The next `N`.
    pub fn take<const N: usize>(&mut self) -> Result<[f64; N]> {
        Ok(self.slice(N)?.try_into()?)
    }

    /// A count, and then that many groups of `N`.
    pub fn list<const N: usize>(&mut self) -> Result<&'a [[f64; N]]> {
        let count = self.count()?;
        Ok(self.slice(count.saturating_mul(N))?.as_chunks().0)
    }

    /// A count, and then that many lists of indices.
    pub fn faces(&mut self) -> Result<Vec<&'a [f64]>> {
        (0..self.count()?)
            .map(|_| Ok(self.list::<1>()?.as_flattened()))
            .collect()
    }

    pub fn count(&mut self) -> Result<usize> {
        let [count] = self.take()?;
        ensure!(
            count >= 0.0 && count.fract() == 0.0,
            "a {} block has {count} where a count should be",
            text::quoted(self.kind)
        );
        Ok(count as usize)
    }

    fn slice(&mut self, length: usize) -> Result<&'a [f64]> {
        let kind = self.kind;
        self.rest
            .split_off(..length)
            .with_context(|| format!("a {} block has fewer numbers than it says", text::quoted(kind)))
    }
}
