//! Errata excuse what the schema's slips cause, and nothing else; in generated code as in the evaluator.

use express_evaluator::{Config, Input, Loader};
use express_runtime::{Report, Source, ValidateOptions};
use express_tests::{label, part_21};

mod slips {
    express_runtime::include_schema!("slips");
}

fn report(data: &str, options: &ValidateOptions) -> Report {
    let file = part_21("SLIPS", data);
    let loader = Loader::new()
        .config(Config::new().errata("schemas/slips.errata"))
        .under("schemas/slips.exp");
    let evaluated = loader
        .read(Source::from_bytes(file.as_str()).unwrap())
        .unwrap()
        .validate_with(options)
        .unwrap();
    assert_eq!(
        slips::Model::from_bytes(file)
            .unwrap()
            .validate_with(options)
            .unwrap(),
        evaluated
    );
    evaluated
}

#[test]
fn only_what_holds_as_meant_is_a_warning() {
    for (data, finding, erratum) in [
        (
            "#1=POST(2.,(1.)); #2=GATE(#1);",
            "#1 share.within",
            Some("type"),
        ),
        (
            "#1=POST(2.,(1.,1.5)); #2=GATE(#1);",
            "#1 share.within",
            None,
        ),
        (
            "#1=POST(1.,(0.5)); #2=GATE(#1);",
            "#1 post.tall",
            Some("function"),
        ),
        ("#1=POST(0.5,(0.5)); #2=GATE(#1);", "#1 post.tall", None),
        ("#1=POST(2.,()); #2=GATE(#1);", "#1 bounds", Some("bounds")),
        ("#1=POST(2.,(0.5,0.5,0.5)); #2=GATE(#1);", "#1 bounds", None),
        ("#1=POST(2.,(0.5));", "#1 inverse", Some("inverse")),
        (
            "#1=POST(2.,(0.5)); #2=GATE(#1); #3=GATE(#1);",
            "#1 inverse",
            None,
        ),
        (
            "#1=STANDARD_POST(2.,(0.5)); #2=GATE(#1);",
            "#1 derived",
            Some("derived"),
        ),
        (
            "#1=STANDARD_POST('2',(0.5)); #2=GATE(#1);",
            "#1 derived",
            None,
        ),
        (
            "#1=STANDARD_POST(2.5,(0.5)); #2=GATE(#1);",
            "#1 derived",
            None,
        ),
        (
            "#1=POST(3.,(0.5)); #2=GATE(#1);",
            "#0 low.w",
            Some("global"),
        ),
        ("#1=POST(4.,(0.5)); #2=GATE(#1);", "#0 low.w", None),
    ] {
        let lenient = report(data, &ValidateOptions::new());
        let found = Vec::from_iter(
            lenient
                .findings()
                .iter()
                .map(|one| (label(one), one.erratum())),
        );
        assert_eq!(
            (found, lenient.is_valid()),
            (vec![(finding.to_owned(), erratum)], erratum.is_some()),
            "{data}"
        );
        assert_eq!(
            report(data, &ValidateOptions::new().strict(true))
                .errors()
                .count(),
            1,
            "{data}"
        );
    }
}

#[test]
fn a_global_rule_blames_only_those_that_break_it_as_meant() {
    let report = report(
        "#1=POST(3.,(0.5)); #2=GATE(#1); #3=POST(4.,(0.5)); #4=GATE(#3);",
        &ValidateOptions::new(),
    );
    assert!(report.findings()[0].instance_numbers().eq([3]));
}

#[test]
fn a_faulty_file_of_errata_is_reported_with_its_place() {
    let start = "ERRATA 1; ERRATUM FOR slips; BECAUSE 'x';\n";
    for (text, code, line, words) in [
        (
            "ERRATA 2;".to_owned(),
            "invalid-erratum",
            1,
            "a later expressc",
        ),
        (
            format!("{start}IN post.tall; WRITTEN height;"),
            "invalid-erratum",
            2,
            "expected",
        ),
        (
            format!("{start}IN post.tall; WRITTEN height; MEANT heigth; END_ERRATUM;"),
            "invalid-erratum",
            1,
            "heigth",
        ),
        (
            format!("{start}IN post.tall; WRITTEN height; MEANT EXPLICIT; END_ERRATUM;"),
            "invalid-erratum",
            2,
            "EXPLICIT",
        ),
        (
            format!("{start}IN post.tall; WRITTEN width; MEANT height; END_ERRATUM;"),
            "stale-erratum",
            2,
            "these words",
        ),
        (
            format!("{start}IN post.short; WRITTEN height; END_ERRATUM;"),
            "stale-erratum",
            2,
            "no such",
        ),
    ] {
        let found = Config::new()
            .errata(Input::text("e", &text))
            .check(["schemas/slips.exp"])
            .unwrap();
        assert!(
            found.len() == 1
                && (found[0].code(), found[0].line()) == (code, line)
                && found[0].message().contains(words),
            "{text}: {found:#?}"
        );
    }
}
