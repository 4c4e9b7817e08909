//! From a scene's terrain settings to its land.

use super::Scene;
use crate::{
    format::heightmap::{self, Heightmap, ReadOptions},
    land::{
        erosion::{Droplets, Rain},
        field::Land,
        generate::{self, Recipe},
        grid::Grid,
    },
    setting::{File, choice, settings},
    technique::common::{
        land_maps::Edge,
        setup::{Loader, stamp},
    },
};
use anyhow::{Context, Result, anyhow};
use glam::{Vec2, Vec3};
use std::{
    rc::Rc,
    sync::atomic::{AtomicU64, Ordering},
};

choice! {
    /// How the terrain is drawn.
    pub enum TerrainTechnique {
        /// An indexed mesh in cells.
        Mesh = "mesh",
        /// Points and a geometry shader.
        Cells = "cells",
        /// Tessellated patches.
        Patches = "patches",
    }
}

choice! {
    /// The look of generated land.
    pub enum Style {
        /// Rolling hills.
        Fractal = "fractal",
        /// Mountain ranges.
        Ridged = "ridged",
        /// Folded, swirling ground.
        Warped = "warped",
    }
}

settings! {
    /// The shape of the land.
    pub struct Terrain {
        /// Draw it.
        Setup enabled: bool = true;
        /// How it is drawn.
        Setup technique: TerrainTechnique = TerrainTechnique::Mesh;
        /// Its size along x.
        Setup width: f32 = 300.0, 0.1..=1e6;
        /// Its size along z over its size along x; 0 takes the heightmap's own.
        Setup aspect: f32 = 0.0, 0.0..=100_000.0;
        /// The height of level 1.
        Setup height: f32 = 50.0, 0.0..=1e6;
        /// Multiplies that height.
        Setup exaggeration: f32 = 1.0, 0.01..=100.0;
        /// The heightmap. Without one, `terrain.generate` makes the land.
        Setup heightmap: File = None;
        /// How its pixels hold heights: grey, terrain-rgb or terrarium; empty for grey.
        Setup encoding: String = String::new();
        /// The layout of a headerless file, such as 513x513:u16le; empty to guess.
        Setup raw: String = String::new();
        /// Stretch its lowest and highest value to levels 0 and 1; otherwise black is 0 and white is 1.
        Setup stretch: bool = true;
        /// Passes of blur, which take out the steps of an 8-bit map.
        Setup smoothing: u32 = 0, 0.0..=20.0;
        /// Rain droplets for each sample, which erode it on the CPU as it is loaded.
        Setup erosion: f32 = 0.0, 0.0..=8.0;
        /// The most samples along a side. A larger heightmap is reduced, so cost follows this and not the file.
        Setup resolution: u32 = 512, 2.0..=4096.0;
        /// The part of the map's width over which it sinks to level 0 at its rim.
        Setup coast: f32 = 0.0, 0.0..=0.5;
        /// Where its middle lies, at level 0.
        Setup origin: Vec3 = Vec3::ZERO, -1e6..=1e6;
        /// Put its smallest corner at `origin` instead.
        Setup origin_at_corner: bool = false;
        /// Lay its pictures with their top row at +z, as a mirror image; otherwise the top is north, at -z.
        Setup mirrored: bool = false;
        /// What lies beyond the heightmap. With mirror, the patch terrain draws the eight mirror images too.
        Setup edge: Edge = Edge::Clamp;
        /// A grey picture that digs a lake wherever it is darker than 0.8.
        Setup lake_map: File = None;
        /// How deep a lake map would dig over its full range, in world units.
        Setup lake_depth: f32 = 150.0, 0.0..=1e6;
        /// A grey picture that is black on footpaths.
        Setup path_map: File = None;
        /// How far snow can raise it, at `snow.pile` 1.
        Setup snow_depth: f32 = 0.0, 0.0..=10_000.0;
    }
}

settings! {
    /// Land from noise, for a terrain with no heightmap.
    pub struct Generator {
        /// Picks one of many lands.
        Setup seed: u32 = 1, 0.0..=4_294_967_295.0;
        /// Its look.
        Setup style: Style = Style::Ridged;
        /// How many of its largest features span the map.
        Setup features: f32 = 3.0, 0.25..=32.0;
        /// Layers of ever finer noise.
        Setup octaves: u32 = 8, 1.0..=12.0;
        /// Each layer's height, as a fraction of the one before.
        Setup roughness: f32 = 0.5, 0.0..=1.0;
    }
}

impl Terrain {
    /// The smallest corner of a land of this size, at level 0.
    pub(super) fn corner(&self, size: Vec3) -> Vec3 {
        self.origin - if self.origin_at_corner { Vec3::ZERO } else { size.with_y(0.0) / 2.0 }
    }
}

/// A heightmap as levels, top row first.
#[derive(Debug)]
pub struct Heights {
    /// The levels.
    pub levels: Grid,
    /// The map's depth over its width.
    pub aspect: f32,
    /// The file's values at levels 0 and 1.
    pub values: Vec2,
    /// The map's width in metres, if it is georeferenced.
    pub metres_wide: Option<f32>,
    /// Whether the file has only 256 steps.
    pub eight_bit: bool,
    /// Whether the levels have been changed since they were read.
    pub edited: bool,
    notes: Vec<String>,
    /// The settings that it was made from.
    recipe: String,
    /// Tells it from every other, so that what is derived from it can be kept.
    serial: u64,
}

fn next_serial() -> u64 {
    static SERIAL: AtomicU64 = AtomicU64::new(0);
    SERIAL.fetch_add(1, Ordering::Relaxed)
}

impl Scene {
    /// The terrain's heights. They are read again only when their file or their settings change.
    pub fn heights(&self) -> Result<Rc<Heights>> {
        let Terrain { heightmap, encoding, raw, stretch, smoothing, erosion, resolution, coast, aspect, .. } =
            &self.settings.terrain;
        let generator: Option<&Generator> = heightmap.is_none().then_some(&self.settings.generator);
        let recipe: String = format!(
            "{:?}",
            (
                heightmap.as_ref().map(stamp),
                encoding,
                raw,
                stretch,
                smoothing,
                erosion,
                resolution,
                coast,
                aspect,
                generator
            )
        );
        if let Some(heights) = self.heights.borrow().as_ref().filter(|heights| heights.recipe == recipe) {
            return Ok(heights.clone());
        }
        let heights: Rc<Heights> = Rc::new(read_heights(&self.settings.terrain, &self.settings.generator, recipe)?);
        self.heights.replace(Some(heights.clone()));
        Ok(heights)
    }

    /// Puts other levels of the same size in place of the heightmap's, until its settings change.
    pub fn edit_heights(&mut self, levels: Grid) -> Result<()> {
        let old: Rc<Heights> = self.heights()?;
        let (notes, recipe): (Vec<String>, String) = (Vec::new(), old.recipe.clone());
        self.heights.replace(Some(Rc::new(Heights {
            levels,
            edited: true,
            notes,
            recipe,
            serial: next_serial(),
            ..*old
        })));
        Ok(())
    }

    /// Takes over the edited levels of another scene. They last only if both read their heights alike.
    pub fn keep_edited_heights_of(&mut self, other: &Self) {
        if let Some(heights) = other.heights.borrow().as_ref().filter(|heights| heights.edited) {
            self.heights.replace(Some(heights.clone()));
        }
    }

    /// A key that changes whenever the land does.
    pub(super) fn land_key(&self) -> Result<String> {
        let terrain: &Terrain = &self.settings.terrain;
        Ok(format!(
            "{} {terrain:?} {:?}",
            self.heights()?.serial,
            [&terrain.lake_map, &terrain.path_map].map(|file| file.as_ref().map(stamp))
        ))
    }

    /// Places the heights in the world, and digs the lake.
    pub(super) fn land(&self, loader: &mut Loader) -> Result<Land> {
        let (terrain, heights): (&Terrain, Rc<Heights>) = (&self.settings.terrain, self.heights()?);
        loader.shared(heights.serial, |loader| {
            terrain.heightmap.iter().for_each(|file| loader.note(file, &heights.notes));
            Ok(())
        })?;
        let laid = |grid: &Grid| -> Grid { if terrain.mirrored { grid.flipped() } else { grid.clone() } };
        let mut levels: Grid = laid(&heights.levels);
        let limit: usize = loader.gpu.capabilities().texture_size as usize;
        if levels.columns.max(levels.rows) > limit {
            levels = reduced(levels, limit);
            loader.store.notices.push(format!("terrain.resolution: reduced to {limit}, this driver's limit"));
        }
        // A height of 0 is allowed, but much is divided by it.
        let size: Vec3 =
            Vec3::new(terrain.width, (terrain.height * terrain.exaggeration).max(1e-6), terrain.width * heights.aspect);
        let corner: Vec3 = terrain.corner(size);
        let mut mask = |file: &File, key: &str| -> Result<Option<Grid>> {
            file.as_ref().map(|file| Ok(laid(&*loader.mask(file).context(key.to_owned())?))).transpose()
        };
        let path: Option<Grid> = mask(&terrain.path_map, "terrain.path_map")?;
        let mut land: Land = Land { levels, corner, size, repeats: terrain.edge == Edge::Repeat, lake: None, path };
        if let Some(dryness) = mask(&terrain.lake_map, "terrain.lake_map")? {
            land.dig(&dryness, terrain.lake_depth);
        }
        Ok(land)
    }
}

fn read_heights(terrain: &Terrain, generator: &Generator, recipe: String) -> Result<Heights> {
    let mut map: Heightmap = match &terrain.heightmap {
        Some(file) => heightmap::read(file, &read_options(terrain)?)?,
        None => Heightmap::from_grid(generated(generator, terrain.resolution as usize), None),
    };
    let values: Vec2 =
        if terrain.stretch { Vec2::new(map.min, map.max) } else { Vec2::new(0.0, map.full_scale.unwrap_or(1.0)) };
    let extent: Vec2 = map.grid.span().max(Vec2::ONE) * map.cell_size.unwrap_or(Vec2::ONE);
    let samples: (usize, usize) = (map.grid.columns, map.grid.rows);
    // Shift before averaging, so that a small relief at a great height keeps its digits.
    let relief: f32 = if values.y > values.x { values.y - values.x } else { 1.0 };
    map.grid.values.iter_mut().for_each(|value| *value = (*value - values.x) / relief);
    let mut levels: Grid = reduced(map.grid, terrain.resolution as usize);
    if levels.columns < samples.0 && matches!(terrain.heightmap, Some(crate::format::Source::File(_))) {
        map.notes.push(format!(
            "{}x{} samples reduced to {}x{} (terrain.resolution)",
            samples.0, samples.1, levels.columns, levels.rows
        ));
    }
    for _ in 0..terrain.smoothing {
        levels = levels.smoothed();
    }
    if terrain.erosion > 0.0 {
        let mut droplets: Droplets = Droplets::new(&levels, Rain::default());
        droplets.rain((terrain.erosion * levels.values.len() as f32) as u64);
        levels = droplets.heights();
    }
    if terrain.coast > 0.0 {
        levels = with_coast(&levels, terrain.coast);
    }
    Ok(Heights {
        levels,
        aspect: if terrain.aspect > 0.0 { terrain.aspect } else { extent.y / extent.x },
        values,
        metres_wide: map.cell_size.map(|_| extent.x),
        eight_bit: map.full_scale == Some(255.0),
        edited: false,
        notes: map.notes,
        recipe,
        serial: next_serial(),
    })
}

fn read_options(terrain: &Terrain) -> Result<ReadOptions> {
    fn parsed<T: std::str::FromStr<Err: std::fmt::Display>>(text: &str, key: &str) -> Result<Option<T>> {
        (!text.is_empty()).then(|| text.parse().map_err(|cause| anyhow!("{key}: {cause}"))).transpose()
    }
    Ok(ReadOptions {
        encoding: parsed(&terrain.encoding, "terrain.encoding")?,
        raw: parsed(&terrain.raw, "terrain.raw")?,
    })
}

fn generated(generator: &Generator, size: usize) -> Grid {
    let Generator { seed, features, octaves, roughness, .. } = *generator;
    let style: generate::Style = match generator.style {
        Style::Fractal => generate::Style::Fractal,
        Style::Ridged => generate::Style::Ridged,
        Style::Warped => generate::Style::Warped,
    };
    generate::generate(&Recipe { size, seed, style, features, octaves, roughness })
}

/// The grid with at most `limit` samples along its longer side, and at least 2 along each.
fn reduced(grid: Grid, limit: usize) -> Grid {
    let longest: usize = grid.columns.max(grid.rows).max(limit);
    let (columns, rows): (usize, usize) =
        ((grid.columns * limit / longest).max(2), (grid.rows * limit / longest).max(2));
    if (columns, rows) == (grid.columns, grid.rows) { grid } else { grid.resized(columns, rows) }
}

/// Sinks the rim, along a rounded square so that no straight coast shows.
fn with_coast(levels: &Grid, width: f32) -> Grid {
    Grid::from_fn(levels.columns, levels.rows, |column, row| {
        let from_middle: Vec2 = Vec2::new(column as f32, row as f32) / levels.span() - 0.5;
        let inland: f32 = ((0.5 - from_middle.abs().powf(3.0).element_sum().cbrt()) / width).clamp(0.0, 1.0);
        levels.at(column, row) * inland * inland * (3.0 - 2.0 * inland)
    })
}
