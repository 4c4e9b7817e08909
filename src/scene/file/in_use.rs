//! Which techniques a scene draws, and why some of its settings do nothing.

use super::settings::{self, Settings};
use crate::common::{Quality, Sections, Switch, Technique};
use crate::scene::list::{self, Entry, LIST};
use crate::setting::{Field, Pick, Slot};
use crate::technique::{clouds, daylight, outskirts, skybox, water_waves};
use std::any::{Any, TypeId};

/// What other techniques read even while its own is switched off.
const ALWAYS_READ: [&str; 1] = ["water.level"];

impl Settings {
    pub fn uses(&self, technique: &Technique) -> bool {
        let is_on = match technique.switch {
            Switch::Chosen => true,
            // A block has no land round it.
            Switch::Own(_) if technique.section == outskirts::TECHNIQUE.section && self.block.enabled => false,
            Switch::Own(is_on) => is_on(self),
        };
        is_on && self.offers(technique)
    }

    pub fn techniques(&self) -> impl Iterator<Item = &'static Technique> {
        list::techniques().filter(|technique| self.uses(technique))
    }

    pub fn ground_technique(&self) -> Option<&'static Technique> {
        self.techniques()
            .find(|technique| family_of(technique.section) == "ground")
    }

    /// Whether a section belongs in the panel and in a saved file.
    pub(super) fn shows(&self, entry: &Entry) -> bool {
        match entry {
            Entry::Technique(technique) => self.offers(technique),
            Entry::Shared("terrain.generate", _) => self.terrain.heightmap.is_none(),
            Entry::Shared("ground", _) => self.terrain.enabled,
            Entry::Shared("water.waves.sky", _) => self.uses(&water_waves::TECHNIQUE),
            Entry::Shared("sky.picture", _) => self.uses(&skybox::TECHNIQUE) || self.uses(&water_waves::TECHNIQUE),
            Entry::Shared(..) => true,
        }
    }

    /// Whether nothing but its own switch can keep a technique off.
    fn offers(&self, technique: &Technique) -> bool {
        let is_chosen = match (&technique.switch, technique.section.split_once('.')) {
            (Switch::Chosen, Some((family, name))) => self.family(family).is_some_and(|family| family.1.name == name),
            _ => true,
        };
        let needed = technique.needs.unwrap_or(family_of(technique.section));
        is_chosen && self.family(needed).is_none_or(|(enabled, _)| enabled)
    }

    /// Whether a family of techniques is drawn, and which of them is chosen.
    fn family(&self, name: &str) -> Option<(bool, Pick)> {
        Some(match name {
            "terrain" => (self.terrain.enabled, self.terrain.technique),
            "ground" => (self.terrain.enabled, self.ground.technique),
            "grass" => (self.grass.enabled, self.grass.technique),
            "water" => (self.water.enabled, self.water.technique),
            "sky" => (self.sky.enabled, self.sky.technique),
            _ => return None,
        })
    }

    pub fn idle_keys(&self) -> Vec<(String, String)> {
        let mut all = self.clone();
        let is_off = |field: &Field| field.name == "enabled" && matches!(field.slot, Slot::Switch(false));
        let sections = all.sections().into_iter();
        let disabled: Vec<&str> = sections
            .filter_map(|(name, _, section)| section.fields().iter().any(is_off).then_some(name))
            .collect();

        let mut idle: Vec<(String, String)> = Vec::new();
        for (entry, section) in LIST.iter().zip(all.each_mut()) {
            let Some(reason) = self.why_idle(entry, &disabled) else { continue };
            let fields = section.fields().into_iter().filter(|field| field.name != "enabled");
            let keys = fields.map(|field| settings::key(entry.section(), field.name));
            let keys = keys.filter(|key| !ALWAYS_READ.contains(&key.as_str()));
            idle.extend(keys.map(|key| (key, reason.clone())));
        }
        idle
    }

    fn why_idle(&self, entry: &Entry, disabled: &[&str]) -> Option<String> {
        let section = entry.section();
        let family = family_of(section);
        let is_shown = self.shows(entry);
        let has_clouds = self.uses(&clouds::TECHNIQUE);

        let needed = match entry {
            _ if section == "clouds" && self.clouds.enabled && !has_clouds => return Some("quality is low".into()),
            _ if section == daylight::sky::TECHNIQUE.section && is_shown && has_clouds => {
                return Some("clouds.enabled is true".into());
            }
            // Grass grows on the terrain's heights, and water reflects the sky's picture, drawn or not.
            Entry::Shared("terrain" | "terrain.generate" | "sky.picture", _) if is_shown => return None,
            Entry::Shared("terrain.generate", _) => return Some("terrain.heightmap names a file".into()),
            _ if family == "ground" => "terrain",
            Entry::Technique(technique) if self.uses(technique) => return None,
            Entry::Technique(technique) => technique.needs.unwrap_or(family),
            Entry::Shared(..) => family,
        };

        if let Some(switch) = [needed, section].into_iter().find(|name| disabled.contains(name)) {
            return Some(format!("{switch}.enabled is false"));
        }
        let (_, chosen) = self.family(family).filter(|_| !is_shown)?;
        Some(format!("{family}.technique is {}", chosen.name))
    }
}

fn family_of(section: &str) -> &str {
    section.split('.').next().unwrap_or(section)
}

impl Sections for Settings {
    fn find(&self, kind: TypeId) -> Option<&dyn Any> {
        self.each().into_iter().rfind(|&section| (*section).type_id() == kind)
    }

    fn quality(&self) -> Quality {
        self.general.quality
    }

    fn draws(&self, section: &str) -> bool {
        list::techniques().any(|technique| technique.section == section && self.uses(technique))
    }
}
