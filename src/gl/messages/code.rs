//! A stage's code as its files have it, to search and to point into.

use super::log::Complaint;
use crate::gl::{
    glsl::Stage,
    preprocessor::{code_of, is_in_name},
    shader_file::ShaderFile,
    spelling,
};
use std::ops::Range;

/// A line that is not empty without its comments.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub file: &'a ShaderFile,
    /// Its number in that file.
    pub number: usize,
    /// Its number in the stage's text.
    pub in_stage: usize,
    pub code: &'a str,
}

pub fn lines(stage: &Stage) -> Vec<Line<'_>> {
    let numbered = stage.text.lines().zip(&stage.origins).zip(1..);
    numbered
        .map(|((text, origin), in_stage)| Line {
            file: &stage.files[origin.file],
            number: origin.number,
            in_stage,
            code: code_of(text).trim_end(),
        })
        .filter(|line| line.number > 0 && !line.code.is_empty())
        .collect()
}

impl<'a> Line<'a> {
    pub fn message(&self, span: Option<Range<usize>>, words: &str) -> String {
        self.file.message(self.number, span, words)
    }

    pub fn place(&self) -> String {
        format!("{}:{}", self.file.name, self.number)
    }

    pub fn indent(&self) -> usize {
        self.code.len() - self.code.trim_start().len()
    }

    pub fn is_directive(&self) -> bool {
        self.code.trim_start().starts_with('#')
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        spelling::names(self.code).map(|(_, name)| name)
    }

    /// Each place where a whole name, or a sign, stands in it.
    pub fn spans_of(&self, word: &str) -> Vec<Range<usize>> {
        let found: Vec<(usize, &str)> = match spelling::names(word).next() {
            Some(_) => spelling::names(self.code).filter(|(_, name)| *name == word).collect(),
            None => self.code.match_indices(word).collect(),
        };
        found.iter().map(|(start, _)| *start..start + word.len()).collect()
    }

    /// Each two names with only spaces between them, as a type and what it declares have.
    pub fn declarations(&self) -> Vec<(&'a str, &'a str)> {
        let names: Vec<(usize, &str)> = spelling::names(self.code).collect();
        let pairs = names.iter().zip(names.iter().skip(1));
        pairs
            .filter(|((start, kind), (end, _))| self.code[*start..*end].trim_end() == *kind)
            .map(|((_, kind), (_, name))| (*kind, *name))
            .filter(|(kind, _)| !["return", "else", "case", "ifdef", "ifndef", "if"].contains(kind))
            .collect()
    }

    pub fn declares(&self, name: &str) -> bool {
        self.declarations().iter().any(|(_, declared)| *declared == name)
    }

    /// What to underline: the complaint's subject, or else the word at its column, or else the whole line.
    pub fn span_of(&self, complaint: &Complaint) -> Range<usize> {
        let column = complaint.column.filter(|_| complaint.line == Some(self.in_stage));
        let offset = column.and_then(|column| self.offset_of(column));

        let spans = complaint
            .subject()
            .map(|subject| self.spans_of(subject))
            .unwrap_or_default();
        let subject = spans
            .into_iter()
            .min_by_key(|span| span.start.abs_diff(offset.unwrap_or(0)));
        let word = offset.map(|start| start..self.code.len() - self.code[start..].trim_start_matches(is_in_name).len());
        subject.or(word).unwrap_or(self.indent()..self.code.len())
    }

    /// The offset of Mesa's column.
    fn offset_of(&self, column: usize) -> Option<usize> {
        let is_repeated_space =
            |offset: usize| self.code[offset..].starts_with([' ', '\t']) && self.code[..offset].ends_with([' ', '\t']);
        let offsets = self.code.char_indices().map(|(offset, _)| offset);
        offsets
            .filter(|&offset| !is_repeated_space(offset))
            .nth(column.checked_sub(1)?)
    }
}
