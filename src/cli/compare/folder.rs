//! Comparing with every picture of a folder.

use super::{arguments::Compare, figures, fitter::Fitter};
use crate::{
    cli::console,
    compare::{report::Report, sheet::Difference},
    format::{Source, output, texture},
    scene::file::usage::WrongUsage,
};
use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};
use std::{
    ffi::OsString,
    fs, io,
    path::{Path, PathBuf},
};

/// A page with more would be too large to open.
const MOST_PICTURES: usize = 200;
/// The options that a fit's own take the place of. Each has a value.
const REPLACED: [&str; 9] = ["--with", "--output", "-o", "--eye", "--target", "--time", "--crop", "--mask", "--size"];

/// Fits each picture, and writes the page even if some fail.
pub fn run(compare: &Compare, folder: &Path) -> Result<()> {
    if compare.wants_window() {
        bail!(WrongUsage(format!("{}: a folder is compared on a page; add -o report.html", folder.display())));
    }
    compare.check_output("page", &["html", "htm"])?;
    let files = pictures_in(folder).with_context(|| folder.display().to_string())?;

    let mut fitter = Fitter::new(compare)?;
    let mut report = Report::default();
    let mut pictures: Vec<Value> = Vec::new();
    for (number, file) in (1..).zip(&files) {
        let name = figures::name(file);
        let prefix = format!("{number} of {} ", files.len());
        let mut figures = add(&mut report, &mut fitter, compare, file, &prefix).unwrap_or_else(|error| {
            let why = format!("{error:#}");
            console::tell(&why);
            report.add_failure(&name, &why);
            json!({ "found": false, "error": why })
        });
        figures["file"] = json!(name);
        pictures.push(figures);
    }

    if let Some(path) = &compare.output {
        let page =
            report.page(&figures::name(&compare.request()?.scene_name()), &fitter.headless.gpu.capabilities().renderer);
        output::write(path, page.as_bytes())?;
    }
    let poor = pictures.iter().filter(|figures| figures["found"] == false).count();
    console::print(&format!("{:#}", json!({ "pictures": pictures })))?;
    ensure!(poor == 0, "{}: {poor} of {} pictures were not fitted", folder.display(), files.len());
    Ok(())
}

/// The pictures in order of their names. Whatever else is there is named.
fn pictures_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<PathBuf>>>()?;
    files.retain(|file| !figures::name(file).starts_with('.'));
    files.sort();

    let (pictures, others): (Vec<PathBuf>, Vec<PathBuf>) = files
        .into_iter()
        .partition(|file| file.is_file() && texture::is_readable(file));
    ensure!(!pictures.is_empty(), "this folder has no picture");
    ensure!(
        pictures.len() <= MOST_PICTURES,
        "it has {} pictures, and the limit is {MOST_PICTURES}",
        pictures.len()
    );
    if !others.is_empty() {
        let names: Vec<String> = others.iter().map(|file| figures::name(file)).collect();
        console::tell(&format!("{}: left out what is no picture: {}", folder.display(), names.join(", ")));
    }
    Ok(pictures)
}

/// Fits one picture, puts it on the page, and gives its figures.
fn add(report: &mut Report, fitter: &mut Fitter, compare: &Compare, file: &Path, prefix: &str) -> Result<Value> {
    let name = figures::name(file);
    let picture = texture::read(&Source::File(file.into()))?.picture;
    compare.check_regions(&name, &picture)?;
    let fit = fitter.fit(&picture, prefix).context(name.clone())?;

    let outcome = fit
        .doubt
        .as_ref()
        .map_or("found the camera".into(), |doubt| format!("poor fit, since {doubt}"));
    console::tell(&format!("{name}: {outcome}; mean error {:.2}", fit.mean_error));

    let theirs = fit.layout.crop.cut(&picture);
    let difference = Difference::between(&fit.ours, &theirs, &fit.layout.masks_in_crop())?;
    let command = format!("{} {}", command_for(file, std::env::args_os().skip(1)), fit.options());
    report.add(&name, &theirs, &fit, &difference, &command)?;
    Ok(figures::of_picture(&difference, &fit.layout, Some(&fit)))
}

/// The command that was given, for one file and without what a fit finds, quoted for a POSIX shell.
fn command_for(file: &Path, arguments: impl Iterator<Item = OsString>) -> String {
    let mut arguments = arguments.map(|word| word.to_string_lossy().into_owned());
    let mut words: Vec<String> = vec!["glscape".into()];
    while let Some(word) = arguments.next() {
        let flag = word.split('=').next().unwrap_or_default();
        if REPLACED.contains(&word.as_str()) {
            arguments.next();
        } else if !REPLACED.contains(&flag) && !["--fit", "--json"].contains(&flag) && !flag.starts_with("-o") {
            words.push(word);
        }
    }
    words.push(format!("--with={}", file.display()));

    let is_plain = |letter: char| letter.is_alphanumeric() || "-_./,=:+".contains(letter);
    let quoted = |word: &String| {
        if word.chars().all(is_plain) {
            word.clone()
        } else {
            format!("'{}'", word.replace('\'', r"'\''"))
        }
    };
    words.iter().map(quoted).collect::<Vec<String>>().join(" ")
}
