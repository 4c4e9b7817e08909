//! A scene's `[[pass]]` tables, and the keys that reach into them: `pass.NAME.count`, `pass.NAME.uniforms.size`.

use super::overlay::Entry;
use crate::pass::table::{self, MOST_PASSES, PassTable};
use crate::setting::suggestion;
use anyhow::{Context, Result, ensure};
use std::path::Path;
use toml_edit::Value;

/// How the key of a pass's setting begins. The functions here take what follows it.
pub const PREFIX: &str = "pass.";

/// The tables of a scene file called `name`, whose files lie relative to `folder`.
pub fn read(tables: &[Vec<Entry>], name: &str, folder: &Path) -> Result<Vec<PassTable>> {
    ensure!(
        tables.len() <= MOST_PASSES,
        "{name}: {} passes are too many: the limit is {MOST_PASSES}",
        tables.len()
    );

    let mut passes: Vec<PassTable> = Vec::new();
    for entries in tables {
        let mut pass = PassTable::new(folder);
        for entry in entries {
            pass.assign(&entry.key, &entry.value, folder)
                .context(entry.origin.clone())?;
        }

        let origin = entries.first().map_or(name, |entry| &entry.origin);
        pass.complete().context(origin.to_owned())?;
        ensure!(
            passes.iter().all(|other| other.name != pass.name),
            "{origin}: two passes are called {}; give one another name",
            pass.name
        );
        passes.push(pass);
    }
    Ok(passes)
}

/// Changes one key of a pass. On an error the pass is unchanged.
pub fn change(passes: &mut [PassTable], key: &str, value: &Value, folder: &Path) -> Result<()> {
    let (index, key) = find(passes, key)?;
    ensure!(key != "name", "a pass cannot be renamed");

    let mut pass = passes[index].clone();
    pass.assign(key, value, folder)?;
    pass.complete()?;
    passes[index] = pass;
    Ok(())
}

pub fn value(passes: &[PassTable], key: &str) -> Result<Value> {
    let (index, key) = find(passes, key)?;
    let pass = &passes[index];
    let uniform = key.strip_prefix("uniforms.").and_then(|name| pass.uniforms.get(name));

    let other = || Some(pass.values(None).into_iter().find(|(known, _)| *known == key)?.1);
    let value = uniform.map(|numbers| table::value_of(numbers)).or_else(other);
    value.with_context(|| format!("pass {} gives no {key}", pass.name))
}

/// A value as it is typed after `--set KEY=`: text needs no quotes, and a list of numbers no brackets.
pub fn typed(text: &str) -> Value {
    let value = text.trim().parse().or_else(|_| format!("[{text}]").parse());
    value.unwrap_or_else(|_| text.into())
}

/// The index of the pass that a key begins with, and the rest of the key.
fn find<'k>(passes: &[PassTable], key: &'k str) -> Result<(usize, &'k str)> {
    let (name, key) = key
        .split_once('.')
        .context("pass is a list: write [[pass]], and pass.NAME.KEY for a key of one")?;
    let names = passes.iter().map(|pass| &pass.name);
    let index = names.clone().position(|known| known == name);
    Ok((index.with_context(|| format!("no [[pass]] is called {name}{}", suggestion(name, names)))?, key))
}
