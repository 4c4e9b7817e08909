//! Reads GL calls that are written as in C, such as `glDepthFunc(GL_LEQUAL); glViewport(0, 0, width, height)`.
//!
//! Only functions that take no pointer to memory can be read, and only objects that have been made known.

use super::call::{self, Call, Names};
use crate::{
    gl::{
        enums::{self, Group},
        function::{Function, Kind},
        functions::{self, FUNCTIONS},
        recording::Value,
    },
    setting,
};
use std::{fmt, ops::RangeInclusive};

mod arithmetic;

/// The most calls in one text.
const MOST_CALLS: usize = 256;

/// What is wrong with a text, and where.
#[derive(Clone, Debug, PartialEq)]
pub struct Mistake {
    /// The line that it is in.
    pub line: String,
    /// That line's number, from 1.
    pub number: usize,
    /// Its column, from 1.
    pub column: usize,
    /// What it is.
    pub cause: String,
}

impl fmt::Display for Mistake {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { line, column, cause, .. } = self;
        write!(formatter, "column {column}: {cause}\n  {line}\n  {}^", " ".repeat(column - 1))
    }
}

impl std::error::Error for Mistake {}

type Result<T> = std::result::Result<T, Mistake>;

/// One statement of a text.
pub enum Statement {
    Call(Call),
    /// A call without arguments of a function that is not GL's, by its name.
    Placeholder(String),
}

/// Reads one call, or several with `;` between them. `offered` says which functions the driver has.
pub fn read(text: &str, names: &Names, offered: &dyn Fn(&Function) -> bool) -> Result<Vec<Call>> {
    let mut calls: Vec<Call> = Vec::new();
    for (_, statement) in statements(text, names, offered, &[])? {
        if let Statement::Call(call) = statement {
            calls.push(call);
        }
    }

    if calls.is_empty() {
        calls.push(Reader::new(text, names).call(offered)?);
    }
    Ok(calls)
}

/// Reads any number of calls and `placeholders`, each with the number of its line.
pub fn statements(
    text: &str,
    names: &Names,
    offered: &dyn Fn(&Function) -> bool,
    placeholders: &[String],
) -> Result<Vec<(usize, Statement)>> {
    let mut reader = Reader::new(text, names);
    let mut statements: Vec<(usize, Statement)> = Vec::new();
    let mut is_ended = true;
    loop {
        while reader.take(';') {
            is_ended = true;
        }
        match reader.rest() {
            "" => return Ok(statements),
            rest if rest.starts_with("/*") => return Err(reader.mistake("this comment is never closed")),
            _ if !is_ended => return Err(reader.mistake("expected `;` before another call")),
            _ if statements.len() == MOST_CALLS => {
                return Err(reader.mistake(format!("the limit is {MOST_CALLS} calls")));
            }
            _ => is_ended = false,
        }

        let line = reader.line_number();
        let statement = match placeholders.iter().find(|name| reader.take_words(&[name, "(", ")"])) {
            Some(name) => Statement::Placeholder(name.clone()),
            None => Statement::Call(reader.call(offered)?),
        };
        statements.push((line, statement));
    }
}

/// Works out a sum such as `count / 4`.
pub fn number(text: &str, names: &Names) -> Result<f64> {
    let mut reader = Reader::new(text, names);
    let number = reader.sum(0)?;
    match reader.rest() {
        "" => Ok(number.value),
        _ => Err(reader.mistake("expected the end of the sum")),
    }
}

struct Reader<'a> {
    text: &'a str,
    /// The next byte to read.
    at: usize,
    /// Where the token that was looked at last begins.
    start: usize,
    names: &'a Names,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, names: &'a Names) -> Self {
        Self { text, at: 0, start: 0, names }
    }

    fn call(&mut self, offered: &dyn Fn(&Function) -> bool) -> Result<Call> {
        let function = self.function()?;
        if !offered(function) {
            return Err(self.mistake(format!("this driver has no {}", function.name)));
        }

        self.expect('(', function)?;
        let mut values = Vec::new();
        let mut count = 1;
        for (index, &(parameter, kind)) in function.parameters.iter().enumerate() {
            if index > 0 {
                self.expect(',', function)?;
            }
            let value = self.value(kind, count)?;
            if parameter == "count" {
                count = value.int();
            }
            values.push(value);
        }
        self.expect(')', function)?;
        Ok(Call { function, values })
    }

    fn function(&mut self) -> Result<&'static Function> {
        let name = self.word();
        match functions::named(name) {
            Some(function) if call::can_be_written(function) => Ok(function),
            Some(_) => Err(self.mistake(format!("{name} cannot be written, as it deals with the program's memory"))),
            None => {
                let known = FUNCTIONS.iter().filter(|function| call::can_be_written(function));
                Err(self.unknown("function", name, known.map(|function| function.name)))
            }
        }
    }

    fn value(&mut self, kind: Kind, count: i64) -> Result<Value> {
        Ok(match kind {
            Kind::Enum(group) => Value::Int(self.enumerant(group)?.into()),
            Kind::Bits(group) => Value::Int(self.bits(group)?.into()),
            Kind::Bool => Value::Int(self.boolean()?.into()),
            Kind::Int | Kind::Count | Kind::Unsigned => Value::Int(self.whole(range_of(kind))?),
            Kind::Float => Value::Float(self.float()?),
            Kind::Floats(each) => Value::Floats(self.floats(each as i64 * count)?),
            Kind::Object(namespace) => Value::Int(self.object(namespace)?.into()),
            Kind::Uniform => Value::Text(self.uniform()?),
            Kind::Text | Kind::Data => return Err(self.mistake("a pointer cannot be written")),
        })
    }

    /// Any enum will do, so that the driver can say what it thinks of a wrong one.
    fn enumerant(&mut self, group: Group) -> Result<u32> {
        let word = self.word();
        let number = integer(word);
        let known = enums::all(group).find(|&(name, value)| name == word || number == Some(value.into()));
        known.map(|(_, value)| value).ok_or_else(|| {
            let slips = enums::all(&[]).filter(|(name, _)| setting::is_slip(word, name));
            self.unknown("enum", word, group.iter().copied().chain(slips).map(|(name, _)| name))
        })
    }

    fn bits(&mut self, group: Group) -> Result<u32> {
        let mut bits = 0;
        loop {
            let word = self.word();
            bits |= match group.iter().find(|(name, _)| *name == word) {
                Some((_, bit)) => *bit,
                None if word == "0" => 0,
                None => return Err(self.unknown("bit", word, group.iter().map(|(name, _)| name))),
            };
            if !self.take('|') {
                return Ok(bits);
            }
        }
    }

    fn boolean(&mut self) -> Result<bool> {
        match self.word() {
            "GL_TRUE" | "true" | "1" => Ok(true),
            "GL_FALSE" | "false" | "0" => Ok(false),
            word => Err(self.unknown("boolean", word, ["GL_TRUE", "GL_FALSE"])),
        }
    }

    fn whole(&mut self, range: RangeInclusive<i64>) -> Result<i64> {
        let number = self.sum(0)?.value;
        let (least, most) = (range.start(), range.end());
        Some(number as i64)
            .filter(|whole| *whole as f64 == number && range.contains(whole))
            .ok_or_else(|| self.mistake(format!("expected a whole number from {least} to {most}")))
    }

    fn float(&mut self) -> Result<f32> {
        Some(self.sum(0)?.value as f32)
            .filter(|number| number.is_finite())
            .ok_or_else(|| self.mistake("expected a number that a float can hold"))
    }

    /// The driver reads as many floats as the call says, so there must be just so many.
    fn floats(&mut self, wanted: i64) -> Result<Vec<f32>> {
        let opened = self.take('{');
        let start = self.start;
        let mut numbers = Vec::new();
        while opened && (numbers.is_empty() || self.take(',')) {
            numbers.push(self.float()?);
        }
        if opened && !self.take('}') {
            return Err(self.mistake("expected `,` or `}`"));
        }

        self.start = start;
        match numbers.len() as i64 {
            found if opened && found == wanted => Ok(numbers),
            found => Err(self.mistake(format!("expected {wanted} numbers between braces, found {found}"))),
        }
    }

    fn object(&mut self, namespace: u32) -> Result<u32> {
        let name = match self.take('"') {
            true => self.string()?,
            false => self.word().into(),
        };
        let spelt = |object: &call::Object| object.name.clone().unwrap_or_else(|| object.number.to_string());
        let is_held = |object: &call::Object| self.names.numbers.get(&name) == Some(&object.number.into());
        match self
            .names
            .among(namespace)
            .find(|object| spelt(object) == name || is_held(object))
        {
            Some(object) => Ok(object.number),
            None if name == "0" && namespace != glow::QUERY => Ok(0),
            None => {
                let known = self
                    .names
                    .among(namespace)
                    .map(|object| Value::Int(object.number.into()));
                let known = known.map(|number| call::write(Kind::Object(namespace), &number, self.names));
                Err(self.unknown("object", &name, known))
            }
        }
    }

    fn uniform(&mut self) -> Result<String> {
        let word = self.word();
        match self.names.uniforms.iter().any(|name| name == word) {
            true => Ok(word.into()),
            false => Err(self.unknown("uniform", word, &self.names.uniforms)),
        }
    }

    /// The rest of a string whose opening quote has been taken.
    fn string(&mut self) -> Result<String> {
        let mut string = String::new();
        let mut letters = self.text[self.at..].char_indices();
        while let Some((offset, letter)) = letters.next() {
            match letter {
                '"' => {
                    self.at += offset + 1;
                    return Ok(string);
                }
                '\\' => string.extend(letters.next().map(|(_, escaped)| escaped)),
                _ => string.push(letter),
            }
        }
        Err(self.mistake("this quote is never closed"))
    }

    /// The text from the next token on.
    fn rest(&mut self) -> &'a str {
        let mut rest = self.text[self.at..].trim_start();
        while let Some(after) = after_comment(rest) {
            rest = after.trim_start();
        }

        self.at = self.text.len() - rest.len();
        self.start = self.at;
        rest
    }

    /// A name or a number; empty if something else comes next.
    fn word(&mut self) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|letter: char| !letter.is_alphanumeric() && !"_.+-[]".contains(letter));
        self.at += length.unwrap_or(rest.len());
        &self.text[self.start..self.at]
    }

    fn take(&mut self, sign: char) -> bool {
        let found = self.rest().starts_with(sign);
        self.at += usize::from(found);
        found
    }

    /// Takes these words and signs if they all come next.
    fn take_words(&mut self, words: &[&str]) -> bool {
        let before = self.at;
        let found = words.iter().all(|word| {
            let Some(after) = self.rest().strip_prefix(word) else { return false };
            self.at += word.len();
            !(word.ends_with(is_in_name) && after.starts_with(is_in_name))
        });

        if !found {
            self.at = before;
            self.rest();
        }
        found
    }

    fn expect(&mut self, sign: char, function: &Function) -> Result<()> {
        match self.take(sign) {
            true => Ok(()),
            false => Err(self.mistake(format!("expected `{sign}`, as in {}", signature(function)))),
        }
    }

    fn unknown<T: AsRef<str>>(&self, what: &str, word: &str, known: impl IntoIterator<Item = T>) -> Mistake {
        let article = if what.starts_with(['e', 'o']) { "an" } else { "a" };
        self.mistake(match (word, setting::nearest(word, known)) {
            ("", Some(any)) => format!("expected {article} {what}, such as {}", any.as_ref()),
            (_, Some(near)) => format!("unknown {what} {word}; did you mean {}?", near.as_ref()),
            (_, None) => format!("expected {article} {what}"),
        })
    }

    fn mistake(&self, cause: impl Into<String>) -> Mistake {
        let (before, after) = self.text.split_at(self.start);
        let before = before.rsplit('\n').next().unwrap_or_default();
        let line = format!("{before}{}", after.lines().next().unwrap_or_default());

        // Text that was copied from a slide has signs which only look like C's.
        let cause = match after
            .chars()
            .next()
            .filter(|sign| !sign.is_ascii() && !sign.is_alphanumeric())
        {
            Some(sign) => format!("{sign} (U+{:04X}) is no sign of C; type it afresh", u32::from(sign)),
            None => cause.into(),
        };
        Mistake {
            line,
            number: self.line_number(),
            column: before.chars().count() + 1,
            cause,
        }
    }

    fn line_number(&self) -> usize {
        1 + self.text[..self.start].matches('\n').count()
    }
}

fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// What follows the comment that a text begins with, if it does.
fn after_comment(text: &str) -> Option<&str> {
    match text.get(..2)? {
        "//" => Some(&text[text.find('\n').unwrap_or(text.len())..]),
        "/*" => text[2..].split_once("*/").map(|(_, after)| after),
        _ => None,
    }
}

/// The whole numbers that can be written for a parameter.
pub fn range_of(kind: Kind) -> RangeInclusive<i64> {
    match kind {
        Kind::Count => i32::MIN.into()..=i32::MAX.into(),
        Kind::Unsigned => 0..=u32::MAX.into(),
        // Drivers add coordinates up without a thought for overflow, and no frame is as large as this.
        _ => -65_536..=65_536,
    }
}

/// A function with the names of its parameters.
pub fn signature(function: &Function) -> String {
    let parameters = function
        .parameters
        .iter()
        .map(|(name, _)| name.trim_start_matches("r#"));
    format!("{}({})", function.name, parameters.chain(function.answer).collect::<Vec<&str>>().join(", "))
}

fn integer(word: &str) -> Option<i64> {
    match word.strip_prefix("0x") {
        Some(digits) => i64::from_str_radix(digits, 16).ok(),
        None => word.parse().ok(),
    }
}
