//! Numbers as C has them: `4 * patches`, `width / 2`, `(void *)(first * sizeof(GLuint))`.

use super::{Reader, Result, integer, is_in_name};

/// How deep brackets and signs may lie in each other.
const DEEPEST: usize = 64;

/// The types that a cast or `sizeof` may name, each with its bytes and whether it is whole.
const TYPES: [(&[&str], u8, bool); 18] = [
    (&["const", "void", "*"], 8, true),
    (&["const", "GLvoid", "*"], 8, true),
    (&["void", "*"], 8, true),
    (&["GLvoid", "*"], 8, true),
    (&["size_t"], 8, true),
    (&["unsigned", "int"], 4, true),
    (&["unsigned", "short"], 2, true),
    (&["unsigned"], 4, true),
    (&["int"], 4, true),
    (&["uint32_t"], 4, true),
    (&["GLint"], 4, true),
    (&["GLuint"], 4, true),
    (&["GLsizei"], 4, true),
    (&["GLushort"], 2, true),
    (&["GLubyte"], 1, true),
    (&["GLfloat"], 4, false),
    (&["float"], 4, false),
    (&["double"], 8, false),
];

#[derive(Clone, Copy)]
pub(super) struct Number {
    pub value: f64,
    /// Dividing two whole numbers drops the rest.
    is_whole: bool,
}

impl Number {
    fn new(value: f64, is_whole: bool) -> Self {
        Self { value: if is_whole { value.trunc() } else { value }, is_whole }
    }

    fn with(self, other: Self, operation: fn(f64, f64) -> f64) -> Self {
        Self::new(operation(self.value, other.value), self.is_whole && other.is_whole)
    }
}

impl Reader<'_> {
    /// Afterwards, a mistake points at its start.
    pub(super) fn sum(&mut self, depth: usize) -> Result<Number> {
        self.rest();
        let start = self.start;

        let mut sum = self.product(depth)?;
        loop {
            if self.take('+') {
                sum = sum.with(self.product(depth)?, |a, b| a + b);
            } else if self.take('-') {
                sum = sum.with(self.product(depth)?, |a, b| a - b);
            } else {
                self.start = start;
                return Ok(sum);
            }
        }
    }

    fn product(&mut self, depth: usize) -> Result<Number> {
        let mut product = self.factor(depth)?;
        loop {
            if self.take('*') {
                product = product.with(self.factor(depth)?, |a, b| a * b);
            } else if self.take('/') {
                product = product.with(self.factor(depth)?, |a, b| a / b);
            } else {
                return Ok(product);
            }
        }
    }

    fn factor(&mut self, depth: usize) -> Result<Number> {
        if depth == DEEPEST {
            return Err(self.mistake(format!("brackets and signs may lie only {DEEPEST} deep")));
        }

        for (name, bytes, is_whole) in TYPES {
            if self.take_words(&[&["sizeof", "("], name, &[")"]].concat()) {
                return Ok(Number::new(bytes.into(), true));
            }
            if self.take_words(&[&["("], name, &[")"]].concat()) {
                return Ok(Number::new(self.factor(depth + 1)?.value, is_whole));
            }
        }

        if self.take('-') {
            let number = self.factor(depth + 1)?;
            Ok(Number { value: -number.value, ..number })
        } else if self.take('+') {
            self.factor(depth + 1)
        } else if self.take('(') {
            let sum = self.sum(depth + 1)?;
            if self.take(')') { Ok(sum) } else { Err(self.mistake("expected `)`")) }
        } else {
            self.literal()
        }
    }

    /// A number written out, or a name for one.
    fn literal(&mut self) -> Result<Number> {
        let rest = self.rest();
        let is_digits = rest.starts_with(|letter: char| letter.is_ascii_digit() || letter == '.');
        let is_exponent = |at: usize| is_digits && !rest.starts_with("0x") && rest[..at].ends_with(['e', 'E']);
        let ends = |&(at, letter): &(usize, char)| {
            !(is_in_name(letter) || letter == '.' || ("+-".contains(letter) && is_exponent(at)))
        };
        let word = &rest[..rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at)];
        self.at += word.len();

        if let Some(whole) = integer(word.trim_end_matches(['u', 'U'])) {
            return Ok(Number::new(whole as f64, true));
        }
        match (word, self.names.numbers.get(word)) {
            (_, Some(&value)) => Ok(Number::new(value, value.fract() == 0.0)),
            ("NULL" | "nullptr", _) => Ok(Number::new(0.0, true)),
            _ if is_digits => {
                let value = word.strip_suffix(['f', 'F']).unwrap_or(word).parse::<f32>();
                Ok(Number::new(value.map_err(|_| self.mistake("expected a number"))?.into(), false))
            }
            _ => Err(self.unknown("number", word, self.names.numbers.keys())),
        }
    }
}
