//! A scene's trees, with their routes and the speed-up that feeds them.

use crate::{
    land::forest::Tree,
    route::trees::{NumberedTrees, TreeQuads},
    scene::file::settings::Settings,
    speed::{culling::Culler, tree_cells::TreeCells},
    stage::{setup::Setup, view::View},
    technique::trees::{self, FarTrees, NearTrees, nursery::Nursery},
};
use anyhow::Result;

/// The woods.
pub struct Trees {
    /// Their meshes and portraits.
    pub nursery: Nursery,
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
    /// Builds them.
    pub fn new(setup: &mut Setup, all: &Settings, forest: &[Tree]) -> Result<Self> {
        let driver = setup.gpu.capabilities();
        let nursery = Nursery::new(setup, &all.trees)?;
        let near = match driver.instanced_attributes() {
            true => Near::Instanced(NearTrees::new(setup, &nursery)?),
            false => Near::Numbered(NumberedTrees::new(setup)?),
        };
        let far = match all.route.on(driver).geometry_shaders {
            true => Far::Points(FarTrees::new(setup)?),
            false => Far::Quads(TreeQuads::new(setup)?),
        };
        Ok(Self { nursery, cells: TreeCells::new(forest, &all.trees), near, far })
    }

    /// Draws those that may show.
    pub fn draw(&mut self, view: &View, culler: &Culler, all: &Settings) {
        let Self { nursery, cells, near, far } = self;
        let view = &View {
            cut_by_coverage: all.speed.cut_by_coverage && view.target.samples > 0,
            ..*view
        };
        let sorted = cells.choose(view, culler, &all.trees);

        trees::as_foliage(view.gpu, || {
            match near {
                Near::Instanced(near) => near.draw(view, &all.trees, nursery, sorted),
                Near::Numbered(near) => near.draw(view, &all.trees, nursery, sorted),
            }
            match far {
                Far::Points(far) => {
                    far.draw(view, &all.trees, nursery, sorted);
                    view.gpu.count_triangles(2 * sorted.pictures.len());
                }
                Far::Quads(far) => far.draw(view, &all.trees, nursery, sorted),
            }
        });
    }
}
