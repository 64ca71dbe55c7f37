//! The code that each release generated builds on this runtime, and gives the results of today's.

/// The same program, against each module.
macro_rules! program_for {
    ($module:ident, $source:expr) => {
        mod $module {
            use express_runtime::Result;
            use express_tests::part_21;

            mod yard {
                include!($source);
            }
            use yard::*;

            pub fn results() -> Result<Vec<String>> {
                let mut model = Model::from_bytes(part_21("YARD", super::DATA))?;
                let mut results = vec![model.validate().to_string()];
                for post in model.all::<Post>() {
                    let rails = Vec::from_iter(post.carries());
                    results.push(format!("{post} {:#?} {rails:?}", post.to_struct()));
                    results.push(format!("{:?} {:?}", post.note(), post.check_tall()));
                }
                let rail = model.all::<Rail>().next().unwrap();
                let copy = rail.to_struct()?;
                let is_equal =
                    [copy.clone(), Rail::new("R".into(), Vec::new())].map(|other| other == copy);
                results.push(format!(
                    "{:?} {:?} {is_equal:?}",
                    rail.top(),
                    rail.check_on_oak()
                ));

                let rules = express_evaluator::Input::text("mine.exp", super::RULES);
                let rules = express_evaluator::Rules::new(model.schema(), rules).unwrap();
                results.push(rules.validate(&model).unwrap().to_string());

                let old = copy.held_by[0];
                let new = model.insert(Post::new("C".into(), Span(3.0)))?;
                model.edit(new)?.set_note(Some(old.into_select()))?;
                model
                    .edit(old)?
                    .set_note(Some(Label("loose".into()).into()))?;
                model.edit(old)?.set_made_of(Some(Wood::Pine))?;
                results.extend(model.all::<Part>().map(|part| format!("{part:?}")));
                Ok(results)
            }
        }
    };
}

program_for!(v0_1, "../compat/generated/v0_1/yard.rs");
program_for!(v0_2, "../compat/generated/v0_2/yard.rs");
program_for!(today, concat!(env!("OUT_DIR"), "/yard.rs"));

const DATA: &str =
    "#1=POST('A',2.,.OAK.,SPAN(-1.)); #2=POST('A',0.5,.PINE.,#1); #3=RAIL('R',(#1,#2));";

const RULES: &str = "SCHEMA mine; REFERENCE FROM yard; RULE low FOR (post); WHERE
    SIZEOF(QUERY(p <* post | (p.made_of = wood.pine) AND (p.carries[1].top > p.height))) = 0; END_RULE; END_SCHEMA;";

#[test]
fn the_code_of_each_release_gives_the_same_results() {
    let today = today::results().unwrap();
    for rule in [
        "span.positive",
        "part.one_name",
        "post.tall",
        "rail.on_oak",
        "enough_posts.more",
    ] {
        assert!(today[0].contains(rule), "{rule} in {}", today[0]);
    }
    assert_eq!(today[5], "Ok(Some(2.0)) Ok(False) [true, false]");
    assert!(
        today[6].contains("low.1 is FALSE: broken by 1 instance: #2"),
        "{}",
        today[6]
    );
    assert_eq!(v0_2::results().unwrap(), today);
    assert_eq!(v0_1::results().unwrap(), today);
}
