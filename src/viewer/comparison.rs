//! The live frame against a picture, or against an exercise's target.

use super::{
    action::Action,
    crop_editor::CropEditor,
    picture::{Picture, Rect},
    reference::{Reference, Uploaded},
    widgets::{self, CARD},
    window::theme::{ACCENT, MARGIN},
};
use crate::{
    compare::screenshot::Layout,
    gl::{Gpu, texture::Texture},
};
use anyhow::Result;
use glam::{IVec2, UVec2, Vec2};
use image::RgbaImage;
use imgui::{Condition, DrawListMut, Key, MouseButton, MouseCursor, ProgressBar, Ui};

/// How near to the wipe a drag must begin to take hold of it.
const GRIP: f32 = 12.0;
/// The room that the bar takes below panes.
const BAR_HEIGHT: f32 = 76.0;

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Wipe,
    Panes,
    Flip,
    Difference,
    Overlay,
    All,
    Crop,
}

const MODES: [(Mode, &str, Key, &str); 7] = [
    (Mode::Wipe, "Wipe", Key::Alpha1, "Drag the line between the two (1)"),
    (Mode::Panes, "Panes", Key::Alpha2, "Side by side (2)"),
    (Mode::Flip, "Flip", Key::Alpha3, "One at a time (3); F flips"),
    (Mode::Difference, "Difference", Key::Alpha4, "Each channel's error, times four (4)"),
    (Mode::Overlay, "Overlay", Key::Alpha5, "One through the other, for flying into place (5)"),
    (Mode::All, "All", Key::Alpha6, "Both, and their difference (6)"),
    (
        Mode::Crop,
        "Crop",
        Key::Alpha7,
        "Drag the view's edges and the masks; a drag elsewhere adds a mask, a right click removes one (7)",
    ),
];

/// One picture of a comparison, in the window's pixels.
pub struct Pane {
    pub picture: Picture,
    /// Its lower left corner.
    pub corner: IVec2,
    pub size: IVec2,
    /// Nothing of it shows left of this.
    pub from_x: i32,
    /// How much of it shows.
    pub opacity: f32,
}

/// What the frame is set against, and how.
pub struct Comparison {
    /// What this frame shows, from back to front.
    pub panes: Vec<Pane>,
    /// The proportions of an exercise's panes.
    pub target_shape: UVec2,
    /// Without one, it is an exercise's target.
    reference: Option<(Reference, Uploaded)>,
    crop_editor: CropEditor,
    /// Whether the crop or a mask has been dragged since the picture was uploaded.
    is_edited: bool,
    mode: Mode,
    /// Where the wipe is, from 0 at the left to 1.
    wipe: f32,
    at_wipe: bool,
    holds_wipe: bool,
    theirs_in_front: bool,
    /// How much of theirs shows in the overlay.
    opacity: f32,
    mean_error: f64,
}

impl Comparison {
    pub fn with_target() -> Self {
        Self {
            panes: Vec::new(),
            target_shape: UVec2::ONE,
            reference: None,
            crop_editor: CropEditor::default(),
            is_edited: false,
            mode: Mode::All,
            wipe: 0.5,
            at_wipe: false,
            holds_wipe: false,
            theirs_in_front: false,
            opacity: 0.5,
            mean_error: 0.0,
        }
    }

    /// Compares with a picture, or in two panes with a video.
    pub fn with_picture(gpu: &Gpu, reference: Reference, is_video: bool) -> Result<Self> {
        let uploaded = Uploaded::new(gpu, &reference)?;
        let mode = if is_video { Mode::Panes } else { Mode::Wipe };
        Ok(Self { reference: Some((reference, uploaded)), mode, ..Self::with_target() })
    }

    /// Compares with this view from now on, of a new `picture` or of the old one.
    pub fn change_reference(&mut self, gpu: &Gpu, picture: Option<RgbaImage>, layout: Layout) -> Result<()> {
        let Some((reference, uploaded)) = &mut self.reference else { return Ok(()) };
        if let Some(picture) = picture {
            reference.picture = picture;
        }
        reference.layout = layout;
        *uploaded = Uploaded::new(gpu, reference)?;

        self.crop_editor = CropEditor::default();
        if self.mode == Mode::Crop {
            self.mode = Mode::Wipe;
        }
        Ok(())
    }

    /// Takes on the crop and the masks as they have been dragged, and says whether they have.
    pub fn upload_changes(&mut self, gpu: &Gpu) -> Result<bool> {
        let is_edited = std::mem::take(&mut self.is_edited);
        if let Some((reference, uploaded)) = self.reference.as_mut().filter(|_| is_edited) {
            *uploaded = Uploaded::new(gpu, reference)?;
        }
        Ok(is_edited)
    }

    /// Whether it compares with an exercise's target.
    pub fn is_with_target(&self) -> bool {
        self.reference.is_none()
    }

    pub fn reference(&mut self) -> Option<&mut Reference> {
        self.reference.as_mut().map(|(reference, _)| reference)
    }

    /// What is shown of the picture.
    pub fn texture(&self) -> Option<&Texture> {
        let (_, uploaded) = self.reference.as_ref()?;
        Some(if self.mode == Mode::Crop { &uploaded.whole } else { &uploaded.view })
    }

    /// The size of the picture's view, which our frame has whatever the window's.
    pub fn frame_size(&self) -> Option<UVec2> {
        self.reference.as_ref().map(|(_, uploaded)| uploaded.view.size)
    }

    /// Whether a drag would move the wipe or the crop rather than the camera.
    pub fn has_the_mouse(&self) -> bool {
        self.at_wipe || self.holds_wipe || self.mode == Mode::Crop
    }

    /// Takes the error of a new frame.
    pub fn measure(&mut self, ours: &RgbaImage, target: Option<&RgbaImage>) {
        let Some(theirs) = self
            .reference
            .as_ref()
            .map(|(_, uploaded)| &uploaded.view_pixels)
            .or(target)
        else {
            return;
        };

        let (mut sum, mut count) = (0_u64, 0_u64);
        for (ours, theirs) in ours.pixels().zip(theirs.pixels()).filter(|(_, theirs)| theirs[3] > 0) {
            sum += (0..3)
                .map(|channel| u64::from(ours[channel].abs_diff(theirs[channel])))
                .sum::<u64>();
            count += 3;
        }
        self.mean_error = sum as f64 / count.max(1) as f64;
    }

    pub fn follow_keys(&mut self, ui: &Ui) {
        if let Some(&(mode, ..)) = self
            .modes()
            .iter()
            .find(|&&(_, _, key, _)| ui.is_key_pressed_no_repeat(key))
        {
            self.mode = mode;
        }
        if ui.is_key_pressed_no_repeat(Key::F) && !ui.io().key_ctrl && !ui.io().key_super {
            self.flip();
        }
    }

    /// Lays out its bar at the foot of `room`, and says where its top is. It shows the progress of any `fit`.
    pub fn show_bar(&mut self, ui: &Ui, room: Rect, fit: Option<(f32, &str)>, actions: &mut Vec<Action>) -> f32 {
        let bar = ui
            .window("compare")
            .position([room.centre().x, room.max.y - MARGIN], Condition::Always);
        let top = bar.position_pivot([0.5, 1.0]).flags(CARD).build(|| {
            for &(mode, name, _, help) in self.modes() {
                match widgets::choice_button(ui, name, 0.0, self.mode == mode) {
                    true if mode == Mode::Flip => self.flip(),
                    true => self.mode = mode,
                    false => widgets::tooltip(ui, help),
                }
                ui.same_line();
            }
            ui.new_line();

            self.second_row(ui, fit, actions);
            ui.window_pos()[1]
        });
        top.unwrap_or(room.max.y)
    }

    /// Lays out the pictures in `room`. It says where ours is, and how many pixels that needs.
    pub fn show_panes(&mut self, ui: &Ui, room: Rect) -> (Rect, UVec2) {
        let [ours, theirs, difference] = self.places(room).map(|pane| pane.snapped(ui));
        let (our_name, their_name) = if self.is_with_target() { ("yours", "target") } else { ("ours", "theirs") };

        self.follow_wipe(ui, ours);
        let shown = match self.mode {
            Mode::Wipe | Mode::Overlay => vec![(Picture::Ours, ours, ""), (Picture::Theirs, ours, "")],
            Mode::Flip if self.theirs_in_front => vec![(Picture::Theirs, ours, their_name)],
            Mode::Flip => vec![(Picture::Ours, ours, our_name)],
            Mode::Crop => vec![(Picture::Theirs, ours, "")],
            Mode::Difference => vec![(Picture::Difference, ours, "difference ×4")],
            Mode::Panes => vec![(Picture::Ours, ours, our_name), (Picture::Theirs, theirs, their_name)],
            Mode::All => vec![
                (Picture::Ours, ours, our_name),
                (Picture::Theirs, theirs, their_name),
                (Picture::Difference, difference, "difference ×4"),
            ],
        };

        let canvas = ui.get_background_draw_list();
        self.panes.clear();
        for (picture, rect, name) in shown {
            let (corner, size) = (rect.first_pixel(ui), rect.pixels(ui).as_ivec2());
            self.panes
                .push(Pane { picture, corner, size, from_x: corner.x, opacity: 1.0 });
            if !name.is_empty() {
                tag(ui, &canvas, name, Vec2::new(rect.centre().x, rect.min.y), 0.0);
            }
        }

        match (self.mode, self.panes.last_mut()) {
            (Mode::Overlay, Some(front)) => front.opacity = self.opacity,
            (Mode::Wipe, Some(front)) => {
                front.from_x += (self.wipe * front.size.x as f32).round() as i32;
                self.draw_wipe(ui, &canvas, ours, [our_name, their_name]);
            }
            _ => {}
        }
        drop(canvas);

        if let Some((reference, _)) = self.reference.as_mut().filter(|_| self.mode == Mode::Crop) {
            self.is_edited |= self.crop_editor.show(ui, ours, reference);
        }
        (ours, self.frame_size().unwrap_or(ours.pixels(ui)))
    }

    /// An exercise's target has no crop.
    fn modes(&self) -> &'static [(Mode, &'static str, Key, &'static str)] {
        &MODES[..MODES.len() - usize::from(self.is_with_target())]
    }

    fn second_row(&mut self, ui: &Ui, fit: Option<(f32, &str)>, actions: &mut Vec<Action>) {
        if let Some((done, doing)) = fit {
            if widgets::button(ui, "Cancel", 0.0, "") {
                actions.push(Action::Fit);
            }
            ui.same_line();
            return ProgressBar::new(done)
                .size([260.0, 0.0])
                .overlay_text(doing)
                .build(ui);
        }

        if !self.is_with_target() {
            if widgets::button(ui, "Fit", 44.0, "Find the picture's view, camera, clocks and sliders") {
                actions.push(Action::Fit);
            }
            ui.same_line();
            if widgets::button(ui, "Close", 0.0, "Stop comparing") {
                actions.push(Action::EndComparison);
            }
            ui.same_line();
        }

        ui.align_text_to_frame_padding();
        ui.text(format!(" mean error {:.2}", self.mean_error));
        widgets::tooltip(ui, "The mean absolute difference of red, green and blue, in levels of 255");

        if self.mode == Mode::Overlay {
            ui.same_line_with_pos(236.0);
            ui.set_next_item_width(96.0);
            ui.slider_config("##opacity", 0.0, 1.0)
                .display_format("%.2f")
                .flags(widgets::FLAGS)
                .build(&mut self.opacity);
            widgets::tooltip(ui, "How much of the other picture shows");
        }
    }

    fn flip(&mut self) {
        self.theirs_in_front = self.mode != Mode::Flip || !self.theirs_in_front;
        self.mode = Mode::Flip;
    }

    /// Where ours, theirs and the difference go. Several panes get the grid in which they are largest.
    fn places(&self, room: Rect) -> [Rect; 3] {
        let shape = self.texture().map(|texture| texture.size);
        let grids: &[Vec2] = match self.mode {
            Mode::Panes => &[Vec2::new(2.0, 1.0), Vec2::new(1.0, 2.0)],
            Mode::All => &[Vec2::new(3.0, 1.0), Vec2::new(2.0, 2.0), Vec2::new(1.0, 3.0)],
            _ => return [shape.map_or(room, |shape| room.fit(shape)); 3],
        };

        let room = Rect { max: room.max - Vec2::Y * BAR_HEIGHT, ..room };
        let shape = shape.unwrap_or(self.target_shape).as_vec2();
        let scale = |grid: Vec2| (room.size() / grid / shape).min_element();
        let grid = grids
            .iter()
            .copied()
            .max_by(|&a, &b| scale(a).total_cmp(&scale(b)))
            .unwrap_or(Vec2::ONE);

        let size = shape * scale(grid);
        let corner = room.centre() - size * grid / 2.0;
        [0.0, 1.0, 2.0].map(|place: f32| {
            let alone_in_its_row = place == 2.0 && grid.x == 2.0;
            let column = if alone_in_its_row { 0.5 } else { place % grid.x };
            let min = corner + size * Vec2::new(column, (place / grid.x).floor());
            Rect { min, max: min + size }
        })
    }

    fn follow_wipe(&mut self, ui: &Ui, rect: Rect) {
        let place = rect.pointed_at(ui).filter(|_| self.mode == Mode::Wipe);
        self.at_wipe = place.is_some_and(|place| (place.x - self.wipe).abs() * rect.size().x < GRIP);
        self.holds_wipe |= self.at_wipe && ui.is_mouse_clicked(MouseButton::Left);

        if self.holds_wipe && ui.is_current_mouse_pos_valid() {
            self.wipe = ((ui.io().mouse_pos[0] - rect.min.x) / rect.size().x).clamp(0.0, 1.0);
        }
        if self.at_wipe || self.holds_wipe {
            ui.set_mouse_cursor(Some(MouseCursor::ResizeEW));
        }
        self.holds_wipe &= ui.is_mouse_down(MouseButton::Left);
    }

    fn draw_wipe(&self, ui: &Ui, canvas: &DrawListMut, rect: Rect, names: [&str; 2]) {
        let x = rect.min.lerp(rect.max, self.wipe).x.round();

        canvas
            .add_rect([x - 1.0, rect.min.y], [x + 1.0, rect.max.y], [1.0; 4])
            .filled(true)
            .build();
        canvas
            .add_circle([x, rect.centre().y], 9.0, [1.0; 4])
            .filled(true)
            .build();
        canvas
            .add_circle([x, rect.centre().y], 6.0, ACCENT)
            .filled(true)
            .build();

        tag(ui, canvas, names[0], Vec2::new(x, rect.min.y), -1.0);
        tag(ui, canvas, names[1], Vec2::new(x, rect.min.y), 1.0);
    }
}

/// A label below `top`. `side` is -1 for one that ends there, 1 for one that begins there, and 0 for one centred on it.
fn tag(ui: &Ui, canvas: &DrawListMut, text: &str, top: Vec2, side: f32) {
    let size = Vec2::from(ui.calc_text_size(text)) + Vec2::new(12.0, 6.0);
    let corner = (top + Vec2::new(side * 6.0 + (side - 1.0) * size.x / 2.0, MARGIN)).round();

    let plate = canvas.add_rect(corner.to_array(), (corner + size).to_array(), [0.0, 0.0, 0.0, 0.7]);
    plate.rounding(4.0).filled(true).build();
    canvas.add_text([corner.x + 6.0, corner.y + 3.0], [1.0; 4], text);
}
