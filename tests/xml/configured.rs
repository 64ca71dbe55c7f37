//! A layout in the manner of IFC4's.

use express_tests::{evaluated, model_of, records};
use express_xml::{Config, Layout};

use crate::reading::SCHEMA;
use crate::{read, written};

const CONFIG: &str = "<configuration><option generate-keys='false' inheritance='true' concrete-attribute='attribute-content' naming-convention='preserve-case'/>
<schema targetNamespace='urn:walls'/><uosElement name='ifcXML'/>
<entity select='Wall'><inverse select='Holes' exp-attribute='attribute-tag'/></entity>
<entity select='Hole'><attribute select='Host' keep='false'/>
<attribute select='Depth' keep='false'/></entity></configuration>";

fn layout() -> Layout {
    Layout::configured(evaluated(SCHEMA), &Config::from_bytes(CONFIG).unwrap()).unwrap()
}

#[test]
fn what_has_no_room_is_written_all_the_same_with_a_warning() {
    for (data, warnings) in [
        ("#1=WALL('a',(1.,2.),$,$);#2=HOLE(#1);", 0),
        ("#1=WALL('a',(1.,2.),$,$);#2=HOLE(#1);#3=HOLE(#1);", 1),
    ] {
        let model = model_of(evaluated(SCHEMA), data);
        let (xml, found) = written(&layout(), &model);
        assert!(xml.contains("<Holes ") && !xml.contains("<Host"), "{xml}");
        assert_eq!(
            (records(&read(model.schema(), xml).unwrap()), found.len()),
            (records(&model), warnings)
        );
    }
}

#[test]
fn the_xsd_has_kept_inverses_and_lacks_dropped_attributes() {
    let xsd = layout().xsd().unwrap();
    assert!(
        xsd.contains(r#"targetNamespace="urn:walls""#)
            && xsd.contains(r#"name="Holes""#)
            && !xsd.contains(r#"name="Host""#),
        "{xsd}"
    );
}

#[test]
fn an_entry_for_nothing_is_a_warning() {
    assert_eq!(
        layout().warnings(),
        ["line 5 of the configuration has no effect: s has no Hole.Depth"]
    );
}
