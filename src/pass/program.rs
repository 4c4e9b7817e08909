//! From a pass's shader files to its program.

use super::table::{Draw, PassTable};
use crate::common::BuildContext;
use crate::gl::glsl::Stage;
use crate::gl::{Program, declarations, habits::OFFSET_VIEWPORT};
use crate::{format::Source, legacy::release::Release, setting::suggestion};
use anyhow::{Context, Result, bail, ensure};
use glow::HasContext;
use std::{path::Path, rc::Rc};

const SCREEN_VERTEX: &str = "pass/screen.vert";

/// The stages in the order of the pipeline, each with the words in a file's name that mean it.
const STAGES: [(u32, &str); 5] = [
    (glow::VERTEX_SHADER, "vert vs vsh vertex vertexshader glslv"),
    (glow::TESS_CONTROL_SHADER, "tesc tcs"),
    (glow::TESS_EVALUATION_SHADER, "tese tes"),
    (glow::GEOMETRY_SHADER, "geom gs gsh geometry"),
    (glow::FRAGMENT_SHADER, "frag fs fsh fragment fragmentshader glslf"),
];

pub fn build(context: &mut BuildContext, table: &PassTable) -> Result<Rc<Program>> {
    let mut stages: Vec<Stage> = Vec::new();
    for name in &table.shaders {
        let kind = kind_of(name)?;
        check_exists(context, table, name)?;
        let stage = read_stage(context, table, name, kind)?;
        if let Some(other) = stages.iter().find(|other| other.kind == stage.kind) {
            bail!("{} and {name} are the same stage; a file of functions goes into an #include", other.name);
        }
        stages.push(stage);
    }

    let find = |kind: u32| stages.iter().find(|stage| stage.kind == kind);
    let fragment = find(glow::FRAGMENT_SHADER).context("it has no fragment shader (.frag)")?;
    let needs_evaluation = table.draw == Draw::Patches || find(glow::TESS_CONTROL_SHADER).is_some();
    ensure!(
        !needs_evaluation || find(glow::TESS_EVALUATION_SHADER).is_some(),
        "patches need a tessellation evaluation shader (.tese); draw = \"grid\" gives plain triangles"
    );

    if find(glow::VERTEX_SHADER).is_none() {
        ensure!(table.draw == Draw::Screen, "it has no vertex shader (.vert), which only the screen can do without");
        stages.push(context.shaders.stage(SCREEN_VERTEX, &uv_renamed_for(fragment))?);
    }
    stages.sort_by_key(|stage| STAGES.iter().position(|known| known.0 == stage.kind));

    let program = context.link(&stages)?;
    refuse_blocks(context, &program)?;
    Ok(program)
}

/// The stage that a file's name stands for. Any other `.glsl`, as Shadertoy's are saved, is a fragment shader.
pub fn kind_of(name: &str) -> Result<u32> {
    let file = name.rsplit('/').next().unwrap_or(name).to_lowercase();
    let named = |word: &str| {
        STAGES
            .iter()
            .find(|(_, words)| words.split(' ').any(|known| known == word))
    };

    let stem = file.strip_suffix(".glsl");
    let found = match stem {
        Some(stem) => stem.rsplit(['.', '_', '-']).find_map(named).or(STAGES.last()),
        None => file.rsplit_once('.').and_then(|(_, ending)| named(ending)),
    };
    let kind = found.map(|known| known.0);
    kind.with_context(|| {
        format!("{name}: the ending names no stage of a pass; those are .vert .tesc .tese .geom .frag")
    })
}

fn check_exists(context: &BuildContext, table: &PassTable, name: &str) -> Result<()> {
    if context
        .shaders
        .scan()
        .beside(Some(&table.folder))
        .has(Release::TODAY, name)
    {
        return Ok(());
    }
    let path = table.folder.join(name);
    let folder = Path::new(".").join(path.parent().unwrap_or(&table.folder));
    let others = Source::File(folder).children().unwrap_or_default();

    let file_name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let hint = suggestion(&file_name(&path), others.iter().map(|other| file_name(other.path())));
    bail!("{}: no such file{hint}", path.display())
}

/// The scene's defines, such as `CLOUDS`, may mean something else to the user, so only a stage that includes a file of
/// glscape's gets them.
fn read_stage(context: &BuildContext, table: &PassTable, name: &str, kind: u32) -> Result<Stage> {
    let with = |is_wanted: fn(&str) -> bool| {
        let defines: Vec<String> = context
            .defines
            .iter()
            .filter(|define| is_wanted(define))
            .cloned()
            .collect();
        context.shaders.pass_stage(&table.folder, name, kind, &defines)
    };

    let alone = with(|define| define == OFFSET_VIEWPORT)?;
    if alone.files().all(|file| !Stage::is_built_in(file)) {
        return Ok(alone);
    }
    // In a reflection, the near plane clips a pass.
    with(|define| define != "CLIPPING")
}

/// The define that hands `uv` on under the name by which a fragment shader takes it, such as `TexCoords`.
fn uv_renamed_for(fragment: &Stage) -> Vec<String> {
    let mut words = declarations::global_words(&fragment.text);
    words.retain(|word| !["highp", "mediump", "lowp"].contains(word));

    let inputs = words
        .windows(3)
        .filter(|words| matches!(words, ["in" | "varying", "vec2", _]));
    let names: Vec<&str> = inputs.map(|words| words[2]).collect();
    let other = names.first().filter(|_| !names.contains(&"uv"));
    other.map(|name| format!("uv {name}")).into_iter().collect()
}

/// Drawing with a block that no buffer backs may end the program.
fn refuse_blocks(context: &BuildContext, program: &Program) -> Result<()> {
    let (gl, handle) = (context.gpu, program.handle());
    let uniforms = (0..unsafe { gl.get_active_uniforms(handle) })
        .filter_map(|index| unsafe { gl.get_active_uniform(handle, index) });
    for uniform in uniforms.filter(|uniform| !uniform.name.starts_with("gl_")) {
        let has_location = unsafe { gl.get_uniform_location(handle, &uniform.name) }.is_some();
        ensure!(
            has_location,
            "{} is in a uniform block, which a pass cannot fill; make it a plain uniform",
            uniform.name
        );
    }

    let has_buffer = |stage: &&Stage| declarations::words(&stage.text).any(|word| word == "std430");
    match program.stages.iter().find(has_buffer) {
        Some(stage) => bail!("{}: a pass has no storage buffers", stage.name),
        None => Ok(()),
    }
}
