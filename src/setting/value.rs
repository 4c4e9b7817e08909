//! Settings to and from TOML values.

use super::assets;
use super::field::{Field, File, Slot};
use super::suggestion::{nearest, suggestion};
use crate::format::Source;
use anyhow::{Context, Result, bail, ensure};
use std::{ops::RangeInclusive, path::Path};
use toml_edit::{Array, Value};

impl Field<'_> {
    /// Takes a value from a scene file in `folder`. On an error the setting is unchanged.
    pub fn assign(&mut self, value: &Value, folder: &Path) -> Result<()> {
        let expected = self.expected();
        let wrong = || -> String { format!("expected {expected}, found {}", value.clone().decorated("", "")) };
        let range = &self.range;
        match &mut self.slot {
            Slot::Switch(on) => **on = value.as_bool().with_context(wrong)?,
            Slot::Count(count) => {
                **count = number(value, range)
                    .filter(|n| n.fract() == 0.0)
                    .with_context(wrong)? as u32
            }
            Slot::Seconds(seconds) => **seconds = number(value, range).with_context(wrong)?,
            Slot::Numbers(slots) => slots.copy_from_slice(&numbers(value, slots.len(), range).with_context(wrong)?),
            Slot::Colour(colour) => colour.copy_from_slice(&numbers(value, 3, range).with_context(wrong)?),
            Slot::Text(text) => **text = value.as_str().with_context(wrong)?.into(),
            Slot::File(file) => **file = locate(value.as_str().with_context(wrong)?, folder)?,
            Slot::Choice(choice) => {
                let name = value.as_str().with_context(wrong)?;
                let Some(index) = choice
                    .names()
                    .iter()
                    .position(|known| known.eq_ignore_ascii_case(name))
                else {
                    bail!("{}{}", wrong(), suggestion(name, choice.names()));
                };
                choice.choose(index);
            }
        }
        Ok(())
    }

    /// Takes a value as typed after `--set KEY=`: text needs no quotes, and a list no brackets.
    pub fn assign_text(&mut self, text: &str) -> Result<()> {
        let typed: Option<Value> = match self.slot {
            Slot::Text(_) | Slot::File(_) | Slot::Choice(_) => text.parse().ok().filter(Value::is_str),
            _ => text.trim().parse().ok().or_else(|| {
                let items = text
                    .trim()
                    .trim_matches(['[', ']'])
                    .split(',')
                    .map(|item| item.trim().parse::<f64>().ok());
                let items: Vec<f64> = items.collect::<Option<_>>()?;
                Some(if let [only] = items[..] {
                    only.into()
                } else {
                    Array::from_iter(items).into()
                })
            }),
        };
        self.assign(&typed.unwrap_or_else(|| text.into()), Path::new(""))
    }

    /// The value as a scene file in `folder` holds it. Files below that folder are named relative to it.
    pub fn value(&self, folder: Option<&Path>) -> Value {
        // The shortest decimal that reads back as the same f32, rather than its long f64 expansion.
        let short = |number: &f32| -> f64 { number.to_string().parse().unwrap_or(f64::from(*number)) };
        let list = |numbers: &[f32]| -> Value { numbers.iter().map(short).collect::<Array>().into() };
        match &self.slot {
            Slot::Switch(on) => (**on).into(),
            Slot::Count(count) => i64::from(**count).into(),
            Slot::Seconds(seconds) => (**seconds).into(),
            Slot::Numbers([only]) => short(only).into(),
            Slot::Numbers(numbers) => list(numbers),
            Slot::Colour(colour) => list(*colour),
            Slot::Choice(choice) => choice.names()[choice.index()].into(),
            Slot::Text(text) => text.as_str().into(),
            Slot::File(None) => "".into(),
            Slot::File(Some(source)) => file_name(source, folder).into(),
        }
    }

    /// The values it accepts, in words.
    pub fn expected(&self) -> String {
        let range = format!("from {} to {}", self.range.start(), self.range.end());
        match &self.slot {
            Slot::Switch(_) => "true or false".into(),
            Slot::Count(_) => format!("a whole number {range}"),
            Slot::Seconds(_) | Slot::Numbers([_]) => format!("a number {range}"),
            Slot::Numbers(numbers) => format!("{} numbers {range}", numbers.len()),
            Slot::Colour(_) => format!("red, green and blue {range}"),
            Slot::Choice(choice) => format!("one of {}", choice.names().join(", ")),
            Slot::File(_) => "a file name".into(),
            Slot::Text(_) => "text".into(),
        }
    }
}

fn number(value: &Value, range: &RangeInclusive<f64>) -> Option<f64> {
    value
        .as_float()
        .or(value.as_integer().map(|whole| whole as f64))
        .filter(|number| range.contains(number))
}

fn numbers(value: &Value, count: usize, range: &RangeInclusive<f64>) -> Option<Vec<f32>> {
    let items: Vec<&Value> = value
        .as_array()
        .map_or_else(|| vec![value], |array| array.iter().collect());
    (items.len() == count).then(|| items.iter().map(|item| Some(number(item, range)? as f32)).collect())?
}

/// A file as a scene file in `folder` names it: relative to that folder if it lies below it.
pub fn file_name(source: &Source, folder: Option<&Path>) -> String {
    let Source::File(path) = source else { return source.to_string() };
    let path = std::path::absolute(path).unwrap_or_else(|_| path.clone());
    let below = folder.and_then(|folder| path.strip_prefix(folder).ok());
    let name = below.filter(|name| !name.as_os_str().is_empty()).unwrap_or(&path);
    name.to_string_lossy().into()
}

/// The file that a scene file in `folder` means by a name.
pub fn locate(name: &str, folder: &Path) -> Result<File> {
    if let Some(name) = name.strip_prefix(assets::PREFIX) {
        let hint = || -> &str { nearest(name, assets::names()).unwrap_or("") };
        ensure!(assets::ASSETS.contains(name), "no built-in file {name}; did you mean {}{}?", assets::PREFIX, hint());
        return Ok(assets::built_in(name));
    }
    // A scene file written on Windows names its files with backslashes.
    let path = Some(folder.join(name))
        .filter(|path| path.exists())
        .unwrap_or(folder.join(name.replace('\\', "/")));
    Ok((!name.is_empty()).then_some(Source::File(path)))
}
