//! Marking an answer: its pictures against the solution's, both drawn on this driver.

use super::exercise::Exercise;
use crate::{
    gl::{Gpu, Program, glsl::Library, target::Offscreen},
    scene::{file::camera::Camera, frame::renderer::Renderer},
};
use anyhow::{Context, Result, ensure};
use glam::{Quat, UVec2, Vec3};
use image::RgbaImage;

const SIZE: UVec2 = UVec2::new(192, 128);

/// The views: how far each has gone round the lesson's own, in degrees, its distance as a share of that one's, and its
/// time. An answer that is right only from one place or at one moment fails.
const VIEWS: [(f32, f32, f64); 3] = [(0.0, 1.0, 0.0), (25.0, 1.15, 1.7), (-20.0, 0.9, 6.3)];

/// The largest mean error of a right answer, in levels of 255. Other rounding moves a few pixels on edges, no more.
const TOLERANCE: f64 = 0.05;

/// The verdict on an answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark {
    /// Whether every view is right.
    pub passed: bool,
    /// The mean absolute difference of red, green and blue in the worst view, in levels of 255.
    pub mean_error: f64,
    /// How many views are wrong.
    pub wrong_views: usize,
}

impl Mark {
    /// It in words.
    pub fn verdict(self) -> String {
        let (wrong, all, error) = (self.wrong_views, VIEWS.len(), self.mean_error);
        if self.passed {
            format!("right: all {all} views match the target")
        } else {
            format!("not yet: {wrong} of {all} views differ from the target, by up to {error:.2} levels")
        }
    }
}

/// An exercise's scene and its targets, ready to mark any number of answers.
pub struct Marker {
    gpu: Gpu,
    exercise: Exercise,
    renderer: Renderer,
    frame: Offscreen,
    targets: Vec<RgbaImage>,
}

impl Marker {
    /// Draws the targets.
    pub fn new(gpu: &Gpu, exercise: &Exercise) -> Result<Self> {
        let scene = exercise.request().load()?;
        let renderer = Renderer::new(gpu, &scene, &Library::default())?;

        let (name, file, version) = (&exercise.name, &exercise.file, gpu.capabilities().version);
        let lacks_clipping = file == "hook/clip.glsl" && !gpu.capabilities().desktop();
        ensure!(!lacks_clipping, "exercise {name} cannot be marked on OpenGL {version}, which has no clip distances");

        let frame = Offscreen::new(gpu, SIZE, scene.settings.samples())?;
        let mut marker = Self {
            gpu: gpu.clone(),
            exercise: exercise.clone(),
            renderer,
            frame,
            targets: Vec::new(),
        };
        marker.targets = marker.pictures()?;
        Ok(marker)
    }

    /// Marks the answer in a folder of shaders. One that does not compile is an error.
    pub fn mark(&mut self, answer: &Library) -> Result<Mark> {
        // Where the folder lacks the file, the built-in one would answer for it.
        let Exercise { name, file, .. } = &self.exercise;
        let found = answer.scan();
        let found = found.answer(name, file).with_context(|| {
            let folder = answer.folder.clone().unwrap_or_default();
            let path = folder.join(file);
            match path.exists() {
                true => {
                    format!("{}: it is of an earlier release, which had this exercise in another file", path.display())
                }
                false => format!(
                    "{}: no such file; `glscape exercise {name} {}` writes it",
                    path.display(),
                    folder.display()
                ),
            }
        })?;

        self.renderer.shaders = answer.clone();
        self.renderer.reload(&self.renderer.scene().clone())?;

        // A fallback for a missing idiom would draw the right picture whatever the file holds.
        let draws = |program: &Program| if found.is_edited { program.has_edit(found.name) } else { program.uses(file) };
        let version = self.gpu.capabilities().version;
        ensure!(
            self.renderer.programs().any(draws),
            "exercise {name} cannot be marked on OpenGL {version}, which draws without {}",
            found.name
        );

        let pictures = self.pictures()?;
        let errors: Vec<f64> = pictures
            .iter()
            .zip(&self.targets)
            .map(|(ours, target)| mean_error(ours, target))
            .collect();
        let wrong_views = errors.iter().filter(|&&error| error > TOLERANCE).count();
        Ok(Mark {
            passed: wrong_views == 0,
            mean_error: errors.into_iter().fold(0.0, f64::max),
            wrong_views,
        })
    }

    fn pictures(&mut self) -> Result<Vec<RgbaImage>> {
        let camera = self.renderer.scene().settings.camera.clone();
        let mut pictures: Vec<RgbaImage> = Vec::new();
        for (degrees, distance, time) in VIEWS {
            self.renderer
                .draw(self.frame.target, &moved(&camera, degrees, distance), time)?;
            self.gpu.check("drawing the exercise")?;
            pictures.push(self.frame.target.picture(&self.gpu)?);
        }
        Ok(pictures)
    }
}

/// The camera, gone round its target and never lower than it was.
fn moved(camera: &Camera, degrees: f32, distance: f32) -> Camera {
    let offset = Quat::from_rotation_y(degrees.to_radians()) * (camera.eye - camera.target);
    Camera {
        eye: camera.target + offset * Vec3::new(distance, 1.0, distance),
        ..camera.clone()
    }
}

/// The mean absolute difference of two opaque pictures' colours, in levels of 255.
pub fn mean_error(answer: &RgbaImage, target: &RgbaImage) -> f64 {
    let sum: u64 = answer
        .iter()
        .zip(target.iter())
        .map(|(a, b)| u64::from(a.abs_diff(*b)))
        .sum();
    sum as f64 / f64::from(3 * answer.width() * answer.height())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        course::exercise,
        gl::{driver_lock, headless::Headless},
    };
    use std::fs;

    #[test]
    fn starters_and_wrong_answers_fail_and_right_ones_pass_however_they_are_written() {
        let answers: toml_edit::DocumentMut = include_str!("../../tests/fixtures/answers.toml").parse().unwrap();
        let exercises = exercise::all().unwrap();
        assert!(exercises.len() >= 20 && exercises.len() == answers.len());

        let _lock = driver_lock::acquire();
        let headless = Headless::new(UVec2::ONE, 0, None).unwrap();
        let mut faults: Vec<String> = Vec::new();
        for exercise in &exercises {
            let folder = tempfile::tempdir().unwrap();
            let file = folder.path().join(&exercise.file);
            fs::create_dir_all(file.parent().unwrap()).unwrap();

            let filled = |kind: &str| exercise.filled_with(answers[&exercise.name][kind].as_str().unwrap());
            let mut marker = Marker::new(&headless.gpu, exercise).unwrap();
            for (kind, text, is_right) in [
                ("the solution", Library::default().read(&exercise.file), true),
                ("the starter", exercise.starter(), false),
                ("another right answer", filled("right"), true),
                ("a wrong answer", filled("wrong"), false),
            ] {
                let mark = text.and_then(|text| {
                    fs::write(&file, text)?;
                    marker.mark(&Library { folder: Some(folder.path().into()) })
                });

                // Well clear of the line, so that another driver agrees.
                let is_clear = |mark: &Mark| !(TOLERANCE / 2.0..2.0 * TOLERANCE).contains(&mark.mean_error);
                if !mark
                    .as_ref()
                    .is_ok_and(|mark| mark.passed == is_right && is_clear(mark))
                {
                    faults.push(format!("{}, {kind}: {:?}", exercise.name, mark.map_err(|error| format!("{error:#}"))));
                }
            }
        }
        assert!(faults.is_empty(), "{faults:#?}");
    }
}
