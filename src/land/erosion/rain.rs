//! The settings of the droplets, which both back ends share.

use std::ops::RangeInclusive;

/// How the droplets behave. Heights are measured in mean slopes (see `Bed`), so these suit a map in any unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rain {
    pub seed: u32,
    pub lifetime: u32,
    /// How far around itself a droplet digs and deposits, in samples.
    pub radius: u32,
    /// The share of its heading that a droplet keeps at each step, in 0..1.
    pub inertia: f32,
    /// Soil carried for each unit of slope, speed and water.
    pub capacity: f32,
    /// The share of its spare capacity that a droplet digs in a step, in 0..1.
    pub erosion: f32,
    /// The share of its excess soil that settles in a step, in 0..1.
    pub deposition: f32,
    /// The share of its energy that a droplet loses in a step, in 0..1.
    pub friction: f32,
}

impl Default for Rain {
    fn default() -> Self {
        Self {
            seed: 1,
            lifetime: 32,
            radius: 2,
            inertia: 0.3,
            capacity: 0.4,
            erosion: 0.1,
            deposition: 0.3,
            friction: 0.3,
        }
    }
}

impl Rain {
    pub const LIFETIMES: RangeInclusive<u32> = 1..=200;
    pub const RADII: RangeInclusive<u32> = 1..=6;

    /// The capacities that make sense.
    pub const CAPACITIES: RangeInclusive<f32> = 0.0..=16.0;

    /// The samples that the ground needs around the map, for a droplet at its very edge.
    pub fn margin(&self) -> usize {
        self.radius as usize + 1
    }

    pub fn limited(self) -> Self {
        let within = |value: f32, most: f32| -> f32 { if value > 0.0 { value.min(most) } else { 0.0 } };
        Self {
            seed: self.seed,
            lifetime: self.lifetime.clamp(*Self::LIFETIMES.start(), *Self::LIFETIMES.end()),
            radius: self.radius.clamp(*Self::RADII.start(), *Self::RADII.end()),
            inertia: within(self.inertia, 1.0),
            capacity: within(self.capacity, *Self::CAPACITIES.end()),
            erosion: within(self.erosion, 1.0),
            deposition: within(self.deposition, 1.0),
            friction: within(self.friction, 1.0),
        }
    }
}
