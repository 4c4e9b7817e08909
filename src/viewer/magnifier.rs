//! The pixels under the mouse, enlarged: enough to count the samples that alpha-to-coverage lets through.

use super::{gui, panel::CARD};
use crate::gl::{
    Gpu,
    texture::{Format, Sampling, Texture},
};
use anyhow::Result;
use glam::{UVec2, Vec2};
use glow::HasContext;
use imgui::{Condition, Image, Ui, WindowFlags};

/// How many pixels it shows along a side.
const PIXELS: u32 = 21;
/// How large each is shown.
const ZOOM: f32 = 9.0;

/// A small copy of the back buffer.
pub struct Magnifier {
    texture: Texture,
    /// The lower left pixel to copy in this frame, if it is showing.
    corner: Option<UVec2>,
}

impl Magnifier {
    /// Makes its texture.
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let sampling = Sampling::new(glow::NEAREST, glow::CLAMP_TO_EDGE);
        let texture = Texture::new(gpu, "magnifier", UVec2::splat(PIXELS), Format::SRGBA8, None, sampling)?;
        // The frame's alpha is whatever the grass left there.
        unsafe { gpu.tex_parameter_i32(glow::TEXTURE_2D, glow::TEXTURE_SWIZZLE_A, glow::ONE as i32) };
        Ok(Self { texture, corner: None })
    }

    /// Lays it out beside the mouse, unless that is on a panel.
    pub fn show(&mut self, ui: &Ui, window: UVec2) {
        let mouse: Vec2 = ui.io().mouse_pos.into();
        let room: Vec2 = ui.io().display_size.into();
        if ui.io().want_capture_mouse || mouse.min_element() < 0.0 || window.min_element() < PIXELS {
            return;
        }
        let pixel = (mouse * Vec2::from(ui.io().display_framebuffer_scale))
            .as_uvec2()
            .min(window - 1);
        // Pixels outside the window are undefined, so near its edge the mark moves instead.
        let top_left = pixel.saturating_sub(UVec2::splat(PIXELS / 2)).min(window - PIXELS);
        self.corner = Some(UVec2::new(top_left.x, window.y - PIXELS - top_left.y));

        let pivot = Vec2::select(mouse.cmpgt(room / 2.0), Vec2::ONE, Vec2::ZERO);
        let card = ui
            .window("magnifier")
            .position((mouse + 24.0 - 48.0 * pivot).to_array(), Condition::Always);
        card.position_pivot(pivot.to_array())
            .flags(CARD | WindowFlags::NO_INPUTS)
            .build(|| {
                let mark = Vec2::from(ui.cursor_screen_pos()) + (pixel - top_left).as_vec2() * ZOOM;
                Image::new(gui::texture_id(&self.texture), [PIXELS as f32 * ZOOM; 2])
                    .uv0([0.0, 1.0])
                    .uv1([1.0, 0.0])
                    .build(ui);
                ui.get_window_draw_list()
                    .add_rect((mark - 1.0).to_array(), (mark + ZOOM + 1.0).to_array(), [1.0; 4])
                    .build();
                ui.text_disabled(format!("{}, {}", pixel.x, pixel.y));
            });
    }

    /// Copies from the bound back buffer, which resolves its samples.
    pub fn capture(&mut self, gpu: &Gpu) {
        let Some(corner) = self.corner.take() else { return };
        let left = corner.x as i32;
        let bottom = corner.y as i32;
        let side = PIXELS as i32;
        self.texture.bind();
        unsafe { gpu.copy_tex_sub_image_2d(glow::TEXTURE_2D, 0, 0, 0, left, bottom, side, side) };
    }
}
