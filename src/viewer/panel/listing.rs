//! Code, with line numbers and a little colour.

use crate::viewer::window::theme::{self, CHOSEN, CODE, WARNING};
use imgui::{StyleColor, StyleVar, Ui};

const COMMENT: [f32; 4] = [0.55, 0.68, 0.55, 1.0];

/// Of Rust and of GLSL.
const KEYWORDS: &str = "as bool const continue discard else float fn for if in int ivec2 layout let mat2 mat3 mat4 match \
    mut out pub return sampler2D sampler3D samplerCube uint uniform unsafe uvec2 uvec3 vec2 vec3 vec4 void while";

/// Fills the rest of the window with `code`, numbered from `first_line` if there is one.
pub fn show(ui: &Ui, code: &str, first_line: Option<usize>) {
    show_marked(ui, code, first_line, None);
}

/// The same for the body of the function that one line of a file is in. It opens at that line, and has it lit.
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
    show_marked(ui, &body.join("\n"), Some(line - before), Some(before));
}

fn show_marked(ui: &Ui, code: &str, first_line: Option<usize>, marked: Option<usize>) {
    ui.child_window("listing").horizontal_scrollbar(true).build(|| {
        let _font = theme::code_font(ui);
        let _tight = ui.push_style_var(StyleVar::ItemSpacing([0.0, 2.0]));

        for (index, line) in theme::printable(code).lines().enumerate() {
            if marked == Some(index) {
                let [left, top] = ui.cursor_screen_pos();
                let end = [left + ui.scroll_x() + ui.window_size()[0], top + ui.text_line_height()];
                ui.get_window_draw_list()
                    .add_rect([left, top], end, CHOSEN)
                    .filled(true)
                    .build();
                if ui.is_window_appearing() {
                    ui.set_scroll_here_y_with_ratio(0.5);
                }
            }
            ui.text_disabled(first_line.map_or(String::new(), |first| format!("{:>3}  ", first + index)));

            let (code, comment) = line.split_at(line.find("//").unwrap_or(line.len()));
            for word in words(code) {
                ui.same_line();
                ui.text_colored(colour_of(ui, word), word);
            }
            ui.same_line();
            ui.text_colored(COMMENT, comment);
        }
    });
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
