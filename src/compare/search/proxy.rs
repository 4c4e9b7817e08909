//! A proxy of the scene that the CPU can draw thousands of times a second: coloured heights under a sky.

use super::thumbnail::{Thumbnail, mismatch};
use crate::compare::{
    float_image::{FloatImage, Map},
    pose::{Lens, Pose},
};
use glam::{Mat3, Vec2, Vec3, Vec3A, Vec3Swizzles};

/// The height of a cell that has no ground.
pub const VOID: f32 = f32::NEG_INFINITY;

/// The scene, much simplified.
pub struct Proxy {
    /// The corner of the box round the ground that has the least x, y and z.
    pub low: Vec3,
    /// The opposite one.
    pub high: Vec3,
    /// The ground, with columns along x and rows along z.
    pub heights: Map<f32>,
    /// Its colours.
    pub colours: FloatImage,
    /// Views of the sky along +x, -x, +y, -y, +z and -z, each with the turn from the world to its camera.
    pub sky: Vec<(Mat3, FloatImage)>,
    /// The lens of those views.
    pub sky_lens: Lens,
    /// Half the side of the sky's cube, if that stands still.
    pub sky_cube: Option<f32>,
}

impl Proxy {
    /// The longer side of the map.
    pub fn extent(&self) -> f32 {
        (self.high - self.low).xz().max_element()
    }

    /// The side of a cell.
    pub fn cell(&self) -> f32 {
        self.extent() / self.heights.width as f32
    }

    /// The uv of the map under a point.
    #[inline(always)]
    pub fn place(&self, point: Vec3) -> Vec2 {
        (point.xz() - self.low.xz()) / (self.high.xz() - self.low.xz())
    }

    /// The height of the ground under a point, or [`VOID`].
    #[inline(always)]
    pub fn ground(&self, point: Vec3) -> f32 {
        let place = self.place(point);
        let inside = place.x >= 0.0 && place.y >= 0.0 && place.x < 1.0 && place.y < 1.0;
        if inside { self.heights.nearest(place) } else { VOID }
    }

    /// How many times `ray` it is from the eye to the ground, if that is met from above.
    pub fn hit(&self, eye: Vec3, ray: Vec3) -> Option<f32> {
        let margin = Vec3::Y * self.cell();
        let (a, b) = ((self.low - margin - eye) / ray, (self.high + margin - eye) / ray);
        let (mut way, end) = (a.min(b).max_element().max(0.0), a.max(b).min_element());

        let shortest = 0.7 * self.cell();
        let mut last: Option<(f32, f32)> = None;
        while way < end + shortest {
            let point = eye + way * ray;
            let above = point.y - self.ground(point);
            if above < 0.0 {
                return last.map(|(last_way, last_above)| way + (way - last_way) * above / (last_above - above));
            }
            last = above.is_finite().then_some((way, above));
            way += if above.is_finite() {
                shortest.max(0.5 * above).max(0.015 * way)
            } else {
                2.0 * shortest.max(0.01 * way)
            };
        }
        None
    }

    /// The colour of the sky along a ray.
    pub fn sky_colour(&self, eye: Vec3, ray: Vec3) -> Vec3A {
        let ray = match self.sky_cube {
            Some(half) => eye + ray * ((half * ray.signum() - eye) / ray).min_element(),
            None => ray,
        };
        let axis = ray.abs().max_position();
        let (turn, face) = &self.sky[2 * axis + usize::from(ray[axis] < 0.0)];
        face.sample(self.sky_lens.project(*turn * ray))
    }

    /// How unlike the thumbnail the view from a pose is, from 0 to 1.
    pub fn cost(&self, pose: &Pose, thumbnail: &Thumbnail) -> f32 {
        if pose.eye.y < self.ground(pose.eye) {
            return 1.0;
        }

        let basis = pose.basis();
        let (mut sum, mut hits) = (0.0, 0);
        for &(ray, sky_ray, colour) in &thumbnail.pixels {
            let ray = basis * ray;
            let hit = self.hit(pose.eye, ray);
            hits += usize::from(hit.is_some());
            sum += match hit {
                Some(way) => {
                    mismatch(self.colours.sample(self.place(pose.eye + way * ray)), colour, thumbnail.tolerance)
                }
                None => mismatch(self.sky_colour(pose.eye, basis * sky_ray), colour, thumbnail.sky_tolerance),
            };
        }

        // A view of the sky alone could be from anywhere, so there is no use in finding one.
        let count = thumbnail.pixels.len().max(1);
        if hits <= count / 40 { 1.0 } else { sum / count as f32 }
    }
}
