//! Whether a course is whole: that each page fits its scene, that all it names is there, and that each exercise can be
//! marked.

use super::marking::{Answer, Marker, Verdict};
use super::{exercise::Exercise, exercise::file_of, folder::Course, lesson::Lesson, lesson::Step, markdown};
use crate::gl::{Gpu, glsl::Library};
use crate::scene::{Renderer, Scene, file::passes, file::settings::SHOWN};
use crate::setting::suggestion;
use anyhow::{Context, Result, ensure};

/// What is wrong with one lesson. Each fault names its file.
pub fn faults(gpu: &Gpu, course: &Course, name: &str) -> Vec<String> {
    let results = match (Lesson::read(course, name), course.request(name).load()) {
        (Ok(lesson), Ok(scene)) => check(gpu, course, &lesson, &scene),
        (lesson, scene) => vec![lesson.map(drop), scene.map(drop)],
    };
    let errors = results.into_iter().filter_map(Result::err);
    errors.map(|error| format!("{error:#}")).collect()
}

/// An exercise's starter must run and fail, and its solution must pass. A students' copy has none to try.
pub fn exercise(gpu: &Gpu, exercise: &Exercise) -> Result<()> {
    let mut marker = Marker::new(gpu, exercise)?;
    let name = &exercise.name;

    let starter = marker.mark(&Answer::of_text(exercise, &exercise.starter()?)?);
    ensure!(!starter.passed(), "exercise {name}: its starter passes, as no view shows what the hole does");
    ensure!(starter.verdict == Verdict::Failed, "exercise {name}: its starter does not run: {starter}");

    if exercise.picture_tolerance.is_none() {
        let solution = marker.mark(&Answer::of_text(exercise, &exercise.solved()?)?);
        ensure!(solution.passed(), "exercise {name}: its solution does not draw the same twice: {solution}");
    }
    Ok(())
}

/// What may be a slip, but harms no lesson: a page that is not listed, and a link to a file that is not there.
pub fn notices(course: &Course) -> Result<Vec<String>> {
    let mut notices: Vec<String> = Vec::new();
    let mut unlisted: Vec<String> = Vec::new();

    for file in course.files()? {
        let Some(name) = file
            .strip_prefix("lessons/")
            .and_then(|file| file.strip_suffix(".md"))
        else {
            continue;
        };
        if course.lessons().iter().all(|listed| listed != name) {
            unlisted.push(name.into());
            continue;
        }

        let page = course.source(&file)?;
        markdown::replace_links(&course.text(&file).unwrap_or_default(), |link| {
            let target = link.target.split(['#', ' ']).next()?;
            let target = percent_encoding::percent_decode_str(target).decode_utf8_lossy();
            let file = page.sibling(&target);
            if !target.is_empty() && !target.contains(':') && !file.is_file() && !file.is_folder() {
                notices.push(format!("{page}: it links to {target}, which is not there"));
            }
            None
        });
    }

    let lists: Vec<String> = course.lessons().iter().map(|name| file_of(name)).collect();
    let is_stray = |file: &String| file.starts_with("exercises/") && file.ends_with(".toml") && !lists.contains(file);
    for file in course.files()?.into_iter().filter(is_stray) {
        if unlisted.iter().all(|name| file_of(name) != file) {
            notices.push(format!("{}: no lesson has its name, so it is left out", course.source(&file)?));
        }
    }

    if !unlisted.is_empty() {
        notices.push(format!("not in the list of lessons, so left out: {}", unlisted.join(", ")));
    }
    Ok(notices)
}

fn check(gpu: &Gpu, course: &Course, lesson: &Lesson, scene: &Scene) -> Vec<Result<()>> {
    let on_page = |result: Result<()>| result.with_context(|| lesson.page.to_string());
    let mut results = vec![on_page(steps_match(lesson, scene)), lesson.diagram(course).map(drop)];

    // Setting the scene up reads its files and compiles its shaders.
    let mut renderer = match Renderer::new(gpu, scene, &Library::default()) {
        Ok(renderer) => Some(renderer),
        Err(error) => {
            results.push(Err(error.context(scene.name.clone())));
            None
        }
    };

    for (step, number) in lesson.steps.iter().zip(1..=scene.steps.len()) {
        let mut scene = scene.clone();
        let set_up = scene
            .go_to_step(number)
            .and_then(|()| renderer.as_mut().map_or(Ok(()), |renderer| renderer.update(&scene)));
        let renderer = renderer.as_ref().filter(|_| set_up.is_ok());
        results.push(set_up.with_context(|| format!("{}: step {number}", scene.name)));

        let found = check_step(course, step, &mut scene, renderer).into_iter();
        results.extend(found.map(|result| on_page(result.with_context(|| format!("step {number}")))));
    }

    for experiment in &lesson.experiments {
        let mut scene = scene.clone();
        let tried = experiment.step.map_or(Ok(()), |step| scene.go_to_step(step));
        let tried = tried.and_then(|()| experiment.change(&mut scene));
        results.push(on_page(tried.with_context(|| format!("`{}`", experiment.command))));
    }
    results
}

/// The titles may differ, as in a translation, but one that both have must be of the same step.
fn steps_match(lesson: &Lesson, scene: &Scene) -> Result<()> {
    let (headings, tables) = (lesson.steps.len(), scene.steps.len());
    ensure!(
        headings == tables,
        "it has {headings} steps (### headings), but {} has {tables} [[step]]",
        scene.name
    );

    for (index, step) in lesson.steps.iter().enumerate() {
        let other = scene.steps.iter().position(|other| other.title == step.title);
        let other = other
            .filter(|_| scene.steps[index].title != step.title)
            .unwrap_or(index);
        ensure!(other == index, "\"{}\" is step {}, but step {} of {}", step.title, index + 1, other + 1, scene.name);
    }
    Ok(())
}

fn check_control(key: &str, scene: &mut Scene, renderer: Option<&Renderer>) -> Result<()> {
    if !key.starts_with(passes::PREFIX) {
        return scene.settings.field(key).map(drop);
    }

    // Only a pass that is built knows its uniforms.
    let Some(renderer) = renderer else { return Ok(()) };
    let mut known: Vec<String> = scene
        .passes
        .iter()
        .map(|table| format!("pass.{}.enabled", table.name))
        .collect();
    for pass in renderer.user_passes() {
        let uniforms = pass.program.own.iter().filter(|own| own.control.is_some());
        known.extend(uniforms.map(|own| format!("pass.{}.uniforms.{}", pass.table.name, own.name)));
    }
    ensure!(known.iter().any(|known| known == key), "no pass has the control {key}{}", suggestion(key, &known));
    Ok(())
}

fn check_step(course: &Course, step: &Step, scene: &mut Scene, renderer: Option<&Renderer>) -> Vec<Result<()>> {
    let places = step.code.iter().chain(&step.fallback);
    let mut results: Vec<Result<()>> = places
        .map(|place| place.excerpt(course, &Library::default()).map(drop))
        .collect();

    results.extend(step.controls.iter().map(|key| check_control(key, scene, renderer)));
    results.extend(step.texture.iter().map(|name| {
        ensure!(SHOWN.contains(&name.as_str()), "unknown texture {name}{}", suggestion(name, SHOWN.iter()));
        ensure!(renderer.is_none_or(|renderer| renderer.texture(name).is_some()), "the scene has no texture {name}");
        Ok(())
    }));
    results
}
