//! What to say of a user's shaders: uniforms that nothing sets, values that nothing takes, files that nothing uses.

use super::program::kind_of;
use super::table::{self, PassTable};
use crate::format::shader::include_paths;
use crate::gl::glsl::{Library, Stage};
use crate::gl::own_uniforms::{self, OwnUniform};
use crate::gl::{Program, standard::Standard};
use crate::legacy::release::Release;
use crate::setting::{self, nearest, suggestion};
use std::collections::BTreeSet;
use std::path::Path;

/// So many unused files are named, and the rest are counted.
const MOST_FILES: usize = 8;
/// Between them, these files have the uniforms that every program is given.
const SHARED: [&str; 3] = ["common/shading.glsl", "hook/gusts.glsl", "pass/terrain.glsl"];

/// What to say of a uniform that has been given no value. `near` are names that it may have been meant to have.
pub fn of_unset<'a>(own: &OwnUniform, near: impl Iterator<Item = &'a str>) -> Option<String> {
    let (name, place) = (&own.name, own.place());
    if let Some(complaint) = &own.complaint {
        return Some(format!("{place}: {name}: {complaint}"));
    }
    if own.standard.is_some() || own.has_value {
        return None;
    }

    let numbers: Vec<String> = own.first_value.iter().map(f64::to_string).collect();
    let holds = match own.kind {
        glow::SAMPLER_2D => "reads noise".into(),
        glow::SAMPLER_CUBE => "has no cube map of its own".into(),
        glow::FLOAT_MAT2 | glow::FLOAT_MAT3 | glow::FLOAT_MAT4 if !own.is_array => "is the identity".into(),
        _ if own.control.is_some() => format!("is {} until its slider is moved", numbers.join(", ")),
        _ => "is 0".into(),
    };

    // A standard name is suggested with the prefix that the user has written.
    let prefix = ["u_", "i_"]
        .into_iter()
        .find(|prefix| name.starts_with(prefix))
        .unwrap_or_default();
    let standard = Standard::names_for(own.kind).filter(|(_, known)| known.len() > 2);
    let standard = standard
        .flat_map(|(_, known)| [format!("{prefix}{known}"), format!("i{}{}", known[..1].to_uppercase(), &known[1..])]);
    let names: Vec<String> = near.map(String::from).chain(standard).collect();
    let meant = nearest(name, &names).filter(|meant| is_near(name, meant));

    let hint = meant
        .map(|meant| format!("; did you mean {meant}?"))
        .unwrap_or_default();
    Some(format!("{place}: nothing sets the uniform {name}, so it {holds}{hint}"))
}

fn is_near(wrong: &str, name: &str) -> bool {
    !setting::likely(wrong, [name]).is_empty() || wrong.rsplit('_').next() == name.rsplit('_').next()
}

/// What to say of the names under `uniforms` and `textures` that no shader of a pass declares.
pub fn of_undeclared(program: &Program, table: &PassTable) -> Vec<String> {
    let declared = program
        .stages
        .iter()
        .flat_map(Stage::users_uniforms)
        .map(|(declaration, ..)| declaration.name);
    let active: Vec<&str> = program.own.iter().map(|own| own.name.as_str()).collect();

    // A compiler drops a uniform that has no effect, but the name is right.
    let names: BTreeSet<String> = declared.chain(active.iter().map(|&name| name.into())).collect();
    let is_dropped = |name: &str| {
        let root = name.split(['.', '[']).next().unwrap_or(name);
        names.contains(root)
            && !active
                .iter()
                .any(|other| other.split(['.', '[']).next() == Some(root))
    };

    let uniforms = table.uniforms.keys().map(|name| ("uniforms", name));
    let keys = uniforms.chain(table.textures.keys().map(|name| ("textures", name)));
    keys.filter(|(_, name)| !active.contains(&name.as_str()) && !is_dropped(name))
        .map(|(list, name)| {
            let hint = match (suggestion(name, &names), nearest(name, &names)) {
                (hint, Some(nearest)) if hint.is_empty() => format!("; the nearest name is {nearest}"),
                (hint, _) => hint,
            };
            format!("{list}.{name} does nothing, as none of its shaders declares and uses that{hint}")
        })
        .collect()
}

/// What to say of the uniforms that have been added to glscape's own shaders.
pub fn of_edits<'a>(programs: impl Iterator<Item = &'a Program>) -> BTreeSet<String> {
    let mut notices: BTreeSet<String> = BTreeSet::new();
    for program in programs.filter(|program| !program.is_pass() && !program.own.is_empty()) {
        let release = program.stages[0].release;
        let shared = own_uniforms::declared_in(Release::TODAY, SHARED);

        // The likeliest name is one that the built-in shader has, and that this one has lost.
        let mut lost = own_uniforms::built_in_names(&program.stages);
        lost.retain(|name| !program.has(&release.uniform(name)));

        let unset = program
            .own
            .iter()
            .filter(|own| !shared.contains(&release.uniform(&own.name)));
        notices.extend(unset.filter_map(|own| of_unset(own, lost.iter().chain(&shared).map(String::as_str))));
    }
    notices
}

/// What to say of the files in a `--glsl` folder that are neither glscape's, nor a pass's, nor included by those.
pub fn of_stray_files(shaders: &Library, tables: &[PassTable]) -> Vec<String> {
    let Some(top) = &shaders.folder else { return Vec::new() };
    let folder = shaders
        .scan()
        .beside(tables.first().map(|table| table.folder.as_path()));
    let mut stray = files_in(top);
    let is_empty = stray.is_empty();

    let of_passes = tables
        .iter()
        .flat_map(|table| &table.shaders)
        .map(|name| include_paths("", name)[0].clone());
    let named = folder.files.keys().map(|&name| name.into()).chain(of_passes.clone());
    let used = table::with_includes(named.collect(), |name| folder.own(name)?.ok());
    stray.retain(|file| !used.contains(file));

    let known: Vec<String> = Release::TODAY.files().map(String::from).chain(of_passes).collect();
    let notice = |file: &String| {
        // The likeliest cause is a file that lies one folder too high or too low.
        let misplaced = known
            .iter()
            .find(|name| Path::new(file).ends_with(name) || Path::new(name).ends_with(file));
        let likeness = |name: &&String| std::cmp::Reverse(strsim::damerau_levenshtein(&file.to_lowercase(), name));
        let meant = misplaced
            .or(known.iter().max_by_key(likeness))
            .map_or("", String::as_str);
        format!("--glsl {}: nothing uses {file}; did you mean {file} to be {meant}?", top.display())
    };

    let mut notices: Vec<String> = stray.iter().take(MOST_FILES).map(notice).collect();
    if stray.len() > MOST_FILES {
        notices.push(format!("--glsl {}: nothing uses {} more files", top.display(), stray.len() - MOST_FILES));
    }
    if is_empty {
        notices.push(format!("--glsl {0}: it has no shaders; `glscape shaders {0}` writes them", top.display()));
    }
    notices
}

/// The shader files in a folder and in the folders in it, named as an `#include` would.
fn files_in(top: &Path) -> Vec<String> {
    // An editor may have added `.txt`.
    let is_shader = |name: &str| kind_of(name.trim_end_matches(".txt")).is_ok() || name.ends_with(".comp");

    let mut files: Vec<String> = Vec::new();
    let mut folders: Vec<String> = vec![String::new()];
    while let Some(folder) = folders.pop() {
        let entries = top.join(&folder).read_dir().into_iter().flatten().flatten();
        for entry in entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
            let name = format!("{folder}{}", entry.file_name().display());
            if entry.path().is_dir() && folder.matches('/').count() < 2 {
                folders.push(name + "/");
            } else if is_shader(&name) {
                files.push(name);
            }
        }
    }
    files.sort_unstable();
    files
}
