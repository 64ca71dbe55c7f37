//! Templates, the parameter grammar, inheritance and grades of model views.

use express_ifc::audit::{Direction, Mvd, Status};

use crate::sample;

/// `Name:Id` opens an attribute rule, `=Entity` an entity rule, and `)` closes either. XML stays as it is.
fn rules(short: &str) -> String {
    let (mut xml, mut open) = (String::new(), Vec::new());
    for word in short.split_whitespace() {
        let (element, attributes) = match (
            word.strip_prefix('='),
            word.split_once(':').unwrap_or((word, "")),
        ) {
            _ if word == ")" => {
                xml += &format!("</{}>", open.pop().unwrap());
                continue;
            }
            _ if word.starts_with('<') => {
                xml += &word.replace('~', " ");
                continue;
            }
            (Some(entity), _) => ("EntityRule", format!("EntityName='{entity}'")),
            (None, (attribute, id)) => (
                "AttributeRule",
                format!("AttributeName='{attribute}' RuleID='{id}'"),
            ),
        };
        xml += &format!("<{element} {attributes}>");
        open.push(element);
    }
    xml
}

fn view(roots: &str) -> Mvd {
    let graft = |template: &str, prefix: &str| {
        format!("<References~IdPrefix='{prefix}'><Template~ref='{template}'/></References>")
    };
    let [own_set, type_set, place] =
        [("set", ""), ("set", "T_"), ("place", "")].map(|(to, prefix)| graft(to, prefix));
    let element = format!(
        "Name:Name ) Tag:Tag ) PredefinedType:Kind ) ObjectType:Word )
        IsDefinedBy:Links = RelatingPropertyDefinition =IfcPropertySet {own_set} ) ) ) )
        IsTypedBy = RelatingType:Type =IfcTypeObject HasPropertySets = {type_set} ) ) ) ) ) )
        ObjectPlacement = {place} ) )"
    );
    let set = "Name:Set ) HasProperties =IfcProperty Name:Property ) )
        =IfcPropertySingleValue NominalValue:Value =IfcValue ) ) ) )";
    let above = format!("PlacementRelTo:Above = {place} ) )");
    let steel = "IsTypedBy = RelatingType = Name
        <Constraint~Expression=\"[Value]=reg'^Steel'\"/> ) ) ) ) )";
    let templates = [
        ("element", &*element),
        ("set", set),
        ("place", &above),
        ("steel", steel),
    ];
    let templates: String = templates
        .iter()
        .map(|(uuid, short)| {
            format!(
                "<ConceptTemplate uuid='{uuid}'>{}</ConceptTemplate>",
                rules(short)
            )
        })
        .collect();
    let exchanges =
        "<ExchangeRequirement uuid='x' name='X'/><ExchangeRequirement uuid='y' name='Y'/>";
    let file = format!("<mvdXML>{templates}<ModelView>{exchanges}\n{roots}</ModelView></mvdXML>");
    Mvd::from_bytes("a.mvdxml", file).unwrap()
}

fn rule(parameters: &str) -> String {
    format!(
        "<TemplateRule Parameters=\"{}\"/>",
        parameters.replace('&', "&amp;").replace('<', "&lt;")
    )
}

fn root(entity: &str, attributes: &str, template: &str, body: &str) -> String {
    format!(
        "<ConceptRoot applicableRootEntity='{entity}'><Concept {attributes}><Template ref='{template}'/>{body}</Concept></ConceptRoot>"
    )
}

/// For each concept, the numbers of the columns for which it is true, without their tens.
fn passing(view: &Mvd, more: &str) -> String {
    let model = sample(more);
    let digits = view.check(&model).into_iter().map(|check| {
        check
            .passed()
            .iter()
            .map(|instance| (instance.id().number() % 10).to_string())
            .collect::<String>()
    });
    digits.collect::<Vec<_>>().join("|")
}

#[test]
fn every_metric_and_joiner_has_its_meaning() {
    for (parameters, expected) in [
        ("Name='C1'", "0"),
        ("Name[Value]!='C1'", "12"),
        ("Name >= 'C2'", "12"),
        ("Name=C2;", "1"),
        ("Tag=reg'^A-[[:digit:]]$'", "01"),
        ("Kind='userdefined'", "1"),
        ("Kind[Exists]=FALSE", "2"),
        ("Word", "1"),
        ("Word[Size]=10", "1"),
        ("Word[Size]<1", "02"),
        ("Links[Size]=1", "012"),
        ("Name[Unique]=TRUE", "012"),
        ("Type[Unique]=TRUE", "2"),
        ("Type[Type]='IfcElementType'", "012"),
        ("Type[Type]>'IfcColumnType'", ""),
        ("Type[Type]>'IfcTypeObject'", "012"),
        ("T_Value[Type]='IfcLengthMeasure'", "01"),
        ("Property='LoadBearing' AND Value=TRUE", "012"),
        ("Property='FireRating' and Value=TRUE", ""),
        (
            "T_Property='Width' & T_Value>299.5 ; Set='Pset_ColumnCommon'",
            "01",
        ),
        ("Name='C1' OR Name='C2' AND Tag='none'", "0"),
        ("(Name='C1' | Name='C2') AND Tag='A-2'", "1"),
        ("Name='C1' XOR Tag<'B'", "1"),
        ("Name='C1' NAND Tag<'B'", "12"),
        ("Name='C1' NOR Name='C2'", "2"),
        ("Name='C1' NXOR Tag<'B'", "02"),
        ("Name[Size]<Tag[Size]", "012"),
        ("Name[Value]=Tag[Value]", ""),
        ("Above[Exists]=TRUE", "012"),
        ("NOT Name='C1'", "12"),
        (
            "not(Name='C1' OR Name='C2') AND NOT NOT Name[Exists]=TRUE",
            "2",
        ),
        ("", "012"),
    ] {
        let view = view(&root("IfcColumn", "", "element", &rule(parameters)));
        assert_eq!(
            (passing(&view, "").as_str(), view.warnings()),
            (expected, &[][..]),
            "{parameters}"
        );
    }
    for (operator, expected) in [
        ("and", "0"),
        ("or", "01"),
        ("not", "2"),
        ("nand", "12"),
        ("nor", "2"),
        ("xor", "1"),
        ("nxor", "02"),
    ] {
        let rules = format!(
            "<TemplateRules operator='{operator}'>{}{}</TemplateRules>",
            rule("Name='C1'"),
            rule("Tag<'B'")
        );
        assert_eq!(
            passing(&view(&root("IfcColumn", "", "element", &rules)), ""),
            expected,
            "{operator}"
        );
    }
    assert_eq!(passing(&view(&root("IfcColumn", "", "steel", "")), ""), "2");
}

#[test]
fn negation_asks_that_no_row_satisfies_the_rule() {
    let rating = rule("Property='FireRating'");
    let negated = rating.replace("<TemplateRule", "<TemplateRule negation='true'");
    for (rules, expected) in [
        (rating.clone(), "012"),
        (negated.clone(), ""),
        // Another row has another property.
        (rule("NOT Property='FireRating'"), "012"),
        (
            format!("<TemplateRules operator='or'>{negated}{rating}</TemplateRules>"),
            "012",
        ),
        (
            format!(
                "<TemplateRules negation='1'>{}</TemplateRules>",
                rule("Name='C1'")
            ),
            "12",
        ),
    ] {
        assert_eq!(
            passing(&view(&root("IfcColumn", "", "element", &rules)), ""),
            expected,
            "{rules}"
        );
    }
}

#[test]
fn a_root_may_limit_the_number_of_its_instances() {
    let only_c1 = format!("<Template ref='element'/>{}", rule("Name='C1'"));
    let model = sample("");
    for (limits, selection, status, title) in [
        (
            "minOccurrence='3' maxOccurrence='3'",
            "",
            Status::Pass,
            "exactly 3 instances",
        ),
        (
            "minOccurrence='4' maxOccurrence='unbounded'",
            "",
            Status::Fail,
            "at least 4 instances",
        ),
        ("maxOccurrence='1'", "", Status::Fail, "at most 1 instance"),
        (
            "maxOccurrence='1'",
            &only_c1,
            Status::Pass,
            "at most 1 instance",
        ),
        (
            "minOccurrence='2' maxOccurrence='3'",
            &only_c1,
            Status::Fail,
            "2 to 3 instances",
        ),
    ] {
        let applicability = format!("<Applicability {limits}>{selection}</Applicability>");
        let view = view(&format!(
            "<ConceptRoot applicableRootEntity='IfcColumn'>{applicability}</ConceptRoot>"
        ));
        let check = &view.check(&model)[0];
        assert_eq!((check.status(), check.name()), (status, title));
        assert_eq!(view.coverage().check(&model)[0].status(), Status::Info);
    }
}

/// The product would have 400 million rows, and the placement is its own parent.
#[test]
fn rows_are_not_multiplied_and_cycles_end() {
    let properties: String = (1000..21_000)
        .map(|number| format!("#{number}=IFCPROPERTYSINGLEVALUE('P{number}',$,$,$);"))
        .collect();
    let members = (1000..21_000)
        .map(|number| format!("#{number}"))
        .collect::<Vec<_>>()
        .join(",");
    let more = format!(
        "{properties}#80=IFCPROPERTYSET('a',$,'Many',$,({members}));
        #81=IFCCOLUMNTYPE('b',$,$,$,$,(#80),$,$,$,.COLUMN.);#82=IFCLOCALPLACEMENT(#82,#12);
        #83=IFCCOLUMN('c',$,$,$,$,#82,$,$,$);#84=IFCRELDEFINESBYTYPE('d',$,$,$,(#83),#81);
        #85=IFCRELDEFINESBYPROPERTIES('e',$,$,$,(#83),#80);"
    );
    assert_eq!(
        passing(
            &view(&root(
                "IfcColumn",
                "",
                "element",
                &rule("Property='P20999' AND T_Property='P20998' AND Above[Exists]=TRUE")
            )),
            &more
        ),
        "3"
    );
}

#[test]
fn a_concept_replaces_its_base_or_adds_to_it() {
    let base = |entity| root(entity, "uuid='b'", "element", &rule("Tag<'B'"));
    let heir = |overrides| {
        root(
            "IfcColumnStandardCase",
            &format!("baseConcept='b' override='{overrides}'"),
            "element",
            &rule("Name='C3'"),
        )
    };
    let counts = |roots: String| {
        view(&roots)
            .check(&sample(""))
            .iter()
            .map(|check| (check.applicable(), check.passed().len()))
            .collect::<Vec<_>>()
    };
    assert_eq!(counts(base("IfcColumn") + &heir(true)), [(2, 2), (1, 1)]);
    assert_eq!(counts(base("IfcColumn") + &heir(false)), [(3, 2), (1, 1)]);
    assert_eq!(counts(base("IfcProject") + &heir(false)), [(1, 0), (1, 0)]);
}

#[test]
fn requirements_grade_by_exchange_and_direction() {
    let graded = |grade: &str| {
        let requirements = format!(
            "<Requirement exchangeRequirement='x' applicability='import' requirement='{grade}'/>"
        );
        view(&root(
            "IfcColumn",
            "",
            "element",
            &(requirements + &rule("Name='C1'")),
        ))
    };
    let model = sample("");
    let outcome = |view: Mvd| {
        view.check(&model)
            .iter()
            .map(|check| (check.status(), check.faults().count()))
            .next()
            .unwrap()
    };
    for (grade, expected) in [
        ("mandatory", (Status::Fail, 2)),
        ("recommended", (Status::Warning, 2)),
        ("excluded", (Status::Fail, 1)),
        ("not-recommended", (Status::Warning, 1)),
        ("not relevant", (Status::Info, 0)),
    ] {
        assert_eq!(outcome(graded(grade)), expected, "{grade}");
        assert_eq!(
            outcome(
                graded(grade)
                    .exchange("X")
                    .unwrap()
                    .direction(Direction::Import)
            ),
            expected
        );
        for relaxed in [
            graded(grade).exchange("Y").unwrap(),
            graded(grade).direction(Direction::Export),
            graded(grade).coverage(),
        ] {
            assert_eq!(outcome(relaxed), (Status::Info, 0));
        }
    }
    assert_eq!(
        graded("mandatory").check(&model)[0].failed()[0].message(),
        "requires Name='C1'; found Name: 'C2'"
    );
    assert_eq!(
        graded("mandatory").coverage().check(&model)[0].rows()[0].instances,
        1
    );
}

#[test]
fn an_unreadable_rule_decides_nothing_and_fails_its_check() {
    for parameters in [
        "Name='C1",
        "Name[Colour]=1",
        "(Name=1",
        "Name='a'b'",
        "=",
        &"(".repeat(9000),
    ] {
        let view = view(&root("IfcColumn", "", "element", &rule(parameters)));
        assert_eq!(
            view.warnings()
                .iter()
                .map(|warning| warning.line())
                .collect::<Vec<_>>(),
            [Some(2)],
            "{parameters}"
        );
        let model = sample("");
        let check = &view.check(&model)[0];
        assert_eq!(
            (check.status(), check.passed().len() + check.failed().len()),
            (Status::Fail, 0)
        );
    }
}
