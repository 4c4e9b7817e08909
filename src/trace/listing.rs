//! The calls of one frame, numbered and named.

use super::{
    call::{Call, Names},
    reader::{self, Mistake},
};
use crate::{
    gl::{Gpu, function::Role, recording::Record, target::Target},
    setting,
};
use anyhow::{Result, bail};
use std::{collections::HashMap, fmt, str::FromStr};

/// The pass of the calls that lie between passes.
const NO_PASS: &str = "frame";

/// Where in a frame a call is made. Unlike its number, this holds while the camera moves and other calls come and go.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    /// The passes that it is in, from the outermost.
    pub passes: Vec<String>,
    /// The file that makes it, from the project's folder.
    pub file: String,
    /// The line.
    pub line: u32,
    function: &'static str,
    /// How often that line has called the function before, in this pass.
    repeat: usize,
}

/// One call of a frame.
pub struct Entry {
    /// Its number, from 1. A `glUniform` that the frame leaves out, as the program holds that value already, has none.
    pub number: Option<usize>,
    /// The call.
    pub call: Call,
    /// The same as C.
    pub text: String,
    /// Where it is made.
    pub site: Site,
}

/// One frame.
pub struct Listing {
    /// Its calls.
    pub entries: Vec<Entry>,
    /// The names in them.
    pub names: Names,
    /// Where it was drawn.
    pub target: Target,
}

/// Some of a frame's calls.
#[derive(Clone, Debug, PartialEq)]
pub enum Selector {
    /// The one with this number.
    Number(usize),
    /// Those whose text begins so.
    Text(String),
    /// The one that is made here.
    Site(Site),
    /// All that this line makes in this pass.
    Line(Site),
}

/// An entry in a list that may be folded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row {
    pub index: usize,
    /// How many calls it stands for.
    pub times: usize,
}

impl Listing {
    /// Has `draw` draw a frame into `target`, and lists its calls. A frame that sets objects up is drawn again.
    pub fn record(gl: &Gpu, target: Target, mut draw: impl FnMut() -> Result<()>) -> Result<Self> {
        let mut recording = gl.recorded(&mut draw)?;
        if recording.made_objects {
            recording = gl.recorded(&mut draw)?;
        }
        gl.check("drawing the frame")?;

        let numbers = [("width".into(), target.size.x.into()), ("height".into(), target.size.y.into())].into();
        let mut listing = Self {
            entries: Vec::new(),
            names: Names { numbers, ..Names::default() },
            target,
        };
        let mut repeats: HashMap<Site, usize> = HashMap::new();
        let mut numbers = 1..;
        for Record { function, values, location, passes, redundant } in recording.records {
            let call = Call::new(function, values);
            listing.names.learn(gl, &call);

            let site = Site {
                passes,
                file: in_project(location.file()),
                line: location.line(),
                function,
                repeat: 0,
            };
            let repeat = *repeats
                .entry(site.clone())
                .and_modify(|count| *count += 1)
                .or_default();
            listing.entries.push(Entry {
                number: if redundant { None } else { numbers.next() },
                text: call.text(&listing.names),
                call,
                site: Site { repeat, ..site },
            });
        }
        Ok(listing)
    }

    /// Reads calls that speak of this frame's objects.
    pub fn read(&self, gl: &Gpu, text: &str) -> Result<Vec<Call>, Mistake> {
        reader::read(text, &self.names, &|function| (function.offered)(gl))
    }

    /// The indices of the entries that are selected.
    pub fn matching(&self, selector: &Selector) -> Vec<usize> {
        let is_selected = |entry: &Entry| match selector {
            Selector::Number(number) => entry.number == Some(*number),
            Selector::Text(start) => begins_with(&entry.text, start),
            Selector::Site(site) => entry.site == *site,
            Selector::Line(site) => entry.site.is_on_line_of(site),
        };
        (0..self.entries.len())
            .filter(|&index| is_selected(&self.entries[index]))
            .collect()
    }

    /// The same, but it is an error if there is none.
    pub fn find(&self, selector: &Selector) -> Result<Vec<usize>> {
        let found = self.matching(selector);
        match selector {
            _ if !found.is_empty() => Ok(found),
            Selector::Text(start) => {
                let begun = |entry: &'_ Entry| entry.text.chars().take(start.chars().count()).collect::<String>();
                let likeliest = setting::nearest(start, self.entries.iter().map(begun)).unwrap_or_default();
                let entry = self.entries.iter().find(|entry| entry.text.starts_with(&likeliest));
                let nearest = entry.map_or("", |entry| &entry.text);
                bail!("no call of this frame begins with {start}; the nearest is {nearest}")
            }
            Selector::Number(_) => bail!("this frame has no call {selector}: its calls go from 1 to {}", self.count()),
            _ => bail!("this frame does not make that call"),
        }
    }

    /// A row for each entry; or, `folded`, none for routine calls and only one for those of a loop that draws. An entry
    /// that `is_wanted` has a row in any case.
    pub fn rows(&self, folded: bool, is_wanted: impl Fn(usize) -> bool) -> Vec<Row> {
        let mut rows: Vec<Row> = Vec::new();
        for (index, Entry { call, site, .. }) in self.entries.iter().enumerate() {
            let is_looped = |call: &Call| matches!(call.role(), Role::Draw | Role::Control);
            let mut in_loop = rows
                .iter_mut()
                .rev()
                .take_while(|row| self.entries[row.index].site.passes == site.passes);
            let first = in_loop.find(|row| is_looped(call) && self.entries[row.index].site.is_on_line_of(site));

            match first {
                Some(first) if folded && is_wanted(first.index) >= is_wanted(index) => first.times += 1,
                _ if folded && call.is_routine() && !is_wanted(index) => {}
                _ => rows.push(Row { index, times: 1 }),
            }
        }
        rows
    }

    /// How many calls the frame makes.
    pub fn count(&self) -> usize {
        self.entries.iter().rev().find_map(|entry| entry.number).unwrap_or(0)
    }
}

impl Site {
    fn is_on_line_of(&self, other: &Self) -> bool {
        (self.line, self.function, &self.file, &self.passes) == (other.line, other.function, &other.file, &other.passes)
    }
}

impl Entry {
    /// The outermost pass that it is in.
    pub fn pass(&self) -> &str {
        self.site.passes.first().map_or(NO_PASS, |pass| pass)
    }

    /// All the passes that it is in, such as `capture / terrain`.
    pub fn path(&self) -> String {
        if self.site.passes.is_empty() {
            NO_PASS.into()
        } else {
            self.site.passes.join(" / ")
        }
    }

    /// Its number as text, or a dash.
    pub fn label(&self) -> String {
        self.number.map_or("-".into(), |number| number.to_string())
    }

    /// Whether its text or its pass has each word of a filter, in any case.
    pub fn passes_filter(&self, filter: &str) -> bool {
        let text = format!("{} {}", self.text, self.path()).to_lowercase();
        filter
            .to_lowercase()
            .split_whitespace()
            .all(|word| text.contains(word))
    }
}

impl FromStr for Selector {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim() {
            "" => Err("expected a call's number, or the start of its text"),
            text => Ok(text.parse().map_or_else(|_| Self::Text(text.into()), Self::Number)),
        }
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(formatter, "{number}"),
            Self::Text(start) => formatter.write_str(start),
            Self::Site(site) | Self::Line(site) => {
                write!(formatter, "{} at {}:{}", site.function, site.file, site.line)
            }
        }
    }
}

/// Spaces do not count.
fn begins_with(text: &str, start: &str) -> bool {
    let mut letters = text.chars().filter(|letter| *letter != ' ');
    start
        .chars()
        .filter(|letter| *letter != ' ')
        .all(|wanted| letters.next() == Some(wanted))
}

/// The compiler gives a file by whichever path it was told of it.
fn in_project(file: &str) -> String {
    let file = file.replace('\\', "/");
    file[file.rfind("src/").unwrap_or(0)..].into()
}
