//! The pages of what is in force at a call.

use crate::trace::state::State;
use crate::viewer::window::fonts;
use crate::viewer::window::theme::{self, MARGIN};
use crate::viewer::{picture::Picture, session::Session, widgets};
use imgui::{Image, StyleVar, Ui};

const THUMBNAIL: f32 = 72.0;

/// The fixed steps on the left; the program's stages and its textures on the right.
pub fn show(ui: &Ui, session: &Session) {
    let Some(state) = state_of(ui, session) else { return };

    let fixed = ui
        .child_window("fixed")
        .size([0.55 * ui.content_region_avail()[0], 0.0]);
    fixed.horizontal_scrollbar(true).build(|| {
        let enabled = state.enabled.iter().map(|name| (*name, "on"));
        rows(ui, enabled.chain(state.settings.iter().map(|(name, value)| (*name, value.as_str()))));
    });

    ui.same_line_with_spacing(0.0, MARGIN);
    ui.child_window("programmed").build(|| {
        for (kind, file) in state.stages(session.renderer.programs()) {
            ui.text(theme::printable(&file));
            ui.same_line_with_spacing(0.0, MARGIN);
            ui.text_disabled(kind);
        }
        for (index, bound) in state.textures.iter().enumerate() {
            if bound.picture.is_some() {
                Image::new(Picture::Bound(index).id(), [THUMBNAIL; 2])
                    .uv0([0.0, 1.0])
                    .uv1([1.0, 0.0])
                    .build(ui);
                ui.same_line_with_spacing(0.0, MARGIN);
            }
            ui.group(|| {
                ui.text(&bound.sampler);
                widgets::remark(ui, &format!("unit {}\n{}", bound.unit, bound.name));
            });
        }
    });
}

/// The values of the program's uniforms.
pub fn show_uniforms(ui: &Ui, session: &Session) {
    let Some(state) = state_of(ui, session) else { return };
    ui.child_window("uniforms").horizontal_scrollbar(true).build(|| {
        rows(
            ui,
            state
                .uniforms
                .iter()
                .map(|(name, value)| (name.as_str(), value.as_str())),
        );
    });
}

fn state_of<'a>(ui: &Ui, session: &'a Session) -> Option<&'a State> {
    let findings = session.tracer.findings.as_ref()?;
    if findings.plan.stops_before(findings.selected?) {
        widgets::remark(ui, "The frame stops before this call.");
    }
    findings.state.as_ref()
}

fn rows<'a>(ui: &Ui, rows: impl Iterator<Item = (&'a str, &'a str)>) {
    let _font = fonts::code_font(ui);
    let _tight = ui.push_style_var(StyleVar::ItemSpacing([0.0, 2.0]));
    for (name, value) in rows {
        ui.text_disabled(format!("{name:<28} "));
        ui.same_line();
        ui.text(theme::printable(value));
    }
}
