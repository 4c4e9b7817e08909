//! The Frame tab: the passes of a frame, and the textures that pass between them.

use crate::{
    scene::{file::settings::SHOWN, frame::passes::PassRecord},
    viewer::{
        picture::{Picture, Rect},
        session::Session,
        statistics, widgets,
        window::theme::ACCENT,
    },
};
use glam::Vec2;
use imgui::Ui;

const PER_ROW: usize = 3;

/// The two rows at the head of the tab.
pub fn switches(ui: &Ui, session: &mut Session, lists_calls: &mut bool, magnifying: &mut bool) {
    let width = widgets::share_of_row(ui, 4);
    let views = [
        ("Passes", false, "The passes and their times"),
        ("GL calls", true, "Every call, to read and to change (T)"),
    ];
    for (name, is_calls, help) in views {
        if widgets::choice_button(ui, name, width, *lists_calls == is_calls) {
            *lists_calls = is_calls;
        }
        widgets::tooltip(ui, help);
        ui.same_line();
    }

    let samples = &mut session.tracer.inquiry.samples;
    for (name, of_samples, help) in [
        ("Magnifier", false, "Enlarge the pixels under the mouse (M)"),
        ("Samples", true, "Show the pixels under the mouse as their samples (Shift+M)"),
    ] {
        if widgets::choice_button(ui, name, width, *magnifying && *samples == of_samples) {
            (*magnifying, *samples) = (!*magnifying || *samples != of_samples, of_samples);
        }
        widgets::tooltip(ui, help);
        ui.same_line();
    }
    ui.new_line();

    let before = session.scene.settings.debug.clone();
    let debug = &mut session.scene.settings.debug;
    let switches: [(&str, &mut bool, &str); 3] = [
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
    ];
    let width = widgets::share_of_row(ui, switches.len());
    for (column, (name, on, help)) in switches.into_iter().enumerate() {
        if column > 0 {
            ui.same_line();
        }
        *on ^= widgets::choice_button(ui, name, width, *on);
        widgets::tooltip(ui, help);
    }
    session.edited |= session.scene.settings.debug != before;
}

/// The passes, and the textures between them.
pub fn show(ui: &Ui, session: &mut Session) {
    let stop_after = &mut session.scene.settings.debug.stop_after;
    let before = *stop_after;
    passes(ui, &session.renderer.passes.records, stop_after);
    session.edited |= *stop_after != before;
    textures(ui, session);
}

/// A small picture of an intermediate texture, with its name, if the scene has it. A click fills the frame with it.
pub fn thumbnail(ui: &Ui, session: &mut Session, which: &'static str, size: Vec2) {
    let Some(texels) = session.renderer.texture(which).map(|(texture, _)| texture.size) else {
        return;
    };
    let name = which.replace('_', " ");
    let shown = &mut session.scene.settings.debug.show.name;

    ui.group(|| {
        ui.dummy(size.to_array());
        let rect = Rect { min: ui.item_rect_min().into(), max: ui.item_rect_max().into() };
        let canvas = ui.get_window_draw_list();
        canvas
            .add_rect(rect.min.to_array(), rect.max.to_array(), [0.0, 0.0, 0.0, 0.5])
            .filled(true)
            .build();

        let rect = rect.fit(texels);
        let image = canvas.add_image(Picture::Inner(which).id(), rect.min.to_array(), rect.max.to_array());
        image.uv_min([0.0, 1.0]).uv_max([1.0, 0.0]).build();

        if *shown == which {
            ui.text_colored(ACCENT, &name)
        } else {
            ui.text_disabled(&name)
        }
    });

    if ui.is_item_clicked() {
        *shown = if *shown == which { "frame" } else { which };
        session.edited = true;
    }
    widgets::tooltip(
        ui,
        &format!("{name}, {} × {}\nClick to fill the frame with it, and again to go back", texels.x, texels.y),
    );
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
            let (draws, triangles) = (record.work.draws.to_string(), statistics::brief(record.work.triangles));
            columns([format!("{:.1}", record.milliseconds), draws, triangles], false);
        }
    }
}

fn textures(ui: &Ui, session: &mut Session) {
    widgets::heading(ui, "textures", "What the passes hand to each other.");
    let side = widgets::share_of_row(ui, PER_ROW);

    let mut count = 0;
    for &which in &*SHOWN {
        if session.renderer.texture(which).is_none() {
            continue;
        }

        if count % PER_ROW > 0 {
            ui.same_line();
        }
        thumbnail(ui, session, which, Vec2::splat(side));
        count += 1;
    }
}
