//! The default state: what every technique may count on, and must leave behind.

use super::{capabilities::Capabilities, gpu::Gpu};

/// The switches that a frame touches, with their default positions, as far as this driver has them.
pub fn switches(driver: &Capabilities) -> impl Iterator<Item = (u32, bool)> {
    let desktop = driver.desktop();
    let all = [
        (true, glow::DEPTH_TEST, true),
        (true, glow::CULL_FACE, true),
        (true, glow::BLEND, false),
        (true, glow::SCISSOR_TEST, false),
        (true, glow::SAMPLE_ALPHA_TO_COVERAGE, false),
        (true, glow::POLYGON_OFFSET_FILL, false),
        (desktop, glow::MULTISAMPLE, true),
        (desktop, glow::CLIP_DISTANCE0, false),
        (desktop, glow::FRAMEBUFFER_SRGB, false),
        // Filtering crosses the edges of a cube map's faces, which would otherwise show as seams.
        (driver.seamless_switch, glow::TEXTURE_CUBE_MAP_SEAMLESS, true),
    ];
    all.into_iter()
        .filter_map(|(offered, switch, on)| offered.then_some((switch, on)))
}

#[track_caller]
pub fn switch(gpu: &Gpu, capability: u32, on: bool) {
    unsafe { if on { gpu.enable(capability) } else { gpu.disable(capability) } }
}

/// Turns multisampling on or off. OpenGL ES always has it on.
pub fn multisample(gpu: &Gpu, on: bool) {
    if gpu.capabilities().desktop() {
        switch(gpu, glow::MULTISAMPLE, on);
    }
}

/// Sets the default state. It asks the driver nothing; a host's state is kept by [`super::host::HostState`].
pub fn reset(gpu: &Gpu) {
    for (capability, on) in switches(gpu.capabilities()) {
        switch(gpu, capability, on);
    }
    gpu.set_wireframe(false);

    unsafe {
        gpu.depth_func(glow::LEQUAL);
        gpu.depth_mask(true);
        gpu.color_mask(true, true, true, true);
        gpu.front_face(glow::CCW);
        gpu.cull_face(glow::BACK);
        gpu.blend_equation(glow::FUNC_ADD);
        gpu.pixel_store_i32(glow::UNPACK_ALIGNMENT, 1);
    }
}
