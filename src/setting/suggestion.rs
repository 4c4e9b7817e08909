//! What the user may have meant by a name that is not known.

use crate::land::order;

const MOST: usize = 4;

/// A way in which a name may have been meant, and how many such names to give.
type Test<'a> = (&'a dyn Fn(&str) -> bool, usize);

/// The candidate that looks most like `wrong`, however little that is.
pub fn nearest<T: AsRef<str>>(wrong: &str, candidates: impl IntoIterator<Item = T>) -> Option<T> {
    candidates
        .into_iter()
        .max_by(|a, b| likeness(wrong, a.as_ref()).total_cmp(&likeness(wrong, b.as_ref())))
}

/// "; did you mean a or b?", to end a message with; or nothing, where no candidate is like `wrong`.
pub fn suggestion<T: AsRef<str>>(wrong: &str, candidates: impl IntoIterator<Item = T>) -> String {
    match likely(wrong, candidates).as_slice() {
        [] => String::new(),
        [only] => format!("; did you mean {only}?"),
        [first @ .., last] => format!("; did you mean {} or {last}?", first.join(", ")),
    }
}

/// The candidates that `wrong` may stand for: by the first of these tests that any of them passes.
pub fn likely<T: AsRef<str>>(wrong: &str, candidates: impl IntoIterator<Item = T>) -> Vec<String> {
    let mut candidates: Vec<String> = candidates.into_iter().map(|name| name.as_ref().into()).collect();
    order::sort_by_number(&mut candidates, |name| -likeness(wrong, name) as f32);

    let wrong = plain(wrong);
    let has_every_word = |name: &str| words(&wrong).all(|word| words(name).any(|known| known == word));
    let tests: [Test; 7] = [
        (&|name| name == wrong, 1),
        // Its section was left out.
        (&|name| name.ends_with(&format!(".{wrong}")), MOST),
        (&|name| is_slip(&wrong, name), 1),
        (&has_every_word, MOST),
        // It was put in the wrong section.
        (&|name| is_slip(last_part(&wrong), last_part(name)), 1),
        (&|name| wrong.len() > 1 && words(name).any(|word| word.starts_with(&wrong)), MOST),
        (&|name| strsim::normalized_damerau_levenshtein(&wrong, name) >= 0.6, 1),
    ];

    let passing = |(test, most): Test| -> Vec<String> {
        candidates
            .iter()
            .filter(|name| test(&plain(name)))
            .take(most)
            .cloned()
            .collect()
    };
    tests
        .into_iter()
        .map(passing)
        .find(|names| !names.is_empty())
        .unwrap_or_default()
}

/// Whether a slip of the fingers leads from one to the other.
pub fn is_slip(wrong: &str, right: &str) -> bool {
    strsim::damerau_levenshtein(wrong, right) <= (right.len() / 3).clamp(1, 2)
}

fn likeness(wrong: &str, name: &str) -> f64 {
    let (wrong, name) = (plain(wrong), plain(name));
    let whole = strsim::normalized_damerau_levenshtein(&wrong, &name);
    whole + 0.5 * strsim::jaro_winkler(last_part(&wrong), last_part(&name))
}

fn plain(name: &str) -> String {
    name.to_lowercase().replace('-', "_")
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(['.', '_', '/', ' '])
}

fn last_part(key: &str) -> &str {
    key.rsplit('.').next().unwrap_or(key)
}

#[cfg(test)]
mod tests {
    use super::suggestion;

    #[test]
    fn a_suggestion_is_what_was_meant_or_nothing() {
        let keys = ["title", "snow.pile", "snow.line", "trees.line", "terrain.height", "water.waves.height"];
        assert_eq!(suggestion("pile", keys), "; did you mean snow.pile?");
        assert_eq!(suggestion("line", keys), "; did you mean snow.line or trees.line?");
        assert_eq!(suggestion("terrain.hieght", keys), "; did you mean terrain.height?");
        assert_eq!(suggestion("water.height", keys), "; did you mean water.waves.height?");
        assert_eq!(suggestion("grass.pile", keys), "; did you mean snow.pile?");
        assert_eq!(suggestion("banana", keys), "");
        assert_eq!(suggestion("ultra", ["auto", "low", "medium", "high"]), "");
    }
}
