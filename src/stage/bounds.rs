//! Boxes, and the frustum that they are tested against.

use crate::land::field::{Land, folded};
use glam::{BVec3, Mat4, Vec2, Vec3, Vec4, Vec4Swizzles};

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The smallest corner.
    pub min: Vec3,
    /// The largest corner.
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

    /// The box round the ground between two places. Places beyond the map get the levels of its mirror image.
    pub fn of_land(land: &Land, from: Vec2, to: Vec2) -> Self {
        let (mut low, mut high) = land.levels_between(folded(from), folded(to));
        // At the rim, a repeating heightmap blends in the far side of the map.
        if land.repeats && (from.min(to).min_element() <= 0.0 || from.max(to).max_element() >= 1.0) {
            (low, high) = land.levels.range();
        }
        Self::around([land.position(from, low), land.position(to, high)])
    }

    /// The box grown by `margin` on every side.
    pub fn grown(self, margin: Vec3) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// Its width, height and depth.
    pub fn size(self) -> Vec3 {
        self.max - self.min
    }

    /// The middle.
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

/// A rectangle on the screen, in -1..1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    /// Left and bottom.
    pub min: Vec2,
    /// Right and top.
    pub max: Vec2,
}

impl Window {
    /// The whole screen.
    pub const WHOLE: Self = Self { min: Vec2::NEG_ONE, max: Vec2::ONE };

    /// The rectangle round what can be seen of a flat convex outline, if anything can.
    pub fn around(outline: [Vec3; 4], view_projection: Mat4) -> Option<Self> {
        // Each cut adds one corner at most.
        let mut corners = [Vec4::ZERO; 10];
        let mut count = outline.len();
        corners[..count].copy_from_slice(&outline.map(|corner| view_projection * corner.extend(1.0)));
        for plane in Frustum::new(Mat4::IDENTITY, Self::WHOLE).planes {
            let before = corners;
            let sides = std::mem::take(&mut count);
            for side in 0..sides {
                let from = before[side];
                let to = before[(side + 1) % sides];
                let from_depth = plane.dot(from);
                let to_depth = plane.dot(to);
                let crossing = ((from_depth < 0.0) != (to_depth < 0.0))
                    .then(|| from.lerp(to, from_depth / (from_depth - to_depth)));
                for corner in [(from_depth >= 0.0).then_some(from), crossing].into_iter().flatten() {
                    corners[count.min(9)] = corner;
                    count = (count + 1).min(10);
                }
            }
        }
        let points = corners[..count].iter().map(|corner| corner.xy() / corner.w);
        points
            .map(|point| Self { min: point, max: point })
            .reduce(Self::joined)
    }

    /// The rectangle round this one and another.
    pub fn joined(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The rectangle grown by `margin`, but no larger than the screen.
    pub fn grown(self, margin: f32) -> Self {
        Self {
            min: (self.min - margin).max(Vec2::NEG_ONE),
            max: (self.max + margin).min(Vec2::ONE),
        }
    }
}

/// Six planes that face inwards.
#[derive(Clone, Copy, Debug)]
pub struct Frustum {
    planes: [Vec4; 6],
}

impl Frustum {
    /// What a matrix projects into `window`. The planes are sums of its rows (Gribb and Hartmann).
    pub fn new(view_projection: Mat4, window: Window) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| view_projection.row(row));
        let Window { min, max } = window;
        Self {
            planes: [x - min.x * w, max.x * w - x, y - min.y * w, max.y * w - y, w + z, w - z],
        }
    }

    /// False only if the box is wholly outside.
    pub fn may_see(&self, bounds: Bounds) -> bool {
        self.planes.iter().all(|&plane| reaches(bounds, plane))
    }
}

/// Whether any of the box lies on the plane's positive side.
pub fn reaches(bounds: Bounds, plane: Vec4) -> bool {
    plane.dot(Vec3::select(plane.xyz().cmpgt(Vec3::ZERO), bounds.max, bounds.min).extend(1.0)) >= 0.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::land::random::Random;

    #[test]
    fn nothing_on_screen_is_culled_or_left_outside_its_window() {
        let mut random = Random::new(1);
        let mut point = || Vec3::from_array([(); 3].map(|()| random.between(-20.0, 20.0)));
        let mut seen: u32 = 0;
        let mut culled: u32 = 0;
        for _ in 0..5000 {
            let matrix = Mat4::perspective_rh_gl(1.0, 1.3, 0.5, 30.0) * Mat4::look_at_rh(point(), point(), Vec3::Y);
            let inside = point();
            let half = point().abs() / 4.0;
            let bounds = Bounds::around([inside]).grown(half);
            let clip = matrix * inside.extend(1.0);
            let may_see = Frustum::new(matrix, Window::WHOLE).may_see(bounds);
            culled += u32::from(!may_see);
            if clip.xyz().abs().max_element() < clip.w {
                seen += 1;
                let outline = [0, 1, 5, 4].map(|corner| bounds.corners()[corner].with_y(inside.y));
                let window = Window::around(outline, matrix).unwrap().grown(1e-3);
                let spot = clip.xy() / clip.w;
                assert!(may_see && spot.cmpge(window.min).all() && spot.cmple(window.max).all());
            }
        }
        assert!(seen > 300 && culled > 1500, "{seen} seen, {culled} culled");
    }
}
