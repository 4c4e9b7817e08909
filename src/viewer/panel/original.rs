//! The Original tab: under `--faithful`, each sample's own controls in its order and with its names, and its own keys.

use crate::{
    compare::original::{
        self,
        Control::{self, *},
    },
    scene::Settings,
    setting::Slot,
    viewer::{
        action::Action,
        session::Session,
        widgets::{self, FLAGS},
    },
};
use glam::Vec2;
use imgui::{Key, Ui};
use std::f32::consts::{FRAC_1_SQRT_2, PI};

/// How fast Waving Grass's keys turn its sun, in degrees a second.
const SUN_SPEED: f32 = 90.0;

/// The choices made in the tab.
#[derive(Default)]
pub struct Original {
    /// Whether a key that turns the sun is down.
    pub is_turning_sun: bool,
    group: usize,
    mouse_look: bool,
}

fn sample_of(session: &Session) -> Option<&'static original::Original> {
    original::Original::of(&session.scene.name).filter(|_| session.request.faithful)
}

fn runs(session: &Session, scene: &str) -> bool {
    sample_of(session).is_some_and(|sample| sample.scene == scene)
}

/// Whether the session has this tab.
pub fn is_offered(session: &Session) -> bool {
    sample_of(session).is_some()
}

impl Original {
    /// Whether two keys at once fly faster than one, as in Nature Scene.
    pub fn has_fast_diagonals(&self, session: &Session) -> bool {
        runs(session, "nature")
    }

    /// Whether the mouse turns the view without a button, as in Waving Grass.
    pub fn always_looks(&self, session: &Session) -> bool {
        self.mouse_look && runs(session, "waving-grass")
    }

    /// Turns Waving Grass's sun about z, from overhead towards +x.
    pub fn follow_keys(&mut self, ui: &Ui, session: &mut Session, has_keys: bool, seconds: f32) {
        let is_down = |key: Key| f32::from(u8::from(has_keys && ui.is_key_down(key)));
        let direction = is_down(Key::KeypadAdd) - is_down(Key::KeypadSubtract);
        self.is_turning_sun = direction != 0.0 && runs(session, "waving-grass");
        if !self.is_turning_sun {
            return;
        }

        let sun = &mut session.scene.settings.sun;
        let angle = (90.0 - sun.elevation) * sun.azimuth.signum() + direction * SUN_SPEED * seconds;
        let angle = (angle + 180.0).rem_euclid(360.0) - 180.0;
        (sun.azimuth, sun.elevation) = (90.0 * angle.signum(), 90.0 - angle.abs());
        session.edited = true;
    }

    pub fn show(&mut self, ui: &Ui, session: &mut Session, actions: &mut Vec<Action>) {
        let Some(sample) = sample_of(session) else { return };
        self.group = self.group.min(sample.groups.len() - 1);

        if sample.groups.len() > 1 {
            let width = widgets::share_of_row(ui, sample.groups.len());
            for (index, (name, _)) in sample.groups.iter().enumerate() {
                if widgets::choice_button(ui, name, width, self.group == index) {
                    self.group = index;
                }
                ui.same_line();
            }
            ui.new_line();
        }

        for (index, &control) in sample.groups[self.group].1.iter().enumerate() {
            let _id = ui.push_id_usize(index);
            match control {
                FullScreen => {
                    actions.extend(widgets::button(ui, "Full screen", -1.0, "").then_some(Action::FullScreen))
                }
                MouseLook => _ = widgets::tick_box(ui, "Mouse look always on", &mut self.mouse_look),
                LightSlope => session.edited |= light_slope(ui, &mut session.scene.settings),
                _ => session.edited |= setting(ui, &mut session.scene.settings, control).unwrap_or(false),
            }
        }

        // The island has one level for its land and its water.
        if sample.scene == "island" && session.edited {
            session.scene.settings.waves.level = session.scene.settings.patches.level;
        }
        ui.dummy([0.0, 2.0]);
        widgets::remark(ui, sample.keys);
    }
}

/// Lays out a control that changes a setting, and says whether it did.
fn setting(ui: &Ui, settings: &mut Settings, control: Control) -> Option<bool> {
    let (Tick(name, key) | Slider(name, key, ..) | List(name, key, _)) = control else {
        return None;
    };
    let mut field = settings.field(key).ok()?;
    if !matches!(control, Tick(..)) {
        widgets::label(ui, name, &format!("{}\n{key}", field.help));
    }

    match (control, &mut field.slot) {
        (Tick(..), Slot::Switch(on)) => Some(widgets::tick_box(ui, name, on)),
        (Slider(.., index, [least, most]), Slot::Numbers(numbers)) => {
            Some(slider(ui, &mut numbers[index], least, most))
        }
        (Slider(.., index, [least, most]), Slot::Colour(colour)) => Some(slider(ui, &mut colour[index], least, most)),
        (Slider(.., [least, most]), Slot::Count(count)) => Some(
            ui.slider_config("##value", least as u32, most as u32)
                .flags(FLAGS)
                .build(*count),
        ),
        (List(.., entries), Slot::Choice(choice)) => {
            let mut index = entries
                .iter()
                .position(|(_, value)| *value == choice.names()[choice.index()])?;
            let changed = ui.combo("##value", &mut index, entries, |(name, _)| (*name).into());
            field.assign_text(entries[index].1).ok().map(|()| changed)
        }
        _ => None,
    }
}

fn slider(ui: &Ui, value: &mut f32, least: f32, most: f32) -> bool {
    let format = if most < 0.5 { "%.4f" } else { "%.2f" };
    ui.slider_config("##value", least, most)
        .display_format(format)
        .flags(FLAGS)
        .build(value)
}

/// The island's light comes from (-1/√2, 3π/4 - slope, 0).
fn light_slope(ui: &Ui, settings: &mut Settings) -> bool {
    let mut slope = 0.75 * PI - FRAC_1_SQRT_2 * settings.sun.elevation.to_radians().tan();
    widgets::label(ui, "light slope", "Lowers the light\nsun.elevation");

    let changed = slider(ui, &mut slope, -PI, PI);
    if changed {
        settings.sun.elevation = Vec2::new(FRAC_1_SQRT_2, 0.75 * PI - slope).to_angle().to_degrees();
    }
    changed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Scene;

    #[test]
    fn every_control_has_a_setting_that_takes_its_whole_range() {
        for sample in &original::ORIGINALS {
            let mut scene = Scene::built_in(sample.scene).unwrap();
            for control in sample.controls() {
                match control {
                    Tick(_, key) => scene.set(key, "true").unwrap(),
                    List(_, key, entries) => entries.iter().for_each(|(_, value)| scene.set(key, value).unwrap()),
                    Slider(_, key, _, ends) => {
                        let range = scene.settings.field(key).unwrap().range;
                        assert!(
                            ends.iter()
                                .all(|&end| (*range.start() as f32..=*range.end() as f32).contains(&end)),
                            "{key}: {range:?}"
                        );
                    }
                    LightSlope | FullScreen | MouseLook => {}
                }
            }
        }
    }
}
