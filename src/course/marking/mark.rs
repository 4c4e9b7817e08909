//! The outcome of marking one answer.

use image::RgbaImage;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Passed,
    Failed,
    /// It does not compile, or reaches for a file that is not the student's.
    Broken,
    TooSlow,
    Missing,
}

/// As an error, it is a fault of the student's that leaves nothing to draw. Any other error is on the teacher's side.
#[derive(Clone, Debug)]
pub struct Mark {
    pub verdict: Verdict,
    pub message: String,
    /// The mean absolute difference of red, green and blue in the worst view, in levels of 255.
    pub mean_error: Option<f64>,
    /// The compiler's.
    pub warnings: Vec<String>,
    /// The index of the view that is most wrong, and the answer's picture of it.
    pub worst: Option<(usize, RgbaImage)>,
}

impl Verdict {
    pub const ALL: [Self; 5] = [Self::Passed, Self::Failed, Self::Broken, Self::TooSlow, Self::Missing];

    /// As JSON and CSV have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Broken => "broken",
            Self::TooSlow => "too_slow",
            Self::Missing => "missing",
        }
    }
}

impl Mark {
    /// For an answer that drew no picture.
    pub fn new(verdict: Verdict, message: impl Into<String>) -> Self {
        Self {
            verdict,
            message: message.into(),
            mean_error: None,
            warnings: Vec::new(),
            worst: None,
        }
    }

    pub fn passed(&self) -> bool {
        self.verdict == Verdict::Passed
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Mark {}
