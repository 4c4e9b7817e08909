//! An exercise in the window: the answer that draws, the target beside it, and the verdict.

use super::scene_framebuffer::SceneFramebuffer;
use crate::course::exercise::Exercise;
use crate::course::marking::{Answer, Mark, Marker, submission, targets};
use crate::format::texture;
use crate::gl::{Format, Gpu, RenderTexture, Sampling, Target};
use crate::scene::{Camera, Renderer, Scene};
use anyhow::Result;
use glam::UVec2;
use image::imageops;
use std::path::{Path, PathBuf};

pub struct ExerciseView {
    pub exercise: Exercise,
    /// The student's folder.
    pub folder: PathBuf,
    /// The last save that could be drawn, or else the starter.
    pub answer: Answer,
    /// The verdict on the answer as it was last saved; none if that cannot be drawn.
    pub mark: Option<Mark>,
    /// The index of the view that the window was last put into.
    pub view: usize,
    pub hints: usize,
    solution: Solution,
    marker: Marker,
}

enum Solution {
    /// It draws the running scene.
    Drawn(Box<(Renderer, Answer)>),
    /// A students' copy may have no more than a picture of the first view.
    Picture(RenderTexture),
}

impl ExerciseView {
    /// Sets the target up. The answer has no mark yet.
    pub fn new(gpu: &Gpu, exercise: Exercise, scene: &Scene, folder: &Path) -> Result<Self> {
        Ok(Self {
            marker: Marker::new(gpu, &exercise)?,
            solution: Solution::new(gpu, &exercise, scene)?,
            answer: Answer::of_text(&exercise, &exercise.starter()?)?,
            exercise,
            folder: folder.into(),
            mark: None,
            view: 0,
            hints: 0,
        })
    }

    pub fn file(&self) -> PathBuf {
        submission::place_in(&self.exercise, &self.folder)
    }

    /// Whether the target stays as it is when the camera, the time or a setting changes.
    pub fn has_still_target(&self) -> bool {
        matches!(self.solution, Solution::Picture(_))
    }

    /// Marks the answer as it is saved now. One that cannot be drawn is an error, and the one before it stays.
    pub fn mark_again(&mut self) -> Result<&Mark> {
        self.mark = None;
        let answer = Answer::collect(&self.exercise, &self.folder)?;
        let mark = self.marker.mark(&answer);
        if mark.mean_error.is_none() {
            return Err(mark.into());
        }

        self.answer = answer;
        Ok(self.mark.insert(mark))
    }

    /// Draws the target of a frame into `window`, if that is given, and keeps it in `framebuffer`.
    pub fn draw_target(
        &mut self,
        gpu: &Gpu,
        (scene, camera, time): (&Scene, &Camera, f64),
        size: UVec2,
        window: Option<Target>,
        framebuffer: &mut SceneFramebuffer,
    ) -> Result<()> {
        let target = match &mut self.solution {
            Solution::Picture(picture) => stretch(gpu, picture.target, framebuffer.target(gpu, size, 0)?),
            Solution::Drawn(drawn) => {
                let (renderer, answer) = &mut **drawn;
                let target = window.map_or_else(|| framebuffer.target(gpu, size, scene.settings.samples()), Ok)?;
                renderer.update(scene)?;
                renderer.draw(target, camera, time)?;

                // From some places the frame lacks the calls, and then it is the target as it is.
                if let Some(calls) = &answer.calls {
                    _ = calls.draw(gpu, target, || renderer.draw(target, camera, time));
                }
                target
            }
        };
        framebuffer.keep(gpu, target)
    }
}

impl Solution {
    fn new(gpu: &Gpu, exercise: &Exercise, scene: &Scene) -> Result<Self> {
        let drawn = |answer: Answer| Ok(Self::Drawn((Renderer::new(gpu, scene, &answer.shaders())?, answer).into()));
        if exercise.picture_tolerance.is_none() {
            return drawn(Answer::of_text(exercise, &exercise.solved()?)?);
        }

        let folder = exercise.course.source(&targets::folder_of(exercise))?;
        let file = folder.child(targets::LARGE);
        if !file.is_file() {
            return drawn(Answer::built_in(exercise)?);
        }

        let rows = imageops::flip_vertical(&texture::read(&file)?.picture);
        let size: UVec2 = rows.dimensions().into();
        let mut picture = RenderTexture::new(gpu, "target", size, Format::RGBA8, Sampling::CLAMPED)?;
        picture.texture.refill(size, Format::RGBA8, &rows);
        Ok(Self::Picture(picture))
    }
}

/// Copies one framebuffer over the whole of another, and returns that.
fn stretch(gpu: &Gpu, from: Target, to: Target) -> Target {
    let (source, frame) = (from.size.as_ivec2(), to.size.as_ivec2());
    to.bind(gpu);
    unsafe {
        gpu.bind_framebuffer(glow::READ_FRAMEBUFFER, from.framebuffer);
        gpu.blit_framebuffer(0, 0, source.x, source.y, 0, 0, frame.x, frame.y, glow::COLOR_BUFFER_BIT, glow::LINEAR);
    }
    to
}
