//! A scene's trees, with their fallbacks and the speed-up that feeds them.

use super::part::{Part, Site};
use crate::common::{BuildContext, View};
use crate::fallback::trees::{NumberedTrees, TreeQuads};
use crate::gl::Texture;
use crate::scene::file::settings::Settings;
use crate::speed::{culling::Culler, tree_cells::TreeCells};
use crate::technique::trees::{self, FarTrees, NearTrees, prototypes::Prototypes};
use anyhow::Result;
use std::cell::RefCell;

struct Trees {
    prototypes: Prototypes,
    cells: RefCell<TreeCells>,
    near: RefCell<Near>,
    far: RefCell<Far>,
}

enum Near {
    Instanced(NearTrees),
    Numbered(NumberedTrees),
}

enum Far {
    Points(FarTrees),
    Quads(TreeQuads),
}

pub fn build(context: &mut BuildContext, all: &Settings, site: &Site) -> Result<Box<dyn Part>> {
    let driver = context.gpu.capabilities();
    let prototypes = Prototypes::new(context, &all.trees)?;
    let near = match driver.instanced_attributes() {
        true => Near::Instanced(NearTrees::new(context, &prototypes)?),
        false => Near::Numbered(NumberedTrees::new(context)?),
    };
    let far = match all.stages.on(driver).geometry_shaders {
        true => Far::Points(FarTrees::new(context)?),
        false => Far::Quads(TreeQuads::new(context)?),
    };
    let cells = TreeCells::new(&[&site.forest[..], &site.outer_trees].concat(), &all.trees).into();
    Ok(Box::new(Trees { prototypes, cells, near: near.into(), far: far.into() }))
}

impl Part for Trees {
    fn draw(&self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        let mut cells = self.cells.borrow_mut();
        let chosen = cells.choose(view, culler, &all.trees);

        trees::as_foliage(view.gpu, || {
            match &mut *self.near.borrow_mut() {
                Near::Instanced(near) => near.draw(view, &all.trees, &self.prototypes, chosen),
                Near::Numbered(near) => near.draw(view, &all.trees, &self.prototypes, chosen),
            }
            match &mut *self.far.borrow_mut() {
                Far::Points(far) => {
                    far.draw(view, &all.trees, &self.prototypes, chosen);
                    view.gpu.count_triangles(2 * chosen.impostors.len());
                }
                Far::Quads(far) => far.draw(view, &all.trees, &self.prototypes, chosen),
            }
        });
        Ok(())
    }

    fn texture(&self, _: &str) -> Option<&Texture> {
        Some(&self.prototypes.impostor_atlas.texture)
    }
}
