//! Where in the frame each of a user's passes is drawn.

use super::table::PassTable;
use crate::common::Slot;
use crate::setting::suggestion;
use anyhow::{Result, bail, ensure};

/// The slots in the order in which `scene/frame/order.rs` fills them, with its speed-ups on.
const ORDER: [Slot; 16] = [
    Slot::Displacement,
    Slot::Shadows,
    Slot::Atmosphere,
    Slot::Reflection,
    Slot::Models,
    Slot::Vegetation,
    Slot::Terrain,
    Slot::Opaque,
    Slot::OpaqueWater,
    Slot::Sky,
    Slot::Transparent,
    Slot::Refraction,
    Slot::Water,
    Slot::DryWorld,
    Slot::Underwater,
    Slot::Overlay,
];

/// A technique's pass. What follows one that a frame lacks is drawn at the end of its slot.
pub type Anchor = (Slot, &'static str);

pub const LAST: Anchor = (Slot::Overlay, "");

/// The tables in the order of drawing, each with the technique's pass that it follows. Where two of `anchors` have one
/// name, the first counts.
pub fn order<'a>(tables: &'a [PassTable], anchors: &[Anchor]) -> Result<Vec<(&'a PassTable, Anchor)>> {
    let mut roots: Vec<(&PassTable, Anchor)> = Vec::new();
    for table in tables
        .iter()
        .filter(|table| !tables.iter().any(|other| follows(table, other)))
    {
        roots.push((table, anchor_of(table, tables, anchors)?));
    }
    roots.sort_by_key(|(_, (slot, _))| ORDER.iter().position(|known| known == slot));

    // Depth first: a pass, and then all that follow it.
    let mut ordered: Vec<(&PassTable, Anchor)> = Vec::new();
    roots.reverse();
    while let Some((table, anchor)) = roots.pop() {
        let followers = tables.iter().rev().filter(|other| follows(other, table));
        roots.extend(followers.map(|follower| (follower, anchor)));
        ordered.push((table, anchor));
    }

    if let Some(lost) = tables
        .iter()
        .find(|table| ordered.iter().all(|(placed, _)| placed != table))
    {
        bail!("pass {}: `after` leads round in a circle", lost.name);
    }
    for (table, (slot, name)) in &ordered {
        ensure!(
            table.target.is_some() || !ORDER[..4].contains(slot),
            "pass {}: the frame is cleared after \"{name}\", so only a pass with a target can be drawn there",
            table.name
        );
    }
    Ok(ordered)
}

fn follows(table: &PassTable, other: &PassTable) -> bool {
    table.name != other.name && table.after.as_ref() == Some(&other.name)
}

fn anchor_of(table: &PassTable, tables: &[PassTable], anchors: &[Anchor]) -> Result<Anchor> {
    let Some(after) = &table.after else { return Ok(LAST) };
    if let Some(anchor) = anchors
        .iter()
        .find(|(_, name)| name.eq_ignore_ascii_case(&after.replace('_', " ")))
    {
        return Ok(*anchor);
    }

    let others = tables
        .iter()
        .filter(|other| other.name != table.name)
        .map(|other| other.name.as_str());
    let mut names: Vec<&str> = anchors.iter().map(|anchor| anchor.1).chain(others).collect();
    names.sort_unstable();
    names.dedup();

    let hint = Some(suggestion(after, &names)).filter(|hint| !hint.is_empty());
    let hint = hint.unwrap_or_else(|| format!("; the passes are {}", names.join(", ")));
    bail!("pass {}: after: no other pass is called {after}{hint}", table.name)
}
