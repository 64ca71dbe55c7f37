//! Every published model is saved as it was read, and its normalised form means the same.

use std::fs;
use std::process::Command;

use express_runtime::{Model, ReadOptions, Source, WriteOptions};
use express_tests::{corpus_models, ifcopenshell_python, label, read_corpus_model};

fn written(model: &Model, is_normalised: bool) -> Vec<u8> {
    let mut bytes = Vec::new();
    model
        .write_to(&mut bytes, &WriteOptions::new().normalised(is_normalised))
        .unwrap();
    bytes
}

/// Each instance with its explicit values, by reflection and not by the writer.
fn values(model: &Model) -> Vec<String> {
    let describe = |instance: express_runtime::Instance| {
        let explicit = instance
            .attributes()
            .filter(|attribute| attribute.kind() == express_runtime::AttributeKind::Explicit);
        let values = explicit.map(|attribute| {
            instance.get(&format!(
                "{}.{}",
                attribute.declared_by().name(),
                attribute.name()
            ))
        });
        format!(
            "{instance} {:?}",
            values
                .map(|value| value.map(|value| value.to_string()))
                .collect::<Vec<_>>()
        )
    };
    model.instances().map(describe).collect()
}

/// Spelling is what normalising changes, so its warnings may go.
fn errors(model: &Model) -> Vec<(String, String)> {
    model
        .validate()
        .errors()
        // Lines change with the layout.
        .map(|finding| {
            (
                label(finding),
                finding
                    .message()
                    .split("(line ")
                    .map(|part| part.trim_start_matches(char::is_numeric))
                    .collect(),
            )
        })
        .collect()
}

#[test]
fn every_model_round_trips() {
    let dir = tempfile::tempdir().unwrap();
    let mut counts = [(Vec::new(), Vec::new()), (Vec::new(), Vec::new())];
    for (number, path) in corpus_models().iter().enumerate() {
        let model = read_corpus_model(path);
        assert!(
            written(&model, false) == fs::read(path).unwrap(),
            "{} changed",
            path.display()
        );
        let normalised = written(&model, true);
        let again = Model::read_as(
            Source::from_bytes(normalised.as_slice()).unwrap(),
            model.schema(),
            &ReadOptions::new().tolerant(true),
        )
        .unwrap();
        assert!(values(&again) == values(&model), "{}", path.display());
        assert_eq!(errors(&again), errors(&model), "{}", path.display());

        if model.schema().name().starts_with("IFC") {
            let copy = dir.path().join(format!("{number}.ifc"));
            fs::write(&copy, normalised).unwrap();
            let (paths, expected) =
                &mut counts[usize::from(matches!(model.schema().name(), "IFC4X1" | "IFC4X2"))];
            paths.push(copy);
            expected.push(model.len().to_string());
        }
    }
    for ((paths, expected), has_4x2) in counts.into_iter().zip([false, true]) {
        let script = "import sys, ifcopenshell\nfor path in sys.argv[1:]: print(len(list(ifcopenshell.open(path))))";
        let output = Command::new(ifcopenshell_python(has_4x2))
            .args(["-c", script])
            .args(&paths)
            .output()
            .unwrap();
        assert!(
            !paths.is_empty() && output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        assert_eq!(
            String::from_utf8(output.stdout)
                .unwrap()
                .lines()
                .collect::<Vec<_>>(),
            expected
        );
    }
}
