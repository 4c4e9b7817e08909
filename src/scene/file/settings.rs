//! A scene's settings, and the keys that reach them.

use crate::common::{Switch, land_maps::LandMaps, sky_picture::SkyPicture};
pub use crate::scene::list::Settings;
use crate::scene::list::{self, LIST};
use crate::setting::{Field, Section, When, suggestion};
use crate::technique::water_capture;
use anyhow::{Result, anyhow};
use glam::UVec2;
use std::sync::LazyLock;

/// What `debug.show` takes: `frame`, and then each texture that is declared.
pub static SHOWN: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let declared = list::techniques().flat_map(|technique| technique.textures);
    let names = LandMaps::TEXTURES.iter().chain(declared).map(|texture| texture.0);
    ["frame"].into_iter().chain(names).collect()
});

/// What each family's `technique` key takes.
static ALTERNATIVES: LazyLock<[Vec<&str>; 5]> = LazyLock::new(|| {
    ["terrain.", "ground.", "grass.", "water.", "sky."].map(|family| {
        let chosen = list::techniques().filter(|technique| matches!(technique.switch, Switch::Chosen));
        chosen
            .filter_map(|technique| technique.section.strip_prefix(family))
            .collect()
    })
});

impl Default for Settings {
    fn default() -> Self {
        let mut all = Self { sky_picture: SkyPicture::summer(), ..Self::as_declared() };
        let [terrains, grounds, grasses, waters, skies] = &*ALTERNATIVES;
        all.terrain.technique.among = terrains;
        all.ground.technique.among = grounds;
        all.grass.technique.among = grasses;
        all.water.technique.among = waters;
        all.sky.technique.among = skies;
        all.debug.show.among = &SHOWN;
        all
    }
}

pub fn key(section: &str, name: &str) -> String {
    if section.is_empty() { name.into() } else { format!("{section}.{name}") }
}

impl Settings {
    /// Each section with its key, and whether the scene uses it.
    pub fn sections(&mut self) -> Vec<(&'static str, bool, &mut dyn Section)> {
        let keys: Vec<(&str, bool)> = LIST
            .iter()
            .map(|entry| (entry.section(), self.shows(entry)))
            .collect();
        let sections = keys.into_iter().zip(self.each_mut());
        sections
            .map(|((key, in_use), section)| (key, in_use, section))
            .collect()
    }

    pub fn fields(&mut self) -> Vec<(String, Field<'_>)> {
        let sections = self.sections().into_iter();
        sections
            .flat_map(|(name, _, section)| {
                section
                    .fields()
                    .into_iter()
                    .map(move |field| (key(name, field.name), field))
            })
            .collect()
    }

    /// The setting with this key. An unknown key gets the nearest known one.
    pub fn field(&mut self, key: &str) -> Result<Field<'_>> {
        let (section, name) = key.rsplit_once('.').unwrap_or(("", key));
        let section = self.sections().into_iter().find(|(known, ..)| *known == section);
        section
            .and_then(|(.., section)| section.fields().into_iter().find(|field| field.name == name))
            .ok_or_else(|| {
                let keys: Vec<String> = Self::default().fields().into_iter().map(|(key, _)| key).collect();
                anyhow!("unknown key {key}{}", suggestion(key, keys))
            })
    }

    /// Whether going from these settings to `other` needs the scene set up again.
    pub fn needs_rebuild_for(&self, other: &Self) -> bool {
        let at_setup = |when: When| -> bool { when == When::Setup };
        self.as_text(at_setup) != other.as_text(at_setup)
    }

    /// The keys whose values differ in `other`, with those values as `--set` takes them.
    pub fn changes_to(&self, other: &Self) -> Vec<(String, String)> {
        let pairs = other.as_text(|_| true).into_iter().zip(self.as_text(|_| true));
        pairs
            .filter_map(|(after, before)| (after != before).then_some(after))
            .collect()
    }

    /// The key and value of each setting that takes effect at a `wanted` time.
    fn as_text(&self, wanted: impl Fn(When) -> bool) -> Vec<(String, String)> {
        let mut settings = self.clone();
        let fields = settings.fields().into_iter().filter(|(_, field)| wanted(field.when));
        fields
            .map(|(key, field)| (key, field.value(None).to_string()))
            .collect()
    }

    pub fn size(&self) -> UVec2 {
        UVec2::new(self.frame.width, self.frame.height)
    }

    /// Samples per pixel at the chosen quality.
    pub fn samples(&self) -> u32 {
        self.general
            .quality
            .pick(self.frame.samples_on_low, self.frame.samples, self.frame.samples)
    }

    /// Whether a window should draw it straight into its back buffer.
    pub fn draws_into_window(&self) -> bool {
        self.frame.back_buffer && self.uses(&water_capture::TECHNIQUE)
    }
}
