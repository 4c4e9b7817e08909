//! The page of one draw's geometry: which primitive, its tessellation levels, and its vertices as numbers.

use crate::format::output;
use crate::trace::mesh::{self, Mesh};
use crate::trace::{close_up, feedback::Choice, listing::Site};
use crate::viewer::window::fonts;
use crate::viewer::window::theme::{ACCENT, MARGIN};
use crate::viewer::{picture::Rect, session::Session, widgets};
use glam::{Vec2, Vec4Swizzles};
use imgui::{ListClipper, StyleVar, Ui};
use std::path::Path;

/// The vertices of a mesh of up to so many are numbered in the picture.
const FEW: usize = 30;
const CONTROLS_WIDTH: f32 = 250.0;

#[derive(Default)]
pub struct GeometryPage {
    /// The draw that `choice` is about.
    site: Option<Site>,
    choice: Choice,
    /// The vertex whose row the mouse is on.
    pointed_at: Option<usize>,
}

impl GeometryPage {
    /// Has the geometry caught while the page `is_open`, with time stopped; and afterwards puts the camera back.
    pub fn inquire(&mut self, session: &mut Session, is_open: bool) {
        let camera = &mut session.scene.settings.camera;
        let inquiry = &mut session.tracer.inquiry;
        if self.site != inquiry.selected {
            self.site.clone_from(&inquiry.selected);
            self.choice = Choice { primitive: Some(0), ..Choice::default() };
        }

        match &mut inquiry.geometry {
            _ if !is_open => session.tracer.end_close_up(camera),
            Some((choice, _)) => *choice = self.choice,
            None => {
                inquiry.geometry = Some((self.choice, camera.clone()));
                session.paused = true;
            }
        }
    }

    pub fn show(&mut self, ui: &Ui, session: &mut Session) {
        self.pointed_at = None;
        let geometry = match session
            .tracer
            .findings
            .as_ref()
            .and_then(|findings| findings.geometry.as_ref())
        {
            Some(Ok(geometry)) => geometry,
            Some(Err(error)) => {
                self.choice = Choice { primitive: Some(0), ..Choice::default() };
                return widgets::remark(ui, &format!("Nothing can be shown of this call: {error:#}."));
            }
            None => return widgets::remark(ui, "The frame does not get as far as this call."),
        };

        let controls = ui
            .child_window("controls")
            .size([CONTROLS_WIDTH.min(0.5 * ui.content_region_avail()[0]), 0.0]);
        if controls.build(|| self.controls(ui, &geometry.mesh)) == Some(true) {
            let text = mesh::obj([("draw".into(), &geometry.mesh)]);
            match output::write_new(Path::new("glscape.obj"), text.as_bytes()) {
                Ok(written) => session.messages.notice(format!("wrote {}", written.display())),
                Err(error) => session.messages.fail(&error),
            }
        }

        ui.same_line_with_spacing(0.0, MARGIN);
        ui.child_window("tables").horizontal_scrollbar(true).build(|| {
            let _font = fonts::code_font(ui);
            let _tight = ui.push_style_var(StyleVar::ItemSpacing([0.0, 2.0]));
            let [inputs, outputs] = &geometry.tables;
            if self.choice.primitive.is_some() {
                table(ui, "in ", inputs);
            }
            self.pointed_at = table(ui, "out", outputs);
        });
    }

    /// Writes each vertex's number beside it, so that it can be found in the table.
    pub fn number_vertices(&self, ui: &Ui, session: &Session, picture: Rect) {
        let Some(geometry) = session.tracer.geometry() else { return };
        let camera = &session.scene.settings.camera;
        let to_clip = close_up::view_projection(camera.view(), camera.fov, picture.size());
        let positions = &geometry.mesh.positions;

        let canvas = ui.get_background_draw_list();
        let all = 0..if positions.len() <= FEW { positions.len() } else { 0 };
        for vertex in all.chain(self.pointed_at.filter(|&vertex| vertex < positions.len())) {
            let clip = to_clip * positions[vertex].extend(1.0);
            if clip.xy().abs().max_element() < clip.w {
                let place = picture.min + (clip.xy() / clip.w * Vec2::new(0.5, -0.5) + 0.5) * picture.size();
                let colour = if self.pointed_at == Some(vertex) { ACCENT } else { [1.0; 4] };
                if self.pointed_at == Some(vertex) {
                    canvas
                        .add_circle(place.to_array(), 7.0, ACCENT)
                        .thickness(2.0)
                        .build();
                }
                let place = place + Vec2::new(6.0, -18.0);
                canvas.add_text((place + 1.0).to_array(), [0.0, 0.0, 0.0, 1.0], vertex.to_string());
                canvas.add_text(place.to_array(), colour, vertex.to_string());
            }
        }
    }

    /// Lays them out, and says whether the mesh is to be saved.
    fn controls(&mut self, ui: &Ui, mesh: &Mesh) -> bool {
        let Choice { primitive, outer, inner } = &mut self.choice;
        let taken = if primitive.is_some() { 1 } else { mesh.primitives_in_draw };
        widgets::prose(ui, &format!("*{}* in; *{}* out", mesh::counted(taken, mesh.primitive_name), mesh.summary()));

        let width = widgets::share_of_row(ui, 3);
        for (name, choice) in [("One", Some(primitive.unwrap_or(0))), ("All", None)] {
            if widgets::choice_button(ui, name, width, *primitive == choice) {
                *primitive = choice;
            }
            widgets::tooltip(ui, "One primitive of the draw, or all of them");
            ui.same_line();
        }
        let is_saved = widgets::button(ui, "Save OBJ", width, "Write glscape.obj, in world coordinates");

        let label = |name: &str, help: &str| {
            ui.align_text_to_frame_padding();
            ui.text(name);
            widgets::tooltip(ui, help);
            ui.same_line_with_pos(58.0);
            ui.set_next_item_width(-1.0);
        };
        if let Some(number) = primitive {
            label(mesh.primitive_name, "Which one, in the order in which they are drawn");
            let last = mesh.primitives_in_draw.saturating_sub(1);
            ui.slider_config("##primitive", 0, last)
                .flags(widgets::FLAGS)
                .build(number);
        }

        // At 0 a patch is dropped, and then there are no levels to show.
        if let Some(mut levels) = mesh.levels {
            let slider = |name: &'static str| {
                let flags = widgets::FLAGS | imgui::SliderFlags::LOGARITHMIC;
                ui.slider_config(name, 1.0, 64.0).display_format("%.1f").flags(flags)
            };
            label("outer", "gl_TessLevelOuter: the edges u = 0, v = 0, u = 1 and v = 1");
            if slider("##outer").build_array(&mut levels.outer) {
                *outer = Some(levels.outer);
            }
            label("inner", "gl_TessLevelInner: along u, and along v");
            if slider("##inner").build_array(&mut levels.inner) {
                *inner = Some(levels.inner);
            }
            let is_changed = outer.is_some() || inner.is_some();
            if widgets::button_if(
                ui,
                is_changed,
                "The shader's own levels",
                -1.0,
                "Let the control shader choose again",
            ) {
                (*outer, *inner) = (None, None);
            }
        }
        is_saved
    }
}

/// A heading and rows. It says which row the mouse is on.
fn table(ui: &Ui, title: &str, lines: &[String]) -> Option<usize> {
    let (heading, rows) = lines.split_first()?;
    ui.text_colored(ACCENT, format!("{title}{heading}"));

    let mut pointed_at = None;
    for row in ListClipper::new(rows.len() as i32)
        .begin(ui)
        .iter()
        .map(|row| row as usize)
    {
        ui.selectable(format!("   {}##{title}", rows[row]));
        pointed_at = pointed_at.or(ui.is_item_hovered().then_some(row));
    }
    pointed_at
}
