//! Shader LOD: where the distance begins, in which shaders look up neither the shadow map nor the ground's detail.

use crate::common::View;
use crate::scene::file::settings::Settings;
use crate::technique::{ground_highland, shadow_map};

/// The distance at which the shadow map has faded out, or `None` if it has no distant builds to give way to.
pub fn beyond_shadows(all: &Settings, map_width: f32) -> Option<f32> {
    (all.speed.distant_shaders && all.uses(&shadow_map::TECHNIQUE)).then_some(all.shadow_map.reach * map_width)
}

/// The same for the ground, whose detail must have faded out too.
pub fn beyond_detail(all: &Settings, map_width: f32) -> Option<f32> {
    let has_detail = all.speed.distant_shaders && all.uses(&ground_highland::TECHNIQUE) && all.highland.has_detail();
    let detail = has_detail.then(|| all.highland.detail_distance(all.general.quality));
    detail
        .into_iter()
        .chain(beyond_shadows(all, map_width))
        .reduce(f32::max)
}

/// Where the distance begins in a view. A depth map has none.
pub fn in_view(view: &View, distance: Option<f32>) -> f32 {
    distance.filter(|_| view.pass.is_seen()).unwrap_or(f32::INFINITY)
}
