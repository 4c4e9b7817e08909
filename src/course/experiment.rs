//! The things to try on a lesson's page that a window can do by itself.

use super::words;
use crate::{scene::Scene, trace::experiment};
use anyhow::Result;

/// The options of an experiment that are short for settings.
const SHORTHANDS: [(&str, &[&str]); 5] = [
    ("--eye", &["camera.eye"]),
    ("--target", &["camera.target"]),
    ("--fov", &["camera.fov"]),
    ("--time", &["frame.time"]),
    ("--msaa", &["frame.samples", "frame.samples_on_low"]),
];

/// Something to try.
#[derive(Debug, Default)]
pub struct Experiment {
    /// What it is for.
    pub purpose: String,
    /// The command that does it.
    pub command: String,
    /// The step that it starts from; none for the finished lesson.
    pub step: Option<usize>,
    /// Keys and values to set.
    pub changes: Vec<(String, String)>,
    /// Changes to the frame's GL calls.
    pub calls: Vec<experiment::Experiment>,
}

impl Experiment {
    /// Each comment of a script that is followed by a command which opens this lesson with other settings.
    pub fn all_in(script: &str, lesson: &str) -> Vec<Self> {
        let lines: Vec<&str> = script.lines().collect();
        lines
            .windows(2)
            .filter_map(|pair| Self::read(pair[0].strip_prefix('#')?.trim(), pair[1], lesson))
            .collect()
    }

    /// Makes its changes to the settings.
    pub fn change(&self, scene: &mut Scene) -> Result<()> {
        self.changes.iter().try_for_each(|(key, value)| scene.set(key, value))
    }

    fn read(purpose: &str, command: &str, lesson: &str) -> Option<Self> {
        let words = words::split(command.strip_prefix(&format!("glscape lesson {lesson} "))?);
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let mut experiment = Self { purpose: purpose.into(), command: command.into(), ..Self::default() };

        for pair in words.chunks(2) {
            match *pair {
                ["--course", _] => {}
                ["--step", number] => experiment.step = Some(number.parse().ok()?),
                ["--set", change] => {
                    let (key, value) = change.split_once('=')?;
                    experiment.changes.push((key.into(), value.into()));
                }
                [option @ ("--skip" | "--replace" | "--until"), value] => {
                    experiment
                        .calls
                        .push(experiment::Experiment::from_option(option, value).ok()?);
                }
                [option, value] => {
                    let (_, keys) = SHORTHANDS.iter().find(|(known, _)| *known == option)?;
                    experiment
                        .changes
                        .extend(keys.iter().map(|&key| (key.into(), value.into())));
                }
                _ => return None,
            }
        }
        Some(experiment)
    }
}
