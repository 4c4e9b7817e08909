//! A scene's trees, with their fallbacks and the speed-up that feeds them.

use crate::{
    common::{BuildContext, View},
    fallback::trees::{NumberedTrees, TreeQuads},
    land::forest::Tree,
    scene::file::settings::Settings,
    speed::{culling::Culler, tree_cells::TreeCells},
    technique::trees::{self, FarTrees, NearTrees, prototypes::Prototypes},
};
use anyhow::Result;

pub struct Trees {
    pub prototypes: Prototypes,
    cells: TreeCells,
    near: Near,
    far: Far,
}

enum Near {
    Instanced(NearTrees),
    Numbered(NumberedTrees),
}

enum Far {
    Points(FarTrees),
    Quads(TreeQuads),
}

impl Trees {
    pub fn new(context: &mut BuildContext, all: &Settings, forest: &[Tree]) -> Result<Self> {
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
        Ok(Self { prototypes, cells: TreeCells::new(forest, &all.trees), near, far })
    }

    pub fn draw(&mut self, view: &View, culler: &Culler, all: &Settings) {
        let Self { prototypes, cells, near, far } = self;
        let view = &View {
            cut_by_coverage: all.speed.cut_by_coverage && view.target.samples > 0,
            ..*view
        };
        let sorted = cells.choose(view, culler, &all.trees);

        trees::as_foliage(view.gpu, || {
            match near {
                Near::Instanced(near) => near.draw(view, &all.trees, prototypes, sorted),
                Near::Numbered(near) => near.draw(view, &all.trees, prototypes, sorted),
            }
            match far {
                Far::Points(far) => {
                    far.draw(view, &all.trees, prototypes, sorted);
                    view.gpu.count_triangles(2 * sorted.impostors.len());
                }
                Far::Quads(far) => far.draw(view, &all.trees, prototypes, sorted),
            }
        });
    }
}
