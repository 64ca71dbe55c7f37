//! `extract`, `merge`, `compare` and `table`.

use std::fs;

use tempfile::TempDir;

use crate::{expressc, folder};

const COLUMNS: &str = include_str!("../../../schemas/models/columns_4.ifc");

fn models() -> TempDir {
    let dir = folder(&[
        (
            "a.stp",
            "#1=POST('=A',2.,#2);#2=POST('B',-3.5,$);#3=POST('C',4.,$);",
        ),
        ("b.stp", "#7=POST('B',5.,$);#8=POST('D',6.,#7);"),
        ("broken.stp", "#1=POST('E',2.,$);#2=POLE();"),
    ]);
    fs::write(dir.path().join("columns.ifc"), COLUMNS).unwrap();
    dir
}

fn read(dir: &TempDir, name: &str) -> String {
    fs::read_to_string(dir.path().join(name)).unwrap()
}

#[test]
fn no_input_is_replaced_and_a_refusal_writes_nothing() {
    let dir = models();
    let before = [read(&dir, "a.stp"), read(&dir, "b.stp")];
    fs::copy(dir.path().join("a.stp"), dir.path().join("a.csv")).unwrap();
    for (arguments, code, words) in [
        ("extract a.stp B -o a.stp", 2, "its own inputs"),
        ("extract a.stp X -o out.stp", 2, "no instance X"),
        ("merge a.stp b.stp -o a.stp", 2, "its own inputs"),
        ("merge a.stp b.stp -o b.stp", 2, "its own inputs"),
        (
            "merge a.stp broken.stp -o out.stp",
            1,
            "broken.stp: it is not read whole",
        ),
        (
            "merge a.stp columns.ifc -o out.stp",
            1,
            "expressc migrate --to s",
        ),
        (
            "table a.csv --of post --column mark -o a.csv",
            2,
            "its own inputs",
        ),
        (
            "table a.stp --of post --column mark -o out.xlsx",
            2,
            "this is CSV",
        ),
        (
            "table a.stp --of pots --column mark -o out.csv",
            2,
            "did you mean post?",
        ),
        (
            "table a.stp --of post --column marc -o out.csv",
            2,
            "did you mean mark?",
        ),
        (
            "table a.stp --of post --column H=heigth -o out.csv",
            1,
            "did you mean `height`?",
        ),
    ] {
        let run = expressc(&dir, arguments);
        assert!(
            run.code == code && run.err.contains(words),
            "{arguments}: {} {}",
            run.code,
            run.err
        );
    }
    assert_eq!([read(&dir, "a.stp"), read(&dir, "b.stp")], before);
    assert!(!dir.path().join("out.stp").exists() && !dir.path().join("out.csv").exists());
}

#[test]
fn a_merge_and_an_extract_differ_from_their_model_as_they_should() {
    let dir = models();
    let merge = expressc(&dir, "merge a.stp b.stp -o both.stp");
    assert!(
        merge.code == 0 && merge.err.contains("b.stp: #7 post is there already as #2"),
        "{}",
        merge.err
    );
    assert!(read(&dir, "both.stp").contains("#4=POST('D',6.,#2);"));
    assert_eq!(expressc(&dir, "extract both.stp D -o part.stp").code, 0);
    let compare = expressc(&dir, "compare part.stp b.stp");
    let expected = "changed post B\n          height: -3.5 → 5.0\n0 elements removed, 0 added, 1 changed, 1 unchanged\n";
    assert_eq!((compare.code, &*compare.out), (0, expected));
    assert_eq!(
        expressc(&dir, "compare part.stp b.stp --fail-on-change").code,
        1
    );
    assert_eq!(
        expressc(&dir, "compare b.stp b.stp --fail-on-change").code,
        0
    );
}

#[test]
fn a_model_that_is_not_read_whole_gives_status_1() {
    let dir = models();
    for arguments in [
        "extract broken.stp E -o out.stp",
        "merge broken.stp a.stp -o out.stp",
        "compare broken.stp broken.stp",
        "table broken.stp --of post --column mark -o out.csv",
    ] {
        let run = expressc(&dir, arguments);
        assert!(
            run.code == 1 && run.err.contains("not read whole"),
            "{arguments}: {}",
            run.err
        );
    }
}

#[test]
fn a_table_keeps_text_as_text_and_states_its_units() {
    let dir = models();
    assert_eq!(
        expressc(
            &dir,
            "table a.stp --of post --column mark height Twice=2*height -o t.csv"
        )
        .code,
        0
    );
    assert_eq!(
        read(&dir, "t.csv"),
        "\u{feff}mark,height,Twice\r\n'=A,2,4\r\nB,-3.5,-7\r\nC,4,8\r\n"
    );

    let run = expressc(
        &dir,
        "table columns.ifc --of IfcColumn --column Material Container Section.Width Section.Dept -o t.csv",
    );
    assert!(
        run.err
            .contains("no row has the property Section.Dept; did you mean Section.Depth?"),
        "{}",
        run.err
    );
    let text = read(&dir, "t.csv");
    let lines = Vec::from_iter(text.lines().skip(2));
    assert_eq!(
        lines,
        ["C30/37,Ground floor,300,mm,", "S355,Ground floor,,,"]
    );

    let run = expressc(
        &dir,
        "table a.stp --of post --column Loop=endless(0) -o t.csv",
    );
    assert!(
        run.code == 1 && run.err.contains("Loop is left empty in 3 rows"),
        "{}",
        run.err
    );
}
