//! A scene's models, culled one by one.

use super::part::Part;
use crate::common::{View, models::Models};
use crate::scene::file::settings::Settings;
use crate::speed::culling::{Culler, Visible};
use anyhow::Result;
use std::cell::RefCell;

pub struct CulledModels(Models, RefCell<Visible>);

impl CulledModels {
    pub fn new(models: Models) -> Self {
        Self(models, RefCell::default())
    }
}

impl Part for CulledModels {
    fn draw(&self, view: &View, culler: &Culler, _: &Settings) -> Result<()> {
        let (models, mut visible) = (&self.0, self.1.borrow_mut());
        visible.gather(view, culler, models.bounds.iter().copied());
        models.draw(view, visible.numbers());
        Ok(())
    }
}
