//! Lines of x, y and z as spreadsheets and surveyors write them: with any separator, and perhaps a header and quotes.

use super::commas::Commas;
use crate::format::text;
use anyhow::{Result, bail, ensure};
use glam::DVec3;

/// The lines that may come before the first point.
const LONGEST_HEADER: usize = 20;
/// What may stand between the thousands of a number, and never for a decimal point.
const GROUPING: [char; 5] = [' ', '\u{A0}', '\u{202F}', '\'', '’'];

/// Whether a line is just three numbers.
pub fn is_point(line: &str) -> bool {
    let mut fields: Vec<&str> = Vec::new();
    split(line, &mut fields);
    leading_numbers(&fields) == 3
}

pub fn parse(text: &str, notes: &mut Vec<String>) -> Result<Vec<DVec3>> {
    let mut points: Vec<DVec3> = Vec::new();
    let mut fields: Vec<&str> = Vec::new();
    let mut named: Option<[usize; 3]> = None;
    let mut marks = Marks::default();

    for (number, line) in (1_usize..).zip(text.trim_end_matches('\x1A').lines()) {
        split(line, &mut fields);
        let Some(first) = fields.iter().position(|field| !field.is_empty()) else { continue };
        if line.starts_with('#') {
            continue;
        }

        let columns = named.unwrap_or([first, first + 1, first + 2]);
        let words = columns.map(|column| fields.get(column).copied().unwrap_or_default());
        if let [Some(x), Some(y), Some(z)] = words.map(value) {
            points.push(DVec3::new(x, y, z));
            marks.see(number, line, &fields, words);
            continue;
        }

        // A line that starts with two numbers is a point that lacks its height.
        let is_header = points.is_empty() && number <= LONGEST_HEADER && leading_numbers(&fields) < 2;
        let has_thousands = |word: &&str| value(word).is_none() && value(&word.replace([',', '.'], "")).is_some();
        match words.into_iter().find(has_thousands) {
            Some(word)
                if !is_header
                    || words
                        .map(|word| word.replace(',', ""))
                        .iter()
                        .all(|word| value(word).is_some()) =>
            {
                bail!("line {number}: {word} has a thousands separator; write numbers as 1234.5")
            }
            _ => ensure!(is_header, "line {number}: expected x, y and z, found {}", text::quoted(line)),
        }
        if let Some(columns) = columns_named(&fields) {
            (named, marks.fewest_fields) = (Some(columns), Some(fields.len()));
        }
    }

    ensure!(!points.is_empty(), "it has no lines of x, y and z");
    ensure!(points.iter().all(|point| point.truncate().is_finite()), "one of its points is not finite");
    marks.settle(&points, notes)?;
    Ok(points)
}

/// The signs that a comma or a point in some number separates thousands.
#[derive(Default)]
struct Marks {
    commas: Commas,
    heights_with_comma: usize,
    /// How many heights are written like `1.004`, and the first one's line.
    heights_with_point: (usize, usize),
    fewest_fields: Option<usize>,
    /// The longest line that has a bare `,004` in it: its count of fields, and its number.
    split_number: Option<(usize, usize)>,
}

impl Marks {
    fn see(&mut self, number: usize, line: &str, fields: &[&str], words: [&str; 3]) {
        words.iter().for_each(|word| self.commas.see(number, word));
        self.heights_with_comma += usize::from(words[2].contains(','));

        if words[2].len() == 5 && words[2].find('.') == Some(1) {
            let (count, first) = self.heights_with_point;
            self.heights_with_point = (count + 1, if count == 0 { number } else { first });
        }

        self.fewest_fields = Some(self.fewest_fields.unwrap_or(usize::MAX).min(fields.len()));
        let is_longer = fields.len() > self.split_number.map_or(3, |(longest, _)| longest);
        let is_group = |part: &str| {
            let whole = part.split('.').next().unwrap_or_default();
            whole.len() == 3 && whole.bytes().all(|digit| digit.is_ascii_digit())
        };
        if is_longer
            && fields[3..]
                .iter()
                .any(|field| is_group(field) && line.contains(&format!(",{field}")))
        {
            self.split_number = Some((fields.len(), number));
        }
    }

    fn settle(mut self, points: &[DVec3], notes: &mut Vec<String>) -> Result<()> {
        if let Some((_, line)) = self
            .split_number
            .filter(|&(count, _)| Some(count) > self.fewest_fields)
        {
            bail!("line {line} has more fields than others, as if a comma marked thousands; write numbers as 1234.5");
        }

        // No land has only heights in the hundreds and heights below ten.
        let (count, line) = self.heights_with_point;
        let in_hundreds = points
            .iter()
            .filter(|point| (100.0..1000.0).contains(&point.z))
            .count();
        ensure!(
            count == 0 || in_hundreds == 0 || count + in_hundreds < points.len(),
            "line {line}: the point in its height seems to mark thousands; write numbers as 1234.5"
        );

        // A program that writes three decimals gives every height a comma. As thousands, these would be above Everest.
        self.commas.are_decimal |=
            self.heights_with_comma == points.len() && points.iter().any(|point| point.z.abs() >= 30.0);
        self.commas.settle(notes)
    }
}

/// Parts a line at the first kind of separator that gives three fields. A comma comes late, as it may be decimal.
fn split<'a>(line: &'a str, fields: &mut Vec<&'a str>) {
    let comma_first: &[char] = if line.contains(", ") { &[','] } else { &[] };
    let separators: [&[char]; 6] =
        [&[';'], &['\t'], comma_first, &[' ', '\t'], &[','], &[';', ',', ' ', '\t', '\u{A0}']];

    for separators in separators.into_iter().filter(|&separators| line.contains(separators)) {
        let mut is_quoted = false;
        let parts = line.split(|letter: char| {
            is_quoted ^= letter == '"';
            !is_quoted && separators.contains(&letter)
        });

        // Several spaces are one gap, but two commas have an empty field between them.
        let keeps_empty = !separators.contains(&'\t');
        let trimmed =
            parts.map(|field| field.trim_matches(|letter: char| letter.is_whitespace() || "\",".contains(letter)));
        fields.clear();
        fields.extend(trimmed.filter(|field| keeps_empty || !field.is_empty()));
        if fields.len() >= 3 {
            return;
        }
    }
    if !line.contains([';', ',', ' ', '\t', '\u{A0}']) {
        fields.clear();
        fields.push(line);
    }
}

fn value(field: &str) -> Option<f64> {
    field.parse().ok().or_else(|| {
        let mut groups = field.split([',', '.']).next()?.split(GROUPING).skip(1);
        let is_grouped_in_threes = groups.all(|group| group.len() == 3);
        is_grouped_in_threes.then(|| field.replace(GROUPING, "").replace(',', ".").parse().ok())?
    })
}

fn leading_numbers(fields: &[&str]) -> usize {
    let filled = fields.iter().filter(|field| !field.is_empty());
    filled.map_while(|field| value(field)).count()
}

/// The columns of x, y and z, if a header names them all.
fn columns_named(header: &[&str]) -> Option<[usize; 3]> {
    let find = |letter: &str, starts: &[&str]| {
        let mut names = header.iter().map(|name| name.to_lowercase());
        names.position(|name| {
            name.split(' ').next() == Some(letter) || starts.iter().any(|start| name.starts_with(start))
        })
    };
    Some([find("x", &["lon", "east"])?, find("y", &["lat", "north"])?, find("z", &["elev", "height", "alt"])?])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn last_point(text: &str) -> Result<[f64; 3]> {
        Ok(parse(text, &mut Vec::new())?.last().unwrap().to_array())
    }

    #[test]
    fn a_height_is_read_right_however_it_is_written() {
        for (text, height) in [
            ("2024 survey\nx,y,z\n10,0,2.5\n", 2.5),
            ("10;0;1 004,5", 1004.5),
            ("10\t0\t1\u{202F}004", 1004.0),
            ("10,0,\"1 004\"", 1004.0),
            ("10;0;1'004.5", 1004.5),
            ("0,0,\"2,5\"\n10,0,\"1,004\"", 1.004),
            ("0 0 412,345\n10 0 1,004", 1.004),
            (",x,y,z\n7,10,0,995", 995.0),
            ("name,x,y,note,z\n\"a, b\",10,0,,995", 995.0),
            ("0,0,5,255,128,100\n10,0,6,255,128,100", 6.0),
            ("10,\t0,\t2.5\n \n", 2.5),
        ] {
            assert_eq!(last_point(text).unwrap(), [10.0, 0.0, height], "{text}");
        }
    }

    #[test]
    fn a_height_that_could_be_misread_is_refused_with_its_line() {
        for (text, cause) in [
            ("x,y,z\n0,0,n/a\n10,0,2.5\n", "expected x, y and z"),
            ("0,0,995\n10,0,,7", "expected x, y and z"),
            ("0,0,995\n10,0,\"1,004\"", "thousands"),
            ("0\t0\t995\n10\t0\t1,004", "thousands"),
            ("0,0,995.5\n10,0,\"1,004.5\"", "thousands"),
            ("x,y,z\n\"1,000.5\",0,5", "thousands"),
            ("0;0;995\n10;0;1.004", "thousands"),
            ("0;0;995,5\n10;0;1.004,5", "thousands"),
            ("0,0,995\n10,0,1,004", "thousands"),
            ("x,y,z\n10,0,1,004.5", "thousands"),
        ] {
            let message = last_point(text).unwrap_err().to_string();
            assert!(message.starts_with("line 2") && message.contains(cause), "{text}: {message}");
        }
    }
}
