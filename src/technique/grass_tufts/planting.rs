//! Where the tufts stand: one near each point of a lattice, with its size and turn from a map or from chance.

use super::{settings::Settings, tuft::Tuft};
use crate::common::{BuildContext, grass::Grass};
use crate::land::{Grid, Land, noise, random::Random, scatter::Habitat};
use anyhow::{Context, Result};
use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};
use image::RgbaImage;
use std::{f32::consts::TAU, rc::Rc};

pub struct Planting {
    pub land: Rc<Land>,
    pub habitat: Habitat,
    grass: Grass,
    tussocks: f32,
    jitter_map: Option<RgbaImage>,
    variety_map: Option<Rc<Grid>>,
}

impl Planting {
    pub fn new(context: &mut BuildContext, grass: &Grass, settings: &Settings) -> Result<Self> {
        let jitter_map = settings.jitter_map.as_ref().map(|file| context.loader.picture(file));
        let variety_map = settings.variety_map.as_ref().map(|file| context.loader.mask(file));
        let jitter_map = jitter_map.transpose().context("grass.tufts.jitter_map")?;
        Ok(Self {
            land: context.land.clone(),
            habitat: grass.habitat(context),
            grass: grass.clone(),
            tussocks: settings.tussocks,
            jitter_map: jitter_map.map(|read| read.picture.clone()),
            variety_map: variety_map.transpose().context("grass.tufts.variety_map")?,
        })
    }

    /// The tuft at one point of the lattice, if grass grows there.
    pub fn tuft(&self, point: IVec2) -> Option<Tuft> {
        let Self { land, grass, .. } = self;
        let position = land.origin.xz() + point.as_vec2() * grass.spacing;
        let on_map = land.world_to_map(position + grass.spacing / 2.0).max_element() <= 1.0;
        let stress = if self.tussocks > 0.0 { self.habitat.stress(land, position) } else { 0.0 };
        let grows = match stress > 0.0 {
            true => self.has_tussock(point, stress),
            false => self.habitat.accepts(land, position),
        };
        if !on_map || !grows {
            return None;
        }

        // A shift of up to half a step hides the lattice.
        let (jitter, variety) = self.chance(point);
        let shifted = position + (jitter.xy() - 0.5) * grass.spacing;

        let (column, row) = land.nearest_sample(position);
        let tuft = Tuft {
            root: Vec3::new(shifted.x, land.height_at(shifted) - grass.sink, shifted.y),
            frame: land.tangent_frame(column, row),
            size: Vec2::new(grass.width, grass.height.x + (grass.height.y - grass.height.x) * jitter.z),
            foot: 1.0,
            turn: TAU * variety,
            tile: ((4.0 * variety).ceil() - 1.0).clamp(0.0, 3.0) as usize,
            sway_weight: variety.clamp(0.2, 1.0),
        };
        Some(if stress > 0.0 { self.as_tussock(tuft, stress) } else { tuft })
    }

    /// Tussocks grow in clumps, and ever fewer as the ground gets harder.
    fn has_tussock(&self, point: IVec2, stress: f32) -> bool {
        let clumps = noise::fractal(point.as_vec2() / 9.0, 11, 2, 0.7);
        let sparse = self.tussocks * (1.0 + 4.0 * clumps) * (1.0 - stress * stress);
        let meadow = 1.0 - stress * (4.0 - 5.0 * clumps);
        stress < 1.0 && Random::at(1, point.x, point.y).unit() < sparse.max(meadow)
    }

    /// A lone tuft would show its quads' straight feet. So it is lower, and fans out from a root deeper in the ground.
    fn as_tussock(&self, tuft: Tuft, stress: f32) -> Tuft {
        let lone = (6.0 * stress).min(1.0);
        let up = tuft.frame[2].lerp(Vec3::Y, 0.5 * lone).normalize();
        let across = tuft.frame[0].reject_from(up).normalize();
        let ground = self.land.lowest_drawn_height(tuft.root.xz());
        Tuft {
            root: tuft.root.lerp(tuft.root.with_y(ground - 0.1 * tuft.size.y), lone),
            frame: [across, across.cross(up), up],
            size: tuft.size * (1.0 - 0.3 * stress) * Vec2::new(1.0 + 0.2 * lone, 1.0),
            foot: 1.0 - 0.85 * lone,
            tile: if tuft.tile == 1 && lone == 1.0 { 0 } else { tuft.tile },
            ..tuft
        }
    }

    /// A tuft's three jitter values and its variety, all in 0..1.
    fn chance(&self, point: IVec2) -> (Vec3, f32) {
        let mut random = Random::at(0, point.x, point.y);
        let mut jitter = Vec3::new(random.unit(), random.unit(), random.unit());
        // Cubing makes the first tile the commonest, as in the original's map.
        let mut variety = random.unit().powi(3);

        let [x, z] = point.as_uvec2().to_array();
        if let Some(map) = &self.jitter_map {
            let [red, green, blue, _] = map.get_pixel(x % map.width(), map.height() - 1 - z % map.height()).0;
            jitter = Vec3::new(blue.into(), green.into(), red.into()) / 255.0;
        }
        if let Some(map) = &self.variety_map {
            variety = map.at(x as usize % map.columns, z as usize % map.rows);
        }
        (jitter, variety)
    }
}
