//! One `[[pass]]` table, as a scene file holds it.

use crate::common::models::Model;
use crate::format::{Source, shader};
use crate::setting::{self, File, Section, suggestion};
use anyhow::{Context, Result, bail, ensure};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use toml_edit::{Array, InlineTable, Value};

pub const MOST_PASSES: usize = 32;

/// The keys that it shares with `[[model]]`.
const PLACEMENT: [&str; 4] = ["position", "on_ground", "scale", "rotation"];
const KEYS: [&str; 11] = [
    "name",
    "enabled",
    "shaders",
    "draw",
    "count",
    "after",
    "calls",
    "textures",
    "uniforms",
    "target",
    "reflected",
];

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Draw {
    #[default]
    Screen,
    Points,
    Grid,
    Patches,
    Model(Source),
}

const SHAPES: [(&str, Draw); 4] =
    [("screen", Draw::Screen), ("points", Draw::Points), ("grid", Draw::Grid), ("patches", Draw::Patches)];

/// What a sampler reads.
#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    FrameColour,
    FrameDepth,
    /// Another pass's target, or a texture of a technique's.
    Named(String),
    File(Source),
}

const FRAME: [(&str, Input); 4] = [
    ("frame.colour", Input::FrameColour),
    ("frame.depth", Input::FrameDepth),
    ("frame.color", Input::FrameColour),
    ("frame", Input::FrameColour),
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PassTable {
    pub name: String,
    pub enabled: bool,
    /// Relative to `folder`.
    pub shaders: Vec<String>,
    pub folder: PathBuf,
    pub draw: Draw,
    pub count: Option<u32>,
    pub after: Option<String>,
    pub calls: Vec<String>,
    pub textures: BTreeMap<String, Input>,
    /// `true` is 1, and a list of lists is one list.
    pub uniforms: BTreeMap<String, Vec<f64>>,
    pub target: Option<String>,
    pub reflected: Option<bool>,
    /// Where it stands.
    pub placement: Model,
}

impl Draw {
    /// What `count` is unless it is given, the most that it may be, and what it counts.
    fn counts(&self) -> (u32, u32, &'static str) {
        match self {
            Self::Screen => (1, 1, "screen"),
            Self::Points => (1000, 1_000_000, "points"),
            Self::Grid => (64, 1024, "squares a side"),
            Self::Patches => (8, 256, "patches a side"),
            Self::Model(_) => (1, 100_000, "instances"),
        }
    }
}

impl PassTable {
    pub fn new(folder: &Path) -> Self {
        Self { enabled: true, folder: folder.into(), ..Self::default() }
    }

    pub fn count(&self) -> u32 {
        self.count.unwrap_or(self.draw.counts().0)
    }

    /// Takes the value of a key such as `count` or `uniforms.size`. Files are relative to `folder`.
    pub fn assign(&mut self, key: &str, value: &Value, folder: &Path) -> Result<()> {
        let wrong = |expected: &str| {
            format!("{key}: expected {expected}, found {:.60}", value.clone().decorated("", "").to_string())
        };
        let text = || {
            value
                .as_str()
                .filter(|text| !text.is_empty())
                .with_context(|| wrong("text in quotes"))
        };
        let switch = || value.as_bool().with_context(|| wrong("true or false"));
        let texts = || texts(value).with_context(|| wrong("a list of texts in quotes"));
        let name = || {
            let is_plain = |name: &&str| {
                name.len() <= 64 && !name.contains(|letter: char| letter.is_control() || "./\\:".contains(letter))
            };
            let name = text().ok().filter(is_plain).map(String::from);
            name.with_context(|| wrong("a short name in quotes, without . / \\ or :"))
        };

        match key.split_once('.').unwrap_or((key, "")) {
            ("name", "") => self.name = name()?,
            ("enabled", "") => self.enabled = switch()?,
            ("shaders", "") => self.shaders = texts()?.iter().map(|name| name.replace('\\', "/")).collect(),
            ("draw", "") => self.draw = read_draw(text()?, folder).context("draw")?,
            ("count", "") => {
                let count = value.as_integer().map(|count| count as f64).or(value.as_float());
                let count = count.filter(|count| *count >= 1.0 && count.fract() == 0.0);
                self.count = Some(count.with_context(|| wrong("a whole number from 1"))? as u32);
            }
            ("after", "") => self.after = Some(text()?.into()),
            ("calls", "") => self.calls = texts()?,
            ("target", "") => self.target = Some(name()?),
            ("reflected", "") => self.reflected = Some(switch()?),
            ("textures" | "uniforms", "") => bail!(wrong("a table, such as { name = value }")),
            ("textures", sampler) => _ = self.textures.insert(sampler.into(), read_input(text()?, folder)?),
            ("uniforms", uniform) => {
                let numbers = numbers(value).with_context(|| wrong("a number, true, false or a list of numbers"))?;
                self.uniforms.insert(uniform.into(), numbers);
            }
            _ if PLACEMENT.contains(&key) => {
                // One number scales evenly.
                let even = (key == "scale" && !value.is_array())
                    .then(|| Array::from_iter([value; 3].map(Value::clone)).into());
                let mut fields = self.placement.fields();
                fields.retain(|field| field.name == key);
                fields[0]
                    .assign(even.as_ref().unwrap_or(value), folder)
                    .context(key.to_owned())?;
            }
            (first, _) => {
                let all = [&KEYS[..], &PLACEMENT].concat();
                let hint = Some(suggestion(first, &all)).filter(|hint| !hint.is_empty());
                bail!("unknown key {key} in [[pass]]{}", hint.unwrap_or(format!("; the keys are {}", all.join(", "))));
            }
        }
        Ok(())
    }

    /// Checks the keys against each other, and names a nameless pass after its last shader.
    pub fn complete(&mut self) -> Result<()> {
        let last = self
            .shaders
            .last()
            .context("a [[pass]] needs shaders, such as shaders = [\"glow.frag\"]")?;
        if self.name.is_empty() {
            self.name = Path::new(last)
                .file_prefix()
                .unwrap_or_default()
                .to_string_lossy()
                .replace('.', "");
        }

        let (_, most, what) = self.draw.counts();
        ensure!(
            self.draw != Draw::Screen || self.count() == 1,
            "pass {}: count does nothing on the screen; draw = \"points\", \"grid\", \"patches\" or a model takes one",
            self.name
        );
        ensure!(self.count() <= most, "pass {}: count is too large: the limit is {most} {what}", self.name);
        ensure!(
            self.target.is_none() || self.reflected != Some(true),
            "pass {}: it draws into its target, so it cannot be reflected",
            self.name
        );
        Ok(())
    }

    /// Whether `other` differs in nothing but its uniforms' values, which need no new set-up.
    pub fn is_built_like(&self, other: &Self) -> bool {
        *self == Self { uniforms: self.uniforms.clone(), ..other.clone() }
    }

    /// Takes over what the window's controls have changed between `was` and `now`, unless this changes it too.
    pub fn keep_changes(&mut self, was: &Self, now: &Self) {
        if self.enabled == was.enabled {
            self.enabled = now.enabled;
        }
        for (name, value) in &now.uniforms {
            if was.uniforms.get(name) != Some(value) && was.uniforms.get(name) == self.uniforms.get(name) {
                self.uniforms.insert(name.clone(), value.clone());
            }
        }
    }

    /// The files that it names, and all that its shaders may include.
    pub fn files(&self) -> Vec<PathBuf> {
        let model = if let Draw::Model(source) = &self.draw { Some(source) } else { None };
        let pictures = self
            .textures
            .values()
            .filter_map(|input| if let Input::File(source) = input { Some(source) } else { None });
        let on_disk = pictures
            .chain(model)
            .filter_map(|source| if let Source::File(path) = source { Some(path.clone()) } else { None });
        let shaders =
            with_includes(self.shaders.clone(), |name| shader::read(&Source::File(self.folder.join(name))).ok());
        shaders
            .iter()
            .map(|name| self.folder.join(name))
            .chain(on_disk)
            .collect()
    }

    /// Its keys and their values, for a scene file in `folder`.
    pub fn values(&self, folder: Option<&Path>) -> Vec<(&'static str, Value)> {
        let file = |source: &Source| setting::file_name(source, folder);
        let shaders = self
            .shaders
            .iter()
            .map(|name| file(&Source::File(self.folder.join(name))));

        let draw = match &self.draw {
            Draw::Model(source) => file(source),
            shape => SHAPES
                .iter()
                .find(|known| known.1 == *shape)
                .map_or("", |known| known.0)
                .into(),
        };
        let input = |input: &Input| match input {
            // A bare word would be taken for a target.
            Input::File(source) if is_bare_word(&file(source)) => format!("./{}", file(source)),
            Input::File(source) => file(source),
            Input::Named(name) => name.clone(),
            frame => FRAME
                .iter()
                .find(|known| known.1 == *frame)
                .map_or("", |known| known.0)
                .into(),
        };
        let textures: InlineTable = self
            .textures
            .iter()
            .map(|(name, texture)| (name, input(texture)))
            .collect();
        let uniforms: InlineTable = self
            .uniforms
            .iter()
            .map(|(name, numbers)| (name, value_of(numbers)))
            .collect();

        let values: [Option<Value>; KEYS.len()] = [
            Some(self.name.as_str().into()),
            Some(self.enabled.into()),
            Some(Array::from_iter(shaders).into()),
            Some(draw.into()),
            Some(i64::from(self.count()).into()).filter(|_| self.draw != Draw::Screen),
            self.after.as_deref().map(Value::from),
            Some(Array::from_iter(&self.calls).into()),
            Some(textures.into()),
            Some(uniforms.into()),
            self.target.as_deref().map(Value::from),
            self.reflected.map(Value::from),
        ];
        let mut placement = self.placement.clone();
        let placement = placement
            .fields()
            .into_iter()
            .filter(|field| PLACEMENT.contains(&field.name));

        let given = KEYS
            .into_iter()
            .zip(values)
            .filter_map(|(key, value)| Some((key, value?)));
        given
            .chain(placement.map(|field| (field.name, field.value(folder))))
            .collect()
    }
}

/// Some shader files, and every name that an `#include` in them may mean, however deep.
pub fn with_includes(mut pending: Vec<String>, read: impl Fn(&str) -> Option<String>) -> BTreeSet<String> {
    /// A link to a folder above would give no end of names.
    const MOST_FILES: usize = 4000;

    let mut names: BTreeSet<String> = BTreeSet::new();
    while let Some(name) = pending.pop().filter(|_| names.len() < MOST_FILES) {
        let text = names
            .insert(name.clone())
            .then(|| read(&name))
            .flatten()
            .unwrap_or_default();
        pending.extend(
            shader::includes(&text)
                .iter()
                .flat_map(|included| shader::include_paths(&name, included)),
        );
    }
    names
}

/// A uniform's numbers as a scene file has them.
pub fn value_of(numbers: &[f64]) -> Value {
    match numbers {
        [only] => (*only).into(),
        _ => Array::from_iter(numbers.iter().copied()).into(),
    }
}

fn is_bare_word(text: &str) -> bool {
    !text.contains(['.', '/', '\\', ':'])
}

fn read_draw(text: &str, folder: &Path) -> Result<Draw> {
    if let Some((_, shape)) = SHAPES.iter().find(|known| known.0.eq_ignore_ascii_case(text)) {
        return Ok(shape.clone());
    }
    let file: File = setting::locate(text, folder)?.filter(|_| !is_bare_word(text));
    let hint = suggestion(text, SHAPES.map(|known| known.0));
    file.map(Draw::Model)
        .with_context(|| format!("expected screen, points, grid, patches or a model's file, found \"{text}\"{hint}"))
}

fn read_input(text: &str, folder: &Path) -> Result<Input> {
    if let Some((_, frame)) = FRAME.iter().find(|known| known.0 == text) {
        return Ok(frame.clone());
    }
    let is_meant = |known: &&str| setting::is_slip(text, known) && !folder.join(text).exists();
    if let Some(meant) = ["frame.colour", "frame.depth"].into_iter().find(is_meant) {
        bail!("unknown texture {text}; did you mean {meant}?");
    }

    let file: File = setting::locate(text, folder)?.filter(|_| !is_bare_word(text));
    Ok(file.map_or_else(|| Input::Named(text.into()), Input::File))
}

/// A list of texts, or one by itself.
fn texts(value: &Value) -> Option<Vec<String>> {
    let items: Vec<&Value> = value
        .as_array()
        .map_or_else(|| vec![value], |array| array.iter().collect());
    items
        .into_iter()
        .map(|item| item.as_str().map(String::from))
        .collect()
}

fn numbers(value: &Value) -> Option<Vec<f64>> {
    match value {
        Value::Boolean(on) => Some(vec![f64::from(*on.value())]),
        Value::Integer(number) => Some(vec![*number.value() as f64]),
        Value::Float(number) if (*number.value() as f32).is_finite() => Some(vec![*number.value()]),
        Value::Array(items) if !items.is_empty() => {
            Some(items.iter().map(numbers).collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}
