//! Dragging the crop and the masks over the whole of the user's picture.

use super::{
    picture::Rect,
    reference::Reference,
    window::theme::{ACCENT, CODE},
};
use crate::compare::region::Region;
use glam::{BVec2, UVec2, Vec2};
use imgui::{MouseButton, MouseCursor, Ui};

/// How near to an edge a drag must begin to take hold of it.
const GRIP: f32 = 8.0;
/// The least side of a rectangle, in the picture's pixels.
const SMALLEST: f32 = 4.0;

/// A drag that is under way.
#[derive(Clone, Copy)]
struct Drag {
    /// The index of the mask, or `None` for the crop.
    mask: Option<usize>,
    /// The rectangle and the mouse when it began, in the picture's pixels.
    corners: [Vec2; 2],
    from: Vec2,
    /// Which of each corner's x and y follow the mouse.
    held: [BVec2; 2],
}

#[derive(Default)]
pub struct CropEditor {
    drag: Option<Drag>,
}

impl CropEditor {
    /// Follows the mouse over the picture, which fills `rect`, and outlines its rectangles. It says whether one has
    /// been let go of or removed.
    pub fn show(&mut self, ui: &Ui, rect: Rect, reference: &mut Reference) -> bool {
        let size = UVec2::from(reference.picture.dimensions()).as_vec2();
        let scale = rect.size().x / size.x;
        let mouse = ((Vec2::from(ui.io().mouse_pos) - rect.min) / scale).clamp(Vec2::ZERO, size);
        let is_pointed_at = !ui.io().want_capture_mouse && ui.is_current_mouse_pos_valid();
        let under = drag_at(reference, mouse, GRIP / scale).filter(|_| is_pointed_at);
        if let Some(drag) = self.drag.or(under) {
            ui.set_mouse_cursor(Some(drag.cursor()));
        }

        let masks = &mut reference.layout.masks;
        let mut has_changed = false;
        if is_pointed_at && ui.is_mouse_clicked(MouseButton::Left) {
            self.drag = under.or_else(|| {
                masks.push(Region::between(mouse.as_uvec2(), mouse.as_uvec2()));
                Some(Drag {
                    mask: Some(masks.len() - 1),
                    corners: [mouse; 2],
                    from: mouse,
                    held: [BVec2::FALSE, BVec2::TRUE],
                })
            });
        } else if let Some(index) = under
            .and_then(|drag| drag.mask)
            .filter(|_| self.drag.is_none() && ui.is_mouse_clicked(MouseButton::Right))
        {
            masks.remove(index);
            reference.masks = Some(masks.clone());
            has_changed = true;
        }

        if let Some(drag) = self.drag {
            let is_let_go = !ui.is_mouse_down(MouseButton::Left);
            drag.apply(reference, mouse, is_let_go);
            self.drag = self.drag.filter(|_| !is_let_go);
            has_changed |= is_let_go;
        }

        let canvas = ui.get_background_draw_list();
        let masks = reference.layout.masks.iter().map(|&mask| (mask, CODE));
        for (region, colour) in masks.chain([(reference.layout.crop, ACCENT)]) {
            let [min, max] = corners(region).map(|corner| (rect.min + scale * corner).to_array());
            canvas.add_rect(min, max, colour).thickness(2.0).build();
        }
        has_changed
    }
}

impl Drag {
    /// Puts its rectangle where the mouse has taken it. What is let go of counts as given by the user.
    fn apply(&self, reference: &mut Reference, mouse: Vec2, is_let_go: bool) {
        let size = UVec2::from(reference.picture.dimensions()).as_vec2();
        let moved = |corner: usize| {
            Vec2::select(self.held[corner], self.corners[corner] + mouse - self.from, self.corners[corner])
        };
        let [first, second] = [0, 1].map(|corner| moved(corner).round().clamp(Vec2::ZERO, size).as_uvec2());
        let region = Region::between(first.min(second), first.max(second));
        let is_large_enough = region.size().as_vec2().min_element() >= SMALLEST;

        let layout = &mut reference.layout;
        match self.mask {
            Some(index) if is_let_go && !is_large_enough => _ = layout.masks.remove(index),
            Some(index) => {
                layout.masks[index] = region;
                reference.masks = if is_let_go { Some(layout.masks.clone()) } else { reference.masks.take() };
            }
            None if is_large_enough => {
                let scale = layout.size.y as f32 / layout.crop.height as f32;
                (layout.crop, layout.size) = (region, (region.size().as_vec2() * scale).round().as_uvec2());
                reference.crop = Some(region);
            }
            None => {}
        }
    }

    fn cursor(&self) -> MouseCursor {
        let [first, second] = self.held;
        match <[bool; 2]>::from(first | second) {
            _ if (first & second).all() => MouseCursor::ResizeAll,
            [true, false] => MouseCursor::ResizeEW,
            [false, true] => MouseCursor::ResizeNS,
            _ if first.x == first.y => MouseCursor::ResizeNWSE,
            _ => MouseCursor::ResizeNESW,
        }
    }
}

/// The drag that would begin at a point: of the edges within `grip`, or else of all of a mask.
fn drag_at(reference: &Reference, from: Vec2, grip: f32) -> Option<Drag> {
    let of_edges = |(mask, region): (Option<usize>, Region)| {
        let corners = corners(region);
        let held = corners.map(|corner| (corner - from).abs().cmplt(Vec2::splat(grip)));
        let is_near = from.cmpgt(corners[0] - grip).all() && from.cmplt(corners[1] + grip).all();
        (is_near && (held[0] | held[1]).any()).then_some(Drag { mask, corners, from, held })
    };
    let whole = |(mask, region): (Option<usize>, Region)| {
        region
            .contains(from.as_uvec2())
            .then(|| Drag { mask, corners: corners(region), from, held: [BVec2::TRUE; 2] })
    };

    let masks = || {
        reference
            .layout
            .masks
            .iter()
            .enumerate()
            .map(|(index, &mask)| (Some(index), mask))
    };
    of_edges((None, reference.layout.crop))
        .or_else(|| masks().find_map(of_edges))
        .or_else(|| masks().find_map(whole))
}

fn corners(region: Region) -> [Vec2; 2] {
    [region.start().as_vec2(), region.end().as_vec2()]
}
