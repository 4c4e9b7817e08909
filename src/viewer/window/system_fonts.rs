//! Finding the system's fonts that have some letters.

use ab_glyph::{Font, FontRef, FontVec, VariableFont};
use fontdb::{Database, FaceInfo, Style};
use std::{cmp::Reverse, collections::BTreeSet, env};

#[derive(Default)]
pub struct SystemFonts {
    /// Every installed font. They are listed only when a letter is first missing.
    installed: Option<Database>,
    /// The interface's own font, which has more letters than are loaded at first.
    pub usual: Option<FontVec>,
    chosen: Vec<FontVec>,
    /// The letters that no font has.
    hopeless: BTreeSet<char>,
}

impl SystemFonts {
    pub fn font_with(&self, letter: char) -> Option<&FontVec> {
        self.usual
            .iter()
            .chain(&self.chosen)
            .find(|font| draws(*font, letter))
    }

    /// Chooses a few fonts that have `letters` between them, the one that has most first, so that a text looks even.
    pub fn find(&mut self, letters: &[char]) {
        let mut missing: BTreeSet<char> = letters.iter().copied().collect();
        missing
            .retain(|&letter| !self.hopeless.contains(&letter) && !self.usual.iter().any(|font| draws(font, letter)));
        if missing.iter().all(|&letter| self.font_with(letter).is_some()) {
            return;
        }

        let installed = self.installed.get_or_insert_with(|| {
            let mut installed = Database::new();
            installed.load_system_fonts();
            installed
        });
        let share = |face: &FaceInfo| -> Option<Vec<char>> {
            installed.with_face_data(face.id, |data, index| {
                let font = FontRef::try_from_slice_and_index(data, index).ok()?;
                let mapped: Vec<char> = missing
                    .iter()
                    .copied()
                    .filter(|&letter| font.glyph_id(letter).0 != 0)
                    .collect();

                // A font of bitmaps or of colour emoji maps its letters too.
                mapped.iter().any(|&letter| draws(&font, letter)).then_some(mapped)
            })?
        };
        let mut offers: Vec<(&FaceInfo, Vec<char>)> = installed
            .faces()
            .filter_map(|face| Some((face, share(face)?)))
            .collect();

        let region = region(letters);
        offers.sort_by_key(|(face, _)| oddness(face, region));
        self.chosen.clear();

        loop {
            let count = |share: &[char]| share.iter().filter(|letter| missing.contains(letter)).count();
            let best = (0..offers.len()).min_by_key(|&index| Reverse(count(&offers[index].1)));
            let Some(best) = best.filter(|&best| count(&offers[best].1) > 0) else { break };

            let (face, _) = offers.remove(best);
            let read =
                installed.with_face_data(face.id, |data, index| FontVec::try_from_vec_and_index(data.into(), index));
            if let Some(Ok(mut font)) = read {
                font.set_variation(b"wght", 400.0);
                missing.retain(|&letter| !draws(&font, letter));
                self.chosen.push(font);
            }
        }
        self.hopeless.extend(missing);
    }
}

fn draws(font: &impl Font, letter: char) -> bool {
    let glyph = font.glyph_id(letter);
    glyph.0 != 0 && (letter.is_whitespace() || font.outline(glyph).is_some())
}

/// How far a font is from a plain, upright one without serifs. The name makes the order the same on each run.
fn oddness<'a>(face: &'a FaceInfo, region: &str) -> impl Ord + 'a {
    let name = face.post_script_name.to_lowercase();
    let is_plain = ["sans", "hei", "gothic"].iter().any(|word| name.contains(word));
    let is_local = name.contains(&format!("{region}-"));
    let is_narrow = name.contains("mono") || name.contains("condensed");
    (face.style != Style::Normal, face.weight.0.abs_diff(400), !is_plain, is_narrow, !is_local, name)
}

/// Each region draws some Chinese characters in its own way, and Noto has a font for each.
fn region(letters: &[char]) -> &'static str {
    let locale = env::var("LANG").unwrap_or_default();
    if letters.iter().any(|letter| ('ぁ'..='ヺ').contains(letter)) {
        "jp"
    } else if letters.iter().any(|letter| ('가'..='힣').contains(letter)) {
        "kr"
    } else if locale.starts_with("zh_TW") || locale.starts_with("zh_HK") {
        "tc"
    } else {
        "sc"
    }
}
