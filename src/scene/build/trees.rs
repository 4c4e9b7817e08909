//! A scene's trees, with their fallbacks and the speed-up that feeds them.

use super::distance;
use super::part::{Part, Site};
use crate::common::{BuildContext, View};
use crate::fallback::trees::{NumberedTrees, TreeQuads};
use crate::gl::Texture;
use crate::scene::file::settings::Settings;
use crate::speed::{culling::Culler, tree_cells::TreeCells};
use crate::technique::trees::{self, FarTrees, NearTrees, lod::LodLists, prototypes::Prototypes};
use anyhow::Result;
use std::cell::RefCell;

struct Trees {
    prototypes: Prototypes,
    cells: RefCell<TreeCells>,
    near: RefCell<Near>,
    far: RefCell<Far>,
    map_width: f32,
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
    let map_width = context.land.size.x;
    let has_distance = distance::beyond_shadows(all, map_width).is_some();
    let far = context.with_distant_builds(has_distance, |context| match all.stages.on(driver).geometry_shaders {
        true => FarTrees::new(context).map(Far::Points),
        false => TreeQuads::new(context).map(Far::Quads),
    })?;
    let cells = TreeCells::new([&site.forest[..], &site.outer_trees].concat(), &all.trees).into();
    Ok(Box::new(Trees { prototypes, cells, near: near.into(), far: far.into(), map_width }))
}

impl Trees {
    fn draw_impostors(&self, view: &View, all: &Settings, chosen: &LodLists) {
        match &mut *self.far.borrow_mut() {
            Far::Points(far) => {
                far.draw(view, &all.trees, &self.prototypes, chosen);
                view.gpu.count_triangles(2 * chosen.impostors.len());
            }
            Far::Quads(far) => far.draw(view, &all.trees, &self.prototypes, chosen),
        }
    }
}

impl Part for Trees {
    fn draw(&self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        let mut cells = self.cells.borrow_mut();
        let far = distance::in_view(view, distance::beyond_shadows(all, self.map_width));
        let [chosen, distant] = cells.choose(view, culler, &all.trees, far);

        trees::as_foliage(view.gpu, || {
            match &mut *self.near.borrow_mut() {
                Near::Instanced(near) => near.draw(view, &all.trees, &self.prototypes, chosen),
                Near::Numbered(near) => near.draw(view, &all.trees, &self.prototypes, chosen),
            }
            self.draw_impostors(view, all, chosen);
            if !distant.impostors.is_empty() {
                self.draw_impostors(&View { is_distant: true, ..*view }, all, distant);
            }
        });
        Ok(())
    }

    fn texture(&self, _: &str) -> Option<&Texture> {
        Some(&self.prototypes.impostor_atlas.texture)
    }
}
