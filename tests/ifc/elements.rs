//! Whole elements. This file has the models and assertions that the tests share.

mod authoring;
mod checked;
mod transfer;

use express_ifc::templates::Templates;
use express_ifc::{IfcElements, IfcInstance, IfcModel, LengthUnit, Placement, Result, compare};
use express_runtime::{AnyId, Instance, Model, Value};
use express_tests::{evaluated, model_of, records};

use crate::{SAMPLE, read, sample};

/// Common views of the three bundled versions.
mod common {
    pub mod columns_2x3 {
        express_runtime::include_schema!("columns_2x3");
    }
    pub mod columns_4 {
        express_runtime::include_schema!("columns_4");
    }
    pub mod columns_4x2 {
        express_runtime::include_schema!("columns_4x2");
    }
    pub mod columns {
        express_runtime::include_schema!("columns");
    }
}

fn id(model: &Model, number: u64) -> AnyId {
    model.by_number(number).unwrap().id()
}

fn count(model: &Model, entity: &str) -> usize {
    model.instances_of(entity).unwrap().len()
}

#[track_caller]
fn assert_valid<S>(model: &Model<S>) {
    assert_eq!(
        Vec::from_iter(model.validate().findings().iter().map(ToString::to_string)),
        [""; 0]
    );
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T>, words: &str) {
    let message = outcome.err().expect("it should fail").to_string();
    assert!(message.contains(words), "{message}");
}

fn location(product: Instance<'_>) -> String {
    let path = ["ObjectPlacement", "RelativePlacement", "Location"];
    let point = path
        .into_iter()
        .fold(product, |at, name| at.try_related(name).unwrap()[0]);
    point.get("Coordinates").unwrap().to_string()
}

/// `action key: what old new` for each difference.
fn changes<S, T>(old: &Model<S>, new: &Model<T>) -> Vec<String> {
    let comparison = compare(old, new);
    let line = |change: &express_ifc::ElementChange| {
        let differences = change.differences().iter().map(|one| {
            let old = one.old_value().unwrap_or("-");
            let new = one.new_value().unwrap_or("-");
            format!("; {}: {old} > {new}", one.what())
        });
        format!(
            "{} {}{}",
            change.action(),
            change.name().unwrap_or(change.key()),
            String::from_iter(differences)
        )
    };
    comparison.changes().iter().map(line).collect()
}

fn in_metres(like: &Model) -> Model {
    let mut model = Model::with_schema(like.schema());
    model.create_project("Annex", LengthUnit::Metre).unwrap();
    model
}

const WALLS: &str = "
#10=IFCWALL('a',$,#11);#11=IFCPRODUCTREPRESENTATION((#12));#12=IFCREPRESENTATION((#13));
#13=IFCSWEPTDISKSOLID(#14,47.);#14=IFCCOMPOSITECURVE((#15,#16));
#15=IFCCOMPOSITECURVESEGMENT(#17);#16=IFCCOMPOSITECURVESEGMENT(#18);
#17=IFCTRIMMEDCURVE(#19,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(2.)),.T.);#19=IFCLINE(1.);
#18=IFCTRIMMEDCURVE(#20,(IFCPARAMETERVALUE(0.)),(#21,IFCPARAMETERVALUE(90.)),.T.);#20=IFCCONIC(5.69);
#21=IFCCARTESIANPOINT((0.,5.69));
#22=IFCSTYLEDITEM(#13,(#23));#23=IFCPRESENTATIONSTYLE('red');#24=IFCPRESENTATIONLAYERASSIGNMENT('Walls',(#12,#42));
#25=IFCOPENINGELEMENT('o',$);#26=IFCRELVOIDSELEMENT('v',$,#10,#25);
#30=IFCRELDEFINESBYPROPERTIES('r',$,(#10,#40),#31);#31=IFCPROPERTYSET('s',$,'Set',(#32,#33,#34,#35,#36));
#32=IFCPROPERTYSINGLEVALUE('Length',IFCPOSITIVELENGTHMEASURE(5.69),$);#33=IFCPROPERTYSINGLEVALUE('Own',IFCLENGTHMEASURE(2.),#3);
#34=IFCPROPERTYSINGLEVALUE('Ratio',IFCREAL(2.),$);#35=IFCPROPERTYSINGLEVALUE('Heat',IFCTHERMODYNAMICTEMPERATUREMEASURE(20.),$);
#36=IFCPROPERTYSINGLEVALUE('Cost',IFCMONETARYMEASURE(9.),$);
#40=IFCWALL('b',$,#41);#41=IFCPRODUCTREPRESENTATION((#42));#42=IFCREPRESENTATION((#43));#43=IFCCONIC(1.);
#44=IFCSTYLEDITEM(#43,(#23));#45=IFCRELCONNECTSELEMENTS('c',$,#10,#40);
#1=IFCPROJECT('p',$,#2);#2=IFCUNITASSIGNMENT((#3,#4,#7,#8));#3=IFCSIUNIT('LENGTHUNIT','METRE',$);
#4=IFCCONVERSIONBASEDUNIT('PLANEANGLEUNIT','tenth',#5);#5=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(0.1),#6);
#6=IFCSIUNIT('PLANEANGLEUNIT','RADIAN',$);#7=IFCSIUNIT('THERMODYNAMICTEMPERATUREUNIT','DEGREE_CELSIUS',$);#8=IFCMONETARYUNIT('EUR');";

fn building(records: &str) -> Model {
    model_of(evaluated(include_str!("building.exp")), records)
}

fn in_millimetres(currency: &str) -> Model {
    building(&format!(
        "#1=IFCPROJECT('q',$,#2);#2=IFCUNITASSIGNMENT((#3,#4));#3=IFCSIUNIT('LENGTHUNIT','METRE','MILLI');#4=IFCMONETARYUNIT('{currency}');"
    ))
}
