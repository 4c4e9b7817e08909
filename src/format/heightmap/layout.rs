//! The layout of a file of bare samples.

use anyhow::{Context, Result};
use std::{fmt, str::FromStr};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sample {
    U8,
    U16Le,
    U16Be,
    I16Le,
    I16Be,
    F32Le,
    F32Be,
}

impl Sample {
    /// Every type. Of one size, the commonest comes first.
    pub const ALL: [Self; 7] = [Self::U8, Self::U16Le, Self::U16Be, Self::I16Le, Self::I16Be, Self::F32Le, Self::F32Be];

    /// The size of one sample.
    pub fn bytes(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::U16Le | Self::U16Be | Self::I16Le | Self::I16Be => 2,
            Self::F32Le | Self::F32Be => 4,
        }
    }

    pub fn is_big_endian(self) -> bool {
        matches!(self, Self::U16Be | Self::I16Be | Self::F32Be)
    }

    pub fn decode(self, bytes: &[u8]) -> f32 {
        match self {
            Self::U8 => bytes[0].into(),
            Self::U16Le => u16::from_le_bytes([bytes[0], bytes[1]]).into(),
            Self::U16Be => u16::from_be_bytes([bytes[0], bytes[1]]).into(),
            Self::I16Le => i16::from_le_bytes([bytes[0], bytes[1]]).into(),
            Self::I16Be => i16::from_be_bytes([bytes[0], bytes[1]]).into(),
            Self::F32Le => f32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]),
            Self::F32Be => f32::from_be_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]),
        }
    }

    fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// What a header would have said, written as `513x513:u16le`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RawLayout {
    pub(super) columns: usize,
    pub(super) rows: usize,
    pub(super) sample: Sample,
}

impl fmt::Display for RawLayout {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}x{}:{}", self.columns, self.rows, self.sample.name())
    }
}

impl FromStr for RawLayout {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let parse = |text: &str| -> Option<Self> {
            let (size, name): (&str, &str) = text.split_once(':')?;
            let (columns, rows): (&str, &str) = size.split_once(['x', '×'])?;
            let sample: Sample = Sample::ALL.into_iter().find(|sample| sample.name() == name)?;
            Some(Self { columns: columns.parse().ok()?, rows: rows.parse().ok()?, sample })
        };
        parse(&text.trim().to_lowercase())
            .filter(|layout| layout.columns > 0 && layout.rows > 0)
            .with_context(|| {
                format!(
                    "expected WxH:TYPE, such as 513x513:u16le; the types are {}",
                    Sample::ALL.map(Sample::name).join(", ")
                )
            })
    }
}
