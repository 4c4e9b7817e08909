//! The interface's colours and scale.

use super::fonts;
use anyhow::{Result, anyhow};
use glam::UVec2;
use imgui::{Style, StyleColor};
use std::{env, ops::RangeInclusive};

/// The colour of whatever is chosen or stands out.
pub const ACCENT: [f32; 4] = [0.55, 0.8, 0.5, 1.0];
pub const WARNING: [f32; 4] = [1.0, 0.72, 0.36, 1.0];
pub const CODE: [f32; 4] = [0.6, 0.8, 1.0, 1.0];
pub const CHOSEN: [f32; 4] = [0.22, 0.43, 0.29, 1.0];
pub const BACKDROP: [f32; 3] = [0.04, 0.045, 0.05];
/// The gap between a panel and the window's edge.
pub const MARGIN: f32 = 8.0;

const SCALES: RangeInclusive<f64> = 0.5..=4.0;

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

/// Text that C will read to its end, and that the fonts will have the letters of.
pub fn printable(text: &str) -> String {
    fonts::want(text);
    text.replace('\0', "?")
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
