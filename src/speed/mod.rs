//! Speed-ups. They choose what a technique draws, in which order and where; no technique knows of them.

pub mod cell_blocks;
pub mod close_tufts;
pub mod coarse_blocks;
pub mod coarse_cells;
pub mod crests;
pub mod culling;
pub mod deep_lid;
pub mod frustum;
pub mod horizon;
pub mod mesh_runs;
pub mod occlusion;
pub mod open_sky;
pub mod outline;
pub mod paired_noise;
pub mod patch_queue;
pub mod portions;
pub mod reflection;
pub mod root_cells;
pub mod roughness;
pub mod silhouettes;
pub mod switches;
pub mod thinning;
pub mod tree_cells;
pub mod trimmed_tufts;
pub mod trimming;
pub mod tuft_plots;
