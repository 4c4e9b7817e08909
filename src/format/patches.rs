//! The `.patch` files of the Nau engine: indices, then the points they refer to.

use super::{source::Source, text};
use anyhow::{Context, Result, ensure};
use glam::Vec2;

/// The (x, z) of each patch's four corners, in the file's order.
pub fn read(source: &Source) -> Result<Vec<[Vec2; 4]>> {
    let bytes = source.bytes()?;
    text::decode_leniently(&bytes)
        .and_then(|text| parse(&text))
        .with_context(|| source.to_string())
}

fn parse(text: &str) -> Result<Vec<[Vec2; 4]>> {
    let mut lines = (1usize..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim().is_empty())
        .peekable();
    let [corners]: [usize; 1] = numbers(lines.next(), "the number of vertices in a patch")?;
    ensure!(corners == 4, "its patches have {corners} vertices, and only quads are supported");
    let [patch_count] = numbers(lines.next(), "the number of patches")?;
    ensure!(patch_count > 0, "it has no patches");
    // A letter names the axis that points up.
    if let Some((number, axis)) = lines.next_if(|(_, line)| line.trim().starts_with(char::is_alphabetic)) {
        ensure!(axis.trim().eq_ignore_ascii_case("y"), "line {number}: expected y, found {}", text::quoted(axis));
    }
    let patches: Vec<[usize; 4]> = (0..patch_count)
        .map(|_| numbers(lines.next(), "four indices"))
        .collect::<Result<_>>()?;
    let [point_count] = numbers(lines.next(), "the number of points")?;
    let points: Vec<[f32; 3]> = (0..point_count)
        .map(|_| numbers(lines.next(), "a point as x, y, z"))
        .collect::<Result<_>>()?;
    ensure!(points.as_flattened().iter().all(|value| value.is_finite()), "one of its points is not finite");
    for &index in patches.as_flattened() {
        ensure!(index < point_count, "a patch uses point {index}, but there are {point_count}, counted from 0");
    }
    Ok(patches
        .iter()
        .map(|patch| patch.map(|index| Vec2::new(points[index][0], points[index][2])))
        .collect())
}

fn numbers<T: std::str::FromStr, const N: usize>(line: Option<(usize, &str)>, wanted: &str) -> Result<[T; N]> {
    let (number, line) = line.with_context(|| format!("the file is truncated: expected {wanted}"))?;
    let words = line.split([',', ' ', '\t']).filter(|word| !word.is_empty());
    let values: Option<Vec<T>> = words.map(|word| word.parse().ok()).collect();
    values
        .and_then(|values| values.try_into().ok())
        .with_context(|| format!("line {number}: expected {wanted}, found {}", text::quoted(line)))
}
