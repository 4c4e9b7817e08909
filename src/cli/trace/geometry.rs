//! What draws hand to the rasteriser: as tables, as OBJ, or as a picture.

use super::calls;
use crate::{
    cli::experiments::Trial,
    format::output,
    gl::function::Role,
    scene::file::{camera::Camera, usage::WrongUsage},
    trace::{
        close_up::{self, CloseUp},
        experiment::Plan,
        feedback::{self, Choice},
        listing::{Listing, Selector},
        mesh::{self, Mesh, Table},
    },
};
use anyhow::{Context, Result, bail, ensure};
use image::RgbaImage;
use serde_json::{Map, Value, json};
use std::path::{Path, PathBuf};

/// What to do with the draws.
#[derive(clap::Args, Debug)]
#[group(id = "geometry", requires = "draw")]
pub struct Options {
    /// With --draw: only this primitive of the first draw, from 0, with tables of what went in and what came out
    #[arg(long, value_name = "N")]
    primitive: Option<usize>,
    /// With --draw: outer tessellation levels in place of the shader's; one, or four with commas
    #[arg(long, value_name = "LEVELS", value_parser = parse_levels::<4>)]
    outer: Option<[f32; 4]>,
    /// With --draw: inner levels; one, or two with a comma
    #[arg(long, value_name = "LEVELS", value_parser = parse_levels::<2>)]
    inner: Option<[f32; 2]>,
    /// With --draw: write an .obj in world coordinates, or a .png of the first draw close up in its scene
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

fn parse_levels<const N: usize>(text: &str) -> Result<[f32; N], String> {
    let level = |word: &str| {
        word.trim()
            .parse()
            .ok()
            .filter(|level: &f32| (0.0..=64.0).contains(level))
    };
    match text
        .split(',')
        .map(level)
        .collect::<Option<Vec<f32>>>()
        .unwrap_or_default()[..]
    {
        [level] => Ok([level; N]),
        ref levels => levels
            .try_into()
            .map_err(|_| format!("expected 1 or {N} numbers from 0 to 64")),
    }
}

fn ends_in(path: &Path, ending: &str) -> bool {
    path.extension()
        .is_some_and(|found| found.eq_ignore_ascii_case(ending))
}

impl Options {
    /// Refuses an output that cannot be written, before any work is done.
    pub fn check(&self) -> Result<()> {
        match &self.output {
            Some(path) if ends_in(path, "obj") || ends_in(path, "png") => output::check_writable(path),
            Some(path) => bail!(WrongUsage(format!("{}: the name must end in .obj or .png", path.display()))),
            None => Ok(()),
        }
    }

    /// Catches the draws, writes any file, and describes them as JSON and as text.
    pub fn report(
        &self,
        trial: &mut Trial,
        listing: &Listing,
        plan: &Plan,
        draws: &Selector,
    ) -> Result<(Value, String)> {
        let meshes = self
            .catch(trial, listing, plan, draws)
            .with_context(|| format!("--draw {draws}"))?;
        if let Some(path) = &self.output {
            let name = |index: usize| format!("call_{}", listing.entries[index].label());
            let bytes = match ends_in(path, "obj") {
                true => mesh::obj(meshes.iter().map(|(index, mesh)| (name(*index), mesh))).into_bytes(),
                false => output::png_bytes(&picture(trial, &meshes[0].1)?)?,
            };
            output::write(path, &bytes)?;
        }

        let mut reports: Vec<Value> = Vec::new();
        let mut text = String::new();
        for (index, mesh) in &meshes {
            let entry = &listing.entries[*index];
            let taken = if self.primitive.is_some() { 1 } else { mesh.primitives_in_draw };
            text += &format!("{:>6}  {}, in {}: ", entry.label(), plan.text_of(listing, *index), entry.path());
            text += &format!("{} in; {} out\n", mesh::counted(taken, mesh.primitive_name), mesh.summary());

            let mut report = calls::describe(entry);
            report["primitives_in"] = taken.into();
            report["primitives_out"] = (mesh.indices.len() / mesh.corners).into();
            report["vertices_out"] = mesh.positions.len().into();
            if self.primitive.is_some() {
                if let Some(levels) = mesh.levels {
                    text += &format!("\nlevels: outer {:?}, inner {:?}\n", levels.outer, levels.inner);
                    report["levels"] = json!({ "outer": levels.outer, "inner": levels.inner });
                }
                let [inputs, outputs] = [&mesh.inputs, &mesh.outputs].map(|table| table.lines(usize::MAX).join("\n"));
                text += &format!("\nin\n{inputs}\n\nout\n{outputs}\n");
                report["in"] = in_json(&mesh.inputs);
                report["out"] = in_json(&mesh.outputs);
            }
            reports.push(report);
        }
        Ok((json!({ "draws": reports }), text))
    }

    fn catch(&self, trial: &mut Trial, listing: &Listing, plan: &Plan, draws: &Selector) -> Result<Vec<(usize, Mesh)>> {
        let mut found = listing.find(draws)?;
        let first = &listing.entries[found[0]].text;
        found.retain(|&index| listing.entries[index].call.role() == Role::Draw);
        ensure!(!found.is_empty(), "{first} is not a draw");
        if self.primitive.is_some() {
            found.truncate(1);
        }

        let gl = trial.scene.headless.gpu.clone();
        let shaders = feedback::shaders_of(trial.scene.renderer.programs());
        let camera = &trial.scene.renderer.scene().settings.camera;
        let to_clip = close_up::view_projection(camera.view(), camera.fov, listing.target.size.as_vec2());
        let choice = Choice { primitive: self.primitive, outer: self.outer, inner: self.inner };

        let mut meshes = Vec::new();
        trial.replay(listing, plan, &mut |step| {
            if found.contains(&step.index) && !step.made.is_empty() {
                let mesh = feedback::catch(&gl, step, &shaders, choice, to_clip);
                meshes
                    .push((step.index, mesh.with_context(|| format!("call {}", listing.entries[step.index].label()))?));
            }
            Ok(())
        })?;
        ensure!(!meshes.is_empty(), "after the experiments, no such draw is made");
        Ok(meshes)
    }
}

/// The scene from close to a mesh, with that drawn over it.
fn picture(trial: &mut Trial, mesh: &Mesh) -> Result<RgbaImage> {
    let (renderer, headless) = (&mut trial.scene.renderer, &trial.scene.headless);
    let settings = &renderer.scene().settings;
    let (seen_from, time) = (settings.camera.clone(), settings.frame.time);
    let viewpoint = close_up::viewpoint(&mesh.positions, seen_from.eye, seen_from.fov);
    let (eye, target) = viewpoint.context("the draw puts out nothing that could be shown")?;
    let camera = Camera { eye, target, ..seen_from };

    renderer.draw(headless.target, &camera, time)?;
    CloseUp::new(&headless.gpu, mesh)?.draw(&headless.gpu, headless.target, camera.view(), camera.fov)?;
    headless.target.picture(&headless.gpu)
}

fn in_json(table: &Table) -> Value {
    let vertex = |vertex: usize| -> Map<String, Value> {
        table
            .columns
            .iter()
            .zip(table.row(vertex))
            .map(|((name, _), numbers)| (name.clone(), numbers.into()))
            .collect()
    };
    (0..table.length()).map(vertex).collect()
}
