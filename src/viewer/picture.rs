//! The pictures that the interface can show, and the rectangles that it shows them in.
//!
//! The interface is laid out before the scene is drawn, and a change may free any texture in between. So it names a
//! picture, and the texture is looked up only when it is painted.

use crate::scene::file::settings::SHOWN;
use glam::{IVec2, UVec2, Vec2};
use imgui::{TextureId, Ui};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Picture {
    Ours,
    /// The few pixels of it that are under the magnifier.
    Magnified,
    Theirs,
    Difference,
    /// The lesson's diagram, in full and for the panel.
    Diagram,
    SmallDiagram,
    /// A texture that passes between two passes.
    Inner(&'static str),
    /// One of the textures of the call that is being looked at.
    Bound(usize),
}

impl Picture {
    const PLAIN: [Self; 6] =
        [Self::Ours, Self::Magnified, Self::Theirs, Self::Difference, Self::Diagram, Self::SmallDiagram];

    /// How ImGui names it. 0 is the font.
    pub fn id(self) -> TextureId {
        TextureId::new(match self {
            Self::Inner(shown) => 1 + Self::PLAIN.len() + SHOWN.iter().take_while(|&&name| name != shown).count(),
            Self::Bound(index) => 1 + Self::PLAIN.len() + SHOWN.len() + index,
            _ => 1 + Self::PLAIN.iter().take_while(|&&plain| plain != self).count(),
        })
    }

    /// The picture that ImGui means, unless that is the font.
    pub fn from_id(id: TextureId) -> Option<Self> {
        let number = id.id().checked_sub(1)?;
        let Some(index) = number.checked_sub(Self::PLAIN.len()) else {
            return Some(Self::PLAIN[number]);
        };

        Some(
            index
                .checked_sub(SHOWN.len())
                .map_or_else(|| Self::Inner(SHOWN[index]), Self::Bound),
        )
    }
}

/// A rectangle in the interface's units, with y down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// Its top left corner.
    pub min: Vec2,
    /// Its bottom right corner.
    pub max: Vec2,
}

impl Rect {
    pub fn window(ui: &Ui) -> Self {
        Self { min: Vec2::ZERO, max: ui.io().display_size.into() }
    }

    pub fn size(self) -> Vec2 {
        (self.max - self.min).max(Vec2::splat(0.01))
    }

    pub fn centre(self) -> Vec2 {
        self.min.midpoint(self.max)
    }

    /// The largest rectangle with the proportions of `shape` in the middle of this one.
    pub fn fit(self, shape: UVec2) -> Self {
        let size = shape.as_vec2() * (self.size() / shape.as_vec2()).min_element();
        let min = self.centre() - size / 2.0;
        Self { min, max: min + size }
    }

    pub fn snapped(self, ui: &Ui) -> Self {
        let scale = pixels_per_unit(ui);
        let min = (self.min * scale).round();
        Self { min: min / scale, max: (min + self.pixels(ui).as_vec2()) / scale }
    }

    /// Its size in pixels.
    pub fn pixels(self, ui: &Ui) -> UVec2 {
        (self.size() * pixels_per_unit(ui)).round().as_uvec2().max(UVec2::ONE)
    }

    /// Its lower left pixel, as GL counts them.
    pub fn first_pixel(self, ui: &Ui) -> IVec2 {
        (Vec2::new(self.min.x, ui.io().display_size[1] - self.max.y) * pixels_per_unit(ui))
            .round()
            .as_ivec2()
    }

    /// The pixel under the mouse, of a frame of this `size` that fills it.
    pub fn pixel_pointed_at(self, ui: &Ui, size: UVec2) -> Option<UVec2> {
        Some(
            (self.pointed_at(ui)? * size.as_vec2() + 0.01)
                .as_uvec2()
                .min(size - 1),
        )
    }

    /// Where the mouse is on it, from 0 to 1, unless it is elsewhere or on a panel.
    pub fn pointed_at(self, ui: &Ui) -> Option<Vec2> {
        let place = (Vec2::from(ui.io().mouse_pos) - self.min) / self.size();
        let inside = place.min_element() >= 0.0 && place.max_element() < 1.0;
        (inside && !ui.io().want_capture_mouse).then_some(place)
    }
}

pub fn pixels_per_unit(ui: &Ui) -> f32 {
    ui.io().display_framebuffer_scale[0]
}
