//! From a scene's terrain settings to its heights.

use super::terrain::{Generator, Style, Terrain};
use crate::format::heightmap::{self, Heightmap};
use crate::format::{Source, host, host::Task, limits::MAX_LAND_SIDE};
use crate::land::erosion::{Droplets, Rain};
use crate::land::generate::{self, Recipe};
use crate::land::{Grid, coast};
use crate::scene::guess::{georeference::Georeference, sea::Sea};
use anyhow::Result;
use glam::Vec2;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::SystemTime;

/// Land of more samples than this takes many seconds to set up.
const LARGE: usize = 2100 * 2100;

/// A heightmap, normalised, top row first.
#[derive(Debug)]
pub struct Heights {
    pub height_map: Grid,
    /// The map's depth over its width.
    pub aspect: f32,
    /// The file's values at the normalised heights 0 and 1.
    pub values: Vec2,
    /// What the map is in the real world.
    pub georeference: Georeference,
    pub sea: Sea,
    /// 1 where the file has no heights and 0 elsewhere, if it lacks any.
    pub missing: Option<Grid>,
    /// Whether the file has only 256 steps.
    pub eight_bit: bool,
    /// Whether the heights have been changed since they were read.
    pub edited: bool,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
    /// The settings that it was made with.
    pub recipe: String,
    /// When its file had last been written.
    pub modified: Option<SystemTime>,
    /// Tells it from every other, so that what is derived from it can be kept.
    pub serial: u64,
}

pub fn next_serial() -> u64 {
    static SERIAL: AtomicU64 = AtomicU64::new(0);
    SERIAL.fetch_add(1, Ordering::Relaxed)
}

pub fn recipe(terrain: &Terrain, generator: &Generator) -> String {
    let Terrain { heightmap, encoding, raw, no_data, height_unit, truncate_jpeg, .. } = terrain;
    let Terrain {
        stretch, smoothing, erosion, resolution, refine, shelf, coast, aspect, ..
    } = terrain;
    let file = heightmap.as_ref().ok_or(generator);
    let reading = (encoding, raw, no_data, height_unit, truncate_jpeg);
    format!("{file:?} {reading:?} {:?}", (stretch, smoothing, erosion, resolution, refine, shelf, coast, aspect))
}

pub fn read_heights(terrain: &Terrain, generator: &Generator, recipe: String) -> Result<Heights> {
    let _task = Task::begin("making the land");
    let modified = terrain.heightmap.as_ref().and_then(Source::modified);
    let resolution = u64::from(terrain.resolution).min(MAX_LAND_SIDE) as usize;

    let mut map = match &terrain.heightmap {
        Some(file) => heightmap::read(file, &terrain.reading()?)?,
        None => Heightmap::from_grid(generated(generator, resolution), None),
    };
    let values = if terrain.stretch {
        Vec2::new(map.min, map.max)
    } else {
        Vec2::new(0.0, map.full_scale.unwrap_or(1.0))
    };
    let extent = map.grid.span().max(Vec2::ONE) * map.cell_size.unwrap_or(Vec2::ONE);
    let georeference = Georeference::of(&map, values);
    let samples = (map.grid.columns, map.grid.rows);
    // Shift before averaging, so that a small relief at a great height keeps its digits.
    let relief: f32 = if values.y > values.x { values.y - values.x } else { 1.0 };
    map.grid
        .values
        .iter_mut()
        .for_each(|value| *value = (*value - values.x) / relief);
    let mut height_map = reduced(map.grid, resolution);
    if height_map.columns < samples.0 && matches!(terrain.heightmap, Some(Source::File(_))) {
        map.notes.push(format!(
            "{}x{} samples reduced to {}x{} (terrain.resolution)",
            samples.0, samples.1, height_map.columns, height_map.rows
        ));
    }

    let missing = (!map.voids.is_empty()).then(|| voids_like(&height_map, &map.voids, samples));
    let (sea, wet) = Sea::find(&height_map, missing.as_ref(), &georeference);
    if let Sea::Flat(level) = sea
        && terrain.shelf > 0.0
    {
        coast::dig_shelf(&mut height_map, &wet, level, terrain.shelf);
    }

    let eight_bit = map.full_scale == Some(255.0);
    for _ in 0..terrain.smoothing + u32::from(terrain.refine && eight_bit) {
        height_map = height_map.smoothed();
    }
    if terrain.refine {
        height_map = enlarged(height_map, resolution);
    }

    if height_map.values.len() > LARGE {
        let Grid { columns, rows, .. } = height_map;
        host::tell(&format!(
            "setting up {columns}x{rows} samples takes a while; a lower terrain.resolution is quicker"
        ));
    }
    if resolution < terrain.resolution as usize {
        host::tell(&format!("terrain.resolution: reduced to {resolution}, the limit of a 32-bit program"));
    }

    if terrain.erosion > 0.0 {
        let mut droplets = Droplets::new(&height_map, Rain::default());
        droplets.rain((terrain.erosion * height_map.values.len() as f32) as u64);
        height_map = droplets.heights();
    }
    if terrain.coast > 0.0 {
        height_map = with_coast(&height_map, terrain.coast);
    }
    Ok(Heights {
        height_map,
        aspect: if terrain.aspect > 0.0 { terrain.aspect } else { extent.y / extent.x },
        values,
        georeference,
        sea,
        missing,
        eight_bit,
        edited: false,
        notes: map.notes,
        recipe,
        modified,
        serial: next_serial(),
    })
}

fn generated(generator: &Generator, size: usize) -> Grid {
    let Generator { seed, features, octaves, roughness, .. } = *generator;
    let style = match generator.style {
        Style::Fractal => generate::Style::Fractal,
        Style::Ridged => generate::Style::Ridged,
        Style::Warped => generate::Style::Warped,
    };
    generate::generate(&Recipe { size, seed, style, features, octaves, roughness })
}

/// The grid with at most `limit` samples along its longer side, and at least 2 along each.
pub fn reduced(grid: Grid, limit: usize) -> Grid {
    let longest = grid.columns.max(grid.rows).max(limit);
    let columns: usize = (grid.columns * limit / longest).max(2);
    let rows: usize = (grid.rows * limit / longest).max(2);
    if (columns, rows) == (grid.columns, grid.rows) {
        grid
    } else {
        grid.resized(columns, rows)
    }
}

/// The grid with `side` samples along its longer side, unless it has nearly as many already.
fn enlarged(grid: Grid, side: usize) -> Grid {
    let scale = side as f32 / grid.columns.max(grid.rows) as f32;
    let size = (grid.span() + 1.0) * scale;
    if scale < 1.2 {
        grid
    } else {
        grid.curved(size.x.round() as usize, size.y.round() as usize)
    }
}

/// A file's voids on a grid of the size of `like`.
fn voids_like(like: &Grid, voids: &[bool], (columns, rows): (usize, usize)) -> Grid {
    let nearest = |index: usize, count: usize, stored: usize| (index * (stored - 1) + (count - 1) / 2) / (count - 1);
    Grid::from_fn(like.columns, like.rows, |column, row| {
        voids[nearest(row, like.rows, rows) * columns + nearest(column, like.columns, columns)].into()
    })
}

/// Sinks the rim, along a rounded square so that no straight coast shows.
fn with_coast(height_map: &Grid, width: f32) -> Grid {
    Grid::from_fn(height_map.columns, height_map.rows, |column, row| {
        let from_middle = Vec2::new(column as f32, row as f32) / height_map.span() - 0.5;
        let inland: f32 = ((0.5 - from_middle.abs().powf(3.0).element_sum().cbrt()) / width).clamp(0.0, 1.0);
        height_map.at(column, row) * inland * inland * (3.0 - 2.0 * inland)
    })
}
