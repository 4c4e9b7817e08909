//! The scene round a heightmap that the user brings: what is guessed about their land.
//!
//! Each guess is an ordinary setting, and comes with a notice that names it. `derived` then derives
//! the camera, the light and the rest from those settings, after the user has had their say.

use super::{derived::WIDE_LENS, sea::Sea};
use crate::land::statistics::{slope_percentile, steep_slope};
use crate::scene::file::{heights::Heights, scene::Scene, settings::Settings};
use crate::technique::ground_landscape::{self, Look};
use anyhow::Result;
use glam::Vec2;

/// The usual tree line and snow line, in metres, by latitude. Dry air lifts both in the subtropics.
const LINES: [(f32, Vec2); 9] = [
    (0.0, Vec2::new(3800.0, 4800.0)),
    (20.0, Vec2::new(4000.0, 5300.0)),
    (30.0, Vec2::new(3600.0, 4700.0)),
    (38.0, Vec2::new(2600.0, 3600.0)),
    (46.0, Vec2::new(2100.0, 2900.0)),
    (56.0, Vec2::new(800.0, 1700.0)),
    (65.0, Vec2::new(450.0, 1100.0)),
    (72.0, Vec2::new(0.0, 700.0)),
    (90.0, Vec2::new(-500.0, 0.0)),
];
/// The latitude that is assumed where the file gives none: that of the Alps.
const USUAL_LATITUDE: f32 = 46.0;
/// Relief of less than this share of the map's length is exaggerated.
const LOW_RELIEF: f32 = 0.07;

/// A setting's key, and what was guessed about it.
type Guess = (&'static str, String);

impl Scene {
    /// Switches on what suits a map of the real world. It comes before the map is read.
    pub fn prepare_for_own_land(&mut self) {
        let all = &mut self.settings;
        (all.terrain.refine, all.terrain.shelf) = (true, 0.05);
        all.ground.technique.name = ground_landscape::TECHNIQUE.choice();
        (all.grass.enabled, all.snow.enabled) = (false, false);
        // These are sized for the valley.
        (all.clouds.enabled, all.shadow_map.enabled, all.outskirts.enabled) = (false, false, false);
        all.camera.fov = WIDE_LENS;
        self.is_guessed = true;
    }

    pub fn guess_own_land(&mut self) -> Result<()> {
        let heights = self.heights()?;
        let all = &mut self.settings;
        let guesses = [guess_scale(all, &heights), guess_sea(all, &heights), guess_climate(all, &heights)];
        self.guesses = guesses.concat();
        self.guesses.push((
            "terrain.block.enabled",
            "--set terrain.block.enabled=true shows the whole map as a block".to_owned(),
        ));
        Ok(())
    }
}

/// How high and wide the land is in metres, and how much steeper it is drawn.
fn guess_scale(all: &mut Settings, heights: &Heights) -> Vec<Guess> {
    let mut guesses: Vec<Guess> = Vec::new();
    let terrain = &mut all.terrain;
    let length = terrain.width * heights.aspect.max(1.0);
    let steepness = terrain.height / length;

    // The steeper that land of no known size looks, the higher it is taken to be.
    let made_up = Vec2::new(0.0, (steepness * 180.0).clamp(6.0, 32.0).round() * 100.0);
    let altitudes = heights
        .georeference
        .altitudes
        .unwrap_or(made_up)
        .clamp(Vec2::splat(-1e6), Vec2::splat(1e6));
    let relief = (altitudes.y - altitudes.x).max(1e-3);
    all.landscape.altitudes = altitudes;
    all.landscape.metres_wide = heights
        .georeference
        .metres_wide()
        .unwrap_or(relief * terrain.width / terrain.height)
        .clamp(1.0, 1e8);

    // A survey of a few fields shows the ground's own detail, and low land has no crags.
    if heights
        .georeference
        .metres_wide()
        .is_some_and(|metres| metres < 2000.0)
        || relief < 100.0 && heights.georeference.altitudes.is_some()
    {
        all.landscape.detail = 0.25;
    }

    if heights.georeference.altitudes.is_none() {
        let text = format!(
            "its heights have no unit, and were taken for 0 to {relief} m; --set ground.landscape.altitudes=LOW,HIGH"
        );
        guesses.push(("ground.landscape.altitudes", text));
    }
    if heights.georeference.extent.is_none() {
        let text = "it has no cell size, so its steepness is a guess; --set terrain.exaggeration=0.5 halves it";
        guesses.push(("terrain.exaggeration", text.to_owned()));
        return guesses;
    }

    // Low relief is raised, but not until its slopes are cliffs.
    let slope = steep_slope(&heights.height_map) * terrain.height / terrain.width;
    let steepest = slope_percentile(&heights.height_map, 0.99) * terrain.height / terrain.width;
    let wanted = (LOW_RELIEF / steepness)
        .min(0.7 / slope.max(1e-6))
        .min(1.3 / steepest.max(1e-6));
    let round_numbers = [1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 15.0, 20.0, 30.0, 50.0];
    if let Some(factor) = round_numbers
        .into_iter()
        .rfind(|&factor| factor <= wanted)
        .filter(|_| relief > 1e-3)
    {
        terrain.exaggeration = factor;
        let kilometres = all.landscape.metres_wide * heights.aspect.max(1.0) / 1000.0;
        let text = format!(
            "{relief:.0} m of relief over {kilometres:.1} km is drawn {factor} times as steep; \
             --set terrain.exaggeration=1 gives true proportions"
        );
        guesses.push(("terrain.exaggeration", text));
    }
    guesses
}

fn guess_sea(all: &mut Settings, heights: &Heights) -> Vec<Guess> {
    let (level, text) = match heights.sea {
        Sea::Flat(level) if heights.georeference.altitudes.is_none() => (level, "its level floor was taken for a sea"),
        Sea::Flat(level) => (level, "ground at 0 m, or without data, was taken for the sea"),
        Sea::Deep(level) => (level, "ground below 0 m was taken for the sea"),
        Sea::Doubtful(level) => (level, "ground below 0 m was taken to be dry"),
        Sea::Absent | Sea::Overhead => (-0.05, ""),
    };
    (all.water.enabled, all.water.level) = (heights.sea.level().is_some(), level.clamp(-1.0, 1.0));

    let change = if all.water.enabled { "false drains it" } else { "true floods it" };
    Vec::from_iter((!text.is_empty()).then(|| ("water.enabled", format!("{text}; --set water.enabled={change}"))))
}

fn guess_climate(all: &mut Settings, heights: &Heights) -> Vec<Guess> {
    let known = heights.georeference.latitude();
    let latitude = known.unwrap_or(USUAL_LATITUDE).abs();
    let Vec2 { x: tree_line, y: snow_line } = (lines_at(latitude) / 50.0).round() * 50.0;
    let landscape = &mut all.landscape;
    (landscape.tree_line, landscape.snow_line) = (tree_line, snow_line);

    let reason;
    (landscape.look, reason) = match heights.sea {
        _ if !heights.georeference.is_on_earth() => (Look::Bare, "it is not of Earth, so it is bare"),
        Sea::Overhead => (Look::Bare, "it all lies below sea level, so it is a bare sea floor"),
        _ if latitude > 72.0 => (Look::Polar, "it lies near a pole"),
        _ => (Look::Temperate, "it was taken to be temperate"),
    };
    landscape.soil = match heights.sea {
        _ if heights.georeference.is_on_mars() => [0.64, 0.46, 0.35],
        Sea::Overhead => [0.5, 0.47, 0.41],
        _ if !heights.georeference.is_on_earth() => [0.56, 0.55, 0.54],
        _ => landscape.soil,
    };

    let looks = format!(
        "{reason}; --set ground.landscape.look=temperate, arid, polar, bare or map, or ground.landscape.drape=PICTURE"
    );
    let mut guesses = vec![("ground.landscape.look", looks)];
    if landscape.look != Look::Bare && landscape.altitudes.y > tree_line {
        let place = known.map_or("in the Alps".to_owned(), |degrees| format!("at latitude {degrees:.0}°"));
        let text = format!(
            "trees end at {tree_line} m and snow begins at {snow_line} m, as is usual {place}; \
             --set ground.landscape.tree_line=METRES, and snow_line"
        );
        guesses.push(("ground.landscape.snow_line", text));
    }
    guesses
}

fn lines_at(latitude: f32) -> Vec2 {
    let next = LINES
        .partition_point(|&(at, _)| at < latitude)
        .clamp(1, LINES.len() - 1);
    let ((from, before), (to, after)) = (LINES[next - 1], LINES[next]);
    before.lerp(after, ((latitude - from) / (to - from)).clamp(0.0, 1.0))
}
