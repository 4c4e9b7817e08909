//! Many fits as one web page that needs no other file.

use super::{fit::Fit, sheet::Difference};
use crate::format::output;
use anyhow::Result;
use base64::{Engine, engine::general_purpose::STANDARD};
use image::RgbaImage;

/// The page's style and script.
const HEAD: &str = include_str!("report.html");

/// A page that is being put together.
#[derive(Default)]
pub struct Report {
    /// A row of the summary, and a section, for each picture.
    rows: Vec<String>,
    sections: String,
}

impl Report {
    /// Adds a picture that was fitted. `theirs` is its view, and `command` repeats the comparison.
    pub fn add(
        &mut self,
        name: &str,
        theirs: &RgbaImage,
        fit: &Fit,
        difference: &Difference,
        command: &str,
    ) -> Result<()> {
        let (id, name, command) = (self.rows.len() + 1, escaped(name), escaped(command));
        let (mean_error, flip) = (difference.mean_error, difference.flip);
        let verdict = match &fit.doubt {
            Some(doubt) => format!("<span class=poor>poor fit: {}</span>", escaped(doubt)),
            None => "found".into(),
        };
        self.rows
            .push(format!("<tr><td><a href=#picture-{id}>{name}</a><td>{mean_error:.2}<td>{flip:.4}<td>{verdict}\n"));

        let [ours, theirs, map] = [data_url(&fit.ours)?, data_url(theirs)?, data_url(&difference.map)?];
        let row = |(key, value): &(String, String)| format!("<tr><th>{}<td>{}\n", escaped(key), escaped(value));
        let settings: String = fit.changes().iter().map(row).collect();
        let crop = fit.layout.crop;
        self.sections += &format!(
            r#"<section id=picture-{id}>
<h2>{name}</h2>
<div class=pictures>
<figure><div class=wipe><img alt="ours" src="{ours}"><img alt="theirs" src="{theirs}">
<input type=range step=0.1 aria-label="wipe"></div>
<figcaption>Ours on the left, theirs on the right. Drag the line.</figcaption></figure>
<figure><img alt="error map" src="{map}">
<figcaption>FLIP error, from black through red to yellow. Stripes are masked.</figcaption></figure>
</div>
<table><tr><th>camera<td>{verdict}<tr><th>mean error<td>{mean_error:.2}<tr><th>FLIP<td>{flip:.4}<tr><th>view<td>{crop}
{settings}</table>
<pre>{command}</pre>
</section>
"#
        );
        Ok(())
    }

    /// Adds a picture that could not be read or fitted.
    pub fn add_failure(&mut self, name: &str, why: &str) {
        self.rows
            .push(format!("<tr><td>{}<td><td><td class=poor>{}\n", escaped(name), escaped(why)));
    }

    /// The whole page. `renderer` is the driver that drew our frames.
    pub fn page(&self, scene: &str, renderer: &str) -> String {
        let (scene, renderer, version) = (escaped(scene), escaped(renderer), env!("CARGO_PKG_VERSION"));
        let (rows, sections) = (self.rows.concat(), &self.sections);
        format!(
            "{HEAD}<title>{scene} beside its screenshots</title>
<h1>{scene} beside its screenshots</h1>
<table><tr><th>Screenshot<th>Mean error<th>FLIP<th>Camera
{rows}</table>
{sections}<footer>The mean error is that of red, green and blue outside the masks, in levels of 255. FLIP runs from 0 to 1.
Drawn by glscape {version} on {renderer}.</footer>
"
        )
    }
}

fn data_url(picture: &RgbaImage) -> Result<String> {
    Ok(format!("data:image/png;base64,{}", STANDARD.encode(output::png_bytes(picture)?)))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
