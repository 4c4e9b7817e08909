//! Draws an answer in each of its exercise's views, and holds the pictures against the targets.

use super::{
    answer::Answer,
    mark::{Mark, Verdict},
    measure::{self, TOLERANCE},
    targets,
};
use crate::{
    course::exercise::{Exercise, Hole, views::PLAIN_VIEWS},
    gl::{Gpu, glsl::Library, target::Offscreen},
    scene::{Renderer, Scene},
};
use anyhow::{Context, Result, ensure};
use glam::UVec2;
use image::RgbaImage;

/// An exercise's scenes and targets, ready to mark any number of answers.
pub struct Marker {
    gpu: Gpu,
    exercise: Exercise,
    /// One for each view.
    scenes: Vec<Scene>,
    pub targets: Vec<RgbaImage>,
    /// That of the last picture, so that the next can share what it has loaded.
    pub renderer: Option<Renderer>,
}

/// An answer's picture of one view.
pub struct Drawn {
    pub picture: RgbaImage,
    /// What is wrong with its GL calls, whatever the picture.
    faults: Vec<String>,
}

/// A view in which an answer is wrong.
struct Miss {
    view: usize,
    error: f64,
    drawn: Drawn,
}

impl Marker {
    /// Draws the targets with the solution, or reads those of a students' copy.
    pub fn new(gpu: &Gpu, exercise: &Exercise) -> Result<Self> {
        let mut marker = Self::with_targets(gpu, exercise, Vec::new())?;
        let targets = match exercise.picture_tolerance {
            None => marker.pictures(&Answer::of_text(exercise, &exercise.solved()?)?),
            Some(tolerance) => marker.packed_pictures(tolerance),
        };

        let (name, version) = (&exercise.name, gpu.capabilities().version);
        marker.targets = targets.with_context(|| format!("exercise {name} cannot be marked on OpenGL {version}"))?;
        Ok(marker)
    }

    pub fn with_targets(gpu: &Gpu, exercise: &Exercise, targets: Vec<RgbaImage>) -> Result<Self> {
        let scenes = exercise.scenes()?;
        Ok(Self {
            gpu: gpu.clone(),
            exercise: exercise.clone(),
            scenes,
            targets,
            renderer: None,
        })
    }

    /// The scenes have been drawn before, so whatever goes wrong now is the answer's fault.
    pub fn mark(&mut self, answer: &Answer) -> Mark {
        let mut warnings: Vec<String> = Vec::new();
        let misses = self.load(answer).and_then(|()| {
            warnings = self.warnings();
            self.misses(answer)
        });

        let mark = match misses {
            Ok((misses, mean_error)) => self.judge(misses, mean_error),
            Err(error) => Mark::new(Verdict::Broken, format!("{error:#}")),
        };
        Mark { warnings, ..mark }
    }

    /// Whether any view is wrong. It stops at the first.
    #[cfg(test)]
    pub fn is_wrong(&mut self, answer: &Answer) -> Result<bool> {
        self.load(answer)?;
        for view in 0..self.scenes.len() {
            if self.miss(answer, view)?.1.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Sets the first view up with the answer's shaders.
    pub fn load(&mut self, answer: &Answer) -> Result<()> {
        let (scene, shaders) = (&self.scenes[0], answer.shaders());
        let renderer = match &mut self.renderer {
            Some(renderer) => {
                renderer.shaders = shaders.clone();
                renderer.reload(scene)?;
                renderer
            }
            None => self.renderer.insert(Renderer::new(&self.gpu, scene, &shaders)?),
        };

        // A fallback for a missing idiom would draw the right picture whatever the file holds.
        let lacks_clipping = self.exercise.file == "hook/clip.glsl" && !self.gpu.capabilities().desktop();
        let is_drawn = matches!(self.exercise.hole, Hole::Calls(_)) || is_drawn(answer, &shaders, renderer);
        ensure!(is_drawn && !lacks_clipping, "the scene is drawn without {}", answer.file);
        Ok(())
    }

    /// One view of the answer that has been loaded.
    pub fn draw(&mut self, answer: &Answer, view: usize, size: UVec2) -> Result<Drawn> {
        let Self { gpu, scenes, renderer, .. } = self;
        let renderer = renderer.as_mut().context("no answer has been loaded")?;
        let settings = &scenes[view].settings;
        renderer.update(&scenes[view])?;

        let frame = Offscreen::new(gpu, size, settings.samples())?;
        let mut draw = || renderer.draw(frame.target, &settings.camera, settings.frame.time);
        let faults = match &answer.calls {
            Some(calls) => calls.draw(gpu, frame.target, draw)?,
            None => draw().map(|()| Vec::new())?,
        };

        gpu.check("drawing the exercise")?;
        Ok(Drawn { picture: frame.target.picture(gpu)?, faults })
    }

    /// How far a picture is from the target of a view, as a students' copy measures it.
    pub fn coarse_error(&self, picture: &RgbaImage, view: usize) -> f64 {
        measure::coarse_error(picture, &self.targets[view])
    }

    /// Every view of a solution.
    fn pictures(&mut self, solution: &Answer) -> Result<Vec<RgbaImage>> {
        self.load(solution)?;
        let count = self.scenes.len();
        let picture = |view: usize| {
            let Drawn { picture, faults } = self.draw(solution, view, self.exercise.views[view].size)?;
            ensure!(faults.is_empty(), "its solution is wrong: {}", faults.join("; "));
            Ok(picture)
        };
        (0..count).map(picture).collect()
    }

    /// The targets of a students' copy.
    fn packed_pictures(&mut self, tolerance: f64) -> Result<Vec<RgbaImage>> {
        // The starter shows whether this driver runs the exercise at all.
        let starter = Answer::of_text(&self.exercise, &self.exercise.starter()?)?;
        self.load(&starter)?;
        self.draw(&starter, 0, self.exercise.views[0].size)?;

        let folder = self.exercise.course.source(&targets::folder_of(&self.exercise))?;
        let packed = targets::read(&folder, &self.exercise)?;
        if folder.child(targets::LARGE).is_file() {
            return Ok(packed);
        }

        // The program draws the target by itself. Where this driver is far from the teacher's, that is the fairer one.
        let own = self.pictures(&Answer::built_in(&self.exercise)?)?;
        let fairer = |(packed, own): (RgbaImage, RgbaImage)| {
            if measure::coarse_error(&own, &packed) > tolerance / 2.0 {
                own
            } else {
                packed
            }
        };
        Ok(packed.into_iter().zip(own).map(fairer).collect())
    }

    fn warnings(&self) -> Vec<String> {
        let programs = self.renderer.iter().flat_map(Renderer::programs);
        let mut warnings: Vec<String> = programs.flat_map(|program| program.warnings.clone()).collect();
        warnings.sort();
        warnings.dedup();
        warnings
    }

    /// A view's error, and the view if it is wrong.
    fn miss(&mut self, answer: &Answer, view: usize) -> Result<(f64, Option<Miss>)> {
        let drawn = self.draw(answer, view, self.exercise.views[view].size)?;
        let (error, tolerance) = match self.exercise.picture_tolerance {
            Some(tolerance) => (self.coarse_error(&drawn.picture, view), tolerance),
            None => (measure::mean_error(&drawn.picture, &self.targets[view]), TOLERANCE),
        };

        let is_wrong = error > tolerance || !drawn.faults.is_empty();
        Ok((error, is_wrong.then_some(Miss { view, error, drawn })))
    }

    /// The views that are wrong, and the largest error. One that is wrong from the first needs only the plain views.
    fn misses(&mut self, answer: &Answer) -> Result<(Vec<Miss>, f64)> {
        let (mut misses, mut largest): (Vec<Miss>, f64) = (Vec::new(), 0.0);
        for view in 0..self.scenes.len() {
            if view == PLAIN_VIEWS && misses.first().is_some_and(|miss| miss.view == 0) {
                break;
            }

            let (error, miss) = self.miss(answer, view)?;
            largest = largest.max(error);
            misses.extend(miss);
        }
        Ok((misses, largest))
    }

    fn judge(&self, misses: Vec<Miss>, mean_error: f64) -> Mark {
        let is_near = misses.first().is_some_and(|miss| miss.view > 0);
        let occasions = self.occasions(&misses);
        let fault = misses.iter().find_map(|miss| miss.drawn.faults.first().cloned());
        let worst = misses.into_iter().max_by(|a, b| a.error.total_cmp(&b.error));

        let (verdict, mut message) = match &worst {
            None => (Verdict::Passed, format!("right: all {} views match the target", self.scenes.len())),
            Some(Miss { view, error, drawn }) => {
                let area = measure::whereabouts(&drawn.picture, &self.targets[*view]);
                let how = format!("by {error:.2} levels on average, in {area}");
                let message = match (fault, is_near) {
                    (Some(fault), false) => format!("not yet: {fault}"),
                    (Some(fault), true) => format!("nearly: it is wrong only {occasions}: {fault}"),
                    (None, false) => format!("not yet: it differs from the target {how}"),
                    (None, true) => format!("nearly: it differs from the target only {occasions}; at worst {how}"),
                };
                (Verdict::Failed, message)
            }
        };
        if self.exercise.picture_tolerance.is_some() {
            message += ". This copy checks against pictures, loosely: your teacher's mark decides";
        }

        Mark {
            mean_error: Some(mean_error),
            worst: worst.map(|miss| (miss.view, miss.drawn.picture)),
            ..Mark::new(verdict, message)
        }
    }

    /// When an answer is wrong. The later views are at a later time too, so they add nothing to a plain one.
    fn occasions(&self, misses: &[Miss]) -> String {
        let is_plain = misses.first().is_some_and(|miss| miss.view < PLAIN_VIEWS);
        let shown = misses.iter().take(if is_plain { 1 } else { usize::MAX });
        let occasions: Vec<&str> = shown.map(|miss| &*self.exercise.views[miss.view].when).collect();
        occasions.join(", and ")
    }
}

/// Whether any program was built from the answer's file.
fn is_drawn(answer: &Answer, shaders: &Library, renderer: &Renderer) -> bool {
    let folder = shaders.scan();
    renderer
        .programs()
        .any(|program| match folder.files.get(&*answer.file) {
            Some(file) if file.is_edited => program.has_edit(file.name),
            Some(_) => program.uses(&answer.file) || program.uses(&answer.file_today),
            None => program.uses(&answer.file),
        })
}
