//! A heightmap, and what may have to be said to read one.

use super::{encoding::Encoding, layout::RawLayout};
use crate::format::geo::{Measure, Placement, System, Unit};
use crate::format::text;
use crate::land::Grid;
use anyhow::{Context, Result};
use glam::{DAffine2, DVec2, Vec2};
use std::{fmt, str::FromStr};

/// What a file cannot say for itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ReadOptions {
    /// How a picture's colours stand for heights; grey unless given.
    pub encoding: Option<Encoding>,
    /// The layout of a headerless file; guessed unless given.
    pub raw: Option<RawLayout>,
    /// Which samples are voids, in place of what the file declares and what is guessed.
    pub no_data: Option<NoData>,
    /// The unit of its heights, in place of what the file declares or implies.
    pub height_unit: Option<Unit>,
    /// Drop the fractions of a JPEG's brightness instead of rounding them.
    pub truncate_jpeg: bool,
}

/// The user's word on voids.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoData {
    /// Every number is a height, even under a mask.
    Nothing,
    /// This number marks them.
    Value(f32),
}

impl FromStr for NoData {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.trim().eq_ignore_ascii_case("none") {
            return Ok(Self::Nothing);
        }
        text.trim()
            .parse()
            .ok()
            .map(Self::Value)
            .context("expected a number, or none")
    }
}

impl fmt::Display for NoData {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Nothing => formatter.write_str("none"),
            Self::Value(value) => value.fmt(formatter),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Heightmap {
    /// The heights as they are stored, north or top row first, with voids filled smoothly.
    pub grid: Grid,
    /// The lowest height in the file, voids aside.
    pub min: f32,
    /// The highest height in the file, voids aside.
    pub max: f32,
    /// The value of white in a picture or raw file of unsigned integers; none for metres and floats.
    pub full_scale: Option<f32>,
    /// What the heights are in metres.
    pub measure: Measure,
    /// The distance between samples of a georeferenced map, in the unit of the stored heights.
    pub cell_size: Option<Vec2>,
    /// Guesses, hints and counts of voids, to tell the user.
    pub notes: Vec<String>,
    /// For each sample, whether the file has no height there. Empty if it has them all.
    pub voids: Vec<bool>,
    /// The value that stands for a void in the file.
    pub no_data: Option<f32>,
    pub placement: Option<Placement>,
}

impl Heightmap {
    pub fn from_grid(grid: Grid, full_scale: Option<f32>) -> Self {
        let (min, max) = grid.range();
        Self { min, max, ..Self::unmeasured(grid, full_scale) }
    }

    pub fn is_void(&self, column: usize, row: usize) -> bool {
        self.voids.get(row * self.grid.columns + column) == Some(&true)
    }

    /// The distance between samples in metres, across and down, at the map's middle.
    pub fn cell_metres(&self) -> Option<DVec2> {
        self.placement.as_ref()?.cell_metres(self.size())
    }

    pub fn size(&self) -> DVec2 {
        DVec2::new(self.grid.columns as f64, self.grid.rows as f64)
    }

    /// What a reader starts from. The range is found along with the voids.
    pub(super) fn unmeasured(grid: Grid, full_scale: Option<f32>) -> Self {
        Self {
            grid,
            min: 0.0,
            max: 0.0,
            full_scale,
            measure: Measure::default(),
            cell_size: None,
            notes: Vec::new(),
            voids: Vec::new(),
            no_data: None,
            placement: None,
        }
    }

    /// A map of which only the header has been read.
    pub(super) fn empty(columns: usize, rows: usize) -> Self {
        Self::unmeasured(Grid { columns, rows, values: Vec::new() }, None)
    }

    /// Makes voids of the samples that a mask hides. A mask that hides them all is one that was
    /// never filled in, as the alpha of many BMP and TGA files is.
    pub(super) fn hide(&mut self, hidden: &[bool]) {
        if !hidden.contains(&true) || !hidden.contains(&false) {
            return;
        }
        for (value, _) in self.grid.values.iter_mut().zip(hidden).filter(|(_, hidden)| **hidden) {
            *value = f32::NAN;
        }
        self.no_data.get_or_insert(f32::NAN);
    }

    /// Takes whichever of a scale, an offset and a unit a file gives, as text.
    pub(super) fn declare_measure(&mut self, scale: Option<&str>, offset: Option<&str>, unit: Option<&str>) {
        let number = |text: Option<&str>| text?.trim().parse().ok().filter(|number: &f64| number.is_finite());
        self.measure.scale = number(scale)
            .filter(|&scale| scale != 0.0)
            .unwrap_or(self.measure.scale);
        self.measure.offset = number(offset).unwrap_or(self.measure.offset);

        let Some(name) = unit.map(str::trim).filter(|name| !name.is_empty()) else { return };
        match name.parse() {
            Ok(unit) => self.measure.unit = Some(unit),
            Err(_) => self
                .notes
                .push(format!("its unit {} is not known; --height-unit gives one", text::quoted(name))),
        }
    }

    /// Puts the north-west corner first, however the file orders its samples.
    pub(super) fn turn_north_up(&mut self) {
        let size = self.size();
        let Some(Placement { transform, .. }) = &mut self.placement else { return };
        let Grid { columns, values, .. } = &mut self.grid;
        let mirror = |scale: DVec2| DAffine2::from_scale_angle_translation(scale, 0.0, size * (1.0 - scale) / 2.0);

        if transform.x_axis.x < 0.0 && transform.x_axis.y == 0.0 {
            *transform *= mirror(DVec2::new(-1.0, 1.0));
            values.chunks_mut(*columns).for_each(<[f32]>::reverse);
            self.notes
                .push("its columns run from east to west, and were reversed".to_owned());
        }

        // Rows that count upwards make a mirror image, at whatever angle the map lies.
        if transform.matrix2.determinant() > 0.0 {
            *transform *= mirror(DVec2::new(1.0, -1.0));
            values.reverse();
            values.chunks_mut(*columns).for_each(<[f32]>::reverse);
            self.notes
                .push("its rows run from south to north, and were reversed".to_owned());
        }
    }

    /// The georeferencing to write: the file's own, or one that only carries a cell size given since.
    pub(super) fn placement_to_write(&self) -> Option<Placement> {
        self.placement.clone().or_else(|| {
            let step = self.cell_size?.as_dvec2();
            let corner = DVec2::new(0.0, step.y * self.grid.rows as f64);
            Some(Placement {
                system: Some(System::lengths(Unit::METRE)),
                ..Placement::north_up(corner, step)
            })
        })
    }
}
