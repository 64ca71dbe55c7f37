//! Problems as the text changes, their fixes, and every question on damaged text.

use express_compiler::query::{Position, Workspace};
use express_compiler::{Config, Input};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::{EVERYTHING, Editor, FIRST, position, seeded};

#[test]
fn each_fix_mends_its_problem() {
    for text in [
        "ENTITY a; (* 😀 *) height : REAL; WHERE heigth > 0; END_ENTITY;",
        "ENTITY post; next : OPTIONAL psot; END_ENTITY;",
        "ENTITY a; x : OPTINAL REAL; END_ENTITY;",
        "ENTTY a; END_ENTITY;",
        "ENTITY a; x : REAL; WHERE SQRTT(x) > 0; END_ENTITY;",
        "ENTITY post; WHERE 'S.' + 'PSOT' IN TYPEOF(SELF); END_ENTITY;",
        "ENTITY post; WHERE 'STRNG' IN TYPEOF(SELF); END_ENTITY;",
        "ENTITY post; next : post; WHERE SIZEOF(USEDIN(SELF, 'S.POST.NXET')) = 0; END_ENTITY;",
        "SCHEMA base; END_SCHEMA; SCHEMA app; USE FROM bsae; END_SCHEMA;",
    ] {
        let mut workspace = Editor::new(&[text]).workspace;
        let fix = workspace.problems(FIRST)[0].fix().expect(text).clone();
        workspace.edit(FIRST, fix.location().range(), fix.text());
        assert!(workspace.problems(FIRST).is_empty(), "{text}: {fix:?}");
    }
}

#[test]
fn an_open_file_hides_the_one_on_disk_until_it_is_closed() {
    let folder = tempfile::tempdir().unwrap();
    let [base, app] = ["base.exp", "app.exp"].map(|name| folder.path().join(name));
    std::fs::write(&base, "SCHEMA base; ENTITY tree; END_ENTITY; END_SCHEMA;").unwrap();
    let mut workspace = Workspace::new(Config::new()).unwrap();
    workspace.open(&app, "SCHEMA app; USE FROM base (tree); END_SCHEMA;");
    assert!(workspace.problems(&app).is_empty());
    workspace.open(
        &base,
        "SCHEMA base; ENTITY moss; x : nothing; END_ENTITY; END_SCHEMA;",
    );
    assert_eq!(workspace.affected_by(&base), std::slice::from_ref(&app));
    assert!(
        workspace
            .problems(&app)
            .iter()
            .map(|problem| problem.diagnostic().code())
            .eq(["unknown-name"])
    );
    workspace.close(&base);
    assert!(workspace.problems(&app).is_empty());
}

#[test]
fn formatting_replaces_only_the_lines_between_the_changes() {
    let editor = Editor::new(&["SCHEMA s;\n\nENTITY  a; -- 😀\nEND_ENTITY;\n\nEND_SCHEMA;\n"]);
    let edit = editor.workspace.format(FIRST).unwrap();
    assert_eq!(
        (edit.location().range(), edit.text()),
        (
            Position::new(2, 0)..Position::new(3, 0),
            "ENTITY a; -- 😀\n"
        )
    );
}

#[test]
fn the_trees_that_an_edit_moves_give_the_answers_of_a_fresh_start() {
    let mut workspace = Editor::new(&[EVERYTHING]).workspace;
    let answers = |workspace: &mut Workspace| {
        (
            workspace.highlights(FIRST),
            workspace.outline(FIRST),
            workspace.problems(FIRST).len(),
        )
    };
    let (first, start) = (answers(&mut workspace), Position::default());
    workspace.edit(FIRST, start..start, "-- more\n");
    assert_eq!(
        answers(&mut workspace),
        answers(&mut Editor::new(&[&format!("-- more\n{EVERYTHING}")]).workspace)
    );
    workspace.edit(FIRST, start..Position::new(1, 0), "");
    assert_eq!(answers(&mut workspace), first);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn after_any_edit_problems_are_those_of_check_and_every_question_is_answered(
        edits in prop::collection::vec((any::<Index>(), 0..30_usize, select(&["", ".", "\\", " 😀 ", "(", "'", ";", " END_IF ", "\r\n", " x "][..])), 1..4),
    ) {
        let (mut workspace, mut text, mut cursor) = (Editor::new(&[EVERYTHING]).workspace, EVERYTHING.to_owned(), Position::default());
        for (place, length, new) in edits {
            let start = text.floor_char_boundary(place.index(text.len()));
            let end = text.floor_char_boundary(start + length);
            prop_assume!(!text[..start].ends_with('\r') && !text[..end].ends_with('\r'));
            workspace.outline(FIRST);
            workspace.edit(FIRST, position(&text, start)..position(&text, end), new);
            text.replace_range(start..end, new);
            cursor = position(&text, start + new.len());
        }
        let found: Vec<_> = workspace.problems(FIRST).iter().map(|problem| problem.diagnostic().to_string()).collect();
        let checked = Config::new().check([Input::text(FIRST, &text)]).unwrap();
        prop_assert_eq!(found, checked.iter().map(ToString::to_string).collect::<Vec<_>>());
        workspace.completions(FIRST, cursor);
        workspace.references(FIRST, cursor, true);
        workspace.outline(FIRST);
        drop(workspace.rename(FIRST, cursor, "fresh"));
        for (range, _) in workspace.highlights(FIRST) {
            workspace.hover(FIRST, range.start);
            workspace.supertypes(FIRST, range.start);
        }
    }
}
