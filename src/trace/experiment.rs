//! Changes to a frame's calls, and which calls they fall on.

use super::{
    call::Call,
    listing::{Listing, Selector},
};
use crate::gl::{Gpu, function::Role};
use anyhow::{Context, Result, bail, ensure};
use std::{collections::BTreeMap, fmt};

/// What becomes of a call.
#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    /// It is left out.
    Skip,
    /// The calls in this text are made in its place.
    Replace(String),
    /// It is the frame's last.
    Until,
}

/// A change to some calls.
#[derive(Clone, Debug, PartialEq)]
pub struct Experiment {
    /// Which.
    pub calls: Selector,
    /// What.
    pub change: Change,
}

/// What some experiments do to one frame.
#[derive(Default)]
pub struct Plan {
    /// The calls to make in place of the entry with each index.
    pub changes: BTreeMap<usize, Vec<Call>>,
    /// The index of the last entry to be made, if the frame is stopped.
    pub last: Option<usize>,
}

impl Experiment {
    /// Reads one of `--skip CALL`, `--until CALL` and `--replace CALL=TEXT`.
    pub fn from_option(option: &str, value: &str) -> Result<Self, &'static str> {
        let (calls, change) = match (option, value.split_once('=')) {
            ("--skip", _) => (value, Change::Skip),
            ("--until", _) => (value, Change::Until),
            ("--replace", Some((calls, text))) => (calls, Change::Replace(text.into())),
            _ => return Err("expected CALL=TEXT, such as 'glFrontFace(GL_CW=glFrontFace(GL_CCW)'"),
        };
        Ok(Self { calls: calls.parse()?, change })
    }
}

impl fmt::Display for Experiment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let option = match self.change {
            Change::Skip => "--skip",
            Change::Replace(_) => "--replace",
            Change::Until => "--until",
        };
        write!(formatter, "{option} {}", self.calls)
    }
}

impl Plan {
    /// What the experiments do to this frame, and why any of them does nothing. From now on, a number among them means
    /// the call that has it here, whatever its number is in later frames.
    pub fn new(gl: &Gpu, listing: &Listing, experiments: &mut [Experiment]) -> (Self, Vec<anyhow::Error>) {
        let mut plan = Self::default();
        let mut failures = Vec::new();
        for experiment in experiments {
            failures.extend(
                plan.add(gl, listing, experiment)
                    .context(experiment.to_string())
                    .err(),
            );
            if let (Selector::Number(_), [index]) = (&experiment.calls, &listing.matching(&experiment.calls)[..]) {
                experiment.calls = Selector::Site(listing.entries[*index].site.clone());
            }
        }
        (plan, failures)
    }

    /// Where two experiments fall on one call, the later one holds.
    fn add(&mut self, gl: &Gpu, listing: &Listing, experiment: &Experiment) -> Result<()> {
        let mut found = listing.find(&experiment.calls)?;
        let name = listing.entries[found[0]].call.name();
        let calls = match &experiment.change {
            Change::Until => {
                self.last = Some(self.last.map_or(found[0], |last| last.min(found[0])));
                return Ok(());
            }
            Change::Skip => Vec::new(),
            Change::Replace(text) => {
                found.retain(|&index| listing.entries[index].call.role() != Role::Upload);
                ensure!(
                    !found.is_empty(),
                    "{name} deals with the program's memory: it can be skipped, but not replaced"
                );
                listing.read(gl, text)?
            }
        };

        found.retain(|&index| listing.entries[index].call.role() != Role::Bookkeeping);
        if found.is_empty() {
            bail!("{name} has no effect on the picture, so there is nothing to change");
        }
        self.changes
            .extend(found.into_iter().map(|index| (index, calls.clone())));
        Ok(())
    }

    /// The text of an entry, or of what replaces it.
    pub fn text_of(&self, listing: &Listing, index: usize) -> String {
        match self.changes.get(&index).filter(|calls| !calls.is_empty()) {
            Some(calls) => calls
                .iter()
                .map(|call| call.text(&listing.names))
                .collect::<Vec<String>>()
                .join("; "),
            None => listing.entries[index].text.clone(),
        }
    }

    /// Whether the frame stays as it is.
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty() && self.last.is_none()
    }

    /// Whether the entry with this index is left out.
    pub fn skips(&self, index: usize) -> bool {
        self.changes.get(&index).is_some_and(Vec::is_empty)
    }

    /// Whether the frame is stopped before the entry with this index.
    pub fn stops_before(&self, index: usize) -> bool {
        self.last.is_some_and(|last| last < index)
    }
}
