//! The same pictures by other means, for drivers that lack an idiom.

pub mod cell_quads;
pub mod erosion;
pub mod es;
pub mod grass_quads;
pub mod patch_grid;
pub mod quads;
pub mod records;
pub mod settings;
pub mod trees;

use crate::common::{PLAIN_GROUND, Recipe};

pub const PROGRAMS: &[Recipe] = &[
    Recipe("grass_geometry_quads", &["fallback/tuft.vert", "common/grass.frag"], &[]),
    Recipe("terrain_cells_quads", &["fallback/cell.vert", PLAIN_GROUND], &[]),
    Recipe("terrain_patches_grid", &["fallback/terrain_grid.vert", PLAIN_GROUND], &[]),
    Recipe("trees_far_quads", &["fallback/billboard.vert", "trees/billboard.frag"], &[]),
    Recipe("trees_near_numbered", &["fallback/tree_mesh.vert", "trees/leaf.frag"], &[]),
    Recipe("water_waves_grid", &["fallback/waves_grid.vert", "water_waves/per_pixel.frag"], &[]),
];
