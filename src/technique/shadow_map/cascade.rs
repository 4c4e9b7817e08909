//! Where the cascades lie.
//!
//! Each is the square round a sphere that holds the nearer part of the view. A sphere keeps its size however the
//! camera turns, and it moves only by whole texels. Every point of the world therefore stays at the same place in
//! its texel, and no shadow's edge shimmers.

use crate::common::{Bounds, View};
use glam::{Mat3, Mat4, Vec3, Vec4};

const MOST: usize = 4;
/// How much farther each reaches than the one before.
const GROWTH: f32 = 4.0;

/// The cascades of one frame. In the sun's space, z points at the sun.
#[derive(Default)]
pub struct Cascades {
    /// Turns the world into the sun's space.
    pub world_to_sun: Mat3,
    /// Each one's centre in that space, and its radius; the smallest first.
    pub spheres: [Vec4; MOST],
}

impl Cascades {
    /// `count` cascades, the last of which holds all that is in view up to `reach`. With `texels` along each one's
    /// side, they move only by whole ones.
    pub fn fit(view: &View, to_sun: Vec3, reach: f32, count: usize, texels: Option<u32>) -> Self {
        let across = Vec3::Y.cross(to_sun).normalize_or(Vec3::X);
        let world_to_sun = Mat3::from_cols(across, to_sun.cross(across), to_sun).transpose();

        // The view is a cone. A wide one fits into the sphere through its rim; a narrow one needs its tip in it too.
        let cosine = view.depth_range.x / view.near_corner();
        let sine = (1.0 - cosine * cosine).sqrt();
        let (ahead, radius) = if sine > cosine { (cosine, sine) } else { (0.5 / cosine, 0.5 / cosine) };
        let forward = -view.view.row(2).truncate();

        let sphere = |number: usize| {
            let distance = reach / GROWTH.powi(count as i32 - 1 - number as i32);
            let centre = world_to_sun * (view.eye + ahead * distance * forward);
            // The margin is for the lookups round a point, and for the blend into the next cascade.
            let radius = 1.1 * radius * distance;
            let texel = texels.map(|texels| 2.0 * radius / texels as f32);
            texel
                .map_or(centre, |texel| (centre / texel).round() * texel)
                .extend(radius)
        };
        Self { world_to_sun, spheres: std::array::from_fn(sphere) }
    }

    pub fn to_sun(&self) -> Vec3 {
        self.world_to_sun.row(2)
    }

    /// The z at which the maps begin: before any caster, since one that is out of view may shade what is in it.
    pub fn sunward_end(&self, casters: Bounds) -> f32 {
        let heights = casters.corners().map(|corner| corner.dot(self.to_sun()));
        heights.into_iter().fold(self.spheres[0].z, f32::max)
    }

    /// The view and the projection that draw one cascade. The sun's rays are parallel, so that is a box.
    pub fn camera(&self, number: usize, casters: Bounds) -> (Mat4, Mat4) {
        let [x, y, z, radius] = self.spheres[number].to_array();
        let near = -self.sunward_end(casters).max(z + radius);
        let projection = Mat4::orthographic_rh_gl(x - radius, x + radius, y - radius, y + radius, near, radius - z);
        (Mat4::from_mat3(self.world_to_sun), projection)
    }
}
