//! A fit's way to its caller: it asks for frames, reports progress, and hears when to stop.

use super::{
    float_image::{FloatImage, Map, colour_error, uv_of},
    pose::{Lens, Pose},
    problem::Problem,
    renderer::{Frame, FrameRequest},
};
use crate::scene::file::camera::Camera;
use anyhow::Result;
use glam::UVec2;
use image::RgbaImage;
use std::{error::Error, fmt};

/// Draws a frame of the scene.
pub type Draw<'a> = dyn FnMut(&FrameRequest) -> Result<Frame> + 'a;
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

/// A frame and its depths.
pub(super) struct View {
    pub picture: RgbaImage,
    pub image: FloatImage,
    /// One over the distance ahead of the eye, and 0 for the sky.
    pub inverse_depth: Map<f32>,
    pub is_water: Map<bool>,
}

/// The fit's callbacks.
pub(super) struct Frames<'a> {
    pub problem: &'a Problem,
    /// The part of the progress bar that the present attempt fills.
    pub span: (f32, f32),
    draw: &'a mut Draw<'a>,
    progress: &'a mut Progress<'a>,
    done: f32,
    doing: &'static str,
}

impl<'a> Frames<'a> {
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

    fn request(&mut self, pose: &Pose, like: &Camera, size: UVec2, with_depth: bool) -> Result<Frame> {
        self.carry_on()?;
        let (camera, changes) = (pose.camera(like), self.problem.changes(pose));
        (self.draw)(&FrameRequest { camera, time: pose.time, changes, size, with_depth })
    }

    pub fn picture(&mut self, pose: &Pose, size: UVec2) -> Result<RgbaImage> {
        Ok(self.request(pose, &self.problem.camera, size, false)?.picture)
    }

    pub fn image(&mut self, pose: &Pose, size: UVec2) -> Result<FloatImage> {
        Ok(FloatImage::new(&self.picture(pose, size)?))
    }

    /// The sky alone, through a camera `like` the one given. It costs next to nothing.
    pub fn sky(&mut self, pose: &Pose, like: &Camera, size: UVec2) -> Result<FloatImage> {
        // With the near plane beyond the world, all the rest is culled.
        let near = 4.0 * (self.problem.camera.far + self.problem.extent());
        let camera = Camera { near, far: 2.0 * near, ..like.clone() };
        Ok(FloatImage::new(&self.request(pose, &camera, size, false)?.picture))
    }

    /// The frame through a camera `like` the one given, with its depths.
    pub fn view(&mut self, pose: &Pose, like: &Camera, size: UVec2) -> Result<View> {
        let frame = self.request(pose, like, size, true)?;
        let image = FloatImage::new(&frame.picture);
        let mut inverse_depth = match frame.depth {
            Some(depth) => Map::from_fn(size, |x, y| match depth[(image.height - 1 - y) * image.width + x] {
                1.0.. => 0.0,
                depth => (1.0 - depth) / like.near + depth / like.far,
            }),
            None => self.inverse_depth_of_land(pose, like, size),
        };

        // A sky may write depths of its own, so it is told by its colour.
        if self.problem.has_sky {
            let sky = self.sky(pose, like, size)?;
            for at in 0..sky.values.len() {
                if colour_error(sky.values[at], image.values[at]) < 0.5 {
                    inverse_depth.values[at] = 0.0;
                }
            }
        }

        let (lens, basis) = (Lens::new(like.fov, size.x as f32 / size.y as f32), pose.basis());
        let is_water = Map::from_fn(size, |x, y| {
            let point = pose.eye + basis * lens.ray(uv_of(x, y, size)) / inverse_depth.at(x, y);
            self.problem.is_water(point)
        });
        Ok(View { picture: frame.picture, image, inverse_depth, is_water })
    }

    /// Stands in for a depth buffer, though it knows nothing of grass, trees or models.
    fn inverse_depth_of_land(&self, pose: &Pose, like: &Camera, size: UVec2) -> Map<f32> {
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
