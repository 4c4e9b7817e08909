//! Boxes.

use crate::land::{Land, field::folded};
use glam::{BVec3, Vec2, Vec3};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    /// The smallest box round some points. With none, it is inside out and never visible.
    pub fn around(points: impl IntoIterator<Item = Vec3>) -> Self {
        let nothing = Self { min: Vec3::splat(1e30), max: Vec3::splat(-1e30) };
        points
            .into_iter()
            .fold(nothing, |held, point| Self { min: held.min.min(point), max: held.max.max(point) })
    }

    pub fn joined(boxes: impl IntoIterator<Item = Self>) -> Self {
        Self::around(boxes.into_iter().flat_map(|bounds| [bounds.min, bounds.max]))
    }

    /// The box round the ground between two map uvs. Those beyond the map get the heights of its mirror image.
    pub fn of_land(land: &Land, from: Vec2, to: Vec2) -> Self {
        let (mut low, mut high) = land.height_range(folded(from), folded(to));
        // A mirror image may have sunk.
        if from.min(to).min_element() < 0.0 || from.max(to).max_element() > 1.0 {
            low = low.min(0.0);
        }
        // At the rim, a repeating heightmap blends in the far side of the map.
        if land.repeats && (from.min(to).min_element() <= 0.0 || from.max(to).max_element() >= 1.0) {
            (low, high) = land.height_map.range();
        }
        Self::around([land.map_to_world(from, low), land.map_to_world(to, high)])
    }

    pub fn grown(self, margin: Vec3) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn size(self) -> Vec3 {
        self.max - self.min
    }

    pub fn centre(self) -> Vec3 {
        (self.min + self.max) / 2.0
    }

    /// The distance to a point; 0 inside.
    pub fn distance(self, point: Vec3) -> f32 {
        point.distance(point.max(self.min).min(self.max))
    }

    /// The eight corners: bit 0 of the index picks x, bit 1 y and bit 2 z.
    pub fn corners(self) -> [Vec3; 8] {
        std::array::from_fn(|bits| {
            Vec3::select(BVec3::new(bits & 1 != 0, bits & 2 != 0, bits & 4 != 0), self.max, self.min)
        })
    }

    /// The twelve triangles over [`Self::corners`], facing outwards.
    pub fn triangles() -> Vec<u32> {
        const FACES: [[u32; 4]; 6] =
            [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
        FACES.iter().flat_map(|&[a, b, c, d]| [a, b, c, a, c, d]).collect()
    }
}
