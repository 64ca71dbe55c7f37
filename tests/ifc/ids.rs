//! What an IDS's failures say. The official cases, in the corpus run, hold its verdicts.

use express_ifc::audit::{Ids, Status};
use express_tests::{entity_facet as entity, ids, property_facet as property};

use crate::sample;

/// The notes and the first failure, if it fails.
fn complaint(applicability: &str, requirements: &str) -> Option<String> {
    let model = sample("");
    let check = &Ids::from_bytes("a.ids", ids(applicability, requirements))
        .unwrap()
        .check(&model)[0];
    (check.status() == Status::Fail).then(|| {
        format!(
            "{} {}",
            check.notes().join(" "),
            check
                .failed()
                .first()
                .map_or("", |failure| failure.message())
        )
    })
}

#[test]
fn a_surprising_cause_is_named() {
    let (column, rating) = (entity("IFCCOLUMN"), |value| {
        property("", "Pset_ColumnCommon", "FireRating", value)
    });
    for (applicability, requirements, words) in [
        (
            &column,
            rating("{r60}"),
            "found Pset_ColumnCommon.FireRating = 'R60' (letter case matters)",
        ),
        (&column, rating("{~60}"), "must match the whole text"),
        (&column, rating("{~^R60$}"), "must match the whole text"),
        (&column, rating("{R60 }"), "blanks at either end matter"),
        (
            &column,
            rating("{R90}"),
            "leaves out 1 IFCCOLUMNSTANDARDCASE",
        ),
        (
            &column,
            property("", "pset_columncommon", "FireRating", ""),
            "found no such set (letter case matters)",
        ),
        (
            &column,
            property("", "Section", "Width", "{300}"),
            "Section.Width = 0.3 on its type",
        ),
        (
            &entity("~IFCCOL.*(N|E)"),
            entity("IFCCOLUMN"),
            "IFCCOLUMNTYPE",
        ),
        (&entity("IFCELEMENT"), String::new(), "nothing is selected"),
        (
            &entity("IFCCOLUMNN"),
            String::new(),
            "did you mean 'IFCCOLUMN'?",
        ),
        (
            &column,
            format!(
                "<partOf relation='IFCRELAGGREGATES'>{}</partOf>",
                entity("IFCPROJECT")
            ),
            "not through this relation alone",
        ),
    ] {
        let complaint = complaint(applicability, &requirements).unwrap();
        assert!(complaint.contains(words), "{complaint}");
    }
}

#[test]
fn cardinalities_turn_the_verdict() {
    let column = entity("IFCCOLUMN");
    for (name, value, passes) in [
        ("FireRating", "{R60}", [true, true, false]),
        ("FireRating", "{R90}", [false, false, true]),
        ("Absent", "", [false, true, true]),
    ] {
        let verdicts = ["required", "optional", "prohibited"].map(|cardinality| {
            complaint(
                &column,
                &property(
                    &format!("cardinality='{cardinality}'"),
                    "Pset_ColumnCommon",
                    name,
                    value,
                ),
            )
            .is_none()
        });
        assert_eq!(verdicts, passes, "{name} {value}");
    }
}

#[test]
fn what_nothing_could_satisfy_has_its_line_and_cause() {
    let crossed =
        "<xs:restriction><xs:minInclusive value='2'/><xs:maxExclusive value='2'/></xs:restriction>";
    for (selected, requirements, cause) in [
        ("IfcColumn", String::new(), "in upper case"),
        ("IFCCOLUMN", entity("IFCELEMENT"), "does not count subtypes"),
        (
            "IFCCOLUMN",
            property("dataType='IFCBOOLEAN'", "a", "b", "{TRUE}"),
            "in lower case",
        ),
        (
            "IFCCOLUMN",
            property("", "a", "b", crossed),
            "no value is >= 2 and < 2",
        ),
    ] {
        let complaint = complaint(&entity(selected), &requirements).unwrap();
        assert!(
            complaint.starts_with("a.ids:2: nothing can satisfy") && complaint.contains(cause),
            "{complaint}"
        );
    }
}

/// Whether a column passes that has this value as its only property.
fn admits(value: &str, base: &str, facets: &str) -> Result<(), String> {
    let model = sample(&format!(
        "#90=IFCCOLUMNTYPE('a',$,'x',$,$,(#91),$,$,$,.COLUMN.);
        #91=IFCPROPERTYSET('b',$,'S',$,(#92));#92=IFCPROPERTYSINGLEVALUE('P',$,{value},$);"
    ));
    let selected =
        entity("IFCCOLUMNTYPE") + "<attribute><name>{Name}</name><value>{x}</value></attribute>";
    let restriction = format!("<xs:restriction base='xs:{base}'>{facets}</xs:restriction>");
    let file = ids(&selected, &property("", "S", "P", &restriction));
    let check = &Ids::from_bytes("a.ids", file).unwrap().check(&model)[0];
    assert_eq!(check.applicable(), 1, "{:?}", check.notes());
    check
        .failed()
        .first()
        .map_or(Ok(()), |failure| Err(failure.message().to_owned()))
}

#[test]
fn dates_times_and_durations_compare_by_value() {
    for (text, base, facet, limit, refusal) in [
        ("P10Y", "duration", "minInclusive", "P2Y", None),
        ("P24M", "duration", "minInclusive", "P2Y", None),
        ("P18M", "duration", "minInclusive", "P2Y", Some("'P18M'")),
        (
            "P30D",
            "duration",
            "maxInclusive",
            "P1M",
            Some("months differ"),
        ),
        ("PT48H", "duration", "enumeration", "P2D", None),
        ("PT48H", "string", "enumeration", "P2D", Some("'PT48H'")),
        (
            "TBD",
            "date",
            "minInclusive",
            "2025-01-01",
            Some("no xs:date"),
        ),
        (
            "2025-02-30",
            "date",
            "minInclusive",
            "2025-01-01",
            Some("no xs:date"),
        ),
        (
            "2025-01-01",
            "date",
            "minExclusive",
            "2025-01-01",
            Some("'2025-01-01'"),
        ),
        (
            "2025-06-01T13:00:00+02:00",
            "dateTime",
            "maxInclusive",
            "2025-06-01T12:00:00Z",
            None,
        ),
        (
            "2025-06-01T09:00:00-05:00",
            "dateTime",
            "maxInclusive",
            "2025-06-01T12:00:00Z",
            Some("-05:00"),
        ),
        (
            "2025-06-01T09:00:00",
            "dateTime",
            "maxInclusive",
            "2025-06-01T12:00:00Z",
            Some("time zone"),
        ),
        ("08:00:00.5", "time", "minExclusive", "08:00:00", None),
        ("inf", "double", "minInclusive", "1", Some("'inf'")),
    ] {
        let facet = format!("<xs:{facet} value='{limit}'/>");
        match (
            admits(&format!("IFCLABEL('{text}')"), base, &facet),
            refusal,
        ) {
            (Ok(()), None) => {}
            (Err(message), Some(words)) if message.contains(words) => {}
            (outcome, _) => panic!("{text} with {facet}: {outcome:?}"),
        }
    }
}

#[test]
fn a_conversion_adds_no_error_at_a_bound() {
    for tenths in 20_000..20_050 {
        let millimetres = format!("IFCLENGTHMEASURE({}.{})", tenths / 10, tenths % 10);
        let exactly =
            format!("<xs:minInclusive value='{tenths}e-4'/><xs:maxInclusive value='{tenths}e-4'/>");
        assert_eq!(admits(&millimetres, "double", &exactly), Ok(()));
    }
    assert!(
        admits(
            "IFCLENGTHMEASURE(999.9999999999)",
            "double",
            "<xs:minInclusive value='1'/>"
        )
        .is_err()
    );
}

#[test]
fn a_number_is_found_among_many_within_the_tolerance() {
    let list: String = [7, 1, 5, 3]
        .map(|number| format!("<xs:enumeration value='{number}'/>"))
        .concat();
    for (number, is_listed) in [
        (0.9999999, true),
        (3.000001, true),
        (7.000001, true),
        (4.0, false),
        (8.0, false),
    ] {
        let value = format!("IFCREAL({number:?})");
        assert_eq!(
            admits(&value, "double", &list).is_ok(),
            is_listed,
            "{number}"
        );
    }
}

#[test]
fn what_is_prohibited_must_not_be_there_even_empty() {
    let model = sample(
        "#90=IFCCOLUMNTYPE('a',$,'',$,$,(#91,#93),$,$,$,.COLUMN.);#91=IFCPROPERTYSET('b',$,'S1',$,(#92));
        #92=IFCPROPERTYSINGLEVALUE('P',$,$,$);#93=IFCPROPERTYSET('c',$,'S2',$,(#94));#94=IFCPROPERTYSINGLEVALUE('Q',$,$,$);",
    );
    let attribute = |name: &str, value: &str| {
        format!("<attribute cardinality='prohibited'><name>{{{name}}}</name>{value}</attribute>")
    };
    let prohibited = |set, name, value| property("cardinality='prohibited'", set, name, value);
    let selected = entity("IFCCOLUMNTYPE")
        + "<attribute><name>{GlobalId}</name><value>{a}</value></attribute>";
    for (requirement, status) in [
        (prohibited("S1", "P", ""), Status::Fail),
        (prohibited("~S.", "P", ""), Status::Fail),
        (prohibited("S1", "P", "{x}"), Status::Pass),
        (prohibited("S2", "P", ""), Status::Pass),
        (attribute("Name", ""), Status::Fail),
        (attribute("Name", "<value>{x}</value>"), Status::Pass),
        (attribute("Description", ""), Status::Pass),
    ] {
        let checks = Ids::from_bytes("a.ids", ids(&selected, &requirement))
            .unwrap()
            .check(&model);
        assert_eq!(
            (checks[0].status(), checks[0].applicable()),
            (status, 1),
            "{requirement}"
        );
    }
}

/// #90 and #91 are parts of each other, and #92 is a part of #91.
#[test]
fn nothing_is_part_of_itself_in_a_cycle() {
    let model = sample(
        "#90=IFCCOLUMNSTANDARDCASE('a',$,$,$,$,$,$,$,$);#91=IFCCOLUMN('b',$,$,$,$,$,$,$,$);#92=IFCCOLUMNSTANDARDCASE('c',$,$,$,$,$,$,$,$);
        #93=IFCRELAGGREGATES('d',$,$,$,#90,(#91));#94=IFCRELAGGREGATES('e',$,$,$,#91,(#90,#92));",
    );
    let part_of = format!("<partOf>{}</partOf>", entity("IFCCOLUMNSTANDARDCASE"));
    let checks = Ids::from_bytes("a.ids", ids(&entity("~IFCCOLUMN.*"), &part_of))
        .unwrap()
        .check(&model);
    let numbers = checks[0].passed().iter().map(|one| one.id().number());
    assert_eq!(numbers.collect::<Vec<_>>(), [91, 92]);
}

/// The caches for large sets must tell the elements apart that have a property of their own.
#[test]
fn an_own_property_hides_that_of_a_large_shared_set() {
    let numbers = || 100..200;
    let members: String = numbers()
        .map(|n| format!("#{n}=IFCPROPERTYSINGLEVALUE('P{n}',$,IFCLABEL('old'),$);"))
        .collect();
    let list = numbers()
        .map(|n| format!("#{n}"))
        .collect::<Vec<_>>()
        .join(",");
    let model = sample(&format!(
        "{members}#90=IFCPROPERTYSET('a',$,'S',$,({list}));
        #91=IFCRELDEFINESBYPROPERTIES('b',$,$,$,(#30,#31),#90);
        #92=IFCPROPERTYSINGLEVALUE('P150',$,IFCLABEL('new'),$);
        #93=IFCPROPERTYSET('c',$,'S',$,(#92));
        #94=IFCRELDEFINESBYPROPERTIES('d',$,$,$,(#31),#93);"
    ));
    for name in ["P150", "~P.*"] {
        let file = ids(&entity("IFCCOLUMN"), &property("", "S", name, "{old}"));
        let check = &Ids::from_bytes("a.ids", file).unwrap().check(&model)[0];
        let [failure] = check.failed() else {
            panic!("{name}: {check}")
        };
        assert_eq!(failure.instance().id().number(), 31);
        assert!(failure.message().ends_with("found S.P150 = 'new'"));
    }
}

#[test]
fn a_long_enumeration_is_listed_whole_and_a_failure_names_the_nearest() {
    let enumeration = |values: Vec<String>| {
        let each = |value| format!("<xs:enumeration value='{value}'/>");
        let all = String::from_iter(values.iter().map(each));
        format!("<xs:restriction base='xs:string'>{all}</xs:restriction>")
    };
    let codes = (1000..1400).map(|number| format!("F{number}"));
    let ratings = codes.chain(["R600X", "E60"].map(String::from)).collect();
    let widths = (1..=20).map(|step| format!("{}", f64::from(step) / 8.0));
    for (set, name, values, nearest, last) in [
        (
            "Pset_ColumnCommon",
            "FireRating",
            ratings,
            "'R60' (nearest allowed: 'E60', 'R600X', ",
            "'F1399', 'R600X', 'E60' ",
        ),
        (
            "Section",
            "Width",
            widths.collect(),
            "0.3 (nearest allowed: 0.25, 0.375, 0.125)",
            "'2.375', '2.5' ",
        ),
    ] {
        let facet = property("", set, name, &enumeration(values));
        let complaint = complaint(&entity("IFCCOLUMN"), &facet).unwrap();
        assert!(
            complaint.contains(nearest) && complaint.contains(last),
            "{complaint}"
        );
    }
}
