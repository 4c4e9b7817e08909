//! What every shader of a scene is compiled with.

use super::snow;
use crate::common::land_maps::Edge;
use crate::gl::Capabilities;
use crate::scene::file::settings::Settings;
use crate::technique::{outskirts, skybox};

pub fn of(all: &Settings, driver: &Capabilities) -> Vec<String> {
    // Those that are no one technique's own.
    let switches = [
        (all.ground.pixel_normals, "PIXEL_NORMALS"),
        (all.sun.highlight > 0.0, "SPECULAR"),
        (all.wind.gusts > 0.0, "GUSTS"),
        (all.terrain.edge == Edge::Mirror, "MIRRORED_TERRAIN"),
        (all.uses(&outskirts::TECHNIQUE) && all.uses(&skybox::TECHNIQUE), "HORIZON_IN_CUBE"),
        (all.snow.is_on() && all.speed.paired_noise, "PAIRED_NOISE"),
        (snow::needs_canopy(all), "CANOPY"),
        (!driver.float_filtering(), "UNFILTERED_FLOATS"),
    ];
    let switched_on = switches.into_iter().filter(|switch| switch.0);
    let mut defines: Vec<String> = switched_on.map(|switch| switch.1.into()).collect();

    defines.push(format!("QUALITY {}", all.general.quality.pick(0, 1, 2)));
    defines.extend(
        all.techniques()
            .flat_map(|technique| (technique.defines)(all, driver)),
    );
    defines
}
