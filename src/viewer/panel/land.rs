//! The Land tab: making new land, and wearing it down. The generator's own settings follow below this.

use super::controls;
use crate::land::{erosion::Rain, random};
use crate::scene::Settings;
use crate::viewer::{live_erosion::LiveErosion, session::Session, widgets};
use imgui::{ProgressBar, SliderFlags, Ui};

pub fn show(ui: &Ui, session: &mut Session, live_erosion: &mut LiveErosion) {
    erosion(ui, session, live_erosion);
    new_land(ui, session);
}

fn erosion(ui: &Ui, session: &mut Session, live_erosion: &mut LiveErosion) {
    widgets::heading(ui, "erosion", "Rain droplets carve gullies. Saving the scene saves the eroded heights too.");
    let width = widgets::share_of_row(ui, 3);
    let progress = live_erosion.progress();
    if widgets::button_if(ui, progress.is_none(), "Start", width, "Let it rain") {
        session.attempt(|session| live_erosion.start(session));
    }
    ui.same_line();
    if widgets::button_if(ui, progress.is_some(), "Stop", width, "Keep the land as it is now") {
        live_erosion.stop();
    }
    ui.same_line();
    if widgets::button_if(ui, live_erosion.can_undo(), "Undo", width, "Take the last run back") {
        session.attempt(|session| live_erosion.undo(session));
    }
    let (done, state): (f32, String) = progress
        .map_or((0.0, "no rain".into()), |(done, backend)| (done, format!("{:.0}% on the {backend}", 100.0 * done)));
    ProgressBar::new(done).overlay_text(state).build(ui);

    let _fixed = ui.begin_disabled(progress.is_some());
    let LiveErosion { rain, amount, .. } = live_erosion;
    let logarithmic = widgets::FLAGS | SliderFlags::LOGARITHMIC;
    widgets::label(ui, "amount", "How long it rains; 1 is two drops for each sample of the map.");
    ui.slider_config("##amount", 0.1, 20.0)
        .display_format("%.2f")
        .flags(logarithmic)
        .build(amount);
    widgets::label(ui, "lifetime", "Steps until a droplet dries up; more make longer gullies.");
    controls::count(ui, "##lifetime", &mut rain.lifetime, Rain::LIFETIMES);
    widgets::label(ui, "radius", "How far round itself a droplet digs; more makes wider gullies.");
    controls::count(ui, "##radius", &mut rain.radius, Rain::RADII);
    widgets::label(ui, "capacity", "How much soil a droplet can carry.");
    let most = *Rain::CAPACITIES.end();
    ui.slider_config("##capacity", 0.01, most)
        .display_format("%.2f")
        .flags(logarithmic)
        .build(&mut rain.capacity);
}

fn new_land(ui: &Ui, session: &mut Session) {
    widgets::heading(ui, "new land", "Land from noise, in place of a heightmap.");
    let Settings { terrain, generator, .. } = &mut session.scene.settings;
    let width = widgets::share_of_row(ui, 2);
    let help = "Clear terrain.heightmap, so that the generator makes the land";
    let generate = widgets::button_if(ui, terrain.heightmap.is_some(), "Generate", width, help);
    ui.same_line();
    let reseed = widgets::button(ui, "New seed", width, "Generate another land of the same kind");
    if reseed {
        // Short enough to note down, and never the same twice running.
        generator.seed = (generator.seed % 100_000 + 1 + random::hash(generator.seed) % 99_999) % 100_000;
    }
    if generate || reseed {
        // The other maps were drawn for the heightmap.
        (terrain.heightmap, terrain.lake_map, terrain.path_map) = (None, None, None);
        (session.scene.settings.patches.normal_map, session.edited) = (None, true);
    }
}
