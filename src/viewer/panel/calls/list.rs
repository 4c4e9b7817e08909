//! The calls, pass by pass, each with a box that switches it off.

use crate::gl::function::Role;
use crate::trace::experiment::Change;
use crate::trace::listing::{Row, Selector};
use crate::viewer::tracer::{Findings, Tracer};
use crate::viewer::widgets;
use crate::viewer::window::fonts;
use crate::viewer::window::theme::{self, ACCENT, CODE, MARGIN, WARNING};
use imgui::{StyleColor, StyleVar, TreeNodeFlags, Ui};

const FAILED: [f32; 4] = [1.0, 0.42, 0.4, 1.0];

#[derive(Default)]
pub struct List {
    filter: String,
    unfolded: bool,
    /// The selected call when the list was last laid out.
    seen: Option<usize>,
}

/// What the user did to a row.
enum Click {
    Select,
    Switch,
}

impl List {
    /// Lays it out, and says whether a call was chosen.
    pub fn show(&mut self, ui: &Ui, tracer: &mut Tracer) -> bool {
        let Some(findings) = &tracer.findings else { return false };
        ui.set_next_item_width(ui.content_region_avail()[0] - 160.0);
        ui.input_text("##filter", &mut self.filter)
            .hint("filter, such as blend")
            .build();
        ui.same_line();
        let mut folded = !self.unfolded;
        widgets::tick_box(ui, "Fold", &mut folded);
        widgets::tooltip(ui, "Hide uniforms, binds and uploads, and show a loop's calls once");
        self.unfolded = !folded;
        ui.same_line_with_spacing(0.0, MARGIN);
        ui.text_disabled(format!("{} calls", findings.listing.count()));

        // A filter looks among the folded calls too.
        let is_wanted = |index: usize| findings.plan.changes.contains_key(&index) || findings.selected == Some(index);
        let mut rows = findings
            .listing
            .rows(folded && self.filter.trim().is_empty(), is_wanted);
        rows.retain(|row| findings.listing.entries[row.index].passes_filter(&self.filter));

        let height = ui.io().display_size[1] - ui.cursor_screen_pos()[1] - 2.0 * MARGIN - 6.0;
        let list = ui.child_window("calls").size([0.0, height.max(40.0)]);
        let Some((row, click)) = list.build(|| self.passes(ui, findings, &rows)).flatten() else {
            return false;
        };

        let site = findings.listing.entries[row.index].site.clone();
        match click {
            Click::Select => tracer.inquiry.selected = Some(site),
            Click::Switch => {
                let change = (!findings.plan.skips(row.index)).then_some(Change::Skip);
                tracer.change(
                    row.index,
                    if row.times > 1 { Selector::Line(site) } else { Selector::Site(site) },
                    change,
                );
            }
        }
        matches!(click, Click::Select)
    }

    fn passes(&mut self, ui: &Ui, findings: &Findings, rows: &[Row]) -> Option<(Row, Click)> {
        let entry = |row: &Row| &findings.listing.entries[row.index];
        let is_newly_selected = std::mem::replace(&mut self.seen, findings.selected) != findings.selected;
        let _tight = ui.push_style_var(StyleVar::ItemSpacing([4.0, 2.0]));
        let _flat = ui.push_style_var(StyleVar::FramePadding([2.0, 0.0]));

        let mut clicked = None;
        for (number, pass) in rows
            .chunk_by(|a, b| entry(a).site.passes == entry(b).site.passes)
            .enumerate()
        {
            // Every frame begins with the same long list of defaults.
            let is_defaults = pass[0].index == 0 && self.filter.is_empty();
            let title = if is_defaults { "the default state".into() } else { entry(&pass[0]).path() };
            let flags = if is_defaults { TreeNodeFlags::empty() } else { TreeNodeFlags::DEFAULT_OPEN };

            let green = ui.push_style_color(StyleColor::Text, ACCENT);
            let heading = ui.tree_node_config(format!("{}##{number}", theme::printable(&title)));
            let is_open = heading
                .flags(flags | TreeNodeFlags::NO_TREE_PUSH_ON_OPEN)
                .push()
                .is_some();
            green.pop();

            for &row in pass.iter().filter(|_| is_open) {
                clicked = show_row(ui, findings, row).map(|click| (row, click)).or(clicked);
                if is_newly_selected && findings.selected == Some(row.index) && !ui.is_item_visible() {
                    ui.set_scroll_here_y_with_ratio(0.5);
                }
            }
        }
        clicked
    }
}

fn show_row(ui: &Ui, findings: &Findings, Row { index, times }: Row) -> Option<Click> {
    let Findings { listing, plan, problems, .. } = findings;
    let entry = &listing.entries[index];
    let _id = ui.push_id_usize(index);
    let _font = fonts::code_font(ui);
    let mut click = None;

    ui.disabled(entry.call.role() == Role::Bookkeeping, || {
        if widgets::tick_box(ui, "##on", &mut !plan.skips(index)) {
            click = Some(Click::Switch);
        }
    });
    ui.same_line();
    let start = ui.cursor_pos()[0];
    if ui
        .selectable_config("##call")
        .selected(findings.selected == Some(index))
        .build()
    {
        click = Some(Click::Select);
    }
    if !ui.is_item_visible() {
        return click;
    }

    let text = plan.text_of(listing, index);
    let problem = problems
        .iter()
        .find(|(at, _)| *at == index)
        .map(|(_, problem)| problem.to_string());
    let is_made = !plan.skips(index) && !plan.stops_before(index) && entry.number.is_some();
    let colour = match entry.call.role() {
        _ if problem.is_some() => FAILED,
        _ if plan.changes.get(&index).is_some_and(|calls| !calls.is_empty()) => WARNING,
        _ if !is_made => ui.style_color(StyleColor::TextDisabled),
        Role::Draw | Role::Pixels => CODE,
        _ => ui.style_color(StyleColor::Text),
    };
    if ui.is_item_hovered() {
        let held = entry
            .number
            .is_none()
            .then_some("Not sent: the program holds this value already.");
        let remark = problem.as_deref().or(held).unwrap_or(entry.call.function.about);
        widgets::tooltip(ui, &format!("{text}\n{remark}\n{}:{}", entry.site.file, entry.site.line));
    }

    ui.same_line_with_pos(start);
    ui.text_disabled(format!("{:>4}", entry.label()));
    if times > 1 {
        ui.same_line();
        ui.text_colored(ACCENT, format!("{times}×"));
    }
    ui.same_line_with_spacing(0.0, MARGIN);
    ui.text_colored(colour, theme::printable(&text));
    click
}
