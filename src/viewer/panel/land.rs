//! The Land tab: making new land, and wearing it down. The generator's own settings follow below this.

use super::widgets;
use crate::{land::random, scene::settings::Settings, viewer::session::Session};
use imgui::Ui;

/// Its buttons.
pub fn show(ui: &Ui, session: &mut Session) {
    widgets::heading(ui, "new land", "Land from noise, in place of a heightmap.");
    let Settings { terrain, generator, .. } = &mut session.scene.settings;
    let width: f32 = widgets::share_of_row(ui, 2);
    let generate: bool = {
        let _dim = ui.begin_enabled(terrain.heightmap.is_some());
        widgets::button(ui, "Generate", width, "Clear terrain.heightmap, so that the generator makes the land")
    };
    ui.same_line();
    let reseed: bool = widgets::button(ui, "New seed", width, "Generate another land of the same kind");
    if reseed {
        // Short enough to note down, and never the same twice running.
        generator.seed = (generator.seed % 100_000 + 1 + random::hash(generator.seed) % 99_999) % 100_000;
    }
    if generate || reseed {
        // The other maps were drawn for the heightmap. Generated levels already span 0 to 1.
        (terrain.heightmap, terrain.lake_map, terrain.path_map) = (None, None, None);
        (session.scene.settings.patches.normal_map, session.edited) = (None, true);
    }
}
