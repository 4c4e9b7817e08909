//! Mutation testing. Each small slip in a solution must fail, or be listed as equivalent with the reason.

use crate::gl::preprocessor::is_in_name;
use crate::{
    course::{
        exercise::{Exercise, Hole},
        marking::{Answer, Marker},
    },
    gl::{Gpu, Program, recording::Value},
    trace::uniforms::{self, Uniform},
};
use std::{collections::BTreeMap, ops::Range};
use toml_edit::DocumentMut;

/// Swapping their arguments changes nothing.
const SYMMETRIC: [&str; 4] = ["dot", "min", "max", "distance"];
/// Each of these can be left out, which leaves an argument in its place.
const LIMITING: [&str; 6] = ["normalize", "saturate", "clamp", "abs", "min", "max"];

/// What is wrong with the marks of an exercise's mutants, and with the list of equivalent ones.
pub fn misjudged(gpu: &Gpu, marker: &mut Marker, exercise: &Exercise) -> Vec<String> {
    let listed: DocumentMut = include_str!("../../../../tests/fixtures/equivalent-mutants.toml")
        .parse()
        .unwrap();
    let listed = listed
        .get(&exercise.name)
        .and_then(|item| item.as_table())
        .into_iter()
        .flatten();
    let mut equivalent: BTreeMap<&str, &str> = listed.map(|(slip, why)| (slip, why.as_str().unwrap())).collect();
    assert!(equivalent.values().all(|why| why.len() > 10));

    let solution = exercise.model_answer().unwrap();
    let tokens = tokens(&solution);
    let mut edits = slips(&tokens, matches!(exercise.hole, Hole::Calls(_)));
    edits.extend(frozen(&tokens, &first_values(gpu, marker, exercise)));

    let mut faults: Vec<String> = Vec::new();
    let mut tried = 0;
    for Edit { range, text, name } in edits {
        if equivalent.remove(name.as_str()).is_some() {
            continue;
        }

        // One that does not compile is no mutant.
        let code = [&tokens[..range.start], &[text.as_str()], &tokens[range.end..]]
            .concat()
            .join(" ");
        let answer = Answer::of_text(exercise, &exercise.filled_with(&code).unwrap()).unwrap();
        let Ok(is_wrong) = marker.is_wrong(&answer) else { continue };
        tried += 1;
        if !is_wrong {
            faults.push(format!("{}: this mutant passes: {name}", exercise.name));
        }
    }

    println!("{}: {tried} mutants", exercise.name);
    faults.extend((tried == 0).then(|| format!("{}: it has no mutant", exercise.name)));
    faults.extend(
        equivalent
            .keys()
            .map(|slip| format!("{}: there is no such mutant: {slip}", exercise.name)),
    );
    faults
}

/// Text in place of some tokens.
struct Edit {
    range: Range<usize>,
    text: String,
    /// What the list of equivalent mutants calls it.
    name: String,
}

/// Names, numbers and signs, without comments.
fn tokens(code: &str) -> Vec<&str> {
    let mut tokens: Vec<&str> = Vec::new();
    for line in code.lines() {
        let mut rest = line.split("//").next().unwrap_or_default().trim();
        while let Some(first) = rest.chars().next() {
            let is_in_word = |letter: char| is_in_name(letter) || (letter == '.' && first.is_ascii_digit());
            let pairs = ["++", "--", "+=", "-=", "*=", "/=", "==", "<=", ">=", ">>", "<<"];
            let length = match is_in_word(first) {
                true => rest.find(|letter| !is_in_word(letter)).unwrap_or(rest.len()),
                false => 1 + usize::from(pairs.iter().any(|pair| rest.starts_with(pair))),
            };
            tokens.push(&rest[..length]);
            rest = rest[length..].trim_start();
        }
    }
    tokens
}

fn spelt(tokens: &[&str]) -> String {
    let joins = [
        (" (", "("),
        ("( ", "("),
        (" )", ")"),
        (" ,", ","),
        (" . ", "."),
        (" [ ", "["),
        (" ]", "]"),
        (" ;", ";"),
    ];
    joins
        .iter()
        .fold(tokens.join(" "), |text, (apart, together)| text.replace(apart, together))
}

/// The index of the bracket that closes the one at `open`.
fn closing(tokens: &[&str], open: usize) -> usize {
    let mut depth = 0;
    let is_closed = |token: &&str| {
        depth += i32::from(["(", "["].contains(token)) - i32::from([")", "]"].contains(token));
        depth == 0
    };
    open + tokens[open..].iter().position(is_closed).unwrap()
}

/// The end of the operand that begins at `start`, with its calls, indices and members.
fn operand_end(tokens: &[&str], start: usize) -> usize {
    let mut end = if tokens[start] == "(" { closing(tokens, start) + 1 } else { start + 1 };
    loop {
        match tokens.get(end) {
            Some(&"(" | &"[") => end = closing(tokens, end) + 1,
            Some(&".") => end += 2,
            _ => return end,
        }
    }
}

/// The arguments of the call whose bracket is at `open`.
fn arguments(tokens: &[&str], open: usize) -> Vec<Range<usize>> {
    let (mut arguments, mut start, mut at) = (Vec::new(), open + 1, open + 1);
    while at <= closing(tokens, open) {
        match tokens[at] {
            "(" | "[" => at = closing(tokens, at),
            "," | ")" => arguments.push(std::mem::replace(&mut start, at + 1)..at),
            _ => {}
        }
        at += 1;
    }
    arguments
}

/// A factor or a call dropped, a sign turned, two arguments swapped, or a limit removed.
fn slips(tokens: &[&str], drops_statements: bool) -> Vec<Edit> {
    let mut edits: Vec<Edit> = Vec::new();
    let mut edit = |range: Range<usize>, text: String| {
        let around = |new: &[&str]| {
            let after = &tokens[range.end..tokens.len().min(range.end + 2)];
            spelt(&[&tokens[range.start.saturating_sub(2)..range.start], new, after].concat())
        };
        let name = format!("{} => {}", around(&tokens[range.clone()]), around(&self::tokens(&text)));
        edits.push(Edit { range, text, name });
    };

    for (at, &token) in tokens.iter().enumerate() {
        let before = if at == 0 { ";" } else { tokens[at - 1] };
        let follows_operand = (before.ends_with(is_in_name) && before != "return") || [")", "]"].contains(&before);
        let begins_operand = (token.starts_with(is_in_name) || token == "(") && !follows_operand && before != ".";

        match token {
            "*" | "/" if tokens[at + 1] != ")" => edit(at..operand_end(tokens, at + 1), String::new()),
            "-" if !follows_operand => edit(at..at + 1, String::new()),
            "+" => edit(at..at + 1, "-".into()),
            "-" => edit(at..at + 1, "+".into()),
            "<" => edit(at..at + 1, ">".into()),
            ">" => edit(at..at + 1, "<".into()),
            _ if !begins_operand || token == "return" => {}
            _ if tokens.get(operand_end(tokens, at)) == Some(&"*") && !["*", "/"].contains(&before) => {
                edit(at..operand_end(tokens, at) + 1, String::new());
            }
            _ => {}
        }

        if !begins_operand || tokens.get(at + 1) != Some(&"(") || ["(", "if", "for", "return"].contains(&token) {
            continue;
        }
        let arguments = arguments(tokens, at + 1);
        let text = |range: &Range<usize>| tokens[range.clone()].join(" ");
        let end = closing(tokens, at + 1) + 1;

        for pair in arguments.windows(2).filter(|pair| text(&pair[0]) != text(&pair[1])) {
            if !SYMMETRIC.contains(&token) {
                edit(pair[0].start..pair[1].end, format!("{} , {}", text(&pair[1]), text(&pair[0])));
            }
        }
        if LIMITING.contains(&token) {
            edit(at..end, format!("( {} )", text(&arguments[0])));
        }
        if drops_statements && token.starts_with("gl") {
            edit(at..end, String::new());
        }
    }
    edits
}

/// Each name replaced, wherever it stands, by its value.
fn frozen(tokens: &[&str], values: &BTreeMap<String, String>) -> Vec<Edit> {
    let freeze = |(name, value): (&String, &String)| {
        let is_it = |at: usize| tokens[at] == name && (at == 0 || tokens[at - 1] != ".");
        let replaced: Vec<&str> = (0..tokens.len())
            .map(|at| if is_it(at) { value } else { tokens[at] })
            .collect();
        let name = format!("{name} as in the first view");
        (replaced != tokens).then(|| Edit { range: 0..tokens.len(), text: replaced.join(" "), name })
    };
    values.iter().filter_map(freeze).collect()
}

/// The values, as GLSL, that the first view gives to the uniforms and defines of the exercise's program.
fn first_values(gpu: &Gpu, marker: &mut Marker, exercise: &Exercise) -> BTreeMap<String, String> {
    let solution = Answer::of_text(exercise, &exercise.solved().unwrap()).unwrap();
    marker.load(&solution).unwrap();
    marker.draw(&solution, 0, exercise.views[0].size).unwrap();

    // A program that never drew holds only zeros.
    let is_set =
        |uniform: &Uniform| matches!(&uniform.value, Value::Floats(floats) if floats.iter().any(|x| *x != 0.0));
    let is_used =
        |program: &&Program| program.uses(&exercise.file) && uniforms::read(gpu, program.handle()).iter().any(is_set);
    let mut programs: Vec<&Program> = marker
        .renderer
        .iter()
        .flat_map(|renderer| renderer.programs())
        .filter(is_used)
        .collect();
    programs.sort_by_key(|program| program.handle().0);

    let mut values: BTreeMap<String, String> = BTreeMap::new();
    for program in programs {
        for uniform in uniforms::read(gpu, program.handle()) {
            values.extend(literal(uniform.kind, &uniform.value).map(|value| (uniform.name, value)));
        }

        let lines = program.stages.iter().flat_map(|stage| stage.text.lines());
        let defines = lines.filter_map(|line| line.strip_prefix("#define ")?.split_once(' '));
        let numbers = defines.filter(|(_, value)| value.parse::<i32>().is_ok());
        values.extend(numbers.map(|(name, value)| (name.into(), value.into())));
    }
    values
}

fn literal(kind: u32, value: &Value) -> Option<String> {
    let (name, each) = match kind {
        glow::INT => return Some(value.int().to_string()),
        glow::BOOL => return Some((value.int() != 0).to_string()),
        glow::FLOAT => ("float", 1),
        glow::FLOAT_VEC2 => ("vec2", 2),
        glow::FLOAT_VEC3 => ("vec3", 3),
        glow::FLOAT_VEC4 => ("vec4", 4),
        glow::FLOAT_MAT3 => ("mat3", 9),
        glow::FLOAT_MAT4 => ("mat4", 16),
        _ => return None,
    };
    let Value::Floats(floats) = value else { return None };

    let element = |floats: &[f32]| format!("{name}({})", format!("{floats:?}").trim_matches(['[', ']']));
    Some(match &floats.chunks(each).map(element).collect::<Vec<String>>()[..] {
        [only] => only.clone(),
        elements => format!("{name}[]({})", elements.join(", ")),
    })
}
