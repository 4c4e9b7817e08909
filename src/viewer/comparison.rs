//! The live frame against a picture.

use super::{
    gui::{ACCENT, MARGIN},
    panel::{CARD, widgets},
    present::{Area, Quad},
};
use crate::{
    compare::sheet,
    gl::{
        Gpu,
        texture::{Format, Sampling, Texture},
    },
    overlay::preview::Channels,
};
use anyhow::Result;
use glam::{UVec2, Vec2};
use glow::HasContext;
use image::{RgbaImage, imageops};
use imgui::{Condition, Key, MouseCursor, Ui};

/// How many times the difference view magnifies an error.
const GAIN: u8 = 4;
/// How near to the wipe a drag must begin to take hold of it.
const GRIP: f32 = 12.0;

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Wipe,
    Panes,
    Flip,
    Difference,
}

const MODES: [(Mode, &str, Key, &str); 4] = [
    (Mode::Wipe, "Wipe", Key::Alpha1, "Drag the line between the two (1)"),
    (Mode::Panes, "Panes", Key::Alpha2, "Side by side (2)"),
    (Mode::Flip, "Flip", Key::Alpha3, "One at a time (3); F flips"),
    (Mode::Difference, "Difference", Key::Alpha4, "Each channel's error, times four (4)"),
];

/// A picture, and how the frame is set against it.
pub struct Comparison {
    /// Bottom row first, as GL reads a frame back.
    texels: RgbaImage,
    texture: Texture,
    mode: Mode,
    /// Where the wipe is, from 0 at the left to 1.
    wipe: f32,
    theirs_in_front: bool,
    mean_error: f64,
}

impl Comparison {
    /// Uploads the picture.
    pub fn new(gpu: &Gpu, picture: &RgbaImage) -> Result<Self> {
        Ok(Self {
            texels: imageops::flip_vertical(picture),
            texture: Texture::from_picture(gpu, "their picture", picture, Sampling::CLAMPED)?,
            mode: Mode::Wipe,
            wipe: 0.5,
            theirs_in_front: false,
            mean_error: 0.0,
        })
    }

    /// The picture's size, which the frame keeps whatever the window's.
    pub fn size(&self) -> UVec2 {
        self.texture.size
    }

    /// Follows its keys.
    pub fn shortcuts(&mut self, ui: &Ui) {
        if let Some(&(mode, ..)) = MODES.iter().find(|&&(_, _, key, _)| ui.is_key_pressed_no_repeat(key)) {
            self.mode = mode;
        }
        if ui.is_key_pressed_no_repeat(Key::F) {
            self.flip();
        }
    }

    /// Whether the mouse is on the wipe.
    pub fn is_at_wipe(&self, ui: &Ui, window: UVec2) -> bool {
        let (low, high) = on_screen(ui, self.areas(window)[0], window);
        self.mode == Mode::Wipe && (low.lerp(high, self.wipe).x - ui.io().mouse_pos[0]).abs() < GRIP
    }

    /// Puts the wipe under the mouse.
    pub fn drag_wipe(&mut self, ui: &Ui, window: UVec2) {
        let (low, high) = on_screen(ui, self.areas(window)[0], window);
        self.wipe = ((ui.io().mouse_pos[0] - low.x) / (high.x - low.x)).clamp(0.0, 1.0);
    }

    /// Lays out its bar and labels, and says where the top of the bar is.
    pub fn show(&mut self, ui: &Ui, window: UVec2) -> f32 {
        let [width, height] = ui.io().display_size;
        let bar = ui
            .window("compare")
            .position([width / 2.0, height - MARGIN], Condition::Always);
        let top = bar.position_pivot([0.5, 1.0]).flags(CARD).build(|| {
            for (mode, name, _, help) in MODES {
                match widgets::choice_button(ui, name, 0.0, self.mode == mode) {
                    true if mode == Mode::Flip => self.flip(),
                    true => self.mode = mode,
                    false => widgets::tooltip(ui, help),
                }
                ui.same_line();
            }
            ui.text(format!(" mean error {:.2}", self.mean_error));
            widgets::tooltip(ui, "The mean absolute difference of red, green and blue, in levels of 255");
            ui.window_pos()[1]
        });
        self.label(ui, window);
        top.unwrap_or(height)
    }

    /// Measures `ours`, and draws the two into the bound back buffer.
    pub fn draw(&mut self, gpu: &Gpu, quad: &Quad, ours: &Texture, window: UVec2) -> Result<()> {
        let (size, mut texels) = ours.read_level(0);
        self.mean_error = sheet::mean_error(&texels, &self.texels);
        let [left, right] = self.areas(window);
        let show = |texture: &Texture, area: Area| quad.draw(texture, Channels::Colour, area);
        match self.mode {
            Mode::Wipe => {
                show(ours, left);
                let edge = left.corner.x as i32 + (self.wipe * left.size.x as f32).round() as i32;
                unsafe {
                    gpu.enable(glow::SCISSOR_TEST);
                    gpu.scissor(edge, 0, window.x as i32, window.y as i32);
                }
                show(&self.texture, right);
                unsafe { gpu.disable(glow::SCISSOR_TEST) };
            }
            Mode::Panes => {
                show(ours, left);
                show(&self.texture, right);
            }
            Mode::Flip => show(if self.theirs_in_front { &self.texture } else { ours }, left),
            Mode::Difference => {
                for (ours, &theirs) in texels.iter_mut().zip(self.texels.iter()) {
                    *ours = ours.abs_diff(theirs).saturating_mul(GAIN);
                }
                show(&Texture::new(gpu, "difference", size, Format::RGBA8, Some(&texels), Sampling::CLAMPED)?, left);
            }
        }
        Ok(())
    }

    fn flip(&mut self) {
        (self.theirs_in_front, self.mode) = (self.mode != Mode::Flip || !self.theirs_in_front, Mode::Flip);
    }

    /// Where ours and theirs go.
    fn areas(&self, window: UVec2) -> [Area; 2] {
        let half = UVec2::new(window.x / 2, window.y);
        let rooms = match self.mode {
            Mode::Panes => [Area::whole(half), Area { corner: half.with_y(0), size: half }],
            _ => [Area::whole(window); 2],
        };
        rooms.map(|room| room.fit(self.size()))
    }

    fn label(&self, ui: &Ui, window: UVec2) {
        let [(low, high), (right_low, _)] = self.areas(window).map(|area| on_screen(ui, area, window));
        let canvas = ui.get_background_draw_list();
        // `side` is -1 for a label that ends at `x`, 1 for one that begins there, and 0 for one centred on it.
        let tag = |text: &str, x: f32, side: f32| {
            let size = Vec2::from(ui.calc_text_size(text)) + Vec2::new(12.0, 6.0);
            let corner = Vec2::new(x + side * 6.0 + (side - 1.0) * size.x / 2.0, low.y + MARGIN).round();
            canvas
                .add_rect(corner.to_array(), (corner + size).to_array(), [0.0, 0.0, 0.0, 0.7])
                .rounding(4.0)
                .filled(true)
                .build();
            canvas.add_text([corner.x + 6.0, corner.y + 3.0], [1.0; 4], text);
        };
        let middle = low.lerp(high, 0.5);
        match self.mode {
            Mode::Wipe => {
                let x = low.lerp(high, self.wipe).x.round();
                canvas
                    .add_rect([x - 1.0, low.y], [x + 1.0, high.y], [1.0; 4])
                    .filled(true)
                    .build();
                canvas.add_circle([x, middle.y], 9.0, [1.0; 4]).filled(true).build();
                canvas.add_circle([x, middle.y], 6.0, ACCENT).filled(true).build();
                tag("ours", x, -1.0);
                tag("theirs", x, 1.0);
                if self.is_at_wipe(ui, window) && !ui.io().want_capture_mouse {
                    ui.set_mouse_cursor(Some(MouseCursor::ResizeEW));
                }
            }
            Mode::Panes => {
                tag("ours", high.x, -1.0);
                tag("theirs", right_low.x, 1.0);
            }
            Mode::Flip => tag(if self.theirs_in_front { "theirs" } else { "ours" }, middle.x, 0.0),
            Mode::Difference => tag(&format!("difference x{GAIN}"), middle.x, 0.0),
        }
    }
}

/// The top left and bottom right of an area, in the interface's units.
fn on_screen(ui: &Ui, area: Area, window: UVec2) -> (Vec2, Vec2) {
    let scale: Vec2 = ui.io().display_framebuffer_scale.into();
    let top_left = Vec2::new(area.corner.x as f32, window.y as f32 - (area.corner.y + area.size.y) as f32);
    (top_left / scale, (top_left + area.size.as_vec2()) / scale)
}
