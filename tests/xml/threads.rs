//! A large file is translated in chunks on several threads, with the result that one thread gives.

use express_runtime::{Cancellation, Model, ReadOptions};
use express_tests::evaluated;
use express_xml::Document;

use crate::reading::{SCHEMA, document};

/// The Part 21 text, each instance's line and the findings.
type Read = (Vec<u8>, Vec<Option<u64>>, String);

fn outcome(xml: &str, threads: usize) -> Result<Read, String> {
    let schema = evaluated(SCHEMA);
    let document = Document::from_bytes(xml).unwrap().threads(threads);
    let source = document
        .translate(schema)
        .map_err(|error| error.to_string())?;
    let model = Model::read_as(source, schema, &ReadOptions::new().tolerant(true)).unwrap();
    let lines = model.instances().map(|instance| instance.line()).collect();
    Ok((
        model.source().unwrap().to_vec(),
        lines,
        format!("{:?}", model.read_findings()),
    ))
}

/// About five chunks of walls, with `odd` before the walls whose numbers are in `places`.
fn walls(odd: &str, places: &[usize]) -> String {
    let name = "n".repeat(2000);
    let wall = |n: usize| {
        let odd = if places.contains(&n) { odd } else { "" };
        format!(
            "{odd}<Wall id='i{n}' Name='{name}'>\n  <Next href='i{}'/>\n</Wall>\n",
            n % 600 + 1
        )
    };
    document(&String::from_iter((1..=600).map(wall)))
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let lookalikes = "\n<Wall id='i9000'/>".repeat(20_000);
    for odd in [
        "",
        "<Wall/>\n",
        "<Wall id='named'><Next ref='i7000'/></Wall>\n",
        "<Wall id='i3'/>\n",
        "<Wall id='&#105;8000'/><Wall/>\n",
        "<Wal/>\n<Wall id='i900' Sizes='x'/>\n",
        "<Wall id='i901'><Holes><Hole id='i902'/></Holes><Next ref='i1' Name='other'/></Wall>\n",
        "<uos xmlns='urn:y'><Wall id='i903'/></uos>\n",
        "<Wall></Hole>\n",
        "</ifcXML>\n",
        &format!("<!--{lookalikes}-->\n"),
        &format!("<Wal>{lookalikes}</Wal>\n"),
    ] {
        for places in [&[300][..], &[2, 450]] {
            let xml = walls(odd, places);
            assert!(
                outcome(&xml, 3) == outcome(&xml, 1),
                "{odd:.80} at {places:?}"
            );
        }
    }
    let (_, lines, findings) = outcome(&walls("<Wal/>", &[400]), 3).unwrap();
    assert!(lines.into_iter().eq((0..600).map(|n| Some(2 + 3 * n))));
    assert!(
        findings.contains("href (600 times)") && findings.contains("line: Some(1199)"),
        "{findings}"
    );
}

#[test]
fn a_cancelled_translation_fails() {
    let cancellation = Cancellation::new();
    let document = Document::from_bytes(walls("", &[]))
        .unwrap()
        .cancellation(cancellation.clone());
    cancellation.cancel();
    let error = document.translate(evaluated(SCHEMA)).unwrap_err();
    assert_eq!(error.message(), "the work was cancelled");
}
