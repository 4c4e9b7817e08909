//! The list of calls, and one call explained.

use crate::{
    cli::experiments::Trial,
    course::excerpt,
    gl::function::Role,
    trace::{
        experiment::Plan,
        listing::{Entry, Listing, Row, Selector},
        reader,
        replay::Problems,
        state::State,
    },
};
use anyhow::{Context, Result, ensure};
use serde_json::{Map, Value, json};

/// The lines of code that show before a call's own, and after it.
const CONTEXT: usize = 4;

/// Which calls to list.
#[derive(clap::Args, Debug)]
#[group(id = "list", conflicts_with = "subject")]
pub struct Options {
    /// Leave out uniforms, binds, uploads and the like, and list a loop's calls once, so that the idiom stands out
    #[arg(long)]
    fold: bool,
    /// List only the calls that have these words in their text or their pass
    #[arg(long, value_name = "WORDS")]
    filter: Option<String>,
    /// Also list the uniforms that are not sent, because their program holds that value already
    #[arg(long, conflicts_with = "fold")]
    all: bool,
}

impl Options {
    /// The list, as JSON and as text.
    pub fn report(&self, trial: &mut Trial, listing: &Listing, plan: &Plan) -> Result<(Value, String)> {
        let problems = if plan.is_empty() {
            Problems::new()
        } else {
            trial.replay(listing, plan, &mut |_| Ok(()))?
        };
        let filter = self.filter.as_deref().unwrap_or_default();
        let is_changed = |index: usize| plan.changes.contains_key(&index);
        let mut rows = listing.rows(self.fold, is_changed);
        rows.retain(|&Row { index, .. }| {
            let entry = &listing.entries[index];
            let is_made = entry.number.is_some() || self.all || is_changed(index);
            is_made && entry.passes_filter(filter) && !plan.stops_before(index)
        });

        let mut calls: Vec<Value> = Vec::new();
        let mut text = String::new();
        let mut heading = String::new();
        for Row { index, times } in rows {
            let entry = &listing.entries[index];
            if heading != entry.path() {
                heading = entry.path();
                text += &format!("{heading}\n");
            }
            text += &format!("{:>6}  {:<72} {}:{}\n", entry.label(), entry.text, entry.site.file, entry.site.line);

            let mut call = describe(entry);
            if times > 1 {
                text += &format!("        and {} more from this line\n", times - 1);
                call["times"] = times.into();
            }
            let change = plan.changes.get(&index).map(|calls| match calls.is_empty() {
                true => ("skipped", "skipped".into(), true.into()),
                false => {
                    let new = plan.text_of(listing, index);
                    ("replaced_by", format!("replaced by {new}"), Value::from(new))
                }
            });
            let problem = problems.iter().find(|(at, _)| *at == index);
            let problem = problem.map(|(_, problem)| ("error", problem.to_string(), problem.to_string().into()));
            for (field, words, value) in change.into_iter().chain(problem) {
                text += &format!("        -> {words}\n");
                call[field] = value;
            }
            calls.push(call);
        }

        let draws = listing
            .entries
            .iter()
            .filter(|entry| entry.call.role() == Role::Draw)
            .count();
        text += &format!("\nThe frame makes {} calls, {draws} of them draws.", listing.count());
        Ok((json!({ "calls": calls }), text))
    }
}

/// The fields that every report has for a call.
pub fn describe(entry: &Entry) -> Value {
    json!({
        "number": entry.number,
        "name": entry.call.name(),
        "text": entry.text,
        "pass": entry.pass(),
        "passes": entry.site.passes,
        "file": entry.site.file,
        "line": entry.site.line,
    })
}

/// All about one call, as JSON and as text.
pub fn explain(trial: &mut Trial, listing: &Listing, plan: &Plan, call: &Selector) -> Result<(Value, String)> {
    let index = listing.find(call).context("--call")?[0];
    ensure!(!plan.stops_before(index), "--call {call}: --until ends the frame before it");
    let entry = &listing.entries[index];

    let gl = trial.scene.headless.gpu.clone();
    let mut state: Option<State> = None;
    trial.replay(listing, plan, &mut |step| {
        if step.index == index {
            state = Some(State::at(&gl, step, entry.call.role() == Role::Draw, &listing.names)?);
        }
        Ok(())
    })?;
    let state = state.context("the call was not reached")?;
    let stages = state.stages(trial.scene.renderer.programs());

    let function = entry.call.function;
    let mut text = format!(
        "{}  {}\n\n{}: {}\n",
        entry.label(),
        plan.text_of(listing, index),
        reader::signature(function),
        function.about
    );
    text += &format!("\n{}:{}, in {}\n", entry.site.file, entry.site.line, entry.path());
    let lines = excerpt::rust_source(&entry.site.file)
        .unwrap_or_default()
        .lines()
        .zip(1_usize..);
    for (line, number) in lines.filter(|(_, number)| number.abs_diff(entry.site.line as usize) <= CONTEXT) {
        let mark = if number == entry.site.line as usize { '>' } else { ' ' };
        text += format!("{mark}{number:>5}  {line}").trim_end();
        text.push('\n');
    }
    text += &format!("\nenabled\n  {}\n", state.enabled.join("\n  "));

    let mut json = describe(entry);
    json["about"] = function.about.into();
    json["enabled"] = state.enabled.clone().into();
    let textures = state
        .textures
        .iter()
        .map(|bound| (bound.sampler.clone(), format!("unit {}: {}", bound.unit, bound.name)));
    let tables: [(&str, Vec<(String, String)>); 4] = [
        (
            "state",
            state
                .settings
                .iter()
                .map(|(name, value)| ((*name).into(), value.clone()))
                .collect(),
        ),
        ("stages", stages.into_iter().map(|(kind, file)| (kind.into(), file)).collect()),
        ("textures", textures.collect()),
        ("uniforms", state.uniforms.clone()),
    ];
    for (title, rows) in tables {
        text += &format!("\n{title}\n");
        text.extend(rows.iter().map(|(name, value)| format!("  {name:<30}{value}\n")));
        json[title] = rows
            .into_iter()
            .map(|(name, value)| (name, value.into()))
            .collect::<Map<String, Value>>()
            .into();
    }
    Ok((json, text))
}
