//! The values that the window's controls have given to uniforms which a user has added under `--glsl`.

use crate::gl::own_uniforms::OwnUniform;
use crate::scene::Renderer;

#[derive(Debug, Default)]
pub struct UserUniforms {
    changed: Vec<(OwnUniform, Vec<f64>)>,
}

impl UserUniforms {
    /// Those that have a control, by file and in the order of their declaration.
    pub fn list(renderer: &Renderer) -> Vec<&OwnUniform> {
        let edited = renderer.programs().filter(|program| !program.is_pass());
        let mut list: Vec<&OwnUniform> = edited
            .flat_map(|program| &program.own)
            .filter(|own| own.control.is_some())
            .collect();
        list.sort_by_key(|own| (&own.file, own.line, &own.name));
        list.dedup();
        list
    }

    /// A control's value lasts until the file gives another.
    pub fn value<'a>(&'a self, own: &'a OwnUniform) -> &'a [f64] {
        let changed = self.changed.iter().find(|(known, _)| is_same(known, own));
        changed.map_or(&own.first_value, |(_, value)| value)
    }

    pub fn set(&mut self, own: &OwnUniform, value: Vec<f64>) {
        self.changed.retain(|(known, _)| !is_same(known, own));
        self.changed.push((own.clone(), value));
    }

    /// Sets them in every program that has them.
    pub fn send(&self, renderer: &Renderer) {
        for program in renderer.programs().filter(|program| !program.is_pass()) {
            for own in program.own.iter().filter(|own| own.control.is_some()) {
                program.bind().set_own(own, self.value(own));
            }
        }
    }
}

fn is_same(first: &OwnUniform, second: &OwnUniform) -> bool {
    *first == OwnUniform { line: first.line, ..second.clone() }
}
