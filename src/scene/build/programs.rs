//! Every technique's program by name, for `glscape shaders --flat`.

/// A program as a technique builds it.
pub struct Recipe {
    pub name: &'static str,
    pub files: &'static [&'static str],
    pub defines: &'static [&'static str],
}

const fn recipe(name: &'static str, files: &'static [&'static str], defines: &'static [&'static str]) -> Recipe {
    Recipe { name, files, defines }
}

const MESH: &str = "terrain_mesh/mesh.vert";
const SCREEN: &str = "stage/screen.vert";
const CLOUDS: &[&str] = &["CLOUDS", "DAYLIGHT", "QUALITY 2"];
const RAMP: &str = "ground_colour_ramp/ground.frag";
const SNOW: &[&str] = &["SNOW", "SNOW_TAPS 5", "SNOW_OCTAVES 3", "SNOW_PILES", "SNOW_NORMALS true"];
const DAYLIGHT: &[&str] = &["DAYLIGHT", "QUALITY 2"];

/// Each in its plainest form: with no snow, murk, daylight or gusts unless that is its subject.
pub const ALL: &[Recipe] = &[
    recipe("clouds", &[SCREEN, "clouds/march.frag"], CLOUDS),
    recipe("clouds_ground", &[MESH, RAMP], CLOUDS),
    recipe("clouds_shade", &[SCREEN, "clouds/cast.frag"], &[]),
    recipe("clouds_sky", &[SCREEN, "clouds/sky.frag"], &[]),
    recipe("daylight", &[MESH, RAMP], DAYLIGHT),
    recipe("daylight_sky", &[SCREEN, "daylight/sky.frag"], &["DAYLIGHT", "QUALITY 2", "FLAT_LAYER"]),
    recipe("erosion", &["erosion/droplet.comp"], &[]),
    recipe("grass_geometry", &["grass_geometry/root.vert", "grass_geometry/tuft.geom", "stage/grass.frag"], &[]),
    recipe("grass_geometry_quads", &["route/tuft.vert", "stage/grass.frag"], &[]),
    recipe("grass_tufts", &["grass_tufts/tuft.vert", "stage/grass.frag"], &[]),
    recipe("ground_colour_ramp", &[MESH, RAMP], &[]),
    recipe("ground_height_bands", &[MESH, "ground_height_bands/ground.frag"], &[]),
    recipe("ground_highland", &[MESH, "ground_highland/ground.frag"], DAYLIGHT),
    recipe("ground_lake_layers", &[MESH, "ground_lake_layers/ground.frag"], &[]),
    recipe("ground_landscape", &[MESH, "ground_landscape/ground.frag"], DAYLIGHT),
    recipe("ground_slope_blend", &[MESH, "ground_slope_blend/ground.frag"], &[]),
    recipe("models", &["models/model.vert", "models/model.frag"], &[]),
    recipe("outskirts", &["outskirts/ring.vert", RAMP], &["OUTSKIRTS"]),
    recipe("shadow_map", &[MESH, RAMP], &["SHADOW_MAP", "CASCADES 3"]),
    recipe("shadow_map_caster", &[MESH, "stage/outline.frag"], &[]),
    recipe("shadow_map_tree", &["trees/mesh.vert", "trees/outline.frag"], &["CUT_FROM foliage"]),
    recipe("sky_dome", &["sky_dome/dome.vert", "sky_dome/dome.frag"], &[]),
    recipe("sky_dome_shaped", &["sky_dome/dome.vert", "sky_dome/shaped.frag"], &[]),
    recipe("skybox", &["skybox/sky.vert", "skybox/sky.frag"], &[]),
    recipe("skybox_lit", &["skybox/sky.vert", "skybox/lit.frag"], &[]),
    recipe("snow", &["models/model.vert", "models/model.frag"], SNOW),
    recipe("snow_depth", &["models/model.vert", "snow/depth.frag"], &[]),
    recipe("terrain_block_side", &["terrain_block/side.vert", "terrain_block/side.frag"], &[]),
    recipe("terrain_block_table", &["terrain_block/table.vert", "terrain_block/table.frag"], &[]),
    recipe("terrain_cells", &["terrain_cells/cell.vert", "terrain_cells/cell.geom", RAMP], &[]),
    recipe("terrain_cells_quads", &["route/cell.vert", RAMP], &[]),
    recipe("terrain_mesh", &[MESH, RAMP], &[]),
    recipe(
        "terrain_patches",
        &["terrain_patches/terrain.vert", "terrain_patches/terrain.tesc", "terrain_patches/terrain.tese", RAMP],
        &["SPACING fractional_even_spacing"],
    ),
    recipe("terrain_patches_grid", &["route/terrain_grid.vert", RAMP], &[]),
    recipe("trees_far", &["trees/point.vert", "trees/picture.geom", "trees/picture.frag"], &[]),
    recipe("trees_far_quads", &["route/far_tree.vert", "trees/picture.frag"], &[]),
    recipe("trees_near", &["trees/mesh.vert", "trees/leaf.frag"], &[]),
    recipe("trees_near_numbered", &["route/near_tree.vert", "trees/leaf.frag"], &[]),
    recipe("trees_portrait", &["trees/portrait.vert", "trees/portrait.frag"], &[]),
    recipe("underwater", &[SCREEN, "underwater/water.frag"], &[]),
    recipe("water_capture", &["water_capture/water.vert", "water_capture/water.frag"], &[]),
    recipe("water_mirror", &["water_mirror/water.vert", "water_mirror/water.frag"], &["RIPPLE_COPIES 3"]),
    recipe("water_mirror_bed", &[MESH, RAMP], &["CLIPPING", "MURK"]),
    recipe(
        "water_waves",
        &[
            "water_waves/water.vert",
            "water_waves/water.tesc",
            "water_waves/water.tese",
            "water_waves/water.frag",
        ],
        &[],
    ),
    recipe("water_waves_grid", &["route/waves_grid.vert", "water_waves/per_pixel.frag"], &[]),
];
