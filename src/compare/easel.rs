//! A fit's way to its caller: it asks for frames, reports progress, and hears when to stop.

use super::{
    plate::{Map, Plate, gap, uv_of},
    pose::{Lens, Pose},
    problem::Problem,
    studio::{Frame, Shot},
};
use crate::scene::file::camera::Camera;
use anyhow::Result;
use glam::UVec2;
use image::RgbaImage;
use std::{error::Error, fmt};

/// Draws a shot of the scene.
pub type Draw<'a> = dyn FnMut(&Shot) -> Result<Frame> + 'a;
/// Hears how much is done, from 0 to 1, and what is being done. It answers whether to go on.
pub type Progress<'a> = dyn FnMut(f32, &str) -> bool + 'a;

/// The error of a fit that was told to stop.
#[derive(Debug)]
pub struct Cancelled;

impl fmt::Display for Cancelled {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("the fit was cancelled")
    }
}

impl Error for Cancelled {}

/// A frame, and how near what it shows is.
pub(super) struct View {
    pub plate: Plate,
    /// One over the distance ahead of the eye, and 0 for the sky.
    pub nearness: Map<f32>,
}

pub(super) struct Easel<'a> {
    pub problem: &'a Problem,
    /// The part of the progress bar that the present attempt fills.
    pub span: (f32, f32),
    draw: &'a mut Draw<'a>,
    progress: &'a mut Progress<'a>,
    done: f32,
    doing: &'static str,
}

impl<'a> Easel<'a> {
    pub fn new(problem: &'a Problem, draw: &'a mut Draw<'a>, progress: &'a mut Progress<'a>) -> Self {
        Self {
            problem,
            span: (0.0, 1.0),
            draw,
            progress,
            done: 0.0,
            doing: "starting",
        }
    }

    /// Says how far through the present attempt the fit is.
    pub fn report(&mut self, share: f32, doing: &'static str) -> Result<()> {
        self.done = self.done.max(self.span.0 + share * (self.span.1 - self.span.0));
        self.doing = doing;
        self.carry_on()
    }

    fn carry_on(&mut self) -> Result<()> {
        if (self.progress)(self.done, self.doing) {
            Ok(())
        } else {
            Err(Cancelled.into())
        }
    }

    fn shoot(&mut self, camera: Camera, time: f64, size: UVec2, with_depth: bool) -> Result<Frame> {
        self.carry_on()?;
        (self.draw)(&Shot { camera, time, size, with_depth })
    }

    pub fn picture(&mut self, pose: &Pose, size: UVec2) -> Result<RgbaImage> {
        Ok(self
            .shoot(pose.camera(&self.problem.camera), pose.time, size, false)?
            .picture)
    }

    pub fn plate(&mut self, pose: &Pose, size: UVec2) -> Result<Plate> {
        Ok(Plate::new(&self.picture(pose, size)?))
    }

    /// The sky alone, through a camera `like` the one given. It costs next to nothing.
    pub fn sky(&mut self, pose: &Pose, like: &Camera, size: UVec2) -> Result<Plate> {
        // With the near plane beyond the world, all the rest is culled.
        let near = 4.0 * (self.problem.camera.far + self.problem.extent());
        let camera = Camera { near, far: 2.0 * near, ..pose.camera(like) };
        Ok(Plate::new(&self.shoot(camera, pose.time, size, false)?.picture))
    }

    /// The frame through a camera `like` the one given, with its depths.
    pub fn view(&mut self, pose: &Pose, like: &Camera, size: UVec2) -> Result<View> {
        let frame = self.shoot(pose.camera(like), pose.time, size, true)?;
        let plate = Plate::new(&frame.picture);
        let mut nearness = match frame.depth {
            Some(depth) => Map::from_fn(size, |x, y| match depth[(plate.height - 1 - y) * plate.width + x] {
                1.0.. => 0.0,
                depth => (1.0 - depth) / like.near + depth / like.far,
            }),
            None => self.nearness_of_land(pose, like, size),
        };

        // A sky may write depths of its own, so it is told by its colour.
        if self.problem.has_sky {
            let sky = self.sky(pose, like, size)?;
            for at in 0..sky.values.len() {
                if gap(sky.values[at], plate.values[at]) < 0.5 {
                    nearness.values[at] = 0.0;
                }
            }
        }
        Ok(View { plate, nearness })
    }

    /// Stands in for a depth buffer, though it knows nothing of grass, trees or models.
    fn nearness_of_land(&self, pose: &Pose, like: &Camera, size: UVec2) -> Map<f32> {
        let lens = Lens::new(like.fov, size.x as f32 / size.y as f32);
        let basis = pose.basis();
        let rough_size = size / size.y.div_ceil(100) + 1;
        let rough = Map::from_fn(rough_size, |x, y| {
            let ray = basis * lens.ray(uv_of(x, y, rough_size));
            self.problem.distance_to_land(pose.eye, ray).map_or(0.0, f32::recip)
        });
        Map::from_fn(size, |x, y| rough.nearest(uv_of(x, y, size)))
    }
}
