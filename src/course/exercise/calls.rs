//! A hole in a frame's GL calls, which a student fills with calls written as in C.

use crate::{
    gl::{Gpu, Target, function::Role, functions},
    trace::{
        call::{Call, Names},
        experiment::Plan,
        likely_cause,
        listing::{Entry, Listing, Selector},
        reader::{self, Mistake, Statement},
        replay::{self, Problem},
        tracked_state::TrackedState,
    },
};
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub struct CallHole {
    /// The technique, or the pass, whose calls are cut out.
    made_by: String,
    /// How the calls of each part begin. A student's part is made where the last of them was.
    parts: Vec<Vec<String>>,
    /// The functions that stand between two parts, for what the frame itself does there.
    placeholders: Vec<String>,
    /// Calls that are left out anywhere in the frame, since they would do the student's work.
    without: Vec<String>,
    /// The names that a student may use, each with its sum of the parameters of the calls that are cut out.
    values: Vec<(String, String)>,
}

/// A student's calls.
#[derive(Clone, Debug)]
pub struct Calls {
    pub hole: CallHole,
    pub file: String,
    pub text: String,
}

/// A student's calls, put into one frame.
struct Placed {
    plan: Plan,
    /// The line of each call in the plan, by the index of the entry that it is made at.
    lines: BTreeMap<usize, Vec<usize>>,
    /// What is wrong with the state that they leave.
    faults: Vec<String>,
}

impl CallHole {
    /// Each of `items` is the start of a call, or a placeholder such as `draw_world()`.
    pub fn new(made_by: String, items: &[String], without: Vec<String>, values: Vec<(String, String)>) -> Result<Self> {
        let placeholder = |item: &String| Some(item.strip_suffix("()").filter(|name| !name.starts_with("gl"))?.into());
        let parts: Vec<Vec<String>> = items
            .split(|item| placeholder(item).is_some())
            .map(Vec::from)
            .collect();
        ensure!(parts.iter().all(|part| !part.is_empty()), "it needs a GL call first, last and between placeholders");

        for start in parts.iter().flatten().chain(&without) {
            let name = start.split('(').next().unwrap_or_default();
            let function = functions::named(name).with_context(|| format!("no frame calls {name}"))?;
            ensure!(!matches!(function.role, Role::Upload | Role::Bookkeeping), "a student cannot write {name}");
        }

        let placeholders = items.iter().filter_map(placeholder).collect();
        Ok(Self { made_by, parts, placeholders, without, values })
    }

    /// How to write an answer.
    pub fn guide(&self) -> String {
        let names: Vec<&str> = self.values.iter().map(|(name, _)| name.as_str()).collect();
        let mut guide = String::from("Write GL calls as in C. `width` and `height` are the frame's.");
        if !names.is_empty() {
            guide += &format!(" You also have `{}`.", names.join("`, `"));
        }
        for name in &self.placeholders {
            guide += &format!(" Keep the line `{name}();`, which stands for the program's own calls.");
        }
        guide
    }

    pub fn starter(&self) -> String {
        let lines: String = self
            .placeholders
            .iter()
            .map(|name| format!("{name}();\n\n"))
            .collect();
        format!("\n{lines}")
    }

    /// The index of each entry that is cut out, with its part and whether the student's part is made there.
    fn cut_from(&self, listing: &Listing) -> Result<BTreeMap<usize, (usize, bool)>> {
        let file = format!("src/technique/{}.rs", self.made_by);
        let is_its = |entry: &Entry| entry.site.file == file || entry.site.passes.last() == Some(&self.made_by);

        let mut cut: BTreeMap<usize, (usize, bool)> = BTreeMap::new();
        for (part, starts) in self.parts.iter().enumerate() {
            for (start, number) in starts.iter().zip(1..) {
                let mut found = listing.matching(&Selector::Text(start.clone()));
                found.retain(|&index| is_its(&listing.entries[index]));
                ensure!(!found.is_empty(), "{} makes no call that begins with {start} in this frame", self.made_by);
                cut.extend(found.into_iter().map(|index| (index, (part, number == starts.len()))));
            }
        }
        Ok(cut)
    }

    /// The frame's names and the exercise's own, where `parameters` are those of the calls that were cut out.
    fn names(&self, listing: &Listing, parameters: &Names) -> Result<Names> {
        let mut names = listing.names.clone();
        for (name, sum) in &self.values {
            let value = reader::number(sum, parameters).map_err(|mistake| anyhow!("values.{name}: {mistake}"))?;
            names.define(name, value);
        }
        Ok(names)
    }
}

impl Calls {
    /// Has `draw` draw a frame, and draws it again with these calls. Returns what is wrong besides the picture.
    pub fn draw(&self, gl: &Gpu, target: Target, draw: impl FnMut() -> Result<()>) -> Result<Vec<String>> {
        let listing = Listing::record(gl, target, draw)?;
        let Placed { plan, lines, faults } = self.place(gl, &listing)?;

        // The calls that the driver refused, in the order of the problems.
        let mut refused: Vec<(usize, &Call)> = Vec::new();
        let problems = replay::replay(gl, &listing, &plan, &mut |step| {
            let written = lines.get(&step.index).into_iter().flatten().copied();
            let calls = written.zip(plan.changes.get(&step.index).into_iter().flatten());
            refused.extend(calls.filter(|(_, call)| !step.made.iter().any(|made| std::ptr::eq(*made, *call))));
            Ok(())
        })?;

        let first = problems.iter().find(|(index, _)| lines.contains_key(index));
        let error = first.zip(refused.first()).map(|((_, problem), (line, call))| {
            let cause = match problem {
                Problem::Error(code) => likely_cause::of(call, *code),
                Problem::Withheld(_) => problem.to_string(),
            };
            format!("line {line}: {}: {cause}", call.text(&listing.names))
        });
        let later = || replay::in_words(&listing, &plan, &problems).into_iter().next();
        Ok(error.or_else(later).into_iter().chain(faults).collect())
    }

    /// The changes that put these calls into a frame.
    pub fn plan(&self, gl: &Gpu, listing: &Listing) -> Result<Plan> {
        Ok(self.place(gl, listing)?.plan)
    }

    fn place(&self, gl: &Gpu, listing: &Listing) -> Result<Placed> {
        let hole = &self.hole;
        let cut = hole.cut_from(listing)?;
        let cut_calls = || cut.keys().map(|&index| &listing.entries[index].call);

        let mut plan = Plan::default();
        let left_out = hole
            .without
            .iter()
            .flat_map(|start| listing.matching(&Selector::Text(start.clone())));
        let skipped = left_out.chain(cut.keys().copied());
        plan.changes.extend(skipped.map(|index| (index, Vec::new())));

        // A value may come from a call that is yet to be made.
        let mut parameters = listing.names.clone();
        cut_calls().rev().for_each(|call| parameters.define_parameters(call));

        let mut placed = Placed { plan, lines: BTreeMap::new(), faults: Vec::new() };
        let (mut wanted, mut written) = (TrackedState::default(), TrackedState::default());
        for (index, Entry { call, .. }) in listing.entries.iter().enumerate() {
            let Some(&(part, is_made_here)) = cut.get(&index) else {
                if !placed.plan.skips(index) {
                    wanted.follow(call);
                    written.follow(call);
                }
                continue;
            };

            wanted.follow(call);
            parameters.define_parameters(call);
            if is_made_here {
                let (lines, calls): (Vec<usize>, Vec<Call>) = self
                    .read(gl, &hole.names(listing, &parameters)?, part)?
                    .into_iter()
                    .unzip();
                calls.iter().for_each(|call| written.follow(call));
                placed.plan.changes.insert(index, calls);
                placed.lines.insert(index, lines);
                placed
                    .faults
                    .extend(self.state_fault(part, &wanted, &written, cut_calls()));
            }
        }
        Ok(placed)
    }

    /// A picture need not show a switch in the wrong position: Mesa's software renderer clips without being asked, and
    /// what is left behind harms only the next program's draws.
    fn state_fault<'a>(
        &self,
        part: usize,
        wanted: &TrackedState,
        written: &TrackedState,
        mut cut: impl Iterator<Item = &'a Call>,
    ) -> Option<String> {
        let placeholders = &self.hole.placeholders;
        if let Some(before) = placeholders.last().filter(|_| part == placeholders.len()) {
            let left = written.first_difference(wanted)?;
            return Some(format!("after {before}(), {left}: later draws count on the state that they had"));
        }

        let switch = cut.find_map(|call| written.other_switch(wanted, call))?;
        Some(match placeholders.get(part) {
            Some(next) => format!("at {next}(), {switch}"),
            None => format!("after your calls, {switch}"),
        })
    }

    /// The calls of one part, each with its line.
    fn read(&self, gl: &Gpu, names: &Names, part: usize) -> Result<Vec<(usize, Call)>> {
        let placeholders = &self.hole.placeholders;
        let located = |mistake: Mistake| anyhow!("{}:{}: {mistake}", self.file, mistake.number);
        let statements = reader::statements(&self.text, names, &|function| (function.offered)(gl), placeholders);

        let mut calls: Vec<(usize, Call)> = Vec::new();
        let mut passed = 0;
        for (line, statement) in statements.map_err(located)? {
            match statement {
                Statement::Call(call) => calls.extend((passed == part).then_some((line, call))),
                Statement::Placeholder(name) if placeholders.get(passed) == Some(&name) => passed += 1,
                Statement::Placeholder(name) => bail!("{}:{line}: {name}() is out of turn, or there twice", self.file),
            }
        }

        match placeholders.get(passed) {
            Some(name) => bail!("{}: the line `{name}();` is missing", self.file),
            None => Ok(calls),
        }
    }
}
