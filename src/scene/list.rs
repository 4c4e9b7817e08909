//! The one list of the techniques, and of the settings that they share.

use super::file::{
    camera::Camera,
    sections::{Debug, Frame, General, Ground, Sky},
    terrain::{Generator, Terrain},
};
use crate::common::{
    Recipe, Technique, grass::Grass, models, sky_picture::SkyPicture, sun::Sun, water::Water, wind::Wind,
};
use crate::fallback::{self, settings::OptionalStages};
use crate::setting::{Section, Tab};
use crate::speed::{deep_bed, switches::Speed};
use crate::technique::*;
use std::any::Any;

pub enum Entry {
    Technique(&'static Technique),
    Shared(&'static str, Tab),
}

/// Makes a field of `Settings` and an entry of `LIST` out of each line.
macro_rules! list {
    ($($field:ident: $kind:ty = $entry:expr;)*) => {
        #[derive(Clone, std::fmt::Debug, PartialEq)]
        pub struct Settings {
            $(pub $field: $kind,)*
        }

        pub const LIST: &[Entry] = {
            use Entry::{Shared, Technique};
            &[$($entry),*]
        };

        impl Settings {
            pub(super) fn as_declared() -> Self {
                Self { $($field: Default::default(),)* }
            }

            pub(super) fn each(&self) -> [&dyn Any; LIST.len()] {
                [$(&self.$field),*]
            }

            pub(super) fn each_mut(&mut self) -> [&mut dyn Section; LIST.len()] {
                [$(&mut self.$field),*]
            }
        }
    };
}

// Techniques are built in this order, and those of one slot are drawn in it. The reference and the panel keep it too.
list! {
    general: General = Shared("", Tab::Scene);
    frame: Frame = Shared("frame", Tab::Scene);
    camera: Camera = Shared("camera", Tab::Scene);

    sun: Sun = Shared("sun", Tab::Light);
    daylight: daylight::Settings = Technique(&daylight::TECHNIQUE);
    shadow_map: shadow_map::Settings = Technique(&shadow_map::TECHNIQUE);
    wind: Wind = Shared("wind", Tab::Grass);

    terrain: Terrain = Shared("terrain", Tab::Terrain);
    generator: Generator = Shared("terrain.generate", Tab::Land);
    mesh: terrain_mesh::Settings = Technique(&terrain_mesh::TECHNIQUE);
    cells: terrain_cells::Settings = Technique(&terrain_cells::TECHNIQUE);
    patches: terrain_patches::Settings = Technique(&terrain_patches::TECHNIQUE);
    block: terrain_block::Settings = Technique(&terrain_block::TECHNIQUE);
    outskirts: outskirts::Settings = Technique(&outskirts::TECHNIQUE);

    ground: Ground = Shared("ground", Tab::Terrain);
    lake_layers: ground_lake_layers::Settings = Technique(&ground_lake_layers::TECHNIQUE);
    height_bands: ground_height_bands::Settings = Technique(&ground_height_bands::TECHNIQUE);
    slope_blend: ground_slope_blend::Settings = Technique(&ground_slope_blend::TECHNIQUE);
    colour_ramp: ground_colour_ramp::Settings = Technique(&ground_colour_ramp::TECHNIQUE);
    highland: ground_highland::Settings = Technique(&ground_highland::TECHNIQUE);
    landscape: ground_landscape::Settings = Technique(&ground_landscape::TECHNIQUE);

    grass: Grass = Shared("grass", Tab::Grass);
    tufts: grass_tufts::Settings = Technique(&grass_tufts::TECHNIQUE);
    geometry: grass_geometry::Settings = Technique(&grass_geometry::TECHNIQUE);
    trees: trees::Settings = Technique(&trees::TECHNIQUE);

    water: Water = Shared("water", Tab::Water);
    capture: water_capture::Settings = Technique(&water_capture::TECHNIQUE);
    mirror: water_mirror::Settings = Technique(&water_mirror::TECHNIQUE);
    waves: water_waves::Settings = Technique(&water_waves::TECHNIQUE);
    waves_sky: SkyPicture = Shared("water.waves.sky", Tab::Water);
    underwater: underwater::Settings = Technique(&underwater::TECHNIQUE);

    sky: Sky = Shared("sky", Tab::Sky);
    dome: sky_dome::Settings = Technique(&sky_dome::TECHNIQUE);
    skybox: skybox::Settings = Technique(&skybox::TECHNIQUE);
    sky_picture: SkyPicture = Shared("sky.picture", Tab::Sky);
    daylight_sky: daylight::sky::Settings = Technique(&daylight::sky::TECHNIQUE);
    clouds: clouds::Settings = Technique(&clouds::TECHNIQUE);
    snow: snow::Settings = Technique(&snow::TECHNIQUE);

    stages: OptionalStages = Shared("route", Tab::Scene);
    speed: Speed = Shared("speed", Tab::Visibility);
    debug: Debug = Shared("debug", Tab::Visibility);
}

impl Entry {
    pub fn section(&self) -> &'static str {
        match self {
            Self::Technique(technique) => technique.section,
            Self::Shared(section, _) => section,
        }
    }

    pub fn tab(&self) -> Tab {
        match self {
            Self::Technique(technique) => technique.tab,
            Self::Shared(_, tab) => *tab,
        }
    }
}

/// Those that have no settings of their own. The `section` of each is the key that asks for it.
const WITHOUT_SETTINGS: [&Technique; 2] = [&ground_highland::boulders::TECHNIQUE, &deep_bed::TECHNIQUE];

pub fn techniques() -> impl Iterator<Item = &'static Technique> {
    let with_settings = LIST.iter().filter_map(|entry| match entry {
        Entry::Technique(technique) => Some(*technique),
        Entry::Shared(..) => None,
    });
    with_settings.chain(WITHOUT_SETTINGS)
}

pub fn programs() -> impl Iterator<Item = &'static Recipe> {
    techniques()
        .chain([&models::TECHNIQUE, &erosion::TECHNIQUE])
        .flat_map(|technique| technique.programs)
        .chain(fallback::PROGRAMS)
}
