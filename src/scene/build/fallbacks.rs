//! How each technique draws on a driver, by its idiom or by a fallback, in words.

use crate::gl::{Capabilities, Target};
use crate::scene::file::settings::Settings;
use crate::technique::{grass_geometry, terrain_cells, terrain_mesh, terrain_patches, water_mirror, water_waves};

/// Each technique and its way of drawing, on a driver that draws into `target`.
pub fn all(driver: &Capabilities, target: Target) -> Vec<(&'static str, &'static str)> {
    let either = |has: bool, literal: &'static str, fallback: &'static str| if has { literal } else { fallback };
    let patches = either(driver.tessellation(), "tessellation shaders", "instanced grid");
    let quads = either(driver.geometry_shaders(), "geometry shader", "numbered quads");
    let erosion = match (driver.compute(), driver.software) {
        (true, false) => "compute shader",
        (true, true) => "CPU (compute shader on request)",
        (false, _) => "CPU",
    };
    let trees = match (driver.geometry_shaders(), driver.instanced_attributes()) {
        (true, _) => "instancing, geometry shader for far trees",
        (false, true) => "instancing, numbered quads for far trees",
        (false, false) => "instancing from a texture, numbered quads for far trees",
    };
    let has_queries = driver.desktop() && !driver.conditions_stall();

    vec![
        ("terrain_mesh", either(has_queries, "indexed cells with occlusion queries", "indexed cells")),
        ("terrain_cells", quads),
        ("terrain_patches", patches),
        ("grass_tufts", either(target.samples > 0, "alpha-to-coverage and alpha test", "alpha test")),
        ("grass_geometry", quads),
        (
            "water_capture",
            either(
                target.can_be_copied(),
                "glCopyTexSubImage2D",
                "glCopyTexSubImage2D from a resolved copy of a multisampled FBO",
            ),
        ),
        (
            "water_mirror",
            either(driver.desktop(), "two framebuffer objects", "two framebuffer objects, oblique near plane"),
        ),
        ("water_waves", patches),
        ("sky_dome", "mesh"),
        ("skybox", either(driver.seamless_switch || !driver.desktop(), "seamless cube map", "cube map")),
        (
            "snow",
            either(
                driver.half_float_targets,
                "float depth map, vertex texture fetch",
                "8-bit depth map, vertex texture fetch",
            ),
        ),
        ("erosion", erosion),
        ("trees", trees),
    ]
}

/// What to say for each idiom that the scene wants and the driver lacks.
pub fn fallback_notices(all: &Settings, driver: &Capabilities) -> Vec<String> {
    let has_patches = all.uses(&terrain_patches::TECHNIQUE) || all.uses(&water_waves::TECHNIQUE);
    let has_points = all.uses(&terrain_cells::TECHNIQUE) || all.uses(&grass_geometry::TECHNIQUE) || all.trees.enabled;
    let lacks = [
        (
            has_patches && all.stages.tessellation && !driver.tessellation(),
            "tessellation: patches are drawn as instanced grids",
        ),
        (
            has_points && all.stages.geometry_shaders && !driver.geometry_shaders(),
            "geometry shaders: a vertex shader makes the same quads",
        ),
        (
            all.trees.enabled && !driver.instanced_attributes(),
            "instanced attributes: trees are read from a texture",
        ),
        (
            all.uses(&water_mirror::TECHNIQUE) && !driver.desktop(),
            "clip distances: a tilted near plane clips the reflection",
        ),
        (
            all.uses(&terrain_mesh::TECHNIQUE) && all.speed.query_each_cell && !driver.desktop(),
            "conditional rendering: cells are culled without occlusion queries",
        ),
        (
            all.frame.multisample_only_grass && !driver.desktop(),
            "switch for multisampling: it stays on for more than the grass",
        ),
    ];
    let lacking = lacks.into_iter().filter(|(applies, _)| *applies);
    lacking
        .map(|(_, what)| format!("OpenGL {} has no {what}", driver.version))
        .collect()
}

/// What to say if a target has other samples than were asked for.
pub fn sample_notice(wanted: u32, given: u32) -> Option<String> {
    (wanted.max(1) != given.max(1))
        .then(|| format!("this driver does not have {wanted} samples per pixel: using {given}"))
}
