//! Which route each technique takes on a driver, in words.

use crate::{
    gl::{capabilities::Capabilities, target::Target},
    scene::file::{settings::Settings, terrain::TerrainTechnique},
    stage::water::WaterTechnique,
};

/// Each technique and its route, on a driver that draws into `target`.
pub fn all(driver: &Capabilities, target: Target) -> Vec<(&'static str, &'static str)> {
    let patches = if driver.tessellation() { "tessellation shaders" } else { "instanced grid" };
    let cut_out = if target.samples > 0 {
        "alpha-to-coverage and alpha test"
    } else {
        "alpha test"
    };
    let capture = if target.can_be_copied() {
        "glCopyTexSubImage2D"
    } else {
        "glBlitFramebuffer from a multisampled FBO"
    };
    let erosion = match (driver.compute(), driver.software) {
        (true, false) => "compute shader",
        (true, true) => "CPU (compute shader on request)",
        (false, _) => "CPU",
    };
    vec![
        ("terrain_mesh", "indexed cells with occlusion queries"),
        ("terrain_cells", "geometry shader"),
        ("terrain_patches", patches),
        ("grass_tufts", cut_out),
        ("grass_geometry", "geometry shader"),
        ("water_capture", capture),
        ("water_mirror", "two framebuffer objects"),
        ("water_waves", patches),
        ("sky_dome", "mesh"),
        ("skybox", "seamless cube map"),
        ("snow", "float depth map, vertex texture fetch"),
        ("erosion", erosion),
        ("trees", "instancing, geometry shader for far trees"),
    ]
}

/// What to say if the scene takes a 3.3 route.
pub fn fallback_notice(settings: &Settings, driver: &Capabilities) -> Option<String> {
    let tessellated = settings.has_terrain(TerrainTechnique::Patches) || settings.has_water(WaterTechnique::Waves);
    (tessellated && !driver.tessellation())
        .then(|| format!("OpenGL {} has no tessellation: patches are drawn as instanced grids", driver.version))
}

/// What to say if a target has other samples than were asked for.
pub fn sample_notice(wanted: u32, given: u32) -> Option<String> {
    (wanted.max(1) != given.max(1))
        .then(|| format!("this driver does not have {wanted} samples per pixel: using {given}"))
}
