//! The frustum that boxes are tested against, and rectangles on the screen.

use crate::common::Bounds;
use glam::{Mat4, Vec2, Vec3, Vec4, Vec4Swizzles};

/// A rectangle on the screen, in -1..1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScreenRect {
    /// Left and bottom.
    pub min: Vec2,
    /// Right and top.
    pub max: Vec2,
}

impl ScreenRect {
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
    /// What a matrix projects into `rect`. The planes are sums of its rows (Gribb and Hartmann).
    pub fn new(view_projection: Mat4, rect: ScreenRect) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| view_projection.row(row));
        let ScreenRect { min, max } = rect;
        Self {
            planes: [x - min.x * w, max.x * w - x, y - min.y * w, max.y * w - y, w + z, w - z],
        }
    }

    /// A wider one, which holds all that can cast a shadow into it. A shadow may come in through a side that faces
    /// the sun, so those are left open.
    pub fn towards(self, to_sun: Vec3) -> Self {
        Self {
            planes: self
                .planes
                .map(|plane| if plane.xyz().dot(to_sun) < 0.0 { Vec4::W } else { plane }),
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
    fn nothing_on_screen_is_culled_or_left_outside_its_rectangle() {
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
            let may_see = Frustum::new(matrix, ScreenRect::WHOLE).may_see(bounds);
            culled += u32::from(!may_see);
            if clip.xyz().abs().max_element() < clip.w {
                seen += 1;
                let outline = [0, 1, 5, 4].map(|corner| bounds.corners()[corner].with_y(inside.y));
                let rect = ScreenRect::around(outline, matrix).unwrap().grown(1e-3);
                let point_on_screen = clip.xy() / clip.w;
                assert!(may_see && point_on_screen.cmpge(rect.min).all() && point_on_screen.cmple(rect.max).all());
            }
        }
        assert!(seen > 300 && culled > 1500, "{seen} seen, {culled} culled");
    }
}
