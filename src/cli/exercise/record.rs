//! A mark as JSON: for scripts, and from the process that draws an answer to the one that waits for it.

use crate::course::marking::{Mark, Verdict};
use anyhow::Result;
use serde_json::{Value, json};

/// A fault on the teacher's side has an `error`, but neither a verdict nor `passed`.
pub fn write(exercise: &str, outcome: &Result<Mark>) -> String {
    let mark = outcome.as_ref().ok();
    let error = match outcome {
        Ok(mark) => mark.mean_error.is_none().then(|| mark.message.clone()),
        Err(error) => Some(format!("{error:#}")),
    };

    let record = json!({
        "exercise": exercise,
        "verdict": mark.map(|mark| mark.verdict.name()),
        "passed": mark.map(Mark::passed),
        "mean_error": mark.and_then(|mark| mark.mean_error),
        "message": mark.map(|mark| &mark.message),
        "warnings": mark.map_or(&[][..], |mark| &mark.warnings),
        "error": error,
    });
    format!("{record:#}")
}

/// None if the text is no record.
pub fn read(text: &str) -> Option<Result<Mark>> {
    // A driver may print something first.
    let record: Value = serde_json::from_str(&text[text.find("{\n")?..]).ok()?;
    let Some(verdict) = Verdict::ALL
        .into_iter()
        .find(|verdict| record["verdict"] == verdict.name())
    else {
        return Some(Err(anyhow::anyhow!("{}", record["error"].as_str()?)));
    };

    let warnings = record["warnings"].as_array()?.iter().filter_map(Value::as_str);
    Some(Ok(Mark {
        mean_error: record["mean_error"].as_f64(),
        warnings: warnings.map(String::from).collect(),
        ..Mark::new(verdict, record["message"].as_str()?)
    }))
}
