//! As much Markdown as a lesson's page needs.

/// A part of a page. The text of all but code is on one line, with only the marks for `code` and *emphasis* left.
#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    /// With its rank: the number of its `#`.
    Heading(usize, String),
    Paragraph(String),
    /// One entry of a list.
    Item(String),
    Code(String),
}

/// A link, or a picture.
pub struct Link<'a> {
    pub is_picture: bool,
    pub text: &'a str,
    pub target: &'a str,
}

pub fn blocks(page: &str) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    let mut lines = page.lines();
    let mut goes_on = false;

    while let Some(line) = lines.next().map(str::trim) {
        let rank = line.len() - line.trim_start_matches('#').len();
        let item = ["- ", "* ", "+ "].iter().find_map(|bullet| line.strip_prefix(bullet));
        let went_on = std::mem::take(&mut goes_on);

        if let Some(fence) = ["```", "~~~"].iter().find(|fence| line.starts_with(**fence)) {
            let code: Vec<&str> = lines
                .by_ref()
                .take_while(|line| !line.trim_start().starts_with(fence))
                .collect();
            blocks.push(Block::Code(code.join("\n")));
        } else if line.starts_with("<!--") {
            std::iter::once(line)
                .chain(lines.by_ref())
                .find(|line| line.contains("-->"));
        } else if rank > 0 && line[rank..].starts_with(char::is_whitespace) {
            blocks.push(Block::Heading(rank, line[rank..].trim_start().into()));
        } else if !line.is_empty() {
            match (item, blocks.last_mut()) {
                (Some(item), _) => blocks.push(Block::Item(item.into())),
                (None, Some(Block::Paragraph(text) | Block::Item(text))) if went_on => join(text, line),
                (None, _) => blocks.push(Block::Paragraph(line.into())),
            }
            goes_on = true;
        }
    }

    for block in &mut blocks {
        if let Block::Heading(_, text) | Block::Paragraph(text) | Block::Item(text) = block {
            let plain = replace_links(text, |link| Some(if link.is_picture { "" } else { link.text }.into()));
            *text = plain.replace("**", "*").trim().into();
        }
    }
    blocks.retain(|block| *block != Block::Paragraph(String::new()));
    blocks
}

/// Text with what `replacement` gives for each link, where it gives anything. Code has no links.
pub fn replace_links(text: &str, mut replacement: impl FnMut(Link) -> Option<String>) -> String {
    let (mut done, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('[') {
        done += before;
        let is_code = done.matches('`').count() % 2 == 1;
        let parts = after
            .split_once("](")
            .filter(|(text, _)| !is_code && !text.contains('['))
            .and_then(|(text, after)| Some((text, after.split_once(')')?)));

        let is_picture = before.ends_with('!');
        match parts.and_then(|(text, (target, after))| Some((replacement(Link { is_picture, text, target })?, after))) {
            Some((new, after)) => {
                done.truncate(done.len() - usize::from(is_picture));
                done += &new;
                rest = after;
            }
            None => {
                done.push('[');
                rest = after;
            }
        }
    }
    done + rest
}

/// A heading without the number that it may begin with.
pub fn unnumbered(heading: &str) -> &str {
    let rest = heading.trim_start_matches(|letter: char| matches!(letter, '0'..='9' | '０'..='９'));
    let title = [". ", ") ", "．", "、"]
        .iter()
        .find_map(|mark| rest.strip_prefix(mark));
    title.filter(|_| rest != heading).map_or(heading, str::trim_start)
}

/// Whether a letter is of a script that puts no spaces between words, as Chinese and Japanese do.
pub fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{2E80}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{FF00}'..='\u{FFEF}' | '\u{20000}'..='\u{3FFFF}')
}

fn join(text: &mut String, line: &str) {
    if !(text.ends_with(is_unspaced) && line.starts_with(is_unspaced)) {
        text.push(' ');
    }
    *text += line;
}

#[cfg(test)]
mod tests {
    use super::{Block::*, *};

    #[test]
    fn a_page_falls_into_its_blocks() {
        let page = "# 3．空\n![a picture](a.png)\n\n空は\n青い。See [`a`](b.md)\nand `x[i](y)`.\n<!-- a\nnote -->\n\
            - one\n  more\n```sh\n# no heading\n```\n";
        let expected = [
            Heading(1, "3．空".into()),
            Paragraph("空は青い。See `a` and `x[i](y)`.".into()),
            Item("one more".into()),
            Code("# no heading".into()),
        ];
        assert_eq!(blocks(page), expected);
        assert_eq!(
            ["3．空", "12. Sky", "3D noise", "1.5 times"].map(unnumbered),
            ["空", "Sky", "3D noise", "1.5 times"]
        );
    }

    proptest::proptest! {
        #[test]
        fn any_text_is_a_page(page in "[-#`!\\[\\]()*<>空é1. \n]{0,60}") {
            proptest::prop_assert!(blocks(&page).len() <= page.lines().count());
            proptest::prop_assert_eq!(replace_links(&page, |_| None), page);
        }
    }
}
