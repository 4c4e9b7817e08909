//! How a point of the frame slides across it as the pose changes.

use crate::compare::{
    float_image::FloatImage,
    frames::Frames,
    pose::{AXES, Lens, Pose, Step, TIME, along},
};
use anyhow::Result;
use glam::{Mat2, UVec2, Vec2, Vec3};
use std::array;

/// The change of uv for a unit step along each axis.
pub type Flow = [Vec2; AXES];

/// The flow of a solid point, which follows from its depth.
pub fn of_solid(pose: &Pose, lens: Lens, uv: Vec2, inverse_depth: f32) -> Flow {
    const DELTA: f32 = 1e-3;

    let ray = pose.basis() * lens.ray(uv);
    let seen = |pose: &Pose, ray: Vec3| (lens.project(pose.basis().transpose() * ray) - uv) / DELTA;
    array::from_fn(|axis| match axis {
        0..3 => seen(pose, ray - DELTA * Vec3::AXES[axis]) * inverse_depth,
        TIME => Vec2::ZERO,
        _ => seen(&pose.moved(along(axis, DELTA)), ray),
    })
}

/// The flow of the sky, which is measured: the originals' skies have lenses of their own, stand still as the eye
/// moves, or slide their clouds with it.
pub struct SkyFlow {
    still: FloatImage,
    nudged: Vec<FloatImage>,
    deltas: Step,
}

impl SkyFlow {
    /// Draws the sky again with each axis nudged by about half a pixel.
    pub fn measure(frames: &mut Frames, pose: &Pose, size: UVec2) -> Result<Self> {
        let camera = &frames.problem.camera;
        let slide = 0.003 * frames.problem.extent();
        let turn = 0.6 * camera.fov.to_radians() / size.y as f32;
        let deltas = [slide, slide, slide, turn, turn, 0.7];

        let mut draw = |pose: &Pose| anyhow::Ok(frames.sky(pose, camera, 2 * size)?.resized(size).blurred());
        let nudged = (0..AXES).map(|axis| draw(&pose.moved(along(axis, deltas[axis]))));
        Ok(Self { nudged: nudged.collect::<Result<_>>()?, still: draw(pose)?, deltas })
    }

    /// The flow round a uv, by Lucas and Kanade's method.
    pub fn at(&self, uv: Vec2) -> Flow {
        const REACH: usize = 6;

        let still = &self.still;
        let size = still.size().as_vec2();
        let span = |middle: f32, length: usize| {
            (middle as usize).saturating_sub(REACH).max(1)..(middle as usize + REACH + 1).min(length - 1)
        };

        let mut structure = Mat2::IDENTITY;
        let mut right_sides = [Vec2::ZERO; AXES];
        for y in span(uv.y * size.y, still.height) {
            for x in span(uv.x * size.x, still.width) {
                let across = 0.5 * (still.at(x + 1, y) - still.at(x - 1, y));
                let down = 0.5 * (still.at(x, y + 1) - still.at(x, y - 1));
                let both = across.dot(down);
                structure += Mat2::from_cols_array(&[across.dot(across), both, both, down.dot(down)]);
                for (right_side, nudged) in right_sides.iter_mut().zip(&self.nudged) {
                    let change = still.at(x, y) - nudged.at(x, y);
                    *right_side += Vec2::new(across.dot(change), down.dot(change));
                }
            }
        }
        array::from_fn(|axis| structure.inverse() * right_sides[axis] / (size * self.deltas[axis]))
    }
}

/// How far a step moves a point.
#[inline(always)]
pub fn shift(flow: &Flow, step: &Step) -> Vec2 {
    let [x, y, z, yaw, pitch, time] = *flow;
    x * step[0] + y * step[1] + z * step[2] + yaw * step[3] + pitch * step[4] + time * step[5]
}
