//! Paragraphs in any script. ImGui itself wraps only at spaces, and writes only from left to right.

use super::window::theme::{self, ACCENT, CODE};
use imgui::{StyleVar, Ui};
use std::ops::Range;
use unicode_bidi::ParagraphBidiInfo;

type Colour = [f32; 4];

const LEAST_ROOM: f32 = 100.0;

/// Text with the colour of each of its bytes.
struct Coloured {
    text: String,
    colours: Vec<Colour>,
}

/// Text in one colour, wrapped to the room that is left.
pub fn plain(ui: &Ui, text: &str, colour: Colour) {
    let text = joined(text);
    wrapped(ui, &Coloured { colours: vec![colour; text.len()], text }, 0.0);
}

/// The same for Markdown, with its `code` and *emphasis* in colours of their own.
pub fn marked(ui: &Ui, markdown: &str, colour: Colour) {
    let mut paragraph = Coloured { text: String::new(), colours: Vec::new() };
    let (mut in_code, mut stressed) = (false, false);

    for letter in joined(markdown).chars() {
        match letter {
            '`' => in_code ^= true,
            '*' if !in_code => stressed ^= true,
            _ => paragraph.text.push(letter),
        }
        let colour = match (in_code, stressed) {
            (true, _) => CODE,
            (false, true) => ACCENT,
            (false, false) => colour,
        };
        paragraph.colours.resize(paragraph.text.len(), colour);
    }
    wrapped(ui, &paragraph, 2.0);
}

/// A user's text as the name of a button or an entry. ImGui would end it at a double hash.
pub fn label(text: &str) -> String {
    let text = joined(text);
    let runs = visual_runs(&ParagraphBidiInfo::new(&text, None), 0..text.len());
    let letters = runs
        .into_iter()
        .map(|(run, is_reversed)| shown(&text[run], is_reversed));
    letters.collect::<String>().replace("##", "# #")
}

/// Arabic letters in the forms that join them to their neighbours.
fn joined(text: &str) -> String {
    let is_arabic = text.contains(|letter| ('\u{600}'..='\u{6FF}').contains(&letter));
    let text = if is_arabic { &ar_reshaper::reshape_line(text) } else { text };
    theme::printable(&text.replace(['\n', '\t'], " "))
}

fn wrapped(ui: &Ui, Coloured { text, colours }: &Coloured, gap: f32) {
    // A card that grows to fit what it holds has no room at first.
    let room = ui.content_region_avail()[0].max(LEAST_ROOM);
    let width = |range: Range<usize>| ui.calc_text_size(text[range].trim_end())[0];
    let bidi = ParagraphBidiInfo::new(text, None);

    ui.group(|| {
        let _tight = ui.push_style_var(StyleVar::ItemSpacing([0.0, gap]));
        for line in lines(text, |range| width(range) <= room) {
            let line = line.start..line.start + text[line].trim_end().len();
            let margin = if bidi.paragraph_level.is_rtl() { room - width(line.clone()) } else { 0.0 };
            ui.dummy([(margin - 2.0).max(0.0), 0.0]);

            for (run, is_reversed) in visual_runs(&bidi, line) {
                let mut pieces = by_colour(colours, run);
                if is_reversed {
                    pieces.reverse();
                }
                for piece in pieces {
                    ui.same_line();
                    ui.text_colored(colours[piece.start], shown(&text[piece], is_reversed));
                }
            }
        }
    });
}

/// Breaks text into lines where Unicode allows it, and within a word that is longer than a line.
fn lines(text: &str, fits: impl Fn(Range<usize>) -> bool) -> Vec<Range<usize>> {
    let mut lines: Vec<Range<usize>> = Vec::new();
    let mut line = 0..0;

    // An option such as --set stays whole.
    let breaks = unicode_linebreak::linebreaks(text).map(|(end, _)| end);
    for end in breaks.filter(|&end| end == text.len() || !text[..end].ends_with("--")) {
        if !line.is_empty() && !fits(line.start..end) {
            lines.push(line.clone());
            line.start = line.end;
        }

        while !fits(line.start..end) {
            let mut cuts = (line.start + 1..end).filter(|&cut| text.is_char_boundary(cut));
            let Some(first) = cuts.next() else { break };
            let cut = cuts.take_while(|&cut| fits(line.start..cut)).last().unwrap_or(first);
            lines.push(line.start..cut);
            line.start = cut;
        }
        line.end = end;
    }

    lines.push(line);
    lines
}

/// The parts of a line from left to right, each with whether it reads from right to left.
fn visual_runs(bidi: &ParagraphBidiInfo, line: Range<usize>) -> Vec<(Range<usize>, bool)> {
    if line.is_empty() || !bidi.has_rtl() {
        return vec![(line, false)];
    }

    let (levels, runs) = bidi.visual_runs(line);
    runs.into_iter()
        .map(|run| (run.clone(), levels[run.start].is_rtl()))
        .collect()
}

fn by_colour(colours: &[Colour], run: Range<usize>) -> Vec<Range<usize>> {
    let mut start = run.start;
    let piece = |alike: &[Colour]| {
        start += alike.len();
        start - alike.len()..start
    };
    colours[run].chunk_by(|a, b| a == b).map(piece).collect()
}

fn shown(text: &str, is_reversed: bool) -> String {
    let mirrored = |letter: char| match letter {
        '(' => ')',
        ')' => '(',
        '[' => ']',
        ']' => '[',
        other => other,
    };
    if is_reversed {
        text.chars().rev().map(mirrored).collect()
    } else {
        text.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn broken(text: &str, columns: usize) -> Vec<&str> {
        let lines = lines(text, |range| text[range].trim_end().chars().count() <= columns);
        lines.into_iter().map(|line| text[line].trim_end()).collect()
    }

    #[test]
    fn lines_end_between_words_or_characters_but_never_before_a_full_stop() {
        assert_eq!(broken("a sky of --set clouds", 11), ["a sky of", "--set", "clouds"]);
        assert_eq!(broken("空は青い。海も青い。", 4), ["空は青", "い。海も", "青い。"]);
        assert_eq!(broken("see glDrawArrays", 5), ["see", "glDra", "wArra", "ys"]);
    }

    #[test]
    fn hebrew_and_arabic_run_from_the_right_and_arabic_joins() {
        assert_eq!(label("אב (ג) GL"), "GL (ג) בא");
        assert_eq!(label("بب"), "\u{FE90}\u{FE91}");
    }

    proptest::proptest! {
        #[test]
        fn wrapping_loses_no_letter(text in "[-a 空。אبลั]{0,40}", columns in 0_usize..9) {
            proptest::prop_assert_eq!(broken(&text, columns).concat().replace(' ', ""), text.replace(' ', ""));
            proptest::prop_assert_eq!(label(&text).is_empty(), text.is_empty());
        }
    }
}
