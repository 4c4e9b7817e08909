//! A scene as data.

use super::heights::{Heights, next_serial, read_heights, recipe};
use super::overlay::{Overlay, filled};
use super::{camera::Keyframe, passes, settings::Settings, usage::WrongUsage};
use crate::common::models::Model;
use crate::land::Grid;
use crate::legacy::retired_keys;
use crate::pass::table::PassTable;
use crate::scene::guess::sea::Sea;
use crate::setting::{Field, Section, Slot, When};
use anyhow::{Context, Result};
use glam::{Vec3, Vec3Swizzles};
use std::path::{Path, PathBuf};
use std::{cell::RefCell, rc::Rc, time::SystemTime};

/// One step of a lesson, or one view of a scene.
#[derive(Clone, Debug)]
pub struct Step {
    pub title: String,
    pub changes: Overlay,
}

#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// Its built-in name or its file's.
    pub name: String,
    pub settings: Settings,
    /// The `[[model]]` tables.
    pub models: Vec<Model>,
    /// The `[[pass]]` tables.
    pub passes: Vec<PassTable>,
    /// The `[[path]]` tables, in order of time.
    pub path: Vec<Keyframe>,
    /// The `[[step]]` tables.
    pub steps: Vec<Step>,
    /// What the user should know about how it was put together.
    pub notices: Vec<String>,
    /// The folder that its file names are relative to.
    pub folder: PathBuf,
    pub faithful: Overlay,
    pub originals: Overlay,
    /// What follows `faithful`, for as long as none of the original's files is in use.
    pub stand_ins: Overlay,
    pub baseline: Overlay,
    /// Whether its camera and light were chosen for the user's own land, and follow that land's shape.
    pub is_guessed: bool,
    /// What was guessed about that land, by the key of the setting that overrules it.
    pub guesses: Vec<(&'static str, String)>,
    /// The heights last read or edited.
    pub heights: RefCell<Option<Rc<Heights>>>,
}

impl Scene {
    pub fn apply(&mut self, overlay: &Overlay) -> Result<()> {
        let folder = self.folder.clone();
        for entry in &overlay.entries {
            match entry.key.strip_prefix(passes::PREFIX) {
                Some(key) => {
                    passes::change(&mut self.passes, key, &entry.value, &folder).context(entry.origin.clone())?
                }
                None => entry.assign(self.field(&entry.key, &mut false), &folder)?,
            }
        }
        if let Some(tables) = &overlay.passes {
            self.passes = passes::read(tables, &self.name, &folder)?;
        }
        if let Some(tables) = &overlay.models {
            let models = tables.iter().map(|entries| filled(entries, "model", &folder));
            self.models = models.collect::<Result<_>>()?;
        }
        Ok(())
    }

    /// Changes one setting, as `--set KEY=VALUE` does.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        if let Some(key) = key.strip_prefix(passes::PREFIX) {
            return passes::change(&mut self.passes, key, &passes::typed(value), Path::new(""));
        }
        self.field(key, &mut false)?
            .assign_text(value)
            .context(key.to_owned())
    }

    /// One setting, as `--set` takes it.
    pub fn get(&self, key: &str) -> Result<String> {
        let value = match key.strip_prefix(passes::PREFIX) {
            Some(key) => passes::value(&self.passes, key)?,
            None => self.settings.clone().field(key)?.value(None),
        };
        Ok(value.as_str().map_or_else(|| value.to_string(), String::from))
    }

    /// Whether its models and passes are set up as those of `other` are.
    pub fn has_tables_like(&self, other: &Self) -> bool {
        let mut passes = self.passes.iter().zip(&other.passes);
        self.models == other.models
            && self.passes.len() == other.passes.len()
            && passes.all(|(a, b)| a.is_built_like(b))
    }

    /// The files that its passes are made of.
    pub fn pass_files(&self) -> Vec<PathBuf> {
        self.passes.iter().flat_map(PassTable::files).collect()
    }

    /// The setting with this key. A retired switch gets a notice, and its value goes into `unused`.
    fn field<'a>(&'a mut self, key: &str, unused: &'a mut bool) -> Result<Field<'a>> {
        let Some(notice) = retired_keys::notice(key) else { return self.settings.field(key) };
        if !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
        Ok(Field {
            name: "",
            help: "",
            when: When::Live,
            range: 0.0..=1.0,
            slot: Slot::Switch(unused),
        })
    }

    /// Lets the literal idioms draw, and lays the `[faithful]` table over the settings, and then `[stand_ins]`.
    pub fn make_faithful(&mut self) -> Result<()> {
        self.settings.frame.back_buffer = true;
        self.settings.speed.trimming_shader = false;
        self.apply(&self.faithful.clone())?;
        self.apply(&self.stand_ins.clone())
    }

    /// Switches off every speed-up but those of the `[baseline]` table, which the original had too.
    pub fn make_baseline(&mut self) -> Result<()> {
        for field in self.settings.speed.fields() {
            if let Slot::Switch(on) = field.slot {
                *on = false;
            }
        }
        self.apply(&self.baseline.clone())
    }

    /// Goes to a lesson's step, counted from 1, by making the changes of every step up to it.
    pub fn go_to_step(&mut self, number: usize) -> Result<()> {
        let count = self.steps.len();
        if !(1..=count).contains(&number) {
            return Err(WrongUsage(format!("{} has {count} steps, so there is no step {number}", self.name)).into());
        }
        self.steps.clone()[..number]
            .iter()
            .try_for_each(|step| self.apply(&step.changes))
    }

    /// The terrain's heights. They are read again when their settings change, or unless they are edited, their file.
    pub fn heights(&self) -> Result<Rc<Heights>> {
        let recipe = recipe(&self.settings.terrain, &self.settings.generator);
        let is_current = |heights: &Rc<Heights>| {
            heights.recipe == recipe && (heights.edited || heights.modified == self.heightmap_modified())
        };
        if let Some(heights) = self.heights.borrow().clone().filter(is_current) {
            return Ok(heights);
        }

        let heights = Rc::new(read_heights(&self.settings.terrain, &self.settings.generator, recipe)?);
        self.heights.replace(Some(heights.clone()));
        Ok(heights)
    }

    /// When the heightmap's file was last written.
    pub fn heightmap_modified(&self) -> Option<SystemTime> {
        self.settings.terrain.heightmap.as_ref()?.modified()
    }

    /// Whether its settings are those that these heights were made with.
    pub fn suits(&self, heights: &Heights) -> bool {
        heights.recipe == recipe(&self.settings.terrain, &self.settings.generator)
    }

    /// Puts other heights of the same size in place of the heightmap's, until its settings change.
    pub fn edit_heights(&mut self, height_map: Grid) -> Result<()> {
        let old = self.heights()?;
        let notes: Vec<String> = Vec::new();
        let recipe = old.recipe.clone();
        self.heights.replace(Some(Rc::new(Heights {
            height_map,
            edited: true,
            notes,
            recipe,
            serial: next_serial(),
            georeference: old.georeference.clone(),
            missing: old.missing.clone(),
            ..*old
        })));
        Ok(())
    }

    /// The true position and height of the ground under a point of the world, as far as the heightmap tells.
    pub fn locate(&self, point: Vec3) -> Option<String> {
        let terrain = &self.settings.terrain;
        let heights = self.heights.borrow().clone().filter(|_| terrain.enabled)?;
        let size = terrain.size(heights.aspect);
        let mut map_uv = ((point - terrain.min_corner(size)) / size).xz();
        if terrain.mirrored {
            map_uv.y = 1.0 - map_uv.y;
        }

        let is_on_map = map_uv.min_element() >= 0.0 && map_uv.max_element() <= 1.0;
        // The bed under a level sea is made up.
        let floor = if let Sea::Flat(level) = heights.sea { level } else { f32::MIN };
        let level = heights.height_map.sample(map_uv).max(floor);
        is_on_map.then(|| heights.georeference.describe(map_uv, level, heights.values))
    }

    /// Takes over the edited heights of another scene. They last only if both read their heights alike.
    pub fn keep_edited_heights_of(&mut self, other: &Self) {
        if let Some(heights) = other.heights.borrow().as_ref().filter(|heights| heights.edited) {
            self.heights.replace(Some(heights.clone()));
        }
    }
}
