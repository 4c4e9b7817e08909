//! Sorting by floats. Each call of a sort with a closure compiles the whole sort anew; these share theirs.

pub fn sort(values: &mut [f32]) {
    values.sort_unstable_by(f32::total_cmp);
}

/// Sorts by a number that is worked out once for each item, least first. Equal items keep their order.
pub fn sort_by_number<T>(items: &mut [T], mut number: impl FnMut(&T) -> f32) {
    items.sort_by_cached_key(|item| ordered(number(item)));
}

/// An integer that orders as the float does. A negative float's other bits grow as it falls, so they are flipped.
fn ordered(number: f32) -> i32 {
    let bits = number.to_bits().cast_signed();
    if bits < 0 { bits ^ i32::MAX } else { bits }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::land::random::Random;

    #[test]
    fn any_numbers_come_out_as_a_stable_sort_leaves_them() {
        let mut random = Random::new(3);
        let ends = [0.0, -0.0, f32::INFINITY, f32::NEG_INFINITY, f32::NAN, f32::MIN_POSITIVE];
        let numbers = (0..500)
            .map(|_| (20.0 * random.unit() - 10.0).round() / 4.0)
            .chain(ends);
        let mut ours: Vec<(usize, f32)> = numbers.enumerate().collect();
        let mut expected = ours.clone();

        sort_by_number(&mut ours, |item| item.1);
        expected.sort_by(|a, b| a.1.total_cmp(&b.1));
        assert!(ours.iter().zip(&expected).all(|(a, b)| a.0 == b.0));
    }
}
