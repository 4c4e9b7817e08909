//! The interface's colours, fonts and scale.

use anyhow::{Result, anyhow};
use glam::UVec2;
use imgui::{Context, FontConfig, FontGlyphRanges, FontSource, FontStackToken, Style, StyleColor, Ui};
use std::{env, fs, ops::RangeInclusive};

/// The colour of whatever is chosen or stands out.
pub const ACCENT: [f32; 4] = [0.55, 0.8, 0.5, 1.0];
pub const WARNING: [f32; 4] = [1.0, 0.72, 0.36, 1.0];
pub const CODE: [f32; 4] = [0.6, 0.8, 1.0, 1.0];
pub const CHOSEN: [f32; 4] = [0.22, 0.43, 0.29, 1.0];
pub const BACKDROP: [f32; 3] = [0.04, 0.045, 0.05];
/// The gap between a panel and the window's edge.
pub const MARGIN: f32 = 8.0;

const FONT_SIZE: f32 = 15.0;
const CODE_SIZE: f32 = 14.0;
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

const CODE_FONTS: [&str; 7] = [
    "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf",
    "/usr/share/fonts/dejavu-sans-mono-fonts/DejaVuSansMono.ttf",
    "/usr/share/fonts/TTF/DejaVuSansMono.ttf",
    "/usr/share/fonts/truetype/liberation/LiberationMono-Regular.ttf",
    "/usr/share/fonts/liberation-mono/LiberationMono-Regular.ttf",
    "/System/Library/Fonts/Supplemental/Andale Mono.ttf",
    "C:\\Windows\\Fonts\\consola.ttf",
];

/// Latin, Greek, Cyrillic, punctuation, raised digits and a few signs, as pairs of first and last.
const GLYPHS: [u32; 13] =
    [0x20, 0x17f, 0x370, 0x45f, 0x2010, 0x2033, 0x2070, 0x2079, 0x2212, 0x221a, 0x2248, 0x2248, 0];

/// The scale that `GLSCAPE_UI_SCALE` asks for in place of the screen's, if any.
pub fn scale_from_environment() -> Result<Option<f64>> {
    let Some(text) = env::var("GLSCAPE_UI_SCALE").ok().filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    let (least, most) = SCALES.into_inner();
    match text.trim().parse() {
        Ok(scale) if SCALES.contains(&scale) => Ok(Some(scale)),
        _ => Err(anyhow!("GLSCAPE_UI_SCALE: expected a number from {least} to {most}, found {text}")),
    }
}

/// The screen's own scale; less in a small window, and more in a huge one on a screen that claims none.
pub fn scale_for(window: UVec2, screen_scale: f64) -> f64 {
    let size = window.as_dvec2() / screen_scale;
    if size.x < 760.0 {
        0.8 * screen_scale
    } else if size.min_element() >= 1800.0 {
        2.0 * screen_scale
    } else {
        screen_scale
    }
}

/// Text that C will read to its end.
pub fn printable(text: &str) -> String {
    text.replace('\0', "?")
}

/// Writes in the font for code, until the token is dropped.
pub fn code_font(ui: &Ui) -> FontStackToken<'_> {
    ui.push_font(ui.fonts().fonts()[1])
}

/// Makes the fonts with one texel for each pixel, so that they are sharp at any scale.
pub fn load_fonts(context: &mut Context, scale: f64) {
    context.fonts().clear();
    for (paths, size) in [(FONTS, FONT_SIZE), (CODE_FONTS, CODE_SIZE)] {
        let size_pixels = (size * scale as f32).round();
        let config = Some(FontConfig {
            size_pixels,
            glyph_ranges: FontGlyphRanges::from_slice(&GLYPHS),
            oversample_h: 2,
            rasterizer_multiply: 1.15,
            ..FontConfig::default()
        });

        let is_true_type = |bytes: &Vec<u8>| bytes.starts_with(&[0, 1, 0, 0]);
        let file = paths.iter().find_map(|path| fs::read(path).ok().filter(is_true_type));
        context.fonts().add_font(&[match &file {
            Some(data) => FontSource::TtfData { data, size_pixels, config },
            None => FontSource::DefaultFontData { config },
        }]);
    }
    context.io_mut().font_global_scale = FONT_SIZE / (FONT_SIZE * scale as f32).round();
}

pub fn apply(style: &mut Style) {
    use StyleColor::*;
    (style.window_padding, style.frame_padding) = ([10.0, 9.0], [6.0, 2.0]);
    (style.item_spacing, style.item_inner_spacing) = ([4.0, 4.0], [3.0, 3.0]);
    (style.window_rounding, style.child_rounding, style.popup_rounding) = (7.0, 7.0, 5.0);
    (style.frame_rounding, style.grab_rounding) = (3.0, 3.0);
    (style.window_border_size, style.scrollbar_size, style.grab_min_size) = (0.0, 9.0, 7.0);

    let slate = |light: f32, alpha: f32| [0.86 * light, 0.97 * light, 1.1 * light, alpha];
    let colours: [(&[StyleColor], [f32; 4]); 11] = [
        (&[Text], [0.9, 0.92, 0.93, 1.0]),
        (&[TextDisabled], slate(0.62, 1.0)),
        (&[WindowBg], slate(0.09, 0.95)),
        (&[PopupBg], slate(0.12, 1.0)),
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
