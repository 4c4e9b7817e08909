//! The interface's fonts. They begin with the European letters, and gain any other when it is first shown.

use super::system_fonts::SystemFonts;
use ab_glyph::{Font, FontVec, OutlinedGlyph, ScaleFont};
use imgui::{Context, FontAtlas, FontConfig, FontGlyphRanges, FontSource, FontStackToken, Ui, internal::RawCast, sys};
use std::{cell::RefCell, collections::BTreeSet, fs};

const FONT_SIZE: f32 = 15.0;
const CODE_SIZE: f32 = 14.0;
/// The em of a letter from another font, as a share of the line's height.
const EM: f32 = 0.9;

/// The usual interface fonts. ImGui's own serves where there is none.
const FONTS: [&str; 7] = [
    "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
    "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
    "/usr/share/fonts/TTF/DejaVuSans.ttf",
    "/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf",
    "/usr/share/fonts/liberation-sans/LiberationSans-Regular.ttf",
    "/System/Library/Fonts/Supplemental/Tahoma.ttf",
    "C:\\Windows\\Fonts\\tahoma.ttf",
];

const CODE_FONTS: [&str; 7] = [
    "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf",
    "/usr/share/fonts/dejavu-sans-mono-fonts/DejaVuSansMono.ttf",
    "/usr/share/fonts/TTF/DejaVuSansMono.ttf",
    "/usr/share/fonts/truetype/liberation/LiberationMono-Regular.ttf",
    "/usr/share/fonts/liberation-mono/LiberationMono-Regular.ttf",
    "/System/Library/Fonts/Supplemental/Andale Mono.ttf",
    "C:\\Windows\\Fonts\\consola.ttf",
];

/// Latin, Greek, Cyrillic, punctuation, raised digits and a few signs, as pairs of first and last.
const GLYPHS: [u32; 13] =
    [0x20, 0x17f, 0x370, 0x45f, 0x2010, 0x2033, 0x2070, 0x2079, 0x2212, 0x221a, 0x2248, 0x2248, 0];

thread_local! {
    /// The letters beyond ASCII that have been shown since the fonts last looked.
    static SHOWN: RefCell<BTreeSet<char>> = RefCell::default();
}

/// Asks for the letters of `text`. They are there from the next frame on.
pub fn want(text: &str) {
    SHOWN.with_borrow_mut(|shown| shown.extend(text.chars().filter(|letter| !letter.is_ascii())));
}

/// Writes in the font for code, until the token is dropped.
pub fn code_font(ui: &Ui) -> FontStackToken<'_> {
    ui.push_font(ui.fonts().fonts()[1])
}

#[derive(Default)]
pub struct Fonts {
    /// The scale that they were made for.
    scale: f64,
    /// Every letter that has been asked for.
    wanted: BTreeSet<char>,
    system: SystemFonts,
    /// A letter that no font has, and whether the user has been told of one.
    lacking: Option<char>,
    has_told: bool,
}

impl Fonts {
    /// Makes them anew if the scale has changed or a letter is missing, and says whether it did.
    pub fn update(&mut self, context: &mut Context, scale: f64) -> bool {
        let mut fresh = SHOWN.take();
        fresh.retain(|&letter| !letter.is_control() && self.wanted.insert(letter));
        if self.scale == scale && fresh.iter().all(|&letter| all_have(context.fonts(), letter)) {
            return false;
        }

        self.scale = scale;
        load(context.fonts(), scale as f32);
        self.add_missing(context.fonts());
        context.io_mut().font_global_scale = FONT_SIZE / (FONT_SIZE * scale as f32).round();
        true
    }

    /// What to tell the user, once, if some text cannot be shown.
    pub fn notice(&mut self) -> Option<String> {
        let letter = self.lacking.filter(|_| !self.has_told)?;
        self.has_told = true;
        Some(format!(
            "no installed font has {letter} (U+{:04X}); install one for its script, such as Noto Sans",
            u32::from(letter)
        ))
    }

    /// Draws the wanted letters that the fonts lack into the atlas, from whichever of the system's fonts have them.
    fn add_missing(&mut self, atlas: &mut FontAtlas) {
        let missing = self.wanted.iter().copied().filter(|&letter| !all_have(atlas, letter));
        let missing: Vec<char> = missing.collect();
        if missing.is_empty() {
            return;
        }

        if self.system.usual.is_none() {
            self.system.usual = first_of(&FONTS).and_then(|bytes| FontVec::try_from_vec(bytes).ok());
        }
        self.system.find(&missing);
        let is_lacking = |&&letter: &&char| letter.is_alphabetic() && self.system.font_with(letter).is_none();
        self.lacking = missing.iter().find(is_lacking).copied();

        let mut drawings: Vec<(i32, OutlinedGlyph)> = Vec::new();
        for font in raw_fonts(atlas) {
            for &letter in missing.iter().filter(|&&letter| !has(font, letter)) {
                let source = self.system.font_with(letter);
                drawings.extend(source.and_then(|source| reserve(atlas, font, source, letter)));
            }
        }

        atlas.tex_desired_width = if drawings.len() > 1000 { 2048 } else { 0 };
        atlas.clear_tex_data();
        atlas.build_alpha8_texture();
        for (rectangle, outline) in drawings {
            paint(atlas, rectangle, &outline);
        }
    }
}

/// Makes the usual fonts with one texel for each pixel, so that they are sharp at any scale.
fn load(atlas: &mut FontAtlas, scale: f32) {
    atlas.clear();
    for (paths, size) in [(FONTS, FONT_SIZE), (CODE_FONTS, CODE_SIZE)] {
        let size_pixels = (size * scale).round();
        let config = Some(FontConfig {
            size_pixels,
            glyph_ranges: FontGlyphRanges::from_slice(&GLYPHS),
            oversample_h: 2,
            rasterizer_multiply: 1.15,
            ..FontConfig::default()
        });

        atlas.add_font(&[match &first_of(&paths) {
            Some(data) => FontSource::TtfData { data, size_pixels, config },
            None => FontSource::DefaultFontData { config },
        }]);
    }
    atlas.build_alpha8_texture();
}

fn first_of(paths: &[&str]) -> Option<Vec<u8>> {
    let is_true_type = |bytes: &Vec<u8>| bytes.starts_with(&[0, 1, 0, 0]);
    paths.iter().find_map(|path| fs::read(path).ok().filter(is_true_type))
}

// imgui-rs has no bindings for glyphs of one's own. The fonts' pointers hold until the atlas is cleared.

fn raw_fonts(atlas: &FontAtlas) -> Vec<*mut sys::ImFont> {
    let fonts = unsafe { &atlas.raw().Fonts };
    (0..fonts.Size as usize)
        .map(|index| unsafe { *fonts.Data.add(index) })
        .collect()
}

fn has(font: *mut sys::ImFont, letter: char) -> bool {
    !unsafe { sys::ImFont_FindGlyphNoFallback(font, letter.into()) }.is_null()
}

fn all_have(atlas: &FontAtlas, letter: char) -> bool {
    raw_fonts(atlas).into_iter().all(|font| has(font, letter))
}

/// Gives `font` a glyph for a letter of `source`, and returns its rectangle in the atlas and what to paint there.
fn reserve(
    atlas: &mut FontAtlas,
    font: *mut sys::ImFont,
    source: &FontVec,
    letter: char,
) -> Option<(i32, OutlinedGlyph)> {
    let (line_height, baseline) = unsafe { ((*font).FontSize, (*font).Ascent.round()) };
    let scaled = source.as_scaled(EM * line_height * source.height_unscaled() / source.units_per_em()?);
    let glyph = scaled.scaled_glyph(letter);
    let advance = scaled.h_advance(glyph.id).round();

    // A space has no outline, and a damaged font may claim any size.
    let is_sane = |outline: &OutlinedGlyph| outline.px_bounds().width().max(outline.px_bounds().height()) < 256.0;
    let outline = scaled.outline_glyph(glyph).filter(is_sane);
    let bounds = outline.as_ref().map(OutlinedGlyph::px_bounds).unwrap_or_default();

    // The empty border keeps its neighbours in the atlas from showing.
    let (width, height) = (bounds.width() as i32 + 2, bounds.height() as i32 + 2);
    let offset = sys::ImVec2::new(bounds.min.x - 1.0, baseline + bounds.min.y - 1.0);
    let rectangle = unsafe {
        sys::ImFontAtlas_AddCustomRectFontGlyph(atlas.raw_mut(), font, letter.into(), width, height, advance, offset)
    };
    Some((rectangle, outline?))
}

fn paint(atlas: &mut FontAtlas, rectangle: i32, outline: &OutlinedGlyph) {
    let atlas = unsafe { atlas.raw_mut() };
    let place = unsafe { *sys::ImFontAtlas_GetCustomRectByIndex(atlas, rectangle) };
    let (width, height) = (atlas.TexWidth as usize, atlas.TexHeight as usize);
    let texels = unsafe { std::slice::from_raw_parts_mut(atlas.TexPixelsAlpha8, width * height) };

    outline.draw(|x, y, coverage| {
        let (x, y) = (usize::from(place.X) + 1 + x as usize, usize::from(place.Y) + 1 + y as usize);
        if let Some(texel) = texels.get_mut(y * width + x) {
            *texel = (coverage * 1.15 * 255.0) as u8;
        }
    });
}
