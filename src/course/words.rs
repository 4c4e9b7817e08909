//! A command, split into its words without a shell.

/// What stands in quotes of either kind stays in one word, and loses them. Nothing else is special.
pub fn split(command: &str) -> Vec<String> {
    let mut words: Vec<String> = vec![String::new()];
    let mut quote: Option<char> = None;

    for letter in command.chars() {
        match (quote, letter) {
            (None, '"' | '\'') => quote = Some(letter),
            (None, ' ' | '\t') => words.push(String::new()),
            (Some(opening), _) if letter == opening => quote = None,
            _ => words.last_mut().expect("it begins with one").push(letter),
        }
    }

    words.retain(|word| !word.is_empty());
    words
}

#[cfg(test)]
mod tests {
    #[test]
    fn quotes_hold_spaces_and_the_other_kind_of_quote() {
        assert_eq!(super::split(r#"a  'b "c"' d="e f";g C:\h"#), ["a", r#"b "c""#, "d=e f;g", r"C:\h"]);
    }
}
