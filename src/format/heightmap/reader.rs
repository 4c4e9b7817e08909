//! From a file, a folder or an archive to a finished map: with its voids filled and its units known.

use super::map::{Heightmap, NoData, ReadOptions};
use super::{mosaic, single, voids};
use crate::format::geo::{Measure, Unit};
use crate::format::{host::Task, source::Source};
use crate::land::{Grid, parallel};
use anyhow::{Context, Result, ensure};

/// The most samples along a side of a mask.
const MASK_SIDE: usize = 1024;

pub fn read(source: &Source, options: &ReadOptions) -> Result<Heightmap> {
    let decode = || -> Result<Heightmap> {
        let mut map = if source.is_folder() {
            mosaic::read(source, options)?
        } else {
            single::read(source, options)?
        };
        let Grid { columns, rows, .. } = map.grid;
        ensure!(columns >= 2 && rows >= 2, "{columns}x{rows} is too small: a heightmap needs 2x2 samples");

        voids::find_and_fill(&mut map, options.no_data)?;
        turn_depths_to_heights(&mut map);
        settle_units(&mut map, options.height_unit);
        Ok(map)
    };

    let _task = Task::begin(&format!("reading {source}"));
    parallel::run(decode).with_context(|| source.to_string())
}

/// Reads a grey picture as values in 0..1, top row first. It has no voids.
pub fn read_mask(source: &Source, truncate_jpeg: bool) -> Result<Grid> {
    let options = ReadOptions {
        no_data: Some(NoData::Nothing),
        truncate_jpeg,
        ..ReadOptions::default()
    };
    let Heightmap { mut grid, full_scale, .. } = read(source, &options)?;

    let white = full_scale.unwrap_or(1.0);
    grid.values
        .iter_mut()
        .for_each(|value| *value = (*value / white).clamp(0.0, 1.0));

    let (columns, rows) = (grid.columns.min(MASK_SIDE), grid.rows.min(MASK_SIDE));
    Ok(if (columns, rows) == (grid.columns, grid.rows) {
        grid
    } else {
        grid.resized(columns, rows)
    })
}

/// With a negative scale the larger number is the lower ground.
fn turn_depths_to_heights(map: &mut Heightmap) {
    if map.measure.scale < 0.0 {
        map.grid.values.iter_mut().for_each(|value| *value = -*value);
        (map.min, map.max, map.measure.scale) = (-map.max, -map.min, -map.measure.scale);
        map.notes
            .push("its scale is negative, so its numbers were negated".to_owned());
    }
}

/// Fills in the system and the unit where the file names none, and from them the cell size.
fn settle_units(map: &mut Heightmap, asked: Option<Unit>) {
    map.measure.unit = asked.or(map.measure.unit);

    if let Some(placement) = &mut map.placement {
        let guess = placement.guess_system(map.grid.rows);
        if placement.system.is_none() && guess.unit.is_none() {
            map.notes
                .push("it names no coordinate system: its cell size was taken to be in degrees".to_owned());
        }
        let system = placement.system.get_or_insert(guess);

        let declared = map.measure.unit.or(system.height_unit);
        let implied = system.unit.unwrap_or(Unit::METRE);
        if declared.is_none() && implied != Unit::METRE {
            map.notes.push(format!(
                "its heights were taken to be in {implied}, as its coordinates are; --height-unit changes that"
            ));
        }
        map.measure.unit = declared.or(Some(implied));
    }

    let Measure { scale, offset, unit: Some(unit) } = map.measure else { return };
    if map.measure.is_scaled() {
        map.notes
            .push(format!("its heights are stored * {scale} + {offset}, in {unit}"));
    } else if unit != Unit::METRE && !map.notes.iter().any(|note| note.contains("--height-unit")) {
        map.notes.push(format!("its heights and cell size are in {unit}"));
    }

    let cell_size = map.cell_metres().map(|metres| (metres / (scale * unit.0)).as_vec2());
    map.cell_size = cell_size.filter(|size| size.is_finite() && size.min_element() > 0.0);
}
