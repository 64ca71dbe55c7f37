//! Counts the findings of each model, under the schema that it names.
//!
//! Usage: findings MODEL...

use std::collections::BTreeMap;

fn main() -> express_evaluator::Result<()> {
    for path in std::env::args().skip(1) {
        let model = express_evaluator::open(&path)?;
        let report = model.validate();
        println!("{path}: {} findings", report.findings().len());

        let mut counts = BTreeMap::<_, usize>::new();
        for finding in report.findings() {
            *counts
                .entry(finding.rule().unwrap_or(finding.code().as_str()))
                .or_default() += 1;
        }
        for (kind, count) in counts {
            println!("{count:>8}  {kind}");
        }
    }
    Ok(())
}
