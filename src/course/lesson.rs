//! A lesson as the window shows it. It is read from the lesson's page, so there is one text.
//!
//! The parts of a page are known by their shape and not by their words, so it may be in any language.

use super::markdown::{self, Block};
use super::{excerpt::Place, experiment::Experiment, folder::Course};
use crate::format::{Source, texture};
use crate::scene::Settings;
use anyhow::{Context, Result};
use image::RgbaImage;

/// A lesson.
#[derive(Debug)]
pub struct Lesson {
    pub name: String,
    /// Its place in its course.
    pub index: usize,
    pub page: Source,
    /// Its title, without a number.
    pub title: String,
    /// The paragraphs before its steps: its problem and its idea.
    pub introduction: Vec<String>,
    /// Its idea in a few lines.
    pub equations: String,
    /// Its steps, as in its scene.
    pub steps: Vec<Step>,
    /// Those things to try that a window can do by itself.
    pub experiments: Vec<Experiment>,
}

/// What there is to say about one step.
#[derive(Debug, Default)]
pub struct Step {
    /// What it switches on.
    pub title: String,
    /// How and why.
    pub paragraphs: Vec<String>,
    /// The code that it is about.
    pub code: Option<Place>,
    /// What does the same on a driver that lacks the idiom.
    pub fallback: Option<Place>,
    /// Code that stands on the page itself, to show if it names no other.
    pub listing: String,
    /// The keys of the settings that matter.
    pub controls: Vec<String>,
    /// The intermediate texture that it makes or reads.
    pub texture: Option<String>,
}

impl Lesson {
    pub fn read(course: &Course, name: &str) -> Result<Self> {
        let file = format!("lessons/{name}.md");
        let page = course.source(&file)?;
        let blocks = markdown::blocks(&course.text(&file)?);

        let title = blocks.iter().find_map(|block| match block {
            Block::Heading(1, title) => Some(markdown::unnumbered(title)),
            _ => None,
        });
        let title =
            title.with_context(|| format!("{page}: it has no title; begin it with a line such as `# The sky`"))?;

        // The steps are the subsections of one section: the first that names code or controls, or else the first.
        let sections: Vec<&[Block]> = blocks
            .chunk_by(|_, next| !matches!(next, Block::Heading(..=2, _)))
            .collect();
        let names_something = |step: &Step| step.code.is_some() || !step.controls.is_empty();
        let found = sections
            .iter()
            .position(|section| steps(section).iter().any(names_something))
            .or_else(|| sections.iter().position(|section| !steps(section).is_empty()));

        let first_step = found.and_then(|found| sections[found].iter().position(is_step));
        let before = sections
            .iter()
            .take(found.unwrap_or(usize::MAX))
            .map(|section| section.len());
        let opening = &blocks[..before.sum::<usize>() + first_step.unwrap_or(0)];

        Ok(Self {
            name: name.into(),
            index: course.lessons().iter().take_while(|known| *known != name).count(),
            title: title.into(),
            introduction: opening.iter().filter_map(paragraph).collect(),
            equations: listing(opening),
            steps: found.map(|found| steps(sections[found])).unwrap_or_default(),
            experiments: code(&blocks)
                .flat_map(|script| Experiment::all_in(script, name))
                .collect(),
            page,
        })
    }

    /// Its number in its course, and its title.
    pub fn heading(&self) -> String {
        format!("{}. {}", self.index + 1, self.title)
    }

    /// A step, counted from 1.
    pub fn step(&self, number: usize) -> Option<&Step> {
        self.steps.get(number.checked_sub(1)?)
    }

    /// The picture of its idea, if it has one.
    pub fn diagram(&self, course: &Course) -> Result<Option<RgbaImage>> {
        let file = course.source(&format!("lessons/{}.png", self.name))?;
        file.is_file().then(|| Ok(texture::read(&file)?.picture)).transpose()
    }
}

impl Step {
    /// The code to show: the fallback's where the scene `draws_with` that shader in place of the idiom's.
    pub fn place(&self, draws_with: impl Fn(&str) -> bool) -> Option<&Place> {
        self.fallback
            .as_ref()
            .filter(|fallback| fallback.file.strip_prefix("glsl/").is_some_and(&draws_with))
            .or(self.code.as_ref())
    }

    fn read(blocks: &[Block]) -> Option<Self> {
        let [Block::Heading(3, title), body @ ..] = blocks else { return None };
        let mut step = Self {
            title: markdown::unnumbered(title).into(),
            listing: listing(body),
            ..Self::default()
        };

        for block in body {
            if !matches!(block, Block::Item(item) if step.take(item)) {
                step.paragraphs.extend(paragraph(block));
            }
        }
        Some(step)
    }

    /// Takes an item that names code, controls or a texture, and says whether it was one. Its label may be any word.
    fn take(&mut self, item: &str) -> bool {
        let pieces: Vec<&str> = item.split('`').collect();
        let names: Vec<&str> = pieces.iter().skip(1).step_by(2).copied().collect();
        let has_label = pieces[0].trim_end_matches([' ', '*']).ends_with([':', '：']);
        let has_only_names = !pieces
            .iter()
            .skip(2)
            .step_by(2)
            .any(|between| between.contains(char::is_alphanumeric));
        let is_key = |name: &str| name.contains('.') || Settings::default().field(name).is_ok();

        match names[..] {
            _ if !has_label => return false,
            [anchor, file] if Place::is_file(file) && self.fallback.is_none() => {
                let free = if self.code.is_none() { &mut self.code } else { &mut self.fallback };
                *free = Some(Place { file: file.into(), anchor: anchor.into() });
            }
            [name] if has_only_names && !is_key(name) => self.texture = Some(name.into()),
            [_, ..] if has_only_names => self.controls.extend(names.iter().map(|&key| key.into())),
            _ => return false,
        }
        true
    }
}

fn is_step(block: &Block) -> bool {
    matches!(block, Block::Heading(3, _))
}

fn steps(section: &[Block]) -> Vec<Step> {
    section
        .chunk_by(|_, next| !is_step(next))
        .filter_map(Step::read)
        .collect()
}

fn paragraph(block: &Block) -> Option<String> {
    match block {
        Block::Paragraph(text) => Some(text.clone()),
        Block::Item(text) => Some(format!("• {text}")),
        Block::Heading(3.., text) => Some(format!("*{text}*")),
        _ => None,
    }
}

fn code(blocks: &[Block]) -> impl Iterator<Item = &str> {
    blocks.iter().filter_map(|block| match block {
        Block::Code(code) => Some(code.as_str()),
        _ => None,
    })
}

/// The blocks of code that are not commands.
fn listing(blocks: &[Block]) -> String {
    let is_script = |code: &str| code.lines().any(|line| line.starts_with("glscape "));
    code(blocks)
        .filter(|code| !is_script(code))
        .collect::<Vec<&str>>()
        .join("\n\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        course::marking,
        gl::{driver_lock, glsl::Library, headless::Headless, target::Offscreen},
        scene::{Scene, frame::renderer::Renderer},
        trace::{experiment, listing::Listing, replay},
    };
    use glam::UVec2;

    /// More lines than this are no longer "the few that the step is about".
    const MOST_LINES: usize = 26;

    #[test]
    fn every_step_has_its_text_its_code_and_its_controls() {
        let mut faults: Vec<String> = Vec::new();
        let course = Course::built_in();
        for name in course.lessons() {
            let (lesson, mut scene) = (Lesson::read(&course, name).unwrap(), course.request(name).load().unwrap());
            let page = course.text(&format!("lessons/{name}.md")).unwrap();
            assert!(page.starts_with(&format!("# {}\n", lesson.heading())), "{name}");
            assert!(lesson.introduction.len() >= 2 && !lesson.equations.is_empty(), "{name}");

            // All but those that need files of the reader's get a button.
            let tries = page.split_once("\n## Try").unwrap().1.lines();
            let tries = tries.filter(|line| line.starts_with("glscape lesson"));
            let plain = tries.filter(|line| !line.contains("--skybox") && !line.contains("--heightmap"));
            assert!(!lesson.experiments.is_empty() && lesson.experiments.len() == plain.count(), "{name}");
            assert!(
                lesson
                    .experiments
                    .iter()
                    .any(|experiment| !experiment.calls.is_empty()),
                "{name} leaves no call out"
            );

            let titles: Vec<&String> = lesson.steps.iter().map(|step| &step.title).collect();
            assert_eq!(titles, Vec::from_iter(scene.steps.iter().map(|step| &step.title)), "{name}");

            for (step, number) in lesson.steps.iter().zip(1..) {
                assert!(!step.paragraphs.is_empty() && (1..=3).contains(&step.controls.len()), "{name}: {step:?}");

                scene.go_to_step(number).unwrap();
                let idle = scene.settings.idle_keys();
                for key in &step.controls {
                    assert!(
                        scene.settings.field(key).is_ok() && idle.iter().all(|(idle, _)| idle != key),
                        "{name}: {key}"
                    );
                }

                for place in [step.code.as_ref().expect(&step.title)]
                    .into_iter()
                    .chain(&step.fallback)
                {
                    match place
                        .excerpt(&course, &Library::default())
                        .map(|excerpt| excerpt.text.lines().count())
                    {
                        Ok(..=MOST_LINES) => {}
                        Ok(lines) => faults.push(format!("{name}: {place:?} has {lines} lines")),
                        Err(error) => faults.push(format!("{name}: {error:#}")),
                    }
                }
            }

            let textures = page.matches("\n- Texture:").count();
            assert_eq!(textures, lesson.steps.iter().filter(|step| step.texture.is_some()).count(), "{name}");
        }
        assert!(faults.is_empty(), "{faults:#?}");
    }

    #[test]
    fn every_steps_excerpt_holds_the_line_that_it_is_about() {
        let taught: toml_edit::DocumentMut = include_str!("../../tests/fixtures/taught-lines.toml")
            .parse()
            .unwrap();
        let course = Course::built_in();
        for name in course.lessons() {
            let (steps, taught) = (Lesson::read(&course, name).unwrap().steps, taught[name].as_array().unwrap());
            assert_eq!(steps.len(), taught.len(), "{name}");

            for (step, lines) in steps.into_iter().zip(taught) {
                let excerpt = step.code.unwrap().excerpt(&course, &Library::default()).unwrap();
                let code: String = excerpt
                    .text
                    .lines()
                    .filter_map(|line| line.split("//").next())
                    .collect();
                for line in lines.as_array().unwrap() {
                    assert!(code.contains(line.as_str().unwrap()), "{name}, {}: no {line}", step.title);
                }
            }
        }
    }

    #[test]
    fn each_thing_to_try_changes_the_picture_and_each_steps_texture_is_there() {
        let _lock = driver_lock::acquire();
        let headless = Headless::new(UVec2::new(160, 90), 0, None).unwrap();
        let gpu = &headless.gpu;
        let mut renderer = Renderer::new(gpu, &Scene::built_in("lesson-skybox").unwrap(), &Library::default()).unwrap();
        let mut faint: Vec<String> = Vec::new();

        let course = Course::built_in();
        for name in course.lessons() {
            let (lesson, finished) = (Lesson::read(&course, name).unwrap(), course.request(name).load().unwrap());
            finished.heights().unwrap();

            for experiment in &lesson.experiments {
                let mut draw = |changes: &[(String, String)], calls: &mut [experiment::Experiment]| {
                    let mut scene = finished.clone();
                    experiment
                        .step
                        .into_iter()
                        .for_each(|step| scene.go_to_step(step).unwrap());
                    changes.iter().for_each(|(key, value)| scene.set(key, value).unwrap());

                    let frame = Offscreen::new(gpu, headless.target.size, scene.settings.samples()).unwrap();
                    renderer.update(&scene).unwrap();
                    renderer.draw(frame.target, &scene.settings.camera, 2.0).unwrap();
                    if !calls.is_empty() {
                        let again = || renderer.draw(frame.target, &scene.settings.camera, 2.0);
                        let listing = Listing::record(gpu, frame.target, again).unwrap();
                        let (plan, failures) = experiment::Plan::new(gpu, &listing, calls);
                        assert!(failures.is_empty(), "{name}: {failures:?}");
                        replay::replay(gpu, &listing, &plan, &mut |_| Ok(())).unwrap();
                    }
                    frame.target.picture(gpu).unwrap()
                };

                // Where it has both, the settings must show, and not only the view that they are seen from.
                let mut view = experiment.changes.clone();
                view.retain(|(key, _)| key.starts_with("camera.") && experiment.command.contains("--set"));

                if !experiment.calls.is_empty() {
                    view.clone_from(&experiment.changes);
                }

                let tried = draw(&experiment.changes, &mut experiment.calls.clone());
                let difference = marking::mean_error(&draw(&view, &mut []), &tried);
                faint.extend((difference < 0.3).then(|| format!("{}: {difference:.2}", experiment.command)));
            }

            for step in &lesson.steps {
                assert!(
                    step.texture
                        .as_ref()
                        .is_none_or(|texture| renderer.texture(texture).is_some()),
                    "{step:?}"
                );
            }
        }
        assert!(faint.is_empty(), "{faint:#?}");
    }
}
