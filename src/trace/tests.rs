//! The reader against the writer.

use super::{
    call::{self, Call, Names, Object},
    reader::{self, Mistake},
};
use crate::gl::{
    function::{Function, Kind},
    functions::FUNCTIONS,
    recording::Value,
};
use proptest::{
    collection::vec,
    num::f32::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO},
    prelude::*,
    sample::{select, subsequence},
    test_runner::RngSeed,
};

fn names() -> Names {
    let labels = [Some("sky"), Some("a \"b\" \\ c, d); é"), None];
    let namespaces = [glow::TEXTURE, glow::PROGRAM, glow::FRAMEBUFFER, glow::VERTEX_ARRAY, glow::QUERY];
    let objects = |namespace: u32| {
        (7..)
            .zip(labels)
            .map(move |(number, name)| Object { namespace, number, name: name.map(String::from) })
    };
    Names {
        objects: namespaces.into_iter().flat_map(objects).collect(),
        uniforms: vec!["distortion".into(), "lights[2].colour".into()],
        numbers: [("width".into(), 640.0)].into(),
    }
}

fn read(text: &str) -> Result<Vec<Call>, Mistake> {
    reader::read(text, &names(), &|function| function.name != "glPatchParameteri" || text.ends_with(')'))
}

fn any_value(kind: Kind, count: usize) -> BoxedStrategy<Value> {
    let float = POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO;
    match kind {
        Kind::Enum(group) => select(group).prop_map(|known| Value::Int(known.1.into())).boxed(),
        Kind::Bits(group) => subsequence(group, 0..=group.len())
            .prop_map(|bits| Value::Int(bits.iter().map(|bit| i64::from(bit.1)).sum()))
            .boxed(),
        Kind::Bool => (0..2_i64).prop_map(Value::Int).boxed(),
        Kind::Float => float.prop_map(Value::Float).boxed(),
        Kind::Floats(each) => vec(float, each * count).prop_map(Value::Floats).boxed(),
        Kind::Object(_) => (7..10_i64).prop_map(Value::Int).boxed(),
        Kind::Uniform => select(names().uniforms).prop_map(Value::Text).boxed(),
        _ => reader::range_of(kind).prop_map(Value::Int).boxed(),
    }
}

fn any_call() -> impl Strategy<Value = Call> {
    let functions: Vec<&'static Function> = FUNCTIONS
        .iter()
        .filter(|function| call::can_be_written(function))
        .collect();
    (select(functions), 1..4_usize).prop_flat_map(|(function, count)| {
        let is_array = function.name.starts_with("glUniform");
        let value = |&(name, kind): &(&str, Kind)| match name {
            "count" if is_array => Just(Value::Int(count as i64)).boxed(),
            _ => any_value(kind, if is_array { count } else { 1 }),
        };
        let values: Vec<BoxedStrategy<Value>> = function.parameters.iter().map(value).collect();
        values.prop_map(move |values| Call { function, values })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn what_is_written_is_read_back(calls in vec(any_call(), 1..3)) {
        let texts: Vec<String> = calls.iter().map(|call| call.text(&names())).collect();
        prop_assert_eq!(read(&texts.join("; ")), Ok(calls));
    }

    #[test]
    fn damaged_text_is_read_or_refused_at_a_column_of_it(call in any_call(), at in 0..200_usize, cut in 0..4_usize, typed in "\\PC{0,3}") {
        let mut letters: Vec<char> = call.text(&names()).chars().collect();
        let at = at % letters.len();
        letters.splice(at..letters.len().min(at + cut), typed.chars());
        let text: String = letters.iter().collect();
        if let Err(mistake) = read(&text) {
            prop_assert!(mistake.line == text && (1..=letters.len() + 1).contains(&mistake.column), "{mistake}");
        }
    }
}

#[test]
fn c_is_read_as_people_write_it() {
    let calls = read(" glViewport( 0,0x10 , width,1 ) ;\nglUniform1f(distortion, .5f);glDepthMask(false);").unwrap();
    let texts: Vec<String> = calls.iter().map(|call| call.text(&names())).collect();
    assert_eq!(texts, ["glViewport(0, 16, 640, 1)", "glUniform1f(distortion, 0.5)", "glDepthMask(GL_FALSE)"]);
}

#[test]
fn sums_casts_and_comments_are_read_as_in_c() {
    for (written, read_as) in [
        ("glViewport(-1 + 2 * 3, (1+2)*3, width/3, 7-2-1) // rest", "glViewport(5, 9, 213, 4)"),
        ("/* a; */ glPolygonOffset(1 / 2, -1.f / 2e+0);;", "glPolygonOffset(0, -0.5)"),
        ("glPolygonOffset((float) width / 1280, 1e-3)", "glPolygonOffset(0.5, 0.001)"),
        (
            "glDrawElements(GL_POINTS, (GLsizei)6u, GL_UNSIGNED_INT, NULL)",
            "glDrawElements(GL_POINTS, 6, GL_UNSIGNED_INT, 0)",
        ),
        (
            "glDrawElements(GL_POINTS, 6, GL_UNSIGNED_INT, (const void *)(3 * sizeof(unsigned int)))",
            "glDrawElements(GL_POINTS, 6, GL_UNSIGNED_INT, 12)",
        ),
    ] {
        assert_eq!(read(written).unwrap()[0].text(&names()), read_as);
    }

    let deep = format!("glPolygonOffset({}", "-(".repeat(100_000));
    assert!(read(&deep).unwrap_err().cause.contains("deep"));
    assert_eq!(read("glFlush();\n\nglFlush(1)").unwrap_err().number, 3);
}

#[test]
fn a_mistake_has_its_column_and_the_nearest_name() {
    for (text, column, words) in [
        ("glDepthFunk(GL_LESS)", 1, "did you mean glDepthFunc?"),
        ("glDepthFunc(GL_LEQUL)", 13, "did you mean GL_LEQUAL?"),
        ("glEnable(gl_blend)", 10, "did you mean GL_BLEND?"),
        ("glEnable(1234)", 10, "unknown enum"),
        ("glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER)", 31, "did you mean GL_DEPTH_BUFFER_BIT?"),
        ("glUniform1f(distorsion, 1)", 13, "did you mean distortion?"),
        ("glBindTexture(GL_TEXTURE_2D, \"ski\")", 30, "did you mean \"sky\"?"),
        ("glBindTexture(GL_TEXTURE_2D, 3)", 30, "unknown object"),
        ("glViewport(0, 0, widht, 1)", 18, "did you mean width?"),
        ("glViewport(0, 0, 1.5, 1)", 18, "a whole number"),
        ("glViewport(0, 0, 99999, 1)", 18, "from -65536 to 65536"),
        ("glBlendFunc(GL_ONE)", 19, "expected `,`, as in glBlendFunc(sfactor, dfactor)"),
        ("glPolygonOffset(1e99, 0)", 17, "a float can hold"),
        ("glUniform4fv(distortion, 9, {1, 2, 3, 4})", 29, "expected 36 numbers between braces, found 4"),
        ("glBufferData(GL_ARRAY_BUFFER, 9, data, GL_STREAM_DRAW)", 1, "memory"),
        ("glPixelStorei(GL_UNPACK_ALIGNMENT, 8)", 1, "memory"),
        ("glPatchParameteri(GL_PATCH_VERTICES, 3);", 1, "this driver has no glPatchParameteri"),
        ("glViewport(0, 0, 1 / 0, 1)", 18, "a whole number"),
        ("glViewport(0, 0, \u{2212}1, 1)", 18, "U+2212"),
        ("glFlush() /* ", 11, "never closed"),
        ("glFlush() glFlush()", 11, "expected `;`"),
        ("", 1, "expected a function"),
    ] {
        let mistake = read(text).unwrap_err();
        assert!(mistake.column == column && mistake.cause.contains(words), "{mistake}");
    }
}
