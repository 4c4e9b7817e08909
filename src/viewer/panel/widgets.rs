//! A control for each kind of setting, and the small parts that all tabs are made of.

use crate::{
    scene::file::settings,
    setting::{Choice, Field, Section, Slot},
    viewer::{
        gui::{self, ACCENT, CHOSEN},
        messages::Messages,
    },
};
use anyhow::{Context, Result};
use imgui::{ColorEditFlags, Drag, SliderFlags, StyleColor, Ui};
use std::{ops::RangeInclusive, path::Path};

/// Where the controls begin, to the right of their labels.
pub const LABEL_WIDTH: f32 = 138.0;

/// Typed numbers are kept in range, and none is rounded to the digits that show.
pub const FLAGS: SliderFlags = SliderFlags::ALWAYS_CLAMP.union(SliderFlags::NO_ROUND_TO_FORMAT);

/// The settings that follow the window.
const HIDDEN: [&str; 2] = ["frame.width", "frame.height"];

/// Shows `help` while the mouse is on the last item.
pub fn tooltip(ui: &Ui, help: &str) {
    if ui.is_item_hovered() && !ui.is_item_active() {
        ui.tooltip(|| {
            let _wrap = ui.push_text_wrap_pos_with_pos(340.0);
            let (first, rest) = help.split_once('\n').unwrap_or((help, ""));
            ui.text(gui::printable(first));
            rest.lines().for_each(|line| ui.text_disabled(gui::printable(line)));
        });
    }
}

/// The width of each of `count` items that fill a row.
pub fn share_of_row(ui: &Ui, count: usize) -> f32 {
    let gap = ui.clone_style().item_spacing[0];
    ((ui.content_region_avail()[0] + gap) / count as f32 - gap).floor()
}

/// A button with a line of help.
pub fn button(ui: &Ui, name: &str, width: f32, help: &str) -> bool {
    let clicked = ui.button_with_size(name, [width, 0.0]);
    tooltip(ui, help);
    clicked
}

/// A button that is dimmed and deaf unless it is `possible`.
pub fn button_if(ui: &Ui, possible: bool, name: &str, width: f32, help: &str) -> bool {
    let _dim = ui.begin_enabled(possible);
    button(ui, name, width, help)
}

/// A button that is lit while it is chosen.
pub fn choice_button(ui: &Ui, name: &str, width: f32, chosen: bool) -> bool {
    let _lit =
        chosen.then(|| [StyleColor::Button, StyleColor::ButtonHovered].map(|part| ui.push_style_color(part, CHOSEN)));
    ui.button_with_size(name, [width, 0.0])
}

/// A heading over a group of controls.
pub fn heading(ui: &Ui, title: &str, help: &str) {
    if ui.cursor_pos()[1] > 0.0 {
        ui.dummy([0.0, 3.0]);
    }
    ui.text_colored(ACCENT, gui::printable(&title.to_uppercase()));
    tooltip(ui, help);
}

/// Dim text, wrapped to the panel.
pub fn remark(ui: &Ui, text: &str) {
    let _wrap = ui.push_text_wrap_pos();
    ui.text_disabled(gui::printable(text));
}

/// The label of the control that comes next, which gets the rest of the row.
pub fn label(ui: &Ui, name: &str, help: &str) {
    ui.align_text_to_frame_padding();
    ui.text(name);
    tooltip(ui, help);
    let end = ui.calc_text_size(name)[0] + 6.0;
    ui.same_line_with_pos(LABEL_WIDTH.max(end));
    ui.set_next_item_width(-1.0);
}

/// A field for a file's name with a button after it. It says whether either was used to ask for the file.
pub fn path_field(ui: &Ui, verb: &str, text: &mut String, hint: &str, help: &str) -> bool {
    const BUTTON: f32 = 56.0;
    ui.set_next_item_width(-BUTTON - 5.0);
    let entered = ui
        .input_text(format!("##{verb}"), text)
        .hint(hint)
        .enter_returns_true(true)
        .build();
    ui.same_line();
    (button(ui, verb, BUTTON, help) || entered) && !text.trim().is_empty()
}

/// A section under its heading. It says whether anything was changed.
pub fn section(ui: &Ui, key: &str, section: &mut dyn Section, messages: &mut Messages) -> bool {
    heading(
        ui,
        &if key.is_empty() {
            "scene".into()
        } else {
            key.replace('.', " / ").replace('_', " ")
        },
        section.help(),
    );
    fields(ui, key, section, messages)
}

/// The controls of a section; of one that is switched off, only its switch.
pub fn fields(ui: &Ui, section_key: &str, section: &mut dyn Section, messages: &mut Messages) -> bool {
    let mut fields = section.fields();
    if fields
        .iter()
        .any(|field| field.name == "enabled" && matches!(field.slot, Slot::Switch(false)))
    {
        fields.retain(|field| field.name == "enabled");
    }
    let mut changed = false;
    for mut field in fields {
        let key = settings::key(section_key, field.name);
        if !HIDDEN.contains(&key.as_str()) {
            changed |= row(ui, &key, &mut field)
                .inspect_err(|error| messages.fail(error))
                .unwrap_or(false);
        }
    }
    changed
}

/// One setting. Labels are never made from a user's text, in which ImGui would read `##` as markup.
fn row(ui: &Ui, key: &str, field: &mut Field) -> Result<bool> {
    let _id = ui.push_id(key);
    let help = format!("{}\n{key}: {}", field.help, field.expected());
    label(ui, &field.name.replace('_', " "), &help);
    let (least, most) = field.range.clone().into_inner();
    Ok(match &mut field.slot {
        Slot::Switch(on) => ui.checkbox("##value", on),
        Slot::Count(count) => count_control(ui, "##value", count, least as u32..=most as u32),
        Slot::Seconds(seconds) => Drag::new("##value")
            .range(least, most)
            .speed(0.02)
            .display_format("%.2f s")
            .flags(FLAGS)
            .build(ui, *seconds),
        Slot::Numbers(numbers) => number_control(ui, numbers, least as f32..=most as f32),
        Slot::Colour(colour) => {
            let flags = ColorEditFlags::FLOAT | ColorEditFlags::HDR | ColorEditFlags::NO_OPTIONS;
            let changed = ui.color_edit3_config("##value", &mut **colour).flags(flags).build();
            **colour = colour.map(|channel| channel.clamp(least as f32, most as f32));
            changed
        }
        Slot::Choice(choice) => choice_control(ui, *choice),
        Slot::Text(_) | Slot::File(_) => text_control(ui, field).context(key.to_owned())?,
    })
}

/// A whole number: a slider for a short range, otherwise a drag.
pub fn count_control(ui: &Ui, id: &str, count: &mut u32, range: RangeInclusive<u32>) -> bool {
    let (least, most) = range.into_inner();
    if most - least <= 200 {
        return ui.slider_config(id, least, most).flags(FLAGS).build(count);
    }
    Drag::new(id)
        .range(least, most)
        .speed((*count as f32 * 0.005).max(0.1))
        .flags(FLAGS)
        .build(ui, count)
}

/// A slider where its length can do the range justice; otherwise a drag whose speed follows the number's size.
fn number_control(ui: &Ui, numbers: &mut [f32], range: RangeInclusive<f32>) -> bool {
    let (least, most) = range.into_inner();
    let format = if numbers.len() > 2 { "%.4g" } else { "%.5g" };
    let logarithmic = least > 0.0 && most / least >= 200.0;
    if numbers.len() == 1 && (logarithmic && most / least <= 1e5 || !logarithmic && most - least <= 720.0) {
        let flags = if logarithmic { FLAGS | SliderFlags::LOGARITHMIC } else { FLAGS };
        return ui
            .slider_config("##value", least, most)
            .display_format(format)
            .flags(flags)
            .build(&mut numbers[0]);
    }
    let largest: f32 = numbers.iter().fold(0.0, |largest, number| number.abs().max(largest));
    let slowest: f32 = if least > 0.0 { 0.0 } else { ((most - least) / 1000.0).min(0.005) };
    let drag = Drag::new("##value")
        .range(least, most)
        .speed((0.005 * largest).max(slowest));
    drag.display_format(format).flags(FLAGS).build_array(ui, numbers)
}

fn choice_control(ui: &Ui, choice: &mut dyn Choice) -> bool {
    let names = choice.names();
    let mut index = choice.index();
    let changed: bool = ui.combo("##value", &mut index, names, |name| name.replace('_', " ").into());
    choice.choose(index);
    changed
}

fn text_control(ui: &Ui, field: &mut Field) -> Result<bool> {
    let mut text = gui::printable(field.value(None).as_str().unwrap_or_default());
    let entered = ui
        .input_text("##value", &mut text)
        .hint("none")
        .enter_returns_true(true)
        .build();
    tooltip(ui, &format!("{}\nEnter applies a change", if text.is_empty() { "none" } else { &text }));
    if entered {
        field.assign(&text.into(), Path::new(""))?;
    }
    Ok(entered)
}
