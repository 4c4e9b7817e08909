//! llvmpipe stores a tessellation level wrongly unless its index is a constant, so `gl_TessLevelOuter[gl_InvocationID]`
//! draws the wrong picture there. This turns each such access into a call of a function that has constant indices only.

use super::{preprocessor::code_of, spelling};

const ARRAYS: [(&str, usize); 2] = [("gl_TessLevelOuter", 4), ("gl_TessLevelInner", 2)];

/// The text of a control shader, with the functions on its `spare_line`. No line moves.
pub fn with_constant_indices(text: &str, spare_line: usize) -> String {
    let mut lines: Vec<&str> = text.lines().map(code_of).collect();
    let functions: String = ARRAYS.map(|(array, length)| accessors(array, length)).concat();
    lines[spare_line] = &functions;
    let mut text = lines.join("\n") + "\n";

    // From the end, so that the offsets before an edit stay right.
    let accesses = spelling::names(&text).filter(|(_, name)| ARRAYS.iter().any(|(array, _)| array == name));
    let starts: Vec<usize> = accesses.map(|(start, _)| start).collect();
    for &start in starts.iter().rev() {
        if let Some((length, call)) = as_call(&text[start..]) {
            text.replace_range(start..start + length, &call);
        }
    }
    text
}

fn accessors(array: &str, length: usize) -> String {
    let each = |statement: &str| -> String {
        let case =
            |index: usize| format!("if (i == {index}) {} ", statement.replace('#', &format!("{array}[{index}]")));
        (0..length).map(case).collect()
    };
    let (get, set) = (each("level = #;"), each("# = level;"));
    format!(
        "float get_{array}(int i) {{ float level = 0.0; {get} return level; }} \
         float set_{array}(int i, float level) {{ {set} return level; }} "
    )
}

/// The length of the access that `code` begins with, and the call to put in its place.
fn as_call(code: &str) -> Option<(usize, String)> {
    let (array, rest) = code
        .split_once('[')
        .filter(|(array, _)| !array.contains(['=', '.', ';', ',', ')']))?;
    let (index, rest) = split_expression(rest)?;
    let rest = rest
        .strip_prefix(']')
        .filter(|_| index.trim().parse::<u32>().is_err())?;
    let get = format!("get_{array}(int({index}))");

    let operator = ["=", "+=", "-=", "*=", "/="]
        .into_iter()
        .find(|sign| rest.trim_start().starts_with(sign));
    let Some(operator) = operator.filter(|_| !rest.trim_start().starts_with("==")) else {
        return Some((code.len() - rest.len(), get));
    };

    let (space, rest) = rest.split_once(operator)?;
    let (value, rest) = split_expression(rest)?;
    let combined = match operator.trim_end_matches('=') {
        "" => String::new(),
        sign => format!("{} {sign}", get.replace('\n', " ")),
    };
    Some((code.len() - rest.len(), format!("set_{array}(int({index}),{space}{combined}({value}))")))
}

/// Splits code where the expression that it begins with ends.
fn split_expression(code: &str) -> Option<(&str, &str)> {
    let mut depth: i32 = 0;
    let end = code.find(|letter: char| {
        depth += i32::from("([".contains(letter)) - i32::from(")]".contains(letter));
        depth < 0 || depth == 0 && ";,".contains(letter)
    })?;
    Some(code.split_at(end))
}
