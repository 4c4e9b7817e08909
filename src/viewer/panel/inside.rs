//! The Frame tab: the passes of a frame, and the textures that pass between them.

use super::widgets;
use crate::{
    gl::{
        Gpu,
        target::Canvas,
        texture::{Format, Sampling},
    },
    scene::{file::settings::Shown, frame::passes::PassRecord},
    setting::Choice,
    viewer::{
        gui::{self, ACCENT},
        present::{Area, Quad},
        session::Session,
    },
};
use anyhow::Result;
use glam::{UVec2, Vec2};
use imgui::{Image, Ui};

/// The side of a thumbnail's texture.
const SIDE: UVec2 = UVec2::splat(160);
const PER_ROW: usize = 3;

/// A small picture of each intermediate texture. They outlive any scene, so a frame never shows a freed one.
pub struct Thumbnails(Vec<(Shown, Canvas)>);

impl Thumbnails {
    /// Makes them, blank.
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let thumbnail = |index: usize| -> Result<(Shown, Canvas)> {
            let mut which = Shown::Frame;
            which.choose(index);
            Ok((which, Canvas::new(gpu, "thumbnail", SIDE, Format::SRGBA8, Sampling::CLAMPED)?))
        };
        (1..Shown::Frame.names().len())
            .map(thumbnail)
            .collect::<Result<_>>()
            .map(Self)
    }

    /// Draws those that the scene has.
    pub fn draw(&self, session: &Session, quad: &Quad) {
        for (which, canvas) in &self.0 {
            if let Some((texture, channels)) = session.renderer.texture(*which) {
                canvas.target.bind(&session.gpu);
                quad.draw(texture, channels, Area::whole(SIDE));
            }
        }
    }
}

/// The whole tab.
pub fn show(ui: &Ui, session: &mut Session, thumbnails: &Thumbnails, magnifying: &mut bool) {
    let before = session.scene.settings.debug.clone();
    let debug = &mut session.scene.settings.debug;

    let switches = [
        ("Wireframe", &mut debug.wireframe, "Draw triangles as lines"),
        (
            "Levels",
            &mut debug.levels,
            "Colour the terrain's lines by tessellation level, from blue at 1 to red at 64",
        ),
        (
            "Freeze",
            &mut debug.freeze_frustum,
            "Hold the culling frustum still, then fly away to see what it left out",
        ),
        ("Magnifier", magnifying, "Enlarge the pixels under the mouse (M)"),
    ];
    let text_width = |name: &str| -> f32 { ui.calc_text_size(name)[0] };
    let spare = widgets::share_of_row(ui, 4) - switches.iter().map(|(name, ..)| text_width(name)).sum::<f32>() / 4.0;
    for (column, (name, on, help)) in switches.into_iter().enumerate() {
        if column > 0 {
            ui.same_line();
        }
        *on ^= widgets::choice_button(ui, name, text_width(name) + spare, *on);
        widgets::tooltip(ui, help);
    }
    passes(ui, &session.renderer.passes.records, &mut debug.stop_after);
    textures(ui, session, thumbnails);
    session.edited |= session.scene.settings.debug != before;
}

fn passes(ui: &Ui, records: &[PassRecord], stop_after: &mut u32) {
    let right = ui.content_region_max()[0] - 4.0;
    let columns = |texts: [String; 3], dim: bool| {
        for (text, end) in texts.into_iter().zip([right - 135.0, right - 80.0, right]) {
            ui.same_line_with_pos(end - ui.calc_text_size(&text)[0]);
            if dim { ui.text_disabled(text) } else { ui.text(text) }
        }
    };
    widgets::heading(ui, "passes", "Click a pass to end the frame after it, and again to run them all.");
    columns(["ms", "draws", "triangles"].map(String::from), true);
    let total = records
        .iter()
        .map(|record| record.milliseconds)
        .sum::<f64>()
        .max(1e-6);
    for (record, number) in records.iter().zip(1..) {
        let _id = ui.push_id_int(number as i32);
        let [left, top] = ui.cursor_screen_pos();
        let bar_end = [left + right * (record.milliseconds / total) as f32, top + ui.text_line_height()];
        ui.get_window_draw_list()
            .add_rect([left, top], bar_end, [1.0, 1.0, 1.0, 0.12])
            .filled(true)
            .build();
        if ui.selectable_config("##pass").selected(*stop_after == number).build() {
            *stop_after = if *stop_after == number { 0 } else { number };
        }
        ui.same_line_with_pos(4.0);
        let name = format!("{number}  {}", record.name);
        if record.skipped {
            ui.text_disabled(name);
        } else {
            ui.text(name);
            let (draws, triangles) = (record.work.draws.to_string(), super::statistics::brief(record.work.triangles));
            columns([format!("{:.1}", record.milliseconds), draws, triangles], false);
        }
    }
}

fn textures(ui: &Ui, session: &mut Session, thumbnails: &Thumbnails) {
    widgets::heading(ui, "textures", "Click one to fill the frame with it, and again to go back.");
    let shown = &mut session.scene.settings.debug.show;
    let side = widgets::share_of_row(ui, PER_ROW);
    let present = thumbnails
        .0
        .iter()
        .filter_map(|(which, canvas)| Some((*which, canvas, session.renderer.texture(*which)?.0.size)));
    for (place, (which, canvas, size)) in present.enumerate() {
        if place % PER_ROW > 0 {
            ui.same_line();
        }
        let name = which.names()[which.index()].replace('_', " ");
        ui.group(|| {
            let start: Vec2 = ui.cursor_pos().into();
            let shape = size.as_vec2() / size.max_element() as f32 * side;
            ui.dummy([side; 2]);
            ui.get_window_draw_list()
                .add_rect(ui.item_rect_min(), ui.item_rect_max(), [0.0, 0.0, 0.0, 0.5])
                .filled(true)
                .build();
            let below = ui.cursor_pos();
            ui.set_cursor_pos((start + (side - shape) / 2.0).to_array());
            Image::new(gui::texture_id(&canvas.texture), shape.to_array())
                .uv0([0.0, 1.0])
                .uv1([1.0, 0.0])
                .build(ui);
            ui.set_cursor_pos(below);
            if *shown == which {
                ui.text_colored(ACCENT, &name)
            } else {
                ui.text_disabled(&name)
            }
        });
        if ui.is_item_clicked() {
            *shown = if *shown == which { Shown::Frame } else { which };
        }
        widgets::tooltip(ui, &format!("{name}\n{} x {}", size.x, size.y));
    }
}
