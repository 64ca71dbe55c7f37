//! Writing each report format, beside the audit that found its failures.

use std::fs;

use anyhow::Result;

use super::measure::in_turn;
use super::setup::Bench;

const WALLS: usize = 100_000;
const IDS: &str = r#"<ids xmlns="http://standards.buildingsmart.org/IDS"><info><title>T</title></info><specifications>
<specification name="Walls have a material" ifcVersion="IFC4">
<applicability><entity><name><simpleValue>IFCWALL</simpleValue></name></entity></applicability>
<requirements><material/></requirements></specification></specifications></ids>"#;

pub fn run(bench: &Bench) -> Result<()> {
    let wall = |n| format!("#{n}=IFCWALL('{n:022}',$,'W{n}',$,$,$,$,$,$);\n");
    let walls = String::from_iter((1..=WALLS).map(wall));
    let [model, ids] = ["walls.ifc", "walls.ids"].map(|name| bench.dir.join(name));
    let head = "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;\n";
    fs::write(&model, [head, &walls, "ENDSEC;END-ISO-10303-21;"].concat())?;
    fs::write(&ids, IDS)?;
    let probe = |format: Option<&str>| {
        let mut probe = bench.probe("report", &model);
        probe
            .0
            .arg(&ids)
            .args(format.map(|format| format!("r.{format}")));
        probe
    };
    println!("\n| {WALLS} failures as | Writing | The audit | Ratio |\n|---|--:|--:|--:|");
    for format in ["bcf", "csv", "html", "json", "sarif", "xml"] {
        let [writing, audit] = in_turn(5, [probe(Some(format)), probe(None)])?;
        let ratio = writing.seconds / audit.seconds;
        println!("| `.{format}` | {writing} | {audit} | {ratio:.2} |");
    }
    Ok(())
}
