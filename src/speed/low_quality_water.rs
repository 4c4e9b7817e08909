//! What the mirror water gives up at low quality, in a scene that sets `water.mirror.rough_on_low`.

use crate::common::Quality;
use crate::technique::water_mirror::Settings;

const COPIES: u32 = 2;
/// How much of its width the reflection keeps.
const REFLECTION: f32 = 0.84;

/// The settings that the water is given in place of the scene's.
pub fn settings(own: &Settings, quality: Quality) -> Settings {
    let mut settings = own.clone();
    if applies(own, quality) {
        settings.ripple_copies = own.ripple_copies.min(COPIES);
        settings.resolution *= REFLECTION;
    }
    settings
}

/// What its shader is compiled with: `hook/gusts.glsl` leaves the gusts out.
pub fn defines(own: &Settings, quality: Quality) -> &'static [&'static str] {
    if applies(own, quality) { &["STEADY_WIND"] } else { &[] }
}

fn applies(own: &Settings, quality: Quality) -> bool {
    own.rough_on_low && quality == Quality::Low
}
