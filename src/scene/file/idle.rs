//! The settings that do nothing in a scene as it stands, because it lacks their technique.

use super::settings::{self, Settings};

/// What other techniques read even while its own is switched off.
const ALWAYS_READ: [&str; 1] = ["water.level"];

impl Settings {
    /// Each key that does nothing, with the reason.
    pub fn idle_keys(&self) -> Vec<(String, String)> {
        let mut all = self.clone();
        let mut idle: Vec<(String, String)> = Vec::new();

        for (name, in_use, section) in all.sections() {
            let Some(reason) = self.why_idle(name, in_use) else { continue };
            let keys = section
                .fields()
                .into_iter()
                .map(|field| settings::key(name, field.name));
            let keys = keys.filter(|key| !key.ends_with(".enabled") && !ALWAYS_READ.contains(&key.as_str()));
            idle.extend(keys.map(|key| (key, reason.clone())));
        }
        idle
    }

    fn why_idle(&self, section: &str, in_use: bool) -> Option<String> {
        let family = section.split('.').next().unwrap_or(section);
        let (switch, is_on) = match family {
            "grass" => (family, self.grass.enabled),
            "trees" => (family, self.trees.enabled),
            "water" => (family, self.water.enabled),
            "snow" => (family, self.snow.enabled),
            "daylight" => (family, self.has_daylight()),
            "shadow_map" => (family, self.shadow_map.enabled),
            "clouds" if self.clouds.enabled && !self.has_clouds() => return Some("quality is low".into()),
            "clouds" => (family, self.clouds.enabled),
            "underwater" if !in_use => ("water", false),
            "underwater" => (family, self.underwater.enabled),
            "outskirts" if !in_use => ("terrain", false),
            "outskirts" => (family, self.outskirts.enabled),
            "sky" if section == "sky.daylight" && in_use && self.has_clouds() => {
                return Some("clouds.enabled is true".into());
            }
            "ground" => ("terrain", self.terrain.enabled),
            // Water reflects the sky's picture, and grass grows on the terrain's heights, drawn or not.
            "sky" if section == "sky.picture" && in_use => return None,
            "sky" => (family, self.sky.enabled),
            "terrain" if in_use => return None,
            "terrain" if section == "terrain.generate" => return Some("terrain.heightmap names a file".into()),
            "terrain" => (family, self.terrain.enabled),
            _ => return None,
        };

        if !is_on {
            return Some(format!("{switch}.enabled is false"));
        }
        if in_use {
            return None;
        }

        let key = format!("{family}.technique");
        let technique = self.clone().field(&key).ok()?.value(None);
        Some(format!("{key} is {}", technique.as_str()?))
    }
}
