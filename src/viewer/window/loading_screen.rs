//! What the window shows while a scene loads: its name, what is being worked on, and a bar that keeps moving.
//!
//! Loading holds up the thread that draws, often in the middle of a frame of the interface. So this is painted without
//! ImGui, whenever the loader reports.

use super::quad::{Paint, Quad, Style};
use super::screen::Screen;
use super::theme::{self, ACCENT, BACKDROP};
use crate::gl::{Sampling, Texture, state};
use anyhow::Result;
use glam::UVec2;
use image::{Rgba, RgbaImage};
use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::time::{Duration, Instant};

const CARD: UVec2 = UVec2::new(420, 84);
/// The time between two showings. Each may wait for the screen's refresh.
const PERIOD: Duration = Duration::from_millis(150);

pub struct LoadingScreen {
    screen: Weak<Screen>,
    quad: Weak<Quad>,
    title: RefCell<Option<String>>,
    next_showing: Cell<Instant>,
    reports: Cell<u32>,
}

impl LoadingScreen {
    pub fn new(screen: &Rc<Screen>, quad: &Rc<Quad>) -> Rc<Self> {
        let loading_screen = Rc::new(Self {
            screen: Rc::downgrade(screen),
            quad: Rc::downgrade(quad),
            title: RefCell::default(),
            next_showing: Cell::new(Instant::now()),
            reports: Cell::new(0),
        });

        let listener = Rc::clone(&loading_screen);
        screen
            .gpu
            .set_reporter(Some(Box::new(move |what| listener.report(what))));
        loading_screen
    }

    /// Does `work` behind the card, which comes only after `delay`: quick work should not flicker.
    pub fn during<T>(&self, name: &str, delay: Duration, work: impl FnOnce() -> T) -> T {
        self.title.replace(Some(format!("Loading {name}")));
        self.next_showing.set(Instant::now() + delay);
        self.reports.set(0);
        self.report("");

        let outcome = work();
        self.title.replace(None);
        outcome
    }

    fn report(&self, what: &str) {
        self.reports.set(self.reports.get() + 1);
        let (Some(title), Some(screen), Some(quad)) =
            (&*self.title.borrow(), self.screen.upgrade(), self.quad.upgrade())
        else {
            return;
        };
        if Instant::now() < self.next_showing.get() {
            return;
        }

        // Nobody knows how much is to come, so the bar slows down as it fills.
        let done = 1.0 - 0.95_f32.powi(self.reports.get() as i32);

        // A window that cannot show this will fail at its next frame, with a message.
        _ = show(&screen, &quad, &card(title, what, done));
        self.next_showing.set(Instant::now() + PERIOD);
    }
}

fn card(title: &str, what: &str, done: f32) -> RgbaImage {
    let bytes = |[red, green, blue]: [f32; 3]| Rgba([red, green, blue, 1.0].map(|part| (part * 255.0).round() as u8));
    let mut card = RgbaImage::from_pixel(CARD.x, CARD.y, bytes(BACKDROP));

    write(&mut card, title, 2, 235);
    write(&mut card, what, 58, 130);
    for x in 0..CARD.x {
        let filled = (x as f32) < done * CARD.x as f32;
        let colour = bytes(if filled { [ACCENT[0], ACCENT[1], ACCENT[2]] } else { [0.16, 0.18, 0.2] });
        (37..43).for_each(|y| card.put_pixel(x, y, colour));
    }
    card
}

/// Writes a line in the middle of the card. Of one that is too long, the end shows.
fn write(card: &mut RgbaImage, text: &str, top: u32, brightness: u8) {
    let width = get_raster_width(FontWeight::Regular, RasterHeight::Size20) as u32;
    let excess = text.chars().count().saturating_sub((CARD.x / width) as usize);
    let letters: Vec<char> = text.chars().skip(excess).collect();
    let start = (CARD.x - width * letters.len() as u32) / 2;

    let raster = |letter: char| get_raster(letter, FontWeight::Regular, RasterHeight::Size20);
    for (place, letter) in (0..).zip(letters) {
        let Some(shape) = raster(letter).or_else(|| raster('?')) else { continue };
        for (y, row) in (top..).zip(shape.raster()) {
            for (x, &cover) in (start + place * width..).zip(*row) {
                let ink = (u32::from(cover) * u32::from(brightness) / 255) as u8;
                card[(x, y)].0[..3]
                    .iter_mut()
                    .for_each(|channel| *channel = ink.max(*channel));
            }
        }
    }
}

fn show(screen: &Screen, quad: &Quad, card: &RgbaImage) -> Result<()> {
    let gl = &screen.gpu;
    state::reset(gl);

    let texture = Texture::from_picture(gl, "loading card", card, Sampling::CLAMPED)?;
    let window = screen.back_buffer().size;
    let size = CARD
        * theme::scale_for(window, screen.window.scale_factor())
            .round()
            .max(1.0) as u32;
    screen.clear();
    let corner = (window.saturating_sub(size) / 2).as_ivec2();
    quad.draw(Paint::of(&texture, Style::Colour), corner, size.as_ivec2(), corner.x, 1.0);
    screen.swap()
}
