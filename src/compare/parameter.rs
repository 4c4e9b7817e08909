//! An original's controls as numbers that a fit can change.

use super::original::Control;
use crate::{
    scene::file::settings::Settings,
    setting::{Slot, When},
};

/// One control.
#[derive(Clone)]
pub struct Parameter {
    /// The setting that it changes.
    pub key: &'static str,
    /// How it changes that.
    pub kind: Kind,
}

/// A kind of control.
#[derive(Clone)]
pub enum Kind {
    /// Changes one of the setting's numbers, which start as `numbers`.
    Slider { numbers: Vec<f32>, index: usize, range: [f32; 2] },
    /// Picks one of the setting's values. The first is the scene's.
    Choice(Vec<&'static str>),
}

impl Parameter {
    /// A control as the settings have it, unless it cannot show in a picture or would set the scene up at each nudge.
    pub fn new(control: Control, settings: &mut Settings) -> Option<Self> {
        let (Control::Tick(_, key) | Control::Slider(_, key, ..) | Control::List(_, key, _)) = control else {
            return None;
        };

        // The clouds' speed shows in no picture apart from their time.
        let shows = key != "sky.dome.scrolling_speed" && key != "speed.frustum_culling";
        let field = settings.field(key).ok().filter(|_| shows)?;
        let slider = |numbers: &[f32], index: usize, range: [f32; 2]| {
            (field.when == When::Live).then(|| Kind::Slider { numbers: numbers.into(), index, range })
        };
        let kind = match (control, &field.slot) {
            (Control::Slider(.., index, range), Slot::Numbers(numbers)) => slider(numbers, index, range)?,
            (Control::Slider(.., index, range), Slot::Colour(colour)) => slider(*colour, index, range)?,
            (_, Slot::Switch(true)) => Kind::Choice(vec!["true", "false"]),
            (_, Slot::Switch(false)) => Kind::Choice(vec!["false", "true"]),
            (_, Slot::Choice(choice)) => {
                let mut names = choice.names().to_vec();
                names.rotate_left(choice.index());
                Kind::Choice(names)
            }
            _ => return None,
        };
        Some(Self { key, kind })
    }

    /// How far a slider can be moved down and up from where the scene has it.
    pub fn travel(&self) -> Option<[f32; 2]> {
        match &self.kind {
            Kind::Slider { numbers, index, range } => Some(range.map(|end| end - numbers[*index])),
            Kind::Choice(_) => None,
        }
    }
}

/// The keys and values, as `--set` takes them, of the controls that are moved by these amounts.
pub fn changes(parameters: &[Parameter], amounts: &[f32]) -> Vec<(String, String)> {
    let moved = || parameters.iter().zip(amounts).filter(|(_, amount)| **amount != 0.0);
    let mut changes: Vec<(String, String)> = Vec::new();
    for (parameter, &amount) in moved() {
        let value = match &parameter.kind {
            Kind::Choice(names) => names[amount as usize].into(),
            Kind::Slider { numbers, .. } => {
                // Several sliders may share a setting, as those of a colour do.
                let mut numbers = numbers.clone();
                for (other, amount) in moved().filter(|(other, _)| other.key == parameter.key) {
                    if let Kind::Slider { index, range: [least, most], .. } = other.kind {
                        numbers[index] = ((numbers[index] + amount).clamp(least, most) * 1e4).round() / 1e4;
                    }
                }
                numbers.iter().map(f32::to_string).collect::<Vec<String>>().join(",")
            }
        };
        changes.push((parameter.key.into(), value));
    }
    changes.dedup();
    changes
}
