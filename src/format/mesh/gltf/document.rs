//! A glTF file with its buffers: the numbers of its accessors, and its pictures.

use super::json;
use crate::format::damage::{damaged, one_line};
use crate::format::{limits, mesh::skin, source::Source, text};
use ::gltf::{
    Glb,
    json::{
        Accessor, Image, Index, Root,
        accessor::{ComponentType, Type},
        buffer,
        root::Get,
        validation::Checked,
    },
};
use anyhow::{Context, Result, bail, ensure};
use base64::{Engine, engine::general_purpose::STANDARD_NO_PAD};
use percent_encoding::percent_decode_str;

/// The extensions that change how geometry is stored, and what they are called.
const COMPRESSIONS: [(&str, &str); 2] = [("draco", "Draco"), ("meshopt", "meshoptimizer")];

/// The bytes of a GLB before its JSON: the header of the file, and that of the chunk.
const GLB_HEADERS: usize = 20;

pub struct Document {
    pub root: Root,
    source: Source,
    buffers: Vec<Vec<u8>>,
}

impl Document {
    /// Reads only the JSON, which says how large the model is. [`Self::read_buffers`] comes next.
    pub fn read(source: &Source) -> Result<Self> {
        let head = source.head(GLB_HEADERS as u64)?;
        let root = if head.starts_with(b"glTF") {
            let length = head
                .get(12..)
                .and_then(<[u8]>::first_chunk)
                .context("the file is truncated")?;
            let end = GLB_HEADERS as u64 + u64::from(u32::from_le_bytes(*length));
            ensure!(head[4] == 2, "it is glTF {}, and only version 2 is read", head[4]);
            ensure!(end <= source.length()?.min(limits::MAX_FILE_BYTES), "the file is truncated");
            json::parse(source.head(end)?.get(GLB_HEADERS..).unwrap_or_default())?
        } else {
            json::parse(text::decode_leniently(&source.contents()?)?.as_bytes())?
        };

        for (part, name) in COMPRESSIONS {
            let is_needed = root
                .extensions_required
                .iter()
                .any(|extension| extension.contains(part));
            ensure!(
                !is_needed,
                "its geometry is compressed with {name}, which is not read; export it without compression"
            );
        }
        Ok(Self { root, source: source.clone(), buffers: Vec::new() })
    }

    pub fn read_buffers(&mut self) -> Result<()> {
        let mut blob = self.binary_chunk()?;
        for buffer in &self.root.buffers {
            self.buffers.push(match &buffer.uri {
                Some(uri) => {
                    let file = locate(&self.source, uri, "buffer")?;
                    file.with_context(|| format!("its buffer {} is not beside it", one_line(uri)))?
                        .bytes()?
                        .into_owned()
                }
                None => std::mem::take(&mut blob),
            });
        }
        Ok(())
    }

    fn binary_chunk(&self) -> Result<Vec<u8>> {
        if self.source.head(4)? != b"glTF" {
            return Ok(Vec::new());
        }

        // The crate takes the header's length off this one unchecked.
        let bytes = self.source.contents()?;
        let length = bytes
            .get(8..)
            .and_then(<[u8]>::first_chunk)
            .map(|length| u32::from_le_bytes(*length));
        ensure!(
            length.is_some_and(|length| (12..=bytes.len()).contains(&(length as usize))),
            "the file is truncated"
        );
        Ok(Glb::from_slice(&bytes)
            .map_err(damaged)?
            .bin
            .unwrap_or_default()
            .into_owned())
    }

    pub fn get<T>(&self, index: Index<T>) -> Result<&T>
    where
        Root: Get<T>,
    {
        self.root
            .get(index)
            .with_context(|| format!("it is damaged: its index {index} refers to nothing"))
    }

    /// A picture. None if it is a file that is not there.
    pub fn picture(&self, index: Index<Image>, notes: &mut Vec<String>) -> Result<Option<Source>> {
        let (image, name) = (self.get(index)?, format!("image {index}"));
        if let Some(view) = image.buffer_view {
            return Ok(Some(self.source.part(&name, self.view(view)?.to_vec())));
        }

        let uri = image.uri.as_deref().unwrap_or_default();
        let found = locate(&self.source, uri, &name)?;
        notes.extend(found.is_none().then(|| skin::missing(uri)));
        Ok(found)
    }

    /// An accessor's elements, each cut or padded with zeros to `N` numbers.
    pub fn elements<const N: usize>(&self, index: Index<Accessor>) -> Result<Vec<[f64; N]>> {
        let accessor = self.get(index)?;
        let (Checked::Valid(component), Checked::Valid(shape)) = (&accessor.component_type, accessor.type_) else {
            bail!("it is damaged: accessor {index} has an unknown type");
        };
        let form = Form { component: component.0, shape, normalized: accessor.normalized };
        let count = accessor.count.0 as usize;

        let mut elements = match accessor.buffer_view {
            Some(view) => self.gather(view, accessor.byte_offset.map_or(0, |offset| offset.0), count, form)?,
            None => {
                ensure!(count <= 1 << 22, "it is damaged: accessor {index} has {count} elements and no buffer");
                vec![[0.0; N]; count]
            }
        };

        // A sparse accessor lists the elements that differ.
        if let Some(sparse) = &accessor.sparse {
            let Checked::Valid(component) = &sparse.indices.component_type else {
                bail!("it is damaged: accessor {index} has an unknown type");
            };
            let count = sparse.count.0 as usize;
            let index_form = Form { component: component.0, shape: Type::Scalar, normalized: false };
            let places =
                self.gather::<1>(sparse.indices.buffer_view, sparse.indices.byte_offset.0, count, index_form)?;
            let values = self.gather(sparse.values.buffer_view, sparse.values.byte_offset.0, count, form)?;
            for ([place], value) in places.into_iter().zip(values) {
                *elements
                    .get_mut(place as usize)
                    .context("it is damaged: a sparse index is too large")? = value;
            }
        }
        Ok(elements)
    }

    fn gather<const N: usize>(
        &self,
        view: Index<buffer::View>,
        offset: u64,
        count: usize,
        form: Form,
    ) -> Result<Vec<[f64; N]>> {
        let size = form.component.size() * form.shape.multiplicity();
        let stride = self.get(view)?.byte_stride.map_or(size, |stride| stride.0.max(size));
        let bytes = self.view(view)?.get(offset as usize..).unwrap_or_default();

        let stored = bytes
            .chunks(stride)
            .take(count)
            .map_while(|element| element.get(..size));
        let elements: Vec<[f64; N]> = stored.map(|element| form.decode(element)).collect();
        ensure!(elements.len() == count, "it is truncated or damaged: an accessor runs past the end of its buffer");
        Ok(elements)
    }

    fn view(&self, index: Index<buffer::View>) -> Result<&[u8]> {
        let view = self.get(index)?;
        let start = view.byte_offset.map_or(0, |offset| offset.0) as usize;
        let bytes = self
            .buffers
            .get(view.buffer.value())
            .and_then(|buffer| buffer.get(start..)?.get(..view.byte_length.0 as usize));
        bytes.context("it is truncated or damaged: a view runs past the end of its buffer")
    }
}

#[derive(Clone, Copy)]
struct Form {
    component: ComponentType,
    shape: Type,
    /// Whether integers stand for fractions of their largest value.
    normalized: bool,
}

impl Form {
    fn decode<const N: usize>(self, element: &[u8]) -> [f64; N] {
        let mut numbers = [0.0; N];
        for (number, bytes) in numbers.iter_mut().zip(element.chunks(self.component.size())) {
            let word = bytes.iter().rfold(0_u32, |word, &byte| word << 8 | u32::from(byte));
            let (value, largest): (f64, f64) = match self.component {
                ComponentType::I8 => ((word as i8).into(), 127.0),
                ComponentType::U8 => (word.into(), 255.0),
                ComponentType::I16 => ((word as i16).into(), 32767.0),
                ComponentType::U16 => (word.into(), 65535.0),
                ComponentType::U32 => (word.into(), 1.0),
                ComponentType::F32 => (f32::from_bits(word).into(), 1.0),
            };
            *number = if self.normalized { value / largest } else { value };
        }
        numbers
    }
}

/// The data in a URI, or the file that it names. An address on the web is never fetched.
fn locate(model: &Source, uri: &str, name: &str) -> Result<Option<Source>> {
    let Some(data) = uri.strip_prefix("data:") else {
        return Ok(skin::find(model, &percent_decode_str(uri).decode_utf8_lossy()).or_else(|| skin::find(model, uri)));
    };
    let (_, encoded) = data
        .split_once(";base64,")
        .with_context(|| format!("its {name} is not in Base64"))?;
    Ok(Some(
        model.part(
            name,
            STANDARD_NO_PAD
                .decode(encoded.trim_end_matches('='))
                .map_err(damaged)?,
        ),
    ))
}
