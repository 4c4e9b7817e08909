//! The Uniforms tab: a control for each uniform of a user's passes, and for each that they have added to a shader.

use crate::course::user_uniforms::UserUniforms;
use crate::gl::own_uniforms::{self, Control, OwnUniform};
use crate::viewer::widgets::{self, FLAGS};
use crate::viewer::{number_fields, session::Session};
use imgui::{ColorEditFlags, Ui};

pub fn is_offered(session: &Session) -> bool {
    !session.scene.passes.is_empty() || !UserUniforms::list(&session.renderer).is_empty()
}

/// The controls of the user's passes whose keys, such as `pass.rain.enabled`, are `listed`.
pub fn of_passes(ui: &Ui, session: &mut Session, listed: impl Fn(&str) -> bool) {
    let Session { scene, renderer, edited, .. } = session;

    for (index, table) in scene.passes.iter_mut().enumerate() {
        let _id = ui.push_id_usize(index);
        if listed(&format!("pass.{}.enabled", table.name)) {
            widgets::label(ui, &format!("pass {}", table.name), "Draw this pass. Its values are saved with the scene.");
            *edited |= widgets::tick_box(ui, "##enabled", &mut table.enabled);
        }

        let built = renderer
            .user_passes()
            .iter()
            .filter(|pass| pass.table.name == table.name);
        for own in built.flat_map(|pass| &pass.program.own) {
            if listed(&format!("pass.{}.uniforms.{}", table.name, own.name))
                && let Some(value) = control(ui, own, table.uniforms.get(&own.name).unwrap_or(&own.first_value))
            {
                table.uniforms.insert(own.name.clone(), value);
                *edited = true;
            }
        }
    }
}

pub fn show(ui: &Ui, session: &mut Session) {
    of_passes(ui, session, |_| true);

    let Session { renderer, user_uniforms, revision, .. } = session;
    for of_file in UserUniforms::list(renderer).chunk_by(|a, b| a.file == b.file) {
        let _id = ui.push_id(&of_file[0].file);
        widgets::remark(ui, &of_file[0].file);
        for own in of_file {
            if let Some(value) = control(ui, own, user_uniforms.value(own)) {
                user_uniforms.set(own, value);
                *revision += 1;
            }
        }
    }
}

/// Shows a uniform's control, if it has one, and returns its value if that has been changed.
fn control(ui: &Ui, own: &OwnUniform, value: &[f64]) -> Option<Vec<f64>> {
    let control = own.control?;
    let _id = ui.push_id(&own.name);
    widgets::label(ui, &own.name, "A comment after it gives its range and first value: // 0..2 = 0.5");

    let mut numbers: [f32; 4] = std::array::from_fn(|index| value.get(index).map_or(1.0, |&number| number as f32));
    let count = own.first_value.len();
    let has_changed = match control {
        Control::Switch => {
            let mut on = numbers[0] != 0.0;
            let has_changed = widgets::tick_box(ui, "##value", &mut on);
            numbers[0] = on.into();
            has_changed
        }
        Control::Whole([least, most]) => {
            let mut number = numbers[0] as i32;
            let least = if own.kind == glow::UNSIGNED_INT { least.max(0.0) } else { least };
            let has_changed = ui
                .slider_config("##value", least as i32, most as i32)
                .flags(FLAGS)
                .build(&mut number);
            numbers[0] = number as f32;
            has_changed
        }
        Control::Sliders([least, most]) => number_fields::row(ui, &mut numbers[..count], |number, format| {
            let slider = ui.slider_config("##value", least, most).display_format(format);
            slider.flags(FLAGS).build(number)
        }),
        Control::Colour => {
            let alpha = if count == 4 { ColorEditFlags::ALPHA_BAR } else { ColorEditFlags::NO_ALPHA };
            let flags = ColorEditFlags::FLOAT | ColorEditFlags::NO_OPTIONS | alpha;
            ui.color_edit4_config("##value", &mut numbers).flags(flags).build()
        }
    };
    has_changed.then(|| numbers[..count].iter().copied().map(own_uniforms::shortest).collect())
}
