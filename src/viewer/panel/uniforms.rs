//! The Uniforms tab: a control for each uniform that the user has added to a shader.

use crate::course::user_uniforms::{Kind, UserUniform};
use crate::viewer::session::Session;
use crate::viewer::widgets::{self, FLAGS};
use imgui::{ColorEditFlags, Ui};

pub fn show(ui: &Ui, session: &mut Session) {
    let mut last_file = String::new();
    for (index, uniform) in session.user_uniforms.list.iter_mut().enumerate() {
        if uniform.file != last_file {
            last_file.clone_from(&uniform.file);
            widgets::remark(ui, &uniform.file);
        }

        let _id = ui.push_id_usize(index);
        widgets::label(ui, &uniform.name, "A comment after it gives its range and first value: // 0..2 = 0.5");
        session.revision += u64::from(control(ui, uniform));
    }
}

fn control(ui: &Ui, uniform: &mut UserUniform) -> bool {
    let [least, most] = uniform.range;
    match uniform.kind {
        Kind::Switch => {
            let mut on = uniform.value[0] != 0.0;
            let changed = widgets::tick_box(ui, "##value", &mut on);
            uniform.value[0] = f32::from(u8::from(on));
            changed
        }
        Kind::Int | Kind::Uint => {
            let mut number = uniform.value[0] as i32;
            let changed = ui
                .slider_config("##value", least as i32, most as i32)
                .flags(FLAGS)
                .build(&mut number);
            uniform.value[0] = number as f32;
            changed
        }
        Kind::Floats(count) => {
            let slider = ui.slider_config("##value", least, most).display_format("%.4g");
            slider.flags(FLAGS).build_array(&mut uniform.value[..count])
        }
        Kind::Colour(count) => {
            let alpha = if count == 4 { ColorEditFlags::ALPHA_BAR } else { ColorEditFlags::NO_ALPHA };
            let flags = ColorEditFlags::FLOAT | ColorEditFlags::NO_OPTIONS | alpha;
            ui.color_edit4_config("##value", &mut uniform.value)
                .flags(flags)
                .build()
        }
    }
}
