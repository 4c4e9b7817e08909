//! Dear ImGui on our window: its input, its font and look, and its drawing.

use super::screen::Screen;
use crate::gl::{Gpu, texture::Texture};
use anyhow::{Result, anyhow};
use imgui::{Context, FontConfig, FontGlyphRanges, FontSource, Key, Style, StyleColor, TextureId, Ui};
use imgui_glow_renderer::{Renderer, SimpleTextureMap};
use imgui_winit_support::{HiDpiMode, WinitPlatform};
use std::{env, fs, ops::RangeInclusive, time::Duration};
use winit::{
    event::{Event, KeyEvent, WindowEvent},
    keyboard::{KeyCode, PhysicalKey},
};

/// The colour of whatever is chosen or stands out.
pub const ACCENT: [f32; 4] = [0.55, 0.8, 0.5, 1.0];
/// The fill of a button that is chosen.
pub const CHOSEN: [f32; 4] = [0.22, 0.43, 0.29, 1.0];
/// The gap between a panel and the window's edge.
pub const MARGIN: f32 = 8.0;

const FONT_SIZE: f32 = 15.0;
const SCALES: RangeInclusive<f64> = 0.5..=4.0;

/// The usual interface fonts, which cover more file names than ImGui's own. That one serves where there is none.
const FONTS: [&str; 7] = [
    "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
    "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
    "/usr/share/fonts/TTF/DejaVuSans.ttf",
    "/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf",
    "/usr/share/fonts/liberation-sans/LiberationSans-Regular.ttf",
    "/System/Library/Fonts/Supplemental/Tahoma.ttf",
    "C:\\Windows\\Fonts\\tahoma.ttf",
];

/// Latin, Greek, Cyrillic and punctuation, as pairs of first and last.
const GLYPHS: [u32; 7] = [0x20, 0x17f, 0x370, 0x45f, 0x2010, 0x2027, 0];

/// The user interface of one window.
pub struct Gui {
    context: Context,
    platform: WinitPlatform,
    /// What draws it, with the scale that its font was made for.
    renderer: Option<(Renderer, f64)>,
    gpu: Gpu,
}

/// The scale that `GLSCAPE_UI_SCALE` asks for in place of the screen's, if any.
pub fn scale_from_environment() -> Result<Option<f64>> {
    let parse = |text: String| -> Result<f64> {
        let scale: Option<f64> = text.trim().parse().ok().filter(|scale| SCALES.contains(scale));
        let (least, most) = SCALES.into_inner();
        scale.ok_or_else(|| anyhow!("GLSCAPE_UI_SCALE: expected a number from {least} to {most}, found {text}"))
    };
    env::var("GLSCAPE_UI_SCALE")
        .ok()
        .filter(|text| !text.is_empty())
        .map(parse)
        .transpose()
}

/// How ImGui names a texture. It takes texels to be linear, so the texture should be an sRGB one.
pub fn texture_id(texture: &Texture) -> TextureId {
    TextureId::new(texture.handle().0.get() as usize)
}

/// Text that C will read to its end.
pub fn printable(text: &str) -> String {
    text.replace('\0', "?")
}

impl Gui {
    /// Makes it. It writes no files.
    pub fn new(gpu: &Gpu) -> Self {
        let mut context = Context::create();
        context.set_ini_filename(None);
        context.set_log_filename(None);
        dress(context.style_mut());
        Self {
            platform: WinitPlatform::new(&mut context),
            context,
            renderer: None,
            gpu: gpu.clone(),
        }
    }

    /// Queues an event for the frames to come.
    pub fn handle(&mut self, screen: &Screen, event: WindowEvent) {
        if let WindowEvent::KeyboardInput { event, .. } = &event
            && let Some(key) = shortcut_by_position(event)
        {
            self.context.io_mut().add_key_event(key, event.state.is_pressed());
        }
        let event: Event<()> = Event::WindowEvent { window_id: screen.window.id(), event };
        self.platform
            .handle_event(self.context.io_mut(), &screen.window, &event);
    }

    /// Lays out a frame with `build`, at the screen's scale unless `scale` gives another.
    pub fn lay_out(
        &mut self,
        screen: &Screen,
        scale: Option<f64>,
        step: Duration,
        build: impl FnOnce(&Ui),
    ) -> Result<()> {
        let mode = scale.map_or(HiDpiMode::Default, HiDpiMode::Locked);
        self.platform
            .attach_window(self.context.io_mut(), &screen.window, mode);
        let scale = self.platform.hidpi_factor();
        if self.renderer.as_ref().is_none_or(|&(_, made_for)| made_for != scale) {
            self.rescale(scale)?;
        }
        self.context.io_mut().display_size = (screen.back_buffer().size.as_vec2() / scale as f32).into();
        self.context.io_mut().update_delta_time(step);
        let ui = self.context.new_frame();
        build(ui);
        self.platform.prepare_render(ui, &screen.window);
        Ok(())
    }

    /// Draws what was laid out into the bound framebuffer.
    pub fn draw(&mut self) -> Result<()> {
        let data = self.context.render();
        // imgui 0.12 makes a slice from a null pointer when there is nothing to draw.
        let Some((renderer, _)) = self.renderer.as_mut().filter(|_| data.draw_lists_count() > 0) else {
            return Ok(());
        };
        renderer
            .render(&self.gpu, &SimpleTextureMap(), data)
            .map_err(|cause| anyhow!("cannot draw the panel: {cause}"))
    }

    /// Draws the font anew with one texel for each pixel, so that it is sharp at any scale.
    fn rescale(&mut self, scale: f64) -> Result<()> {
        self.release();
        let size_pixels = (FONT_SIZE * scale as f32).round();
        let glyph_ranges = FontGlyphRanges::from_slice(&GLYPHS);
        let config = Some(FontConfig {
            size_pixels,
            glyph_ranges,
            oversample_h: 2,
            rasterizer_multiply: 1.15,
            ..FontConfig::default()
        });
        let is_true_type = |bytes: &Vec<u8>| bytes.starts_with(&[0, 1, 0, 0]);
        let file = FONTS.iter().find_map(|path| fs::read(path).ok().filter(is_true_type));
        self.context.fonts().clear();
        self.context.fonts().add_font(&[match &file {
            Some(data) => FontSource::TtfData { data, size_pixels, config },
            None => FontSource::DefaultFontData { config },
        }]);
        self.context.io_mut().font_global_scale = FONT_SIZE / size_pixels;
        // GL_FRAMEBUFFER_SRGB stays off, so the renderer must encode its colours itself.
        let renderer = Renderer::new(&self.gpu, &mut self.context, &mut SimpleTextureMap(), true)
            .map_err(|cause| anyhow!("cannot set the panel up: {cause}"))?;
        self.renderer = Some((renderer, scale));
        Ok(())
    }

    fn release(&mut self) {
        if let Some((mut renderer, _)) = self.renderer.take() {
            renderer.destroy(&self.gpu);
        }
    }
}

impl Drop for Gui {
    fn drop(&mut self) {
        self.release();
    }
}

/// Shortcuts go by their letters. A layout that has no Latin ones gets them where QWERTY has them.
fn shortcut_by_position(event: &KeyEvent) -> Option<Key> {
    event.logical_key.to_text().filter(|text| !text.is_ascii())?;
    match event.physical_key {
        PhysicalKey::Code(KeyCode::KeyF) => Some(Key::F),
        PhysicalKey::Code(KeyCode::KeyH) => Some(Key::H),
        PhysicalKey::Code(KeyCode::KeyM) => Some(Key::M),
        PhysicalKey::Code(KeyCode::KeyP) => Some(Key::P),
        PhysicalKey::Code(KeyCode::BracketLeft) => Some(Key::LeftBracket),
        PhysicalKey::Code(KeyCode::BracketRight) => Some(Key::RightBracket),
        _ => None,
    }
}

/// Slate with one green.
fn dress(style: &mut Style) {
    use StyleColor::*;
    (style.window_padding, style.frame_padding) = ([10.0, 9.0], [6.0, 2.0]);
    (style.item_spacing, style.item_inner_spacing) = ([4.0, 4.0], [3.0, 3.0]);
    (style.window_rounding, style.popup_rounding, style.frame_rounding, style.grab_rounding) = (7.0, 5.0, 3.0, 3.0);
    (style.window_border_size, style.scrollbar_size, style.grab_min_size) = (0.0, 9.0, 7.0);
    let slate = |light: f32, alpha: f32| -> [f32; 4] { [0.86 * light, 0.97 * light, 1.1 * light, alpha] };
    let colours: [(&[StyleColor], [f32; 4]); 11] = [
        (&[Text], [0.9, 0.92, 0.93, 1.0]),
        (&[TextDisabled], slate(0.62, 1.0)),
        (&[WindowBg], slate(0.09, 0.93)),
        (&[PopupBg], slate(0.12, 0.99)),
        (&[ScrollbarBg], [0.0; 4]),
        (&[FrameBg], slate(0.18, 1.0)),
        (&[Button, Separator, Border], slate(0.23, 1.0)),
        (&[FrameBgHovered, FrameBgActive, ButtonHovered, HeaderHovered, ScrollbarGrab], slate(0.3, 1.0)),
        (&[Header, HeaderActive, ButtonActive, TextSelectedBg, PlotHistogram], CHOSEN),
        (&[SliderGrab, SliderGrabActive], [0.3, 0.56, 0.36, 1.0]),
        (&[CheckMark], ACCENT),
    ];
    for (parts, colour) in colours {
        parts.iter().for_each(|&part| style[part] = colour);
    }
}
