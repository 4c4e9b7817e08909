//! The switches and modes that some calls have set, worked out from the calls alone.

use super::call::{Call, Names};
use crate::gl::enums;
use std::collections::{BTreeMap, BTreeSet};

/// The functions whose effect needs no switch.
const MODES: [&str; 7] = [
    "glFrontFace",
    "glCullFace",
    "glDepthFunc",
    "glDepthMask",
    "glColorMask",
    "glBlendEquation",
    "glPolygonMode",
];

#[derive(Default)]
pub struct TrackedState {
    enabled: BTreeSet<u32>,
    /// The last call of each of the modes.
    modes: BTreeMap<&'static str, Call>,
}

impl TrackedState {
    pub fn follow(&mut self, call: &Call) {
        match call.name() {
            "glEnable" => _ = self.enabled.insert(call.pair().0),
            "glDisable" => _ = self.enabled.remove(&call.pair().0),
            name if MODES.contains(&name) => _ = self.modes.insert(name, call.clone()),
            _ => {}
        }
    }

    /// In words, how it differs from `wanted`, if it does.
    pub fn first_difference(&self, wanted: &Self) -> Option<String> {
        if let Some(&switch) = self.enabled.symmetric_difference(&wanted.enabled).next() {
            return Some(self.position(switch));
        }

        let is_other = |call: &&Call| wanted.modes.get(call.name()).is_some_and(|other| other != *call);
        let mode = self.modes.values().find(is_other)?;
        Some(format!("{} still holds", mode.text(&Names::default())))
    }

    /// The same for the one switch that `call` sets, if it sets any.
    pub fn other_switch(&self, wanted: &Self, call: &Call) -> Option<String> {
        let switch = call.int("cap")? as u32;
        (self.enabled.contains(&switch) != wanted.enabled.contains(&switch)).then(|| self.position(switch))
    }

    fn position(&self, switch: u32) -> String {
        let name = enums::name_of(switch, enums::CAPABILITIES).unwrap_or("a switch");
        format!("{name} is {}", if self.enabled.contains(&switch) { "on" } else { "off" })
    }
}
