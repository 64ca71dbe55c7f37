//! A program on rule files and host functions. Never edit it to make it build.

use express_compiler::site::{Additions, Site};
use express_evaluator::{Config, Input, Loader, Rules};
use express_runtime::{Call, Functions, Instance, ValidateOptions, Value};
use express_tests::workspace;
use express_toolkit::{Models, Outcome, TestOptions, TestReport, Toolkit, rules_input};

const TEXT: &str = r#"SCHEMA mine; REFERENCE FROM COLUMNS_4X2; (*"mine.__format" 1 *) (*"mine.__schemas" COLUMNS_4* *)
FUNCTION is_last(x : IfcColumn) : LOGICAL; (*"is_last.__host" *) RETURN (?); END_FUNCTION;
RULE columns FOR (IfcColumn); (*"columns.__agreement" C1 *) WHERE
  early : SIZEOF(QUERY(c <* IfcColumn | is_last(c))) = 0; (*"early" No column is last. *) (*"early.__severity" warning *)
END_RULE; END_SCHEMA;"#;

fn is_last<'m>(call: &Call<'_, 'm>) -> Result<Value<Instance<'m>>, String> {
    let columns = || call.model().instances_of("IfcColumn").into_iter().flatten();
    let last = call.state(|| columns().last().map(Instance::id));
    let column = call.arguments()[0].as_reference().ok_or("no column")?;
    Ok((Some(column.id()) == *last).into())
}

fn functions() -> Functions {
    Functions::new().with("is_last", is_last)
}

fn input() -> Input {
    Input::text("mine.exp", TEXT)
}

#[test]
fn rules_run_on_a_model() -> express_evaluator::Result<()> {
    let model = express_evaluator::open(workspace().join("schemas/models/columns_4.ifc"))?;
    let rules: Rules = Loader::new().rules(model.schema(), input())?;
    assert!(rules.clauses().eq(["columns.early"]));
    assert!(rules.warnings().is_empty());
    assert!(
        !Rules::new(model.schema(), input())?
            .validate(&model)?
            .is_valid()
    );

    assert!(functions().contains("IS_LAST"));
    let options = ValidateOptions::new().functions(express_ifc::rule_functions());
    let report = model.validate_with(&rules.added_to(options.functions(functions())))?;
    let finding = &report.findings()[0];
    assert!(report.is_valid() && finding.instance_numbers().eq([32]));
    assert_eq!(finding.agreement(), Some("C1"));
    assert_eq!(finding.explanation(), Some("No column is last."));
    assert!(express_evaluator::check(&Config::new(), [input()])?.is_empty());
    Ok(())
}

#[test]
fn the_toolkit_validates_and_tests() -> express_toolkit::Result<()> {
    let path = workspace().join("schemas/models/columns_4.ifc");
    let toolkit = Toolkit::new();
    let options = express_toolkit::ValidateOptions::new()
        .rules(input())
        .functions(functions());
    assert_eq!(
        toolkit
            .validate(&toolkit.open(&path)?, &options)?
            .findings()
            .len(),
        1
    );

    let older = toolkit.open(workspace().join("schemas/models/columns_2x3.ifc"))?;
    assert!(
        toolkit
            .validate(&older, &options)
            .unwrap_err()
            .is_in_rule_file()
    );
    assert!(
        express_schemas::packs()
            .iter()
            .all(|pack| rules_input(pack.name()).is_ok())
    );

    let options = TestOptions::new()
        .ignore_schema(true)
        .functions(functions());
    let report: TestReport = toolkit.test(input(), &Models::find([path]), &options)?;
    assert_eq!(report.outcome(), Outcome::FaultyInput);
    assert!(report.untried().eq(["columns.early"]) && report.to_string().contains("#32"));
    assert!(report.errors().next().is_none() && report.warnings().is_empty());
    Ok(())
}

#[test]
fn the_compiler_generates_and_documents_them() -> Result<(), express_compiler::Error> {
    let path = workspace().join("schemas/bundled/COLUMNS_4X2.exp");
    let generated = Config::new()
        .only(["IfcColumn"])
        .rule_file(input())
        .load(&path)?
        .generate();
    assert!(
        generated
            .files()
            .any(|(_, rust)| rust.contains("columns.early"))
    );

    let schema = Config::new().load(&path)?;
    let additions = Additions::new().rule_file(&Config::new(), &schema, input())?;
    let site = Site::with_additions([&schema], &additions);
    assert!(
        site.files()
            .any(|(_, page)| page.contains("No column is last."))
    );
    Ok(())
}
