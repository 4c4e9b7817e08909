//! Reading scene files.

use super::overlay::{Entry, Overlay, filled};
use super::scene::{Scene, Step};
use super::settings;
use crate::format::{Source, text};
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::{ops::Range, path::Path};
use toml_edit::{Document, Item, TableLike};

/// The format that this release writes, and the newest that it reads.
pub const VERSION: i64 = 1;

/// The likely cause of a syntax error that is hard to see: text pasted from a web page, or a Windows path.
fn syntax_hint(line: &str) -> &'static str {
    if line.contains(|letter: char| letter.is_whitespace() && !letter.is_ascii()) {
        " (it has a no-break or other unusual space; type a plain one)"
    } else if line.contains(['‘', '’', '“', '”']) {
        " (it has curly quotes; type straight ones)"
    } else if line.contains('\\') {
        " (write a path with / or in 'single quotes')"
    } else {
        ""
    }
}

struct Reader<'a> {
    name: &'a str,
    /// The offset of each line's end.
    line_ends: Vec<usize>,
}

impl<'a> Reader<'a> {
    fn new(name: &'a str, text: &str) -> Self {
        Self {
            name,
            line_ends: text.match_indices('\n').map(|(end, _)| end).collect(),
        }
    }

    fn origin(&self, span: Option<Range<usize>>) -> String {
        let line = |span: Range<usize>| self.line_ends.partition_point(|&end| end < span.start) + 1;
        span.map_or(self.name.into(), |span| format!("{}:{}", self.name, line(span)))
    }

    /// Every value below `table` with its dotted key, leaving out the top-level keys in `skipped`.
    fn entries(&self, table: &dyn TableLike, section: &str, skipped: &[&str]) -> Result<Vec<Entry>> {
        let mut entries: Vec<Entry> = Vec::new();
        for (name, item) in table.iter().filter(|(name, _)| !skipped.contains(name)) {
            let key = settings::key(section, name);
            let origin = self.origin(item.span());
            match (item.as_table_like(), item.as_value()) {
                (Some(inner), _) => entries.extend(self.entries(inner, &key, &[])?),
                (None, Some(value)) => entries.push(Entry { key, value: value.clone(), origin }),
                (None, None) => {
                    bail!("{origin}: unknown list [[{key}]]; the lists are [[model]], [[pass]], [[path]] and [[step]]")
                }
            }
        }
        Ok(entries)
    }

    fn list<'t>(&self, table: &'t dyn TableLike, name: &str) -> Result<Option<Vec<&'t dyn TableLike>>> {
        let Some(item) = table.get(name) else { return Ok(None) };
        let tables: Option<Vec<&dyn TableLike>> = match item {
            Item::ArrayOfTables(tables) => Some(tables.iter().map(|table| table as &dyn TableLike).collect()),
            _ => item.as_array().and_then(|items| {
                items
                    .iter()
                    .map(|item| Some(item.as_inline_table()? as &dyn TableLike))
                    .collect()
            }),
        };
        tables
            .map(Some)
            .with_context(|| format!("{}: {name} is a list: write [[{name}]]", self.origin(item.span())))
    }

    fn overlay(&self, table: &dyn TableLike, skipped: &[&str]) -> Result<Overlay> {
        let tables = |name: &str| -> Result<Option<Vec<Vec<Entry>>>> {
            let entries =
                |tables: Vec<&dyn TableLike>| tables.iter().map(|&table| self.entries(table, "", &[])).collect();
            self.list(table, name)?.map(entries).transpose()
        };

        // `pass.NAME.KEY` changes one pass, where `[[pass]]` replaces them all.
        let changes_a_pass = table.get("pass").is_some_and(Item::is_table_like);
        let lists: &[&str] = if changes_a_pass { &["model"] } else { &["model", "pass"] };
        Ok(Overlay {
            entries: self.entries(table, "", &[skipped, lists].concat())?,
            models: tables("model")?,
            passes: if changes_a_pass { None } else { tables("pass")? },
        })
    }

    fn named_overlay(&self, root: &dyn TableLike, name: &str) -> Result<Overlay> {
        let Some(item) = root.get(name) else { return Ok(Overlay::default()) };
        let not_a_table = || format!("{}: {name} is a table: write [{name}]", self.origin(item.span()));
        self.overlay(item.as_table_like().with_context(not_a_table)?, &[])
    }

    fn check_version(&self, root: &dyn TableLike) -> Result<()> {
        let item = root
            .get("version")
            .with_context(|| format!("{}: version is missing; begin the file with version = {VERSION}", self.name))?;
        match (item.as_integer(), self.origin(item.span())) {
            (Some(VERSION), _) => Ok(()),
            (Some(newer), origin) if newer > VERSION => {
                bail!("{origin}: version {newer} needs a newer glscape; this one reads version {VERSION}")
            }
            (_, origin) => bail!("{origin}: version: expected the whole number {VERSION}, without quotes"),
        }
    }
}

/// Parses the text of a TOML file called `name`, which must be of our version.
pub fn versioned<'a>(text: &'a str, name: &str) -> Result<Document<&'a str>> {
    let reader = Reader::new(name, text);
    let document = Document::parse(text).map_err(|error| {
        let start = error.span().map_or(0, |span| span.start);
        let line = text
            .lines()
            .nth(text.bytes().take(start).filter(|&byte| byte == b'\n').count())
            .unwrap_or("")
            .trim();
        anyhow!("{}: {} in `{line:.80}`{}", reader.origin(error.span()), error.message(), syntax_hint(line))
    })?;
    reader.check_version(document.as_table())?;
    Ok(document)
}

/// The name of a file with the line of `span` in it, for a message.
pub fn origin(text: &str, name: &str, span: Option<Range<usize>>) -> String {
    Reader::new(name, text).origin(span)
}

impl Scene {
    pub fn read(path: &Path) -> Result<Self> {
        let text: String = text::read(&Source::File(path.into()))?;
        Self::parse(&text, &path.display().to_string(), path.parent().unwrap_or(Path::new("")))
    }

    /// Reads the text of a scene file called `name`, whose files lie relative to `folder`.
    pub fn parse(text: &str, name: &str, folder: &Path) -> Result<Self> {
        let reader = Reader::new(name, text);
        let document = versioned(text, name)?;
        let root: &dyn TableLike = document.as_table();

        let step = |table: &dyn TableLike| -> Result<Step> {
            let title = table
                .get("title")
                .and_then(Item::as_str)
                .with_context(|| format!("{name}: a [[step]] has no title"))?;
            Ok(Step { title: title.into(), changes: reader.overlay(table, &["title"])? })
        };
        let keyframe = |table: &dyn TableLike| filled(&reader.entries(table, "", &[])?, "path", folder);
        let mut scene = Self {
            name: name.into(),
            folder: folder.into(),
            faithful: reader.named_overlay(root, "faithful")?,
            originals: reader.named_overlay(root, "originals")?,
            stand_ins: reader.named_overlay(root, "stand_ins")?,
            baseline: reader.named_overlay(root, "baseline")?,
            steps: reader
                .list(root, "step")?
                .into_iter()
                .flatten()
                .map(step)
                .collect::<Result<_>>()?,
            path: reader
                .list(root, "path")?
                .into_iter()
                .flatten()
                .map(keyframe)
                .collect::<Result<_>>()?,
            ..Self::default()
        };
        ensure!(
            scene.path.is_sorted_by(|a, b| a.time < b.time),
            "{name}: each [[path]] needs a later time than the one before"
        );
        scene.apply(
            &reader.overlay(root, &["version", "faithful", "originals", "stand_ins", "baseline", "step", "path"])?,
        )?;

        // A mistake in a table should show now, not on the day it is first used.
        let overlays = [&scene.faithful, &scene.originals, &scene.stand_ins, &scene.baseline]
            .into_iter()
            .chain(scene.steps.iter().map(|step| &step.changes));
        let mut trial = scene.clone();
        overlays.into_iter().try_for_each(|overlay| trial.apply(overlay))?;
        Ok(scene)
    }
}
