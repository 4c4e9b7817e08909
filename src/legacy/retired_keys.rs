//! Switches that a release had, and that now do nothing. They are still accepted.

/// Each key, and why it went. All were on by default.
pub const SWITCHES: [(&str, &str); 2] =
    [("speed.cut_by_coverage", TOO_LITTLE), ("speed.cull_behind_grass", TOO_LITTLE)];

const TOO_LITTLE: &str = "its speed-up gained too little to keep";

/// What to tell a user who sets `key`, if it is retired.
pub fn notice(key: &str) -> Option<String> {
    let (_, reason) = SWITCHES.iter().find(|switch| switch.0 == key)?;
    Some(format!("{key} does nothing any more: {reason}"))
}
