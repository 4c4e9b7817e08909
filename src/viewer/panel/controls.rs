//! A control for each kind of setting.

use crate::scene::file::settings;
use crate::setting::{Choice, Field, Section, Slot};
use crate::technique::daylight;
use crate::viewer::widgets::{self, FLAGS};
use crate::viewer::{messages::Messages, number_fields, session::Session, window::theme};
use anyhow::{Context, Result};
use imgui::{ColorEditFlags, Drag, SliderFlags, Ui};
use std::{ops::RangeInclusive, path::Path};

pub const HIDDEN: [&str; 2] = ["frame.width", "frame.height"];

pub fn title(section: &str) -> String {
    if section.is_empty() {
        "scene".into()
    } else {
        section.replace('.', " / ").replace('_', " ")
    }
}

/// Those of the sections in use that are `wanted`, each under its heading.
pub fn sections(ui: &Ui, session: &mut Session, wanted: impl Fn(&str) -> bool) {
    let lit_by_sky = is_lit_by_sky(session);
    let mut sections = session.scene.settings.sections();
    sections.retain(|&(key, in_use, _)| in_use && wanted(key));

    // What is wanted most often comes first.
    sections.sort_by_key(|&(key, ..)| ["frame", "wind", "speed"].contains(&key));
    for (key, _, section) in sections {
        widgets::heading(ui, &title(key), section.help());
        session.edited |= fields(ui, key, section, lit_by_sky && key == "daylight", &mut session.messages);
    }
}

/// The controls of a section; of one that is switched off, only its switch. One that is `held_on` has no say in that.
pub fn fields(ui: &Ui, name: &str, section: &mut dyn Section, held_on: bool, messages: &mut Messages) -> bool {
    let mut fields = section.fields();
    if !held_on
        && fields
            .iter()
            .any(|field| field.name == "enabled" && matches!(field.slot, Slot::Switch(false)))
    {
        fields.retain(|field| field.name == "enabled");
    }

    let mut changed = false;
    for mut field in fields {
        let key = settings::key(name, field.name);
        if held_on && field.name == "enabled" {
            held_switch(ui, &field);
        } else if !HIDDEN.contains(&key.as_str()) {
            changed |= row(ui, &key, &mut field)
                .inspect_err(|error| messages.fail(error))
                .unwrap_or(false);
        }
    }
    changed
}

/// The control of one of the scene's settings.
pub fn setting(ui: &Ui, session: &mut Session, key: &str) {
    let held_on = key == "daylight.enabled" && is_lit_by_sky(session);
    let changed = session.scene.settings.field(key).and_then(|mut field| {
        if held_on {
            held_switch(ui, &field);
            return Ok(false);
        }
        row(ui, key, &mut field)
    });
    session.edited |= changed
        .inspect_err(|error| session.messages.fail(error))
        .unwrap_or(false);
}

/// A whole number: a slider for a short range, otherwise a drag.
pub fn count(ui: &Ui, id: &str, count: &mut u32, range: RangeInclusive<u32>) -> bool {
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

fn is_lit_by_sky(session: &Session) -> bool {
    session.scene.settings.uses(&daylight::sky::TECHNIQUE)
}

fn held_switch(ui: &Ui, field: &Field) {
    widgets::label(ui, field.name, field.help);
    ui.disabled(true, || _ = widgets::tick_box(ui, "by the daylight sky", &mut true));
}

/// One setting. Labels are never made from a user's text, in which ImGui would read `##` as markup.
fn row(ui: &Ui, key: &str, field: &mut Field) -> Result<bool> {
    let _id = ui.push_id(key);
    let help = format!("{}\n{key}: {}", field.help, field.expected());
    widgets::label(ui, &field.name.replace('_', " "), &help);

    let (least, most) = field.range.clone().into_inner();
    Ok(match &mut field.slot {
        Slot::Switch(on) => widgets::tick_box(ui, "##value", on),
        Slot::Count(value) => count(ui, "##value", value, least as u32..=most as u32),
        Slot::Seconds(seconds) => {
            let drag = Drag::new("##value").range(least, most).speed(0.02);
            drag.display_format("%.2f s").flags(FLAGS).build(ui, *seconds)
        }
        Slot::Numbers(values) => numbers(ui, values, least as f32..=most as f32),
        Slot::Colour(colour) => {
            let flags = ColorEditFlags::FLOAT | ColorEditFlags::HDR | ColorEditFlags::NO_OPTIONS;
            let changed = ui.color_edit3_config("##value", &mut **colour).flags(flags).build();
            **colour = colour.map(|channel| channel.clamp(least as f32, most as f32));
            changed
        }
        Slot::Choice(value) => choice(ui, *value),
        Slot::Text(_) | Slot::File(_) => text(ui, field).context(key.to_owned())?,
    })
}

/// A slider where its length can do the range justice; otherwise a drag whose speed follows the number's size.
fn numbers(ui: &Ui, numbers: &mut [f32], range: RangeInclusive<f32>) -> bool {
    let (least, most) = range.into_inner();

    let logarithmic = least > 0.0 && most / least >= 200.0;
    let fits_slider = if logarithmic { most / least <= 1e5 } else { most - least <= 720.0 };
    if let ([number], true) = (&mut *numbers, fits_slider) {
        let flags = if logarithmic { FLAGS | SliderFlags::LOGARITHMIC } else { FLAGS };
        return ui
            .slider_config("##value", least, most)
            .display_format("%.6g")
            .flags(flags)
            .build(number);
    }

    let largest = numbers.iter().fold(0.0, |largest, number| number.abs().max(largest));
    let slowest = if least > 0.0 { 0.0 } else { ((most - least) / 1000.0).min(0.005) };
    number_fields::row(ui, numbers, |number, format| {
        let drag = Drag::new("##value")
            .range(least, most)
            .speed((0.005 * largest).max(slowest));
        drag.display_format(format).flags(FLAGS).build(ui, number)
    })
}

fn choice(ui: &Ui, choice: &mut dyn Choice) -> bool {
    let mut index = choice.index();
    let changed = ui.combo("##value", &mut index, choice.names(), |name| name.replace('_', " ").into());
    choice.choose(index);
    changed
}

fn text(ui: &Ui, field: &mut Field) -> Result<bool> {
    let mut text = theme::printable(field.value(None).as_str().unwrap_or_default());
    let entered = ui
        .input_text("##value", &mut text)
        .hint("none")
        .enter_returns_true(true)
        .build();
    widgets::tooltip(ui, &format!("{}\nEnter applies a change", if text.is_empty() { "none" } else { &text }));

    if entered {
        field.assign(&text.into(), Path::new(""))?;
    }
    Ok(entered)
}
