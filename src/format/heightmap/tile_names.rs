//! Tiles that only their names can place.

use crate::format::geo::{Placement, System};
use crate::format::source::Source;
use glam::{DVec2, I64Vec2};
use std::f64::consts::PI;

/// The column and row in a name such as `land_x0_y1`, `X2Y3` or `x_2_y_3`, as terrain editors write it.
pub fn column_and_row(file: &Source) -> Option<I64Vec2> {
    let name = file.stem().to_lowercase();
    let number_after = |letter: char| -> Option<i64> {
        name.rmatch_indices(letter).find_map(|(start, _)| {
            // The x of "box3" is no label, nor is that of "512x512".
            let before = name[..start].chars().next_back();
            let is_label =
                before.is_none_or(|before| !before.is_alphanumeric() || letter == 'y' && before.is_ascii_digit());
            let rest = name[start + 1..].trim_start_matches('_');
            let end = rest
                .char_indices()
                .find(|&(at, digit)| !digit.is_ascii_digit() && (at, digit) != (0, '-'));
            let number: i32 = rest[..end.map_or(rest.len(), |(at, _)| at)].parse().ok()?;
            is_label.then_some(number.into())
        })
    };
    Some(I64Vec2::new(number_after('x')?, number_after('y')?))
}

/// The place of a web map tile of `side` pixels whose path ends like `12/2138/1447.png` or `12-2138-1447.png`.
pub fn web_tile(file: &Source, side: usize) -> Option<Placement> {
    let path = std::path::absolute(file.path()).ok()?.with_extension("");
    let path = path.to_string_lossy();
    let mut numbers = path
        .trim_end_matches("@2x")
        .rsplit(['/', '\\', '-', '_'])
        .map(|word| word.parse::<u32>().ok());
    let (row, column, zoom) = (numbers.next()??, numbers.next()??, numbers.next()??);
    if zoom > 24 || column.max(row) >= 1 << zoom {
        return None;
    }

    let system = System::from_epsg(3857)?;
    let half_world = PI * system.radius;
    let width = 2.0 * half_world / f64::from(1 << zoom);
    let corner = DVec2::new(f64::from(column) * width - half_world, half_world - f64::from(row) * width);
    Some(Placement {
        system: Some(system),
        ..Placement::north_up(corner, DVec2::splat(width / side as f64))
    })
}
