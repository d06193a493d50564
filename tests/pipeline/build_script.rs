//! A crate whose build script generates its parsers.

use crate::package::{EDITIONS, Package, ROOT};

#[test]
fn a_build_script_makes_parsers_and_follows_their_grammars() {
    let package = Package::new("built");
    let compiler =
        format!("[build-dependencies]\nrepeg-compiler = {{ path = '{ROOT}/peg-compiler' }}");
    let expected = "Ok([{\"a\", \"b\"}])\nOk(20)\nOk(42)\n\
                    Err(3)\n\
                    Ok(Setting { key: \"größe\", value: 7 })\n\
                    Ok(Negate(Spanned { value: Count(2), span: 2..5 }))\n\
                    Ok(Some(Term))\n\
                    Ok([\"a\", \"b\"])\n\
                    Ok((257, [122]))\n";
    for edition in EDITIONS {
        package.set_manifest(edition, &compiler);
        let [printed, warnings] = package.succeed("run --quiet");
        assert_eq!((printed.as_str(), warnings.as_str()), (expected, ""), "edition {edition}");
    }
    package.satisfy("clippy", "--quiet");

    package.edit("grammars/list.peg", "{[a-z]+}", "{[a-z]+} -> '<%1>'\nspare <- 'x'");
    let [printed, warnings] = package.succeed("run");
    assert!(printed.starts_with("Ok([{\"<a>\", \"<b>\"}])"), "{printed}");
    assert!(
        warnings.contains("`spare`") && warnings.contains("--> grammars/list.peg:4:1"),
        "{warnings}"
    );

    package.edit("grammars/comma.peg", "','", "',' / ',,'");
    let [_, warnings] = package.succeed("build");
    assert!(warnings.contains("--> grammars/comma.peg:1:16"), "{warnings}");

    package.edit("grammars/list.peg", "{| item", "{| itme");
    let errors = package.fail("build");
    assert!(
        errors.contains("no rule named `itme`") && errors.contains("grammars/list.peg:2:12"),
        "{errors}"
    );

    package.edit("grammars/list.peg", "{| itme", "{| item");
    package.edit("build.rs", "settings/setting.rs", "list.rs");
    let errors = package.fail("build");
    assert!(errors.contains("would both be written to"), "{errors}");
}
