//! Code, with line numbers and a little colour.

use crate::course::excerpt;
use crate::viewer::window::fonts;
use crate::viewer::window::theme::{self, CODE, WARNING};
use imgui::{StyleColor, StyleVar, Ui};

const LIT: [f32; 4] = [0.15, 0.28, 0.2, 1.0];
const COMMENT: [f32; 4] = [0.55, 0.68, 0.55, 1.0];

/// Of Rust and of GLSL.
const KEYWORDS: &str = "as bool const continue discard else float fn for if in int ivec2 layout let mat2 mat3 mat4 match \
    mut out pub return sampler2D sampler3D samplerCube uint uniform unsafe uvec2 uvec3 vec2 vec3 vec4 void while";

/// Shows the body of the function that one line of a file is in. It opens at that line, and has it lit.
pub fn show_at(ui: &Ui, file: &str, line: usize) {
    let lines: Vec<&str> = file.lines().collect();
    let Some(marked) = lines.get(line - 1) else { return };
    let margin = " ".repeat((marked.len() - marked.trim_start().len()).min(8));
    let is_inside = |line: &&&str| line.is_empty() || line.starts_with(&margin);

    let before = lines[..line - 1].iter().rev().take_while(is_inside).count();
    let body = lines[line - 1 - before..].iter().take_while(is_inside);
    let body: Vec<&str> = body
        .map(|line| line.get(margin.len()..).unwrap_or_default())
        .collect();
    show(ui, &body.join("\n"), Some(line - before), Some(before));
}

/// Fills the rest of the window with `code`, numbered from `first_line` if there is one. It opens at the `marked` line.
pub fn show(ui: &Ui, code: &str, first_line: Option<usize>, marked: Option<usize>) {
    ui.child_window("listing").build(|| {
        let _font = fonts::code_font(ui);
        let _tight = ui.push_style_var(StyleVar::ItemSpacing([0.0, 2.0]));

        for (index, line) in theme::printable(code).lines().enumerate() {
            light(ui, marked == Some(index));
            if marked == Some(index) && ui.is_window_appearing() {
                ui.set_scroll_here_y_with_ratio(0.5);
            }
            ui.text_disabled(first_line.map_or(String::new(), |first| format!("{:>3}  ", first + index)));

            let hanging = ui.item_rect_size()[0] + ui.calc_text_size(format!("{}    ", excerpt::indent(line)))[0];

            let (code, comment) = line.split_at(line.find("//").unwrap_or(line.len()));
            let code = words(code).map(|word| (word, colour_of(ui, word)));
            for (word, colour) in code.chain(words(comment).map(|word| (word, COMMENT))) {
                ui.same_line();
                if ui.calc_text_size(word)[0] > ui.content_region_avail()[0] && word.contains(char::is_alphanumeric) {
                    ui.new_line();
                    light(ui, marked == Some(index));
                    ui.set_cursor_pos([hanging, ui.cursor_pos()[1]]);
                }
                ui.text_colored(colour, word);
            }
        }
    });
}

/// About how much room `code` needs when it is wrapped to this `width`.
pub fn height(ui: &Ui, code: &str, width: f32) -> f32 {
    let _font = fonts::code_font(ui);
    let rows = |line: &str| (ui.calc_text_size(line)[0] / width.max(1.0)).floor() + 1.0;
    code.lines().map(rows).sum::<f32>() * (ui.text_line_height() + 2.0)
}

/// Puts a bar behind the row that comes next, if it `is_lit`.
fn light(ui: &Ui, is_lit: bool) {
    let [left, top] = ui.cursor_screen_pos();
    let end = [left + ui.window_size()[0], top + ui.text_line_height_with_spacing()];
    if is_lit {
        ui.get_window_draw_list()
            .add_rect([left, top - 1.0], end, LIT)
            .filled(true)
            .build();
    }
}

/// The runs of a line that are names or numbers, and those between them.
fn words(mut line: &str) -> impl Iterator<Item = &str> {
    let in_name = |letter: char| letter.is_alphanumeric() || letter == '_';
    std::iter::from_fn(move || {
        let is_name = in_name(line.chars().next()?);
        let word;
        (word, line) = line.split_at(line.find(|letter| in_name(letter) != is_name).unwrap_or(line.len()));
        Some(word)
    })
}

fn colour_of(ui: &Ui, word: &str) -> [f32; 4] {
    if KEYWORDS.split_whitespace().any(|keyword| keyword == word) {
        CODE
    } else if word.starts_with(|letter: char| letter.is_ascii_digit()) || word.starts_with("gl_") {
        WARNING
    } else {
        ui.style_color(StyleColor::Text)
    }
}
