//! The format of a framebuffer that somebody else made.

use super::gpu::Gpu;

/// Each format that can be drawn into, by its bits of red, green, blue and alpha, and whether they are floats.
const FORMATS: [([i32; 4], bool, u32); 14] = [
    ([8, 8, 8, 8], false, glow::RGBA8),
    ([8, 8, 8, 0], false, glow::RGB8),
    ([5, 6, 5, 0], false, glow::RGB565),
    ([5, 5, 5, 1], false, glow::RGB5_A1),
    ([4, 4, 4, 4], false, glow::RGBA4),
    ([10, 10, 10, 2], false, glow::RGB10_A2),
    ([10, 10, 10, 0], false, glow::RGB10),
    ([16, 16, 16, 16], false, glow::RGBA16),
    ([16, 16, 16, 0], false, glow::RGB16),
    ([11, 11, 10, 0], true, glow::R11F_G11F_B10F),
    ([16, 16, 16, 16], true, glow::RGBA16F),
    ([16, 16, 16, 0], true, glow::RGB16F),
    ([32, 32, 32, 32], true, glow::RGBA32F),
    ([32, 32, 32, 0], true, glow::RGB32F),
];

/// The internal format of the colour that the bound framebuffer object is read from.
pub fn of_bound_framebuffer(gpu: &Gpu) -> u32 {
    let attachment = unsafe { gpu.get_parameter_i32(glow::READ_BUFFER) } as u32;
    let ask =
        |name: u32| unsafe { gpu.get_framebuffer_attachment_parameter_i32(glow::READ_FRAMEBUFFER, attachment, name) };

    let bits = [
        ask(glow::FRAMEBUFFER_ATTACHMENT_RED_SIZE),
        ask(glow::FRAMEBUFFER_ATTACHMENT_GREEN_SIZE),
        ask(glow::FRAMEBUFFER_ATTACHMENT_BLUE_SIZE),
        ask(glow::FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE),
    ];
    if ask(glow::FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) == glow::SRGB as i32 {
        return if bits[3] == 0 { glow::SRGB8 } else { glow::SRGB8_ALPHA8 };
    }

    let float = ask(glow::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) == glow::FLOAT as i32;
    let known = FORMATS.iter().find(|format| (format.0, format.1) == (bits, float));
    known.map_or(glow::RGBA8, |format| format.2)
}
