//! A lesson as the window shows it. It is read from the lesson's page in `docs/lessons/`, so there is one text.

use super::excerpt::Place;
use crate::scene::file::{built_in::LESSONS, settings::SHOWN};
use crate::trace::experiment;
use include_dir::{Dir, include_dir};

static PAGES: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/docs/lessons");

/// The options of an experiment that are short for settings.
const SHORTHANDS: [(&str, &[&str]); 5] = [
    ("--eye", &["camera.eye"]),
    ("--target", &["camera.target"]),
    ("--fov", &["camera.fov"]),
    ("--time", &["frame.time"]),
    ("--msaa", &["frame.samples", "frame.samples_on_low"]),
];

/// A lesson.
#[derive(Debug)]
pub struct Lesson {
    /// Its place in [`LESSONS`].
    pub index: usize,
    /// Its number and title.
    pub title: &'static str,
    /// The paragraphs of its problem and its idea.
    pub introduction: Vec<String>,
    /// Its idea in a few lines.
    pub equations: &'static str,
    /// Its steps, as in its scene.
    pub steps: Vec<Step>,
    /// Those things to try that a window can do by itself.
    pub experiments: Vec<Experiment>,
}

/// What there is to say about one step.
#[derive(Debug)]
pub struct Step {
    /// What it switches on.
    pub title: &'static str,
    /// How and why.
    pub paragraphs: Vec<String>,
    /// The code that it is about.
    pub code: Option<Place>,
    /// What does the same on a driver that lacks the idiom.
    pub fallback: Option<Place>,
    /// The keys of the settings that matter.
    pub controls: Vec<&'static str>,
    /// The intermediate texture that it makes or reads.
    pub texture: Option<&'static str>,
}

/// Something to try.
#[derive(Debug)]
pub struct Experiment {
    /// What it is for.
    pub purpose: &'static str,
    /// The command that does it.
    pub command: &'static str,
    /// The step that it starts from; none for the finished lesson.
    pub step: Option<usize>,
    /// Keys and values to set.
    pub changes: Vec<(&'static str, &'static str)>,
    /// Changes to the frame's GL calls.
    pub calls: Vec<experiment::Experiment>,
}

impl Lesson {
    /// The lesson whose scene has this name.
    pub fn of_scene(scene: &str) -> Option<Self> {
        let name = scene.strip_prefix("lesson-")?;
        let index = LESSONS.iter().position(|&known| known == name)?;
        let page = page(name);
        let idea = section(page, "The idea");

        Some(Self {
            index,
            title: Self::title_of(name),
            introduction: [section(page, "The problem"), idea]
                .into_iter()
                .flat_map(paragraphs)
                .collect(),
            equations: fenced(idea),
            steps: section(page, "The steps").split("\n### ").skip(1).map(step).collect(),
            experiments: experiments(fenced(section(page, "Try")), name),
        })
    }

    /// The number and title of the lesson with this name.
    pub fn title_of(name: &str) -> &'static str {
        page(name).lines().next().unwrap_or_default().trim_start_matches("# ")
    }

    /// A step, counted from 1.
    pub fn step(&self, number: usize) -> Option<&Step> {
        self.steps.get(number.checked_sub(1)?)
    }
}

impl Step {
    /// The code to show: the fallback's where the scene `draws_with` that shader in place of the idiom's.
    pub fn place(&self, draws_with: impl Fn(&str) -> bool) -> Option<Place> {
        self.fallback
            .filter(|fallback| fallback.file.strip_prefix("glsl/").is_some_and(&draws_with))
            .or(self.code)
    }
}

fn page(name: &str) -> &'static str {
    PAGES
        .get_file(format!("{name}.md"))
        .and_then(|file| file.contents_utf8())
        .unwrap_or_default()
}

/// What stands under a heading of the second rank.
fn section(page: &'static str, heading: &str) -> &'static str {
    page.split("\n## ")
        .find_map(|section| section.strip_prefix(heading))
        .unwrap_or_default()
}

/// The first block of code.
fn fenced(text: &'static str) -> &'static str {
    text.split("```")
        .nth(1)
        .and_then(|block| block.split_once('\n'))
        .map_or("", |(_, code)| code.trim_end())
}

/// The plain paragraphs, each on one line.
fn paragraphs(text: &str) -> Vec<String> {
    let prose: String = text.split("```").step_by(2).collect();
    let lines: Vec<&str> = prose.lines().filter(|line| !line.starts_with("- ")).collect();
    lines
        .split(|line| line.is_empty())
        .filter(|lines| !lines.is_empty())
        .map(|lines| lines.join(" "))
        .collect()
}

/// A step: its heading, its paragraphs, and a list with the items `Code`, `Fallback`, `Controls` and `Texture`.
fn step(text: &'static str) -> Step {
    let (heading, body) = text.split_once('\n').unwrap_or((text, ""));
    let item = |name: &str| -> Vec<&'static str> {
        let line = body
            .lines()
            .find(|line| line.starts_with(&format!("- {name}:")))
            .unwrap_or_default();
        line.split('`').skip(1).step_by(2).collect()
    };
    let place = |name: &str| match item(name)[..] {
        [anchor, file] => Some(Place { file, anchor }),
        _ => None,
    };

    let texture = item("Texture").into_iter().find(|name| SHOWN.contains(name));
    Step {
        title: heading
            .split_once(". ")
            .map_or(heading, |(_, title)| title)
            .trim_end(),
        paragraphs: paragraphs(body),
        code: place("Code"),
        fallback: place("Fallback"),
        controls: item("Controls"),
        texture,
    }
}

/// Each comment of a script that is followed by a command which opens this lesson with other settings.
fn experiments(script: &'static str, lesson: &str) -> Vec<Experiment> {
    let lines: Vec<&'static str> = script.lines().collect();
    lines
        .windows(2)
        .filter_map(|pair| experiment(pair[0].strip_prefix("# ")?, pair[1], lesson))
        .collect()
}

fn experiment(purpose: &'static str, command: &'static str, lesson: &str) -> Option<Experiment> {
    // Every second piece lies between quotes, and is one word.
    let pieces = command
        .strip_prefix(&format!("glscape lesson {lesson} "))?
        .split('\'');
    let split = |(piece, place): (&'static str, u32)| piece.split(move |letter: char| letter == ' ' && place % 2 == 0);
    let words: Vec<&'static str> = pieces
        .zip(0..)
        .flat_map(split)
        .filter(|word| !word.is_empty())
        .collect();
    let mut experiment = Experiment { purpose, command, step: None, changes: Vec::new(), calls: Vec::new() };

    for pair in words.chunks(2) {
        match *pair {
            ["--step", number] => experiment.step = Some(number.parse().ok()?),
            ["--set", change] => experiment.changes.push(change.split_once('=')?),
            [option @ ("--skip" | "--replace" | "--until"), value] => {
                experiment
                    .calls
                    .push(experiment::Experiment::from_option(option, value).ok()?);
            }
            [option, value] => {
                let (_, keys) = SHORTHANDS.iter().find(|(known, _)| *known == option)?;
                experiment.changes.extend(keys.iter().map(|&key| (key, value)));
            }
            _ => return None,
        }
    }
    Some(experiment)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        course::marking,
        gl::{driver_lock, glsl::Library, headless::Headless, target::Offscreen},
        scene::{Scene, frame::renderer::Renderer},
        trace::{listing::Listing, replay},
    };
    use glam::UVec2;

    /// More lines than this are no longer "the few that the step is about".
    const MOST_LINES: usize = 26;

    #[test]
    fn every_step_has_its_text_its_code_and_its_controls() {
        let mut faults: Vec<String> = Vec::new();
        for name in LESSONS.map(|name| format!("lesson-{name}")) {
            let (lesson, mut scene) = (Lesson::of_scene(&name).unwrap(), Scene::built_in(&name).unwrap());
            assert!(lesson.title.starts_with(&format!("{}. ", lesson.index + 1)), "{name}");
            assert!(lesson.introduction.len() >= 2 && !lesson.equations.is_empty(), "{name}");

            // All but those that need files of the reader's get a button.
            let tries = section(page(LESSONS[lesson.index]), "Try").lines();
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

            let titles: Vec<&str> = lesson.steps.iter().map(|step| step.title).collect();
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

                for place in [step.code.expect(step.title)].into_iter().chain(step.fallback) {
                    match place
                        .excerpt(&Library::default())
                        .map(|excerpt| excerpt.text.lines().count())
                    {
                        Ok(..=MOST_LINES) => {}
                        Ok(lines) => faults.push(format!("{name}: {place:?} has {lines} lines")),
                        Err(error) => faults.push(format!("{name}: {error:#}")),
                    }
                }
            }

            let textures = page(LESSONS[lesson.index]).matches("\n- Texture:").count();
            assert_eq!(textures, lesson.steps.iter().filter(|step| step.texture.is_some()).count(), "{name}");
        }
        assert!(faults.is_empty(), "{faults:#?}");
    }

    #[test]
    fn each_thing_to_try_changes_the_picture_and_each_steps_texture_is_there() {
        let _lock = driver_lock::acquire();
        let headless = Headless::new(UVec2::new(160, 90), 0, None).unwrap();
        let gpu = &headless.gpu;
        let mut renderer = Renderer::new(gpu, &Scene::built_in("lesson-skybox").unwrap(), &Library::default()).unwrap();
        let mut faint: Vec<String> = Vec::new();

        for name in LESSONS.map(|name| format!("lesson-{name}")) {
            let (lesson, finished) = (Lesson::of_scene(&name).unwrap(), Scene::built_in(&name).unwrap());
            finished.heights().unwrap();

            for experiment in &lesson.experiments {
                let mut draw = |changes: &[(&str, &str)], calls: &mut [experiment::Experiment]| {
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
                assert!(step.texture.is_none_or(|texture| renderer.texture(texture).is_some()), "{step:?}");
            }
        }
        assert!(faint.is_empty(), "{faint:#?}");
    }
}
