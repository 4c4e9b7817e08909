//! The history of one pixel.

use super::calls;
use crate::{
    cli::{console, experiments::Trial},
    trace::{
        experiment::Plan,
        history::{History, Write},
        listing::Listing,
        samples::Sample,
    },
};
use anyhow::{Context, Result};
use glam::UVec2;
use serde_json::{Value, json};

/// The history, as JSON and as text.
pub fn report(trial: &mut Trial, listing: &Listing, plan: &Plan, pixel: UVec2) -> Result<(Value, String)> {
    let gl = trial.scene.headless.gpu.clone();
    let mut history = History::new(&gl, listing.target, pixel).context("--pixel")?;
    trial.replay(listing, plan, &mut |step| history.follow(&gl, step))?;
    history.reader.notice().inspect(|notice| console::tell(notice));
    let positions = &history.reader.positions;

    let mut text = format!("Pixel {},{}; * marks a sample that the call changed.\n", pixel.x, pixel.y);
    for write in &history.writes {
        let entry = &listing.entries[write.index];
        text += &format!("\n{:>6}  {}, in {}\n", entry.label(), plan.text_of(listing, write.index), entry.path());
        text.extend(write.lines(positions).map(|line| format!("      {line}\n")));
    }

    let describe = |write: &Write| {
        let sample = |(sample, changed): (&Sample, &bool)| json!({ "colour": sample.colour, "depth": sample.depth, "changed": changed });
        let mut call = calls::describe(&listing.entries[write.index]);
        call["samples"] = write.samples.iter().zip(&write.changed).map(sample).collect();
        call
    };
    let those = |is_draw: bool| -> Value {
        history
            .writes
            .iter()
            .filter(|write| write.is_draw == is_draw)
            .map(describe)
            .collect()
    };
    let positions: Vec<[f32; 2]> = positions.iter().map(|position| position.to_array()).collect();
    let json =
        json!({ "pixel": pixel.to_array(), "positions": positions, "draws": those(true), "clears": those(false) });
    Ok((json, text))
}
