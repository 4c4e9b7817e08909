//! The Original tab: under `--faithful`, each sample's own controls in its order and with its names, and its own keys.

use crate::{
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

/// One of an original's controls, with its name and the setting that it changes.
#[derive(Clone, Copy)]
enum Control {
    Tick(&'static str, &'static str),
    /// With which of the setting's numbers it changes, and its range.
    Slider(&'static str, &'static str, usize, [f32; 2]),
    /// With a name for each of the setting's choices, and that choice.
    List(&'static str, &'static str, &'static [(&'static str, &'static str)]),
    /// The island's light, which is the sun's elevation in other terms.
    LightSlope,
    FullScreen,
    MouseLook,
}

use Control::*;

/// An original's interface.
struct Sample {
    scene: &'static str,
    /// Its controls, in tabs if it has several groups.
    groups: &'static [(&'static str, &'static [Control])],
    keys: &'static str,
}

const SAMPLES: [Sample; 4] = [
    Sample {
        scene: "nature",
        groups: &[
            (
                "Alpha",
                &[
                    Slider("Alpha Reference", "grass.alpha_threshold", 0, [0.0, 1.0]),
                    Slider("Alpha Booster", "grass.alpha_multiplier", 0, [0.0, 2.0]),
                    Tick("Transparency AA", "grass.alpha_to_coverage"),
                ],
            ),
            (
                "Visibility",
                &[
                    Tick("Enable Occlusion Queries", "speed.occlusion_queries"),
                    Tick("Enable Frustum Culling", "speed.frustum_culling"),
                    Tick("Render Bounding Boxes", "debug.boxes"),
                ],
            ),
            (
                "Terrain",
                &[
                    Tick("Render TBN Info", "debug.tangent_frames"),
                    Tick("Render Grass", "grass.enabled"),
                    Tick("Render Water", "water.enabled"),
                    Tick("Wire Frame", "debug.wireframe"),
                ],
            ),
            (
                "Sky",
                &[
                    Slider("Red Intensity", "sky.dome.intensity", 0, [0.0, 1.0]),
                    Slider("Green Intensity", "sky.dome.intensity", 1, [0.0, 1.0]),
                    Slider("Blue Intensity", "sky.dome.intensity", 2, [0.0, 1.0]),
                    Slider("Scrolling Speed", "sky.dome.scrolling_speed", 0, [0.0, 1.0]),
                ],
            ),
        ],
        keys: "W A S D or the arrows move, E rises, Q sinks, and a drag turns. H hides the panel, Pause freezes time, \
            F8 saves a screenshot and Esc quits.",
    },
    Sample {
        scene: "snow",
        groups: &[(
            "",
            &[
                FullScreen,
                Slider("VTX Offset Scale", "snow.pile", 0, [0.0, 1.0]),
                Slider("Depth multi-sample distance", "snow.tap_distance", 0, [0.0, 3.0]),
                Slider("Base Snow %", "snow.base", 0, [0.0, 1.0]),
                Slider("Snow Bias", "snow.bias", 0, [0.0, 0.04]),
                Slider("Normal Noise Scale", "snow.normal_noise", 0, [0.0, 0.1]),
                Slider("Incline Noise Scale", "snow.incline_noise", 0, [0.0, 1.0]),
                List("Technique", "snow.mode", &[("No Snow", "off"), ("SM2.0", "pixel"), ("SM3.0", "vertex")]),
                Tick("Show Exposure Map?", "snow.show_map"),
            ],
        )],
        keys: "W A S D or the arrows move, E and Q or Page Up and Page Down rise and sink, a drag turns, and Home resets. \
            Its F2 and F3 chose a Direct3D device; here F2 saves.",
    },
    Sample {
        scene: "waving-grass",
        groups: &[("", &[MouseLook])],
        keys: "W A S D fly, keypad + and - turn the sun, and Esc quits. The original has no panel.",
    },
    Sample {
        scene: "island",
        groups: &[(
            "",
            &[
                Slider("level", "terrain.patches.level", 0, [1.0, 64.0]),
                Slider("scale", "terrain.height", 0, [0.0, 10.0]),
                Slider("width", "terrain.width", 0, [0.1, 50.0]),
                LightSlope,
                Slider("water level", "water.level", 0, [0.0, 5.0]),
                Slider("water reflection", "water.waves.reflection", 0, [0.0, 1.0]),
                Slider("wave frequency", "water.waves.frequency", 0, [0.0, 50.0]),
                Slider("wave height", "water.waves.height", 0, [0.0, 1.0]),
                Slider("foam cutoff", "water.waves.foam_cutoff", 0, [0.0, 1.0]),
            ],
        )],
        keys: "",
    },
];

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

fn sample_of(session: &Session) -> Option<&'static Sample> {
    SAMPLES
        .iter()
        .find(|sample| session.request.faithful && sample.scene == session.scene.name)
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
        for sample in &SAMPLES {
            let mut scene = Scene::built_in(sample.scene).unwrap();
            for &control in sample.groups.iter().flat_map(|(_, controls)| *controls) {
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
