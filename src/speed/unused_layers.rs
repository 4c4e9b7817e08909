//! Spares the slope-blend ground the fetches of layers that are switched off.

use crate::technique::ground_slope_blend::Settings;

/// What `hook/layers_on.glsl` needs, if any layer is off.
pub fn define(settings: &Settings) -> Option<String> {
    let switches = [settings.with_rock, settings.with_snow, settings.with_sand];
    let [rock, snow, sand] = switches.map(u8::from);
    switches
        .contains(&false)
        .then(|| format!("LAYERS_ON {rock}, {snow}, {sand}"))
}
