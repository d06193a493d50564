//! What `Generator` makes of files, without compiling the result.

use crate::package::{ROOT, scratch};
use repeg_compiler::Generator;
use std::fs;

#[test]
fn the_output_depends_only_on_the_grammar() {
    let original = format!("{ROOT}/tests/pipeline/committed/grammars/document.peg");
    let expected = Generator::new(&original).generate().unwrap().code;
    let windows =
        format!("\u{FEFF}{}", fs::read_to_string(&original).unwrap().replace('\n', "\r\n"));
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let copy = scratch("encodings").join("document.peg");
    for bytes in [windows.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        fs::write(&copy, bytes).unwrap();
        assert!(Generator::new(&copy).generate().unwrap().code == expected);
    }
}

#[test]
fn nested_choices_make_code_in_proportion() {
    let path = scratch("nested").join("nested.peg");
    let size = |depth| {
        let nest = |inner, _| format!("([.,:;] %d+ {inner} / 'x' %a+)");
        fs::write(&path, (0..depth).fold("'z'".to_string(), nest)).unwrap();
        Generator::new(&path).generate().unwrap().code.len()
    };
    assert!(size(12) < 4 * size(4));
}

#[test]
fn the_struct_is_named_after_the_file() {
    let folder = scratch("names");
    for (file, name) in [("list", "List"), ("key_value", "KeyValue"), ("my-lang.v2", "MyLangV2")] {
        let path = folder.join(format!("{file}.peg"));
        fs::write(&path, "'a'").unwrap();
        let code = Generator::new(path).generate().unwrap().code;
        assert!(code.contains(&format!("\npub struct {name};\n")), "{code}");
    }
}

#[test]
fn a_mistake_names_its_cause() {
    let folder = scratch("mistakes");
    let file = |name: &str, text: &[u8]| {
        fs::write(folder.join(name), text).unwrap();
        Generator::new(folder.join(name))
    };
    let cases = [
        (Generator::new(folder.join("absent.peg")), "absent.peg: "),
        (file("latin.peg", b"'a'\n'\xE9'"), "line 2 is not UTF-8"),
        (file("3d.peg", b"'a'"), "`3d` cannot be the name of a struct"),
        (file("fine.peg", b"'a'").name("fn"), "`fn` cannot be the name of a struct"),
        (file("fine.peg", b"'a'").field("a b", "u8"), "`a b` cannot be the name of a field"),
        (file("loop.peg", b"a <- a"), "loop.peg:1:"),
    ];
    for (generator, cause) in cases {
        let error = generator.generate().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
