//! A row of numbers, each with as many digits as its field has room for.

use imgui::Ui;

const MOST_DIGITS: usize = 6;

/// Lays out a `control` for each number in the rest of the row, and hands it a `printf` format that fits.
pub fn row(ui: &Ui, numbers: &mut [f32], mut control: impl FnMut(&mut f32, &str) -> bool) -> bool {
    let gap = ui.clone_style().item_inner_spacing[0];
    let width = ((ui.content_region_avail()[0] - 1.0 + gap) / numbers.len() as f32 - gap).floor();

    let _group = ui.begin_group();
    let mut changed = false;
    for (place, number) in numbers.iter_mut().enumerate() {
        if place > 0 {
            ui.same_line_with_spacing(0.0, gap);
        }

        let _id = ui.push_id_usize(place);
        let format = format_for(*number, |text| ui.calc_text_size(text)[0] <= width - 2.0);
        ui.set_next_item_width(width);
        changed |= control(number, &format);
    }
    changed
}

fn format_for(number: f32, fits: impl Fn(&str) -> bool) -> String {
    let digits = (1..=MOST_DIGITS).rfind(|&digits| fits(&printed(number, digits)));
    format!("%.{}g", digits.unwrap_or(1))
}

/// What `printf` makes of a number with `%.Ng`.
fn printed(number: f32, digits: usize) -> String {
    let scientific = format!("{number:.0$e}", digits - 1);
    let Some((mantissa, exponent)) = scientific.split_once('e') else { return scientific };
    let exponent: i32 = exponent.parse().unwrap_or_default();

    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    if (-4..digits as i32).contains(&exponent) {
        trimmed(&format!("{number:.0$}", (digits as i32 - 1 - exponent) as usize))
    } else {
        format!("{}e{exponent:+03}", trimmed(mantissa))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_loses_digits_and_never_its_end() {
        for (number, format, text) in [
            (-7.5712e-5, "%.2g", "-7.6e-05"),
            (-0.000_757_12, "%.2g", "-0.00076"),
            (-12_345.67, "%.6g", "-12345.7"),
            (-1_234_567.0, "%.2g", "-1.2e+06"),
            (0.5, "%.6g", "0.5"),
            (100.0, "%.6g", "100"),
        ] {
            assert_eq!(format_for(number, |text| text.len() <= 8), format);
            assert_eq!(printed(number, format[2..3].parse().unwrap()), text);
        }
    }
}
