use std::process::Command;

#[test]
fn it_prints_what_the_readme_shows() {
    let printed = String::from_utf8(
        Command::new(env!("CARGO_BIN_EXE_quickstart"))
            .output()
            .unwrap()
            .stdout,
    )
    .unwrap();
    assert!(
        include_str!("../../../README.md").contains(&format!("```text\n{printed}```")),
        "{printed}"
    );
}
