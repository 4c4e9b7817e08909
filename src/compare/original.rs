//! What each original shows over its scene: its controls, and where its panels and text lie.

use super::region::Region;
use glam::{IVec2, UVec2, Vec2};

/// One of an original's controls, with its name and the setting that it changes.
#[derive(Clone, Copy)]
pub enum Control {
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
pub struct Original {
    /// The built-in scene that ports it.
    pub scene: &'static str,
    /// Its controls, in tabs if it has several groups.
    pub groups: &'static [(&'static str, &'static [Control])],
    /// Its keys, in words.
    pub keys: &'static str,
    /// Its outlined panels. The first is never hidden.
    pub(super) panels: &'static [Area],
    /// Where it writes bare text or draws controls over the scene. The first always has some.
    pub(super) text: &'static [Area],
}

/// The originals that had a program.
pub const ORIGINALS: [Original; 4] = [
    Original {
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
        panels: &[Area::new([9, 10], [143, 78]), Area::new([-275, 12], [263, 179])],
        text: &[],
    },
    Original {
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
        panels: &[],
        text: &[Area::new([0, 0], [460, 40]), Area::new([-190, 0], [190, 4000])],
    },
    Original {
        scene: "waving-grass",
        groups: &[("", &[MouseLook])],
        keys: "W A S D fly, keypad + and - turn the sun, and Esc quits. The original has no panel.",
        panels: &[],
        text: &[Area::new([0, 0], [560, 130]), Area::new([0, -70], [560, 70])],
    },
    Original {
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
        panels: &[],
        text: &[],
    },
];

impl Original {
    /// The original of a built-in scene.
    pub fn of(scene: &str) -> Option<&'static Self> {
        ORIGINALS.iter().find(|original| original.scene == scene)
    }

    /// All its controls.
    pub fn controls(&self) -> impl Iterator<Item = Control> {
        self.groups.iter().flat_map(|(_, controls)| *controls).copied()
    }
}

/// A rectangle of an original's view, in its own pixels.
#[derive(Clone, Copy)]
pub struct Area {
    /// Its top left corner. A negative number counts from the view's right or bottom edge.
    corner: IVec2,
    size: UVec2,
}

impl Area {
    const fn new(corner: [i32; 2], size: [u32; 2]) -> Self {
        Self { corner: IVec2::from_array(corner), size: UVec2::from_array(size) }
    }

    /// Its top left and bottom right corners, in a view of this size that is shown at `scale`.
    pub fn corners(self, view: UVec2, scale: f32) -> [Vec2; 2] {
        let edge = Vec2::select(self.corner.cmplt(IVec2::ZERO), view.as_vec2(), Vec2::ZERO);
        let start = edge + scale * self.corner.as_vec2();
        [start, start + scale * self.size.as_vec2()]
    }

    /// The pixels that it touches there, and `margin` more all round.
    pub fn region(self, view: UVec2, scale: f32, margin: Vec2) -> Region {
        let [start, end] = self.corners(view, scale);
        Region::between((start - margin).as_uvec2(), (end + margin).ceil().as_uvec2().min(view))
    }
}
