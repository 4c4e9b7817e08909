//! Changes to a scene's settings, as a file holds them.

use crate::setting::{Field, Section, nearest};
use anyhow::{Context, Result, anyhow};
use std::path::Path;
use toml_edit::Value;

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: String,
    pub value: Value,
    /// The file and line.
    pub origin: String,
}

#[derive(Clone, Debug, Default)]
pub struct Overlay {
    pub entries: Vec<Entry>,
    /// The models that replace the scene's, if any.
    pub models: Option<Vec<Vec<Entry>>>,
    /// The passes that replace the scene's, if any.
    pub passes: Option<Vec<Vec<Entry>>>,
}

impl Entry {
    pub fn assign(&self, field: Result<Field>, folder: &Path) -> Result<()> {
        field
            .and_then(|mut field| field.assign(&self.value, folder).context(self.key.clone()))
            .context(self.origin.clone())
    }
}

/// One of the tables of a list such as `[[model]]`.
pub fn filled<T: Section + Default>(entries: &[Entry], list: &str, folder: &Path) -> Result<T> {
    let mut section = T::default();
    let names: Vec<&str> = section.fields().iter().map(|field| field.name).collect();
    for entry in entries {
        let unknown = || {
            anyhow!(
                "unknown key {} in [[{list}]]; did you mean {}?",
                entry.key,
                nearest(&entry.key, &names).unwrap_or(&"")
            )
        };
        entry.assign(
            section
                .fields()
                .into_iter()
                .find(|field| field.name == entry.key)
                .ok_or_else(unknown),
            folder,
        )?;
    }
    Ok(section)
}
