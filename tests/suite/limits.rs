//! Models of extreme shapes. Each would overflow the stack, or never end, if the work were not linear.

use express_runtime::{Code, Model, ReadOptions, Source, Value};
use express_tests::{evaluated, part_21};

use crate::workshop::{Part, Sample};
use crate::{id, saved, workshop, written};

const DEEP: usize = 100_000;

fn records(count: usize, record: impl Fn(usize) -> String) -> String {
    (1..=count)
        .map(|number| format!("#{number}={};\n", record(number)))
        .collect()
}

fn read(schema: &str, data: &str) -> Model {
    Model::read_as(
        Source::from_bytes(part_21("S", data)).unwrap(),
        evaluated(schema),
        &ReadOptions::new(),
    )
    .unwrap()
}

#[test]
fn a_deep_chain_is_read_derived_and_copied() {
    let parent = |number: usize| {
        if number < DEEP {
            format!("#{}", number + 1)
        } else {
            "$".to_owned()
        }
    };
    let model = workshop(&records(DEEP, |number| {
        format!("ROD('{number}',DISTANCE(1.),{})", parent(number))
    }));
    assert_eq!(model.validate().to_string(), "");
    let top = id::<Part>(&model, 1);
    assert_eq!(model.get(top).unwrap().level().unwrap(), Some(DEEP as i64));
    let mut copy = workshop::Model::new();
    copy.copy_from(&model, top).unwrap();
    assert_eq!(copy.len(), DEEP);
}

#[test]
fn each_instance_of_a_long_cycle_is_not_evaluated() {
    let count = 20_001;
    let report = workshop(&records(count, |number| {
        format!("ROD('{number}',DISTANCE(1.),#{})", number % count + 1)
    }))
    .validate();
    assert_eq!(
        report
            .findings()
            .iter()
            .filter(|finding| finding.code() == Code::NotEvaluated)
            .count(),
        count
    );
    assert!(!report.is_valid());
}

#[test]
fn a_function_that_follows_a_cycle_gives_up_on_each_instance() {
    let schema = "FUNCTION ends(n : node) : BOOLEAN; RETURN (NOT EXISTS(n.next) OR ends(n.next)); END_FUNCTION;
        ENTITY node; next : OPTIONAL node; WHERE w : ends(SELF); END_ENTITY;";
    let report = read(
        schema,
        &records(1000, |number| format!("NODE(#{})", number % 1000 + 1)),
    )
    .validate();
    assert_eq!(
        report
            .findings()
            .iter()
            .filter(|finding| finding.code() == Code::NotEvaluated)
            .count(),
        1000
    );
}

#[test]
fn deep_chains_compare_by_value() {
    let schema = "ENTITY node; next : LIST OF node; END_ENTITY; ENTITY pair; a, b : node; WHERE w : a <> b; END_ENTITY;";
    let chains = records(DEEP, |number| {
        if number > 2 {
            format!("NODE((#{}))", number - 2)
        } else {
            "NODE(())".to_owned()
        }
    });
    let report = read(schema, &format!("{chains}#0=PAIR(#{DEEP},#{});", DEEP - 1)).validate();
    assert_eq!(report.errors().count(), 1);
}

#[test]
fn many_references_to_one_instance_are_asked_about_by_each() {
    let schema = "ENTITY hub; members : SET OF spoke; INVERSE spokes : SET OF spoke FOR centre; END_ENTITY;
        ENTITY spoke; centre : hub;
        WHERE w : (SELF IN centre.spokes) AND (SELF IN centre.members) AND (SIZEOF(USEDIN(centre, '')) = 200000); END_ENTITY;";
    let members: Vec<_> = (1..=2 * DEEP)
        .rev()
        .map(|number| format!("#{number}"))
        .collect();
    let model = read(
        schema,
        &format!(
            "{}#0=HUB(({}));",
            records(2 * DEEP, |_| "SPOKE(#0)".to_owned()),
            members.join(",")
        ),
    );
    assert_eq!(model.validate().to_string(), "");
}

#[test]
fn nesting_past_the_limit_costs_one_record() {
    let model = workshop(&format!(
        "#1=POINT({});\n#2=POINT((1.,2.));",
        "(".repeat(2 * DEEP)
    ));
    assert!(model.read_findings()[0].message().contains("64 deep"));
    assert_eq!(model.len(), 1);
}

#[test]
fn many_comments_that_never_end_are_each_one_finding() {
    let model = workshop(&records(DEEP, |_| "POINT(/*".to_owned()));
    assert_eq!(model.read_findings().len(), DEEP);
    assert_eq!(written(&model, true).len(), saved(&model).len() - 1);
}

#[test]
fn a_chunk_may_begin_inside_a_string_or_a_comment() {
    let fakes = records(30_000, |_| "POINT((1.,2.))".to_owned());
    let model = workshop(&format!(
        "#1=SAMPLE('{fakes}',$,$,$,$,$,$,$);\n/*\n{fakes}*/\n#2=NOTE(#9);"
    ));
    assert_eq!(model.len(), 2);
    assert_eq!(
        model.all::<Sample>().next().unwrap().text().unwrap(),
        Some(fakes.replace('\n', "").as_str())
    );
    assert_eq!(model.read_findings()[0].line(), Some(60_011));
}

#[test]
fn a_list_that_grows_edit_by_edit_keeps_its_neighbours() {
    let mut model = workshop(
        "#1=SAMPLE($,$,$,$,$,$,$,$); #2=SAMPLE('kept',$,9000000000000000,$,$,$,((1.)),(#1));",
    );
    let (list, mut ids) = (id::<Sample>(&model, 1), Vec::new());
    for _ in 0..800 {
        ids.push(model.insert(Sample::new()).unwrap());
        model.set(list, "others", Value::from(ids.clone())).unwrap();
    }
    assert_eq!(
        format!("{:?}", model.by_number(2).unwrap()),
        "#2=SAMPLE('kept',$,9000000000000000,$,$,$,((1.)),(#1));"
    );
    assert!(
        ids.iter()
            .all(|&id| model.get(id).unwrap().listed_by().count() == 1)
    );
}
