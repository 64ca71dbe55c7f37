//! `expressc check` on the published schemas.

use std::path::Path;

use express_tests::{corpus, expressc};

/// The exit code and the output.
fn check(schema: &Path, threads: &str) -> (Option<i32>, String) {
    let mut command = expressc();
    command
        .arg("check")
        .arg(schema)
        .arg("-I")
        .arg(schema.parent().unwrap());
    let output = command.env("EXPRESS_THREADS", threads).output().unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stdout).unwrap(),
    )
}

#[test]
fn ifc_has_the_listed_errata_and_no_others() {
    let (disc, transformer) = ("`IfcSweptDiskSolid`?", "`IfcTransformerType`?");
    for (version, mentions) in [
        (
            "IFC2X3",
            &[
                "is not a supertype of `IfcServiceLifeFactor`",
                "0 errors, 1 warning\n",
            ][..],
        ),
        ("IFC4", &[disc, transformer, "0 errors, 2 warnings"]),
        ("IFC4X1", &[disc, transformer, "0 errors, 2 warnings"]),
        ("IFC4X2", &[disc, transformer, "0 errors, 2 warnings"]),
        (
            "IFC4X3_ADD2",
            &[disc, "`IFCCURVESEGMENT2D`", "0 errors, 2 warnings"],
        ),
    ] {
        let (code, output) = check(&corpus(&format!("schemas/ifc/{version}.exp")), "2");
        assert_eq!(code, Some(0));
        assert!(
            mentions.iter().all(|mention| output.contains(mention)),
            "{output}"
        );
    }
}

#[test]
fn only_ap201_has_errors_on_any_number_of_threads() {
    for name in [
        "AP201",
        "AP203",
        "AP203E2",
        "AP214E3",
        "AP239_ARM_LF",
        "AP242",
    ] {
        let schema = corpus(&format!("schemas/step/{name}.exp"));
        let alone = check(&schema, "1");
        assert_eq!(alone.0, Some(i32::from(name == "AP201")), "{name}");
        assert_eq!(alone, check(&schema, "5"), "{name}");
    }
}

#[test]
fn each_module_checks_as_a_root() {
    for entry in corpus("schemas/ap239-modules").read_dir().unwrap() {
        let (code, output) = check(&entry.unwrap().path(), "1");
        assert_eq!(code, Some(0), "{output}");
    }
}
