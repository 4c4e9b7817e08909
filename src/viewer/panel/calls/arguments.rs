//! The controls that experiment on one call.

use crate::gl::enums::{self, Group};
use crate::gl::function::{Kind, Role};
use crate::gl::{Gpu, recording::Value};
use crate::trace::call::{self, Call, Names};
use crate::trace::experiment::Change;
use crate::trace::listing::{Selector, Site};
use crate::trace::reader::{self, Mistake};
use crate::viewer::number_fields;
use crate::viewer::window::fonts;
use crate::viewer::window::theme::{self, WARNING};
use crate::viewer::{session::Session, tracer::Findings, widgets};
use imgui::{Drag, Ui};

/// Where the controls begin, to the right of their parameters' names.
const LABEL_WIDTH: f32 = 84.0;

#[derive(Default)]
pub struct Arguments {
    /// The call that the rest is about.
    site: Option<Site>,
    /// Whether a change goes to every call with the same text.
    all_alike: bool,
    /// The text in the field, and what is wrong with it.
    typed: String,
    mistake: Option<Mistake>,
    is_typing: bool,
}

impl Arguments {
    pub fn show(&mut self, ui: &Ui, session: &mut Session) {
        let Session { tracer, gpu, .. } = session;
        let Some(findings @ Findings { listing, plan, selected: Some(index), .. }) = &tracer.findings else {
            return;
        };
        let (index, entry) = (*index, &listing.entries[*index]);
        if self.site.as_ref() != Some(&entry.site) {
            *self = Self { site: Some(entry.site.clone()), ..Self::default() };
        }

        // `Some(None)` takes a change away.
        let mut change: Option<Option<Change>> = None;
        let width = widgets::share_of_row(ui, 3);
        ui.disabled(entry.call.role() == Role::Bookkeeping, || {
            if widgets::choice_button(ui, "Skip", width, plan.skips(index)) {
                change = Some((!plan.skips(index)).then_some(Change::Skip));
            }
        });
        widgets::tooltip(ui, "Leave this call out");
        ui.same_line();
        let is_last = plan.last == Some(index);
        let stop =
            widgets::choice_button(ui, "Stop here", width, is_last).then(|| (!is_last).then(|| entry.site.clone()));
        widgets::tooltip(ui, "End the frame after this call");
        ui.same_line();
        let is_changed = plan.changes.contains_key(&index) || self.mistake.is_some();
        if widgets::button_if(ui, is_changed, "Undo", width, "Make this call as the program wrote it") {
            (change, self.mistake) = (Some(None), None);
        }

        let alike = Selector::Text(entry.text.clone());
        let count = listing.matching(&alike).len();
        if count > 1 && widgets::tick_box(ui, &format!("all {count} with this text###alike"), &mut self.all_alike) {
            let replaced = Change::Replace(plan.text_of(listing, index));
            change = plan
                .changes
                .get(&index)
                .map(|calls| Some(if calls.is_empty() { Change::Skip } else { replaced }));
        }

        if !entry.call.can_be_written() {
            widgets::remark(ui, "Its arguments cannot be changed, as it deals with the program's memory.");
        } else if let Some(text) = self.edit(ui, gpu, findings, index) {
            change = Some((text != entry.text).then_some(Change::Replace(text)));
        }

        let calls = if self.all_alike { alike } else { Selector::Site(entry.site.clone()) };
        if let Some(change) = change {
            tracer.change(index, calls, change);
        }
        if let Some(site) = stop {
            tracer.stop_after(site);
        }
    }

    /// The call as text, and a control for each argument. It returns the new text after any change.
    fn edit(&mut self, ui: &Ui, gl: &Gpu, Findings { listing, plan, .. }: &Findings, index: usize) -> Option<String> {
        let mut text: Option<String> = None;
        if !self.is_typing && self.mistake.is_none() {
            self.typed = plan.text_of(listing, index);
        }

        let font = fonts::code_font(ui);
        ui.set_next_item_width(-1.0);
        if ui
            .input_text("##text", &mut self.typed)
            .enter_returns_true(true)
            .build()
        {
            self.mistake = listing.read(gl, &self.typed).err();
            text = self.mistake.is_none().then(|| self.typed.clone());
        }
        self.is_typing = ui.is_item_active();
        font.pop();
        widgets::tooltip(ui, "Type any call, or several with ; between them, and press Enter");
        if let Some(Mistake { column, cause, .. }) = &self.mistake {
            let _wrap = ui.push_text_wrap_pos();
            ui.text_colored(WARNING, theme::printable(&format!("column {column}: {cause}")));
        }

        let mut call: Call = match plan.changes.get(&index).map(Vec::as_slice) {
            Some([only]) => only.clone(),
            Some([_, _, ..]) => return text,
            _ => listing.entries[index].call.clone(),
        };
        let is_uniform = call.role() == Role::Uniform;
        let texture_values = Kind::Enum(enums::texture_values(call.pair().1));
        let mut is_edited = false;
        for (&(name, kind), value) in call.function.parameters.iter().zip(&mut call.values) {
            // A uniform's name and its count say which floats there are.
            if !is_uniform || !["location", "count"].contains(&name) {
                let _id = ui.push_id(name);
                ui.align_text_to_frame_padding();
                ui.text(name.trim_start_matches("r#"));
                ui.same_line_with_pos(LABEL_WIDTH);
                ui.set_next_item_width(-1.0);
                let kind = if kind == Kind::Enum(enums::TEXTURE_VALUES) { texture_values } else { kind };
                is_edited |= control(ui, gl, kind, value, &listing.names);
            }
        }
        if is_edited {
            self.mistake = None;
        }
        is_edited.then(|| call.text(&listing.names)).or(text)
    }
}

/// The control that suits an argument. It says whether that was changed.
fn control(ui: &Ui, gl: &Gpu, kind: Kind, value: &mut Value, names: &Names) -> bool {
    match (kind, value) {
        (Kind::Enum(group), value) => {
            let offered = group
                .iter()
                .map(|known| known.1)
                .filter(|&known| enums::is_offered(known, gl.capabilities()));
            menu(ui, kind, value, offered, names)
        }
        (Kind::Object(namespace), value) => {
            let none = (namespace != glow::QUERY).then_some(0);
            menu(
                ui,
                kind,
                value,
                none.into_iter()
                    .chain(names.among(namespace).map(|object| object.number)),
                names,
            )
        }
        (Kind::Bool, value) => menu(ui, kind, value, [0, 1].into_iter(), names),
        (Kind::Bits(group), value) => menu(ui, kind, value, combinations(group), names),
        (_, Value::Int(number)) => {
            let range = reader::range_of(kind);
            let speed = (number.abs() as f32 / 200.0).max(0.1);
            let is_dragged = Drag::new("##value").speed(speed).build(ui, number);
            *number = (*number).clamp(*range.start(), *range.end());
            is_dragged
        }
        (_, Value::Float(number)) => floats(ui, std::slice::from_mut(number)),
        (_, Value::Floats(numbers)) => {
            let each = if kind == Kind::Floats(9) { 3 } else { 4 };
            let row = |(number, row): (usize, &mut [f32])| {
                let _id = ui.push_id_usize(number);
                ui.set_cursor_pos([LABEL_WIDTH, ui.cursor_pos()[1]]);
                ui.set_next_item_width(-1.0);
                floats(ui, row)
            };
            numbers
                .chunks_mut(each)
                .enumerate()
                .map(row)
                .filter(|&is_dragged| is_dragged)
                .count()
                > 0
        }
        _ => false,
    }
}

fn floats(ui: &Ui, numbers: &mut [f32]) -> bool {
    let speed = numbers
        .iter()
        .fold(0.1, |largest: f32, number| largest.max(number.abs()))
        / 100.0;
    number_fields::row(ui, numbers, |number, format| {
        let drag = Drag::new("##value").speed(speed).range(-1e30, 1e30);
        drag.display_format(format).flags(widgets::FLAGS).build(ui, number)
    })
}

fn menu(ui: &Ui, kind: Kind, value: &mut Value, choices: impl Iterator<Item = u32>, names: &Names) -> bool {
    let name = |value: &Value| theme::printable(&call::write(kind, value, names)).replace("##", "# #");
    let Some(_list) = ui.begin_combo("##value", name(value)) else { return false };

    let mut is_chosen = false;
    for choice in choices.map(|choice| Value::Int(choice.into())) {
        if ui.selectable_config(name(&choice)).selected(choice == *value).build() {
            (*value, is_chosen) = (choice, true);
        }
    }
    is_chosen
}

/// Every way to set some of these bits.
fn combinations(bits: Group) -> impl Iterator<Item = u32> {
    let chosen = |which: u32| bits.iter().zip(0..).filter(move |(_, place)| which >> place & 1 == 1);
    (0..1 << bits.len()).map(move |which| chosen(which).map(|((_, bit), _)| bit).sum())
}
