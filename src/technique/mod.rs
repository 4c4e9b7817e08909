//! One module for each technique, in plain GL. They never import each other.

pub mod clouds;
pub mod daylight;
pub mod erosion;
pub mod grass_geometry;
pub mod grass_tufts;
pub mod ground_colour_ramp;
pub mod ground_height_bands;
pub mod ground_highland;
pub mod ground_lake_layers;
pub mod ground_landscape;
pub mod ground_slope_blend;
pub mod outskirts;
pub mod shadow_map;
pub mod sky_dome;
pub mod skybox;
pub mod snow;
pub mod terrain_block;
pub mod terrain_cells;
pub mod terrain_mesh;
pub mod terrain_patches;
pub mod trees;
pub mod underwater;
pub mod water_capture;
pub mod water_mirror;
pub mod water_waves;
