//! Whether a pass's `uniforms` and `textures` suit the types that its shaders declare.

use super::table::PassTable;
use crate::gl::Program;
use anyhow::{Result, bail, ensure};

pub fn check(program: &Program, table: &PassTable) -> Result<()> {
    for own in &program.own {
        let name = &own.name;
        ensure!(
            own.is_opaque() || !table.textures.contains_key(name),
            "textures.{name}: {} does not declare it as a sampler",
            own.place()
        );

        let Some(numbers) = table.uniforms.get(name) else { continue };
        ensure!(!own.is_opaque(), "uniforms.{name}: it is a sampler, so it goes into `textures`");
        let Some((kind, each)) = own.shape().filter(|_| !own.first_value.is_empty()) else {
            bail!("uniforms.{name}: a pass cannot set the type that {} gives it", own.place());
        };

        let fits = if own.is_array { numbers.len() % each == 0 } else { numbers.len() == each };
        let wanted = if each == 1 { "1 number".into() } else { format!("{each} numbers") };
        ensure!(
            fits,
            "uniforms.{name}: {} declares it as {kind}, which takes {wanted}, not {}",
            own.place(),
            numbers.len()
        );

        let range = match own.kind {
            glow::BOOL => 0.0..=1.0,
            glow::UNSIGNED_INT => 0.0..=u32::MAX.into(),
            _ => i32::MIN.into()..=i32::MAX.into(),
        };
        let misfit = numbers
            .iter()
            .find(|number| own.is_whole() && (number.fract() != 0.0 || !range.contains(*number)));
        if let Some(misfit) = misfit {
            bail!("uniforms.{name}: {} declares it as {kind}, which cannot be {misfit}", own.place());
        }
    }
    Ok(())
}
