//! Fewer patches at low quality, in a scene that sets `terrain.patches.merge_on_low`. A far one costs as much to set
//! up as a near one, and is never less than two segments wide.

use crate::common::Quality;
use crate::technique::terrain_patches::Settings;

/// The settings that the terrain is given in place of the scene's.
pub fn settings(own: &Settings, quality: Quality) -> Settings {
    let mut settings = own.clone();
    if own.merge_on_low && quality == Quality::Low && own.file.is_none() {
        settings.count = own.count.div_ceil(2);
        settings.level = (2 * own.level).min(64);
    }
    settings
}
