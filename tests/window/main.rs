//! The real window under Xvfb, worked with xdotool. What it shows is held against what `glscape render` draws.
#![cfg(target_os = "linux")]

mod calls;
mod classroom;
mod comparing;
mod desktop;
mod dialogs;
mod drivers;
mod dropping;
mod files;
mod input;
mod panel;
mod system;

use desktop::Desktop;

/// Hills that are cheap to draw and do not move.
const HILLS: &str = r#"version = 1
frame = { width = 800, height = 480, samples = 0, background = [0.5, 0.7, 0.9] }
camera = { eye = [0, 45, 70], target = [0, 5, 0], speed = 40, clearance = 3 }
sky.enabled = false
ground.technique = "colour_ramp"

[terrain]
width = 160
height = 25
resolution = 49
"#;

/// Options that add rippling water and swaying grass, with samples for its edges.
const LIVELY: &str = "--msaa 4 --set water.enabled=true --set water.technique=capture --set water.level=0.35 \
    --set grass.enabled=true --set grass.spacing=9 --set terrain.resolution=33";

/// A desktop with `hills.toml` on it.
fn desktop() -> Desktop {
    let desktop = Desktop::new();
    desktop.write("hills.toml", HILLS);
    desktop
}

/// Places on the panel.
mod at {
    pub const MENU: (u32, u32) = (100, 26);
    pub const FAITHFUL: (u32, u32) = (243, 26);
    pub const PAUSE: (u32, u32) = (70, 49);
    pub const SCENE_TAB: (u32, u32) = (55, 99);
    pub const LIGHT_TAB: (u32, u32) = (137, 99);
    pub const TERRAIN_TAB: (u32, u32) = (55, 122);
    pub const LAND_TAB: (u32, u32) = (137, 122);
    pub const MODELS_TAB: (u32, u32) = (299, 122);
    pub const VISIBILITY_TAB: (u32, u32) = (218, 145);
    pub const FRAME_TAB: (u32, u32) = (299, 145);
    pub const OPEN: (u32, u32) = (200, 172);
    pub const SAVE: (u32, u32) = (200, 195);
    /// The height of the buttons below a task of two lines.
    pub const EXERCISE_BUTTONS: u32 = 254;

    /// A control in a tab's first section, counted from 0.
    pub const fn control(row: u32) -> (u32, u32) {
        (165, 191 + 23 * row)
    }
}
