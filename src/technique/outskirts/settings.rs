//! The settings of the outskirts.

use crate::setting::settings;

settings! {
    /// Made-up land round the map, and the haze that it ends in.
    pub struct Settings {
        /// Draw it.
        Setup enabled: bool = false;
        /// The most samples along their side. A small map and the lower qualities take fewer.
        Setup resolution: u32 = 1024, 16.0..=1024.0;
        /// Picks one of many lands.
        Setup seed: u32 = 1, 0.0..=1e9;
        /// How far it reaches from the map's middle, as a multiple of the map's longer side.
        Setup reach: f32 = 2.5, 1.0..=8.0;
        /// How high its hills are, against those of the map; 0 carries the rim's height on as a plain.
        Setup relief: f32 = 1.0, 0.0..=2.0;
        /// How many of its largest hills span the map's longer side.
        Setup features: f32 = 2.0, 0.25..=16.0;
        /// Give it sharp ranges, not rolling hills.
        Setup ridged: bool = false;
        /// How thick the air is, in a scene without daylight; 0 lets the land's end show.
        Live haze: f32 = 1.0, 0.0..=8.0;
    }
}
