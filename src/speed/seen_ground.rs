//! Finds the terrain cells whose ground the camera sees. The Nature Scene asks that by occlusion queries, and leaves
//! each hidden cell's grass out with its ground, even a tuft that would show over a crest.

use super::frustum::Frustum;
use crate::common::Bounds;
use crate::land::Land;
use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};
use std::f32::consts::TAU;

/// The compass directions that are marched along.
const DIRECTIONS: u32 = 1440;
/// The ground that is this many cells from the eye or less always counts as seen.
const NEAR: f32 = 0.5;

pub struct SeenGround {
    /// The x and z of the first cell's corner, and of a cell's sides.
    origin: Vec2,
    cell_size: Vec2,
    count: UVec2,
    is_seen: Vec<bool>,
}

impl SeenGround {
    /// Takes all cells of so many squares a side for seen.
    pub fn everywhere(land: &Land, squares: u32) -> Self {
        let cells = land.height_map.span() / squares as f32;
        let count = cells.ceil().as_uvec2().max(UVec2::ONE);
        Self {
            origin: land.origin.xz(),
            cell_size: land.size.xz() / cells,
            count,
            is_seen: vec![true; count.element_product() as usize],
        }
    }

    /// Marches away from the eye. Ground is seen where it rises above all that came before it.
    pub fn from(eye: Vec3, frustum: &Frustum, land: &Land, squares: u32) -> Self {
        let mut seen = Self::everywhere(land, squares);
        seen.is_seen.fill(false);
        let is_in_view = |point: Vec3| frustum.may_see(Bounds::around([point]));
        let (step, near) = (seen.cell_size.min_element() / squares as f32, NEAR * seen.cell_size.min_element());
        let farthest = eye.xz().distance(land.origin.xz() + land.size.xz() / 2.0) + land.size.xz().length() / 2.0;

        for direction in 0..DIRECTIONS {
            let heading = Vec2::from_angle(TAU * direction as f32 / DIRECTIONS as f32);
            let towards = |pitch: i32| Vec3::new(heading.x, (0.15 * pitch as f32).tan(), heading.y).normalize();
            if !(-10..=10).any(|pitch| is_in_view(eye + near * towards(pitch))) {
                continue;
            }

            let mut steepest = f32::MIN;
            for distance in (1..(farthest / step).min(4096.0) as u32).map(|number| step * number as f32) {
                let position = eye.xz() + distance * heading;
                let Some(cell) = seen.cell_at(position) else { continue };
                let height = land.height_at(position);
                let slope = (height - eye.y) / distance;
                seen.is_seen[cell] |=
                    distance < near || (slope > steepest && is_in_view(Vec3::new(position.x, height, position.y)));
                steepest = steepest.max(slope);
            }
        }
        seen
    }

    pub fn is_under(&self, point: Vec3) -> bool {
        self.cell_at(point.xz()).is_none_or(|cell| self.is_seen[cell])
    }

    fn cell_at(&self, position: Vec2) -> Option<usize> {
        let cell = (position - self.origin) / self.cell_size;
        let is_inside = cell.min_element() >= 0.0 && cell.cmplt(self.count.as_vec2()).all();
        is_inside.then(|| cell.y as usize * self.count.x as usize + cell.x as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{land::grid::Grid, speed::frustum::ScreenRect};
    use glam::Mat4;

    #[test]
    fn ground_is_seen_up_to_a_ridge_and_neither_behind_that_nor_behind_the_eye() {
        let height_map = Grid::from_fn(129, 129, |_, row| if row == 72 { 1.0 } else { 0.0 });
        let size = Vec3::new(128.0, 20.0, 128.0);
        let land = Land {
            height_map,
            origin: Vec3::ZERO,
            size,
            repeats: false,
            lake: None,
            path: None,
        };

        let eye = Vec3::new(72.0, 5.0, 40.0);
        let camera = Mat4::perspective_rh_gl(1.0, 1.3, 0.5, 500.0) * Mat4::look_to_rh(eye, Vec3::Z, Vec3::Y);
        let seen = SeenGround::from(eye, &Frustum::new(camera, ScreenRect::WHOLE), &land, 16);
        let cells = [8.0, 40.0, 56.0, 72.0, 88.0, 120.0].map(|z| seen.is_under(eye.with_z(z)));
        assert_eq!(cells, [false, true, true, true, false, false]);
    }
}
