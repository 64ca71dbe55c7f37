//! Seeded properties of writing, of the inverse index, and of reading damaged files.

use express_runtime::{Id, Logical, Source};
use express_tests::part_21;
use proptest::collection::vec;
use proptest::option::of as maybe;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

use crate::workshop::{Model, Sample};
use crate::{tolerantly, written};

fn sample() -> impl Strategy<Value = Sample> {
    let real = || {
        any::<u64>()
            .prop_map(f64::from_bits)
            .prop_filter("finite", |real| real.is_finite())
            .boxed()
            .prop_union((-1e6..1e6).boxed())
    };
    let text = prop_oneof![
        vec(any::<char>(), 0..12).prop_map(String::from_iter),
        r"[\\'SX024P/*;#=\n]{0,12}"
    ];
    let known = prop_oneof![
        Just(Logical::True),
        Just(Logical::Unknown),
        Just(Logical::False)
    ];
    let bits = vec(any::<bool>(), 0..20).prop_map(FromIterator::from_iter);
    (
        maybe(text),
        maybe(real()),
        any::<Option<i64>>(),
        maybe(known),
        any::<Option<bool>>(),
        maybe(bits),
        maybe(vec(vec(real(), 0..4), 0..3)),
    )
        .prop_map(|(text, number, count, known, flag, bits, grid)| Sample {
            text,
            number,
            count,
            known,
            flag,
            bits,
            grid,
            others: None,
        })
}

#[derive(Clone, Debug)]
enum Edit {
    Insert(Vec<Index>),
    Set(Index, Vec<Index>),
    Remove(Index),
    Detach(Index),
    Reopen,
}

fn edit() -> impl Strategy<Value = Edit> {
    let targets = || vec(any::<Index>(), 0..5);
    prop_oneof![
        3 => targets().prop_map(Edit::Insert),
        4 => (any::<Index>(), targets()).prop_map(|(source, targets)| Edit::Set(source, targets)),
        1 => any::<Index>().prop_map(Edit::Remove),
        1 => any::<Index>().prop_map(Edit::Detach),
        1 => Just(Edit::Reopen),
    ]
}

fn apply(model: &mut Model, edit: Edit) {
    let ids: Vec<Id<Sample>> = model.all::<Sample>().map(|sample| sample.id()).collect();
    let pick = |targets: Vec<Index>| {
        Some(
            targets
                .iter()
                .filter(|_| !ids.is_empty())
                .map(|index| *index.get(&ids))
                .collect(),
        )
    };
    match edit {
        Edit::Insert(targets) => drop(
            model
                .insert(Sample {
                    others: pick(targets),
                    ..Sample::new()
                })
                .unwrap(),
        ),
        Edit::Reopen => *model = Model::from_bytes(written(model, false)).unwrap(),
        _ if ids.is_empty() => {}
        Edit::Set(source, targets) => model
            .edit(*source.get(&ids))
            .unwrap()
            .set_others(pick(targets))
            .unwrap(),
        Edit::Detach(index) => drop(model.detach_and_remove(*index.get(&ids)).unwrap()),
        Edit::Remove(index) => {
            let id = *index.get(&ids);
            let is_used = model
                .get(id)
                .unwrap()
                .listed_by()
                .any(|source| source.id() != id);
            assert_eq!(model.remove(id).is_err(), is_used);
        }
    }
}

/// Each record, and the numbers of those that list it.
fn index(model: &Model) -> Vec<(String, Vec<u64>)> {
    model
        .all::<Sample>()
        .map(|sample| {
            (
                format!("{sample:?}"),
                sample
                    .listed_by()
                    .map(|source| source.id().number())
                    .collect(),
            )
        })
        .collect()
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(10303), failure_persistence: None, ..Config::default() })]

    #[test]
    fn what_is_written_reads_back(samples in vec(sample(), 1..8), is_normalised: bool) {
        let mut model = Model::new();
        for sample in &samples {
            model.insert(sample.clone()).unwrap();
        }
        let bytes = written(&model, is_normalised);
        prop_assert!(bytes.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n')));
        let again = Model::from_bytes(bytes).unwrap();
        prop_assert_eq!(again.validate().to_string(), "");
        prop_assert_eq!(again.all::<Sample>().map(|sample| sample.to_struct().unwrap()).collect::<Vec<_>>(), samples);
    }

    #[test]
    fn the_index_after_edits_equals_a_rebuilt_one(edits in vec(edit(), 1..40)) {
        let mut model = Model::new();
        for edit in edits {
            apply(&mut model, edit);
            prop_assert_eq!(index(&model), index(&Model::from_bytes(written(&model, false)).unwrap()));
        }
    }

    #[test]
    fn decimal_digits_read_as_the_nearest_real(whole in "[0-9]{1,17}", fraction in "[0-9]{0,17}") {
        let model = Model::from_bytes(part_21("WORKSHOP", &format!("#1=SAMPLE($,{whole}.{fraction},$,$,$,$,$,$);"))).unwrap();
        prop_assert_eq!(model.all::<Sample>().next().unwrap().number().unwrap(), format!("{whole}.{fraction}").parse().ok());
    }

    #[test]
    fn a_damaged_file_is_saved_as_it_is(damage in vec((any::<Index>(), prop::sample::select(&b"'\\();#=,.$*\"/\n \x00\xff0E"[..])), 1..6)) {
        let mut bytes = part_21("WORKSHOP", "#1=PLATE('a\\X2\\00E4\\X0\\',LABEL('b'),#2,1.E1,.RAW.,()); /* c */\n#2=(BOUGHT('x')PART('y',$,$)ROD());").into_bytes();
        for (place, byte) in damage {
            *place.get_mut(&mut bytes) = byte;
        }
        if Source::from_bytes(bytes.as_slice()).is_ok_and(|source| source.declares(crate::workshop::schema())) {
            let model = tolerantly(bytes.as_slice());
            prop_assert!(model.validate().findings().iter().all(|finding| finding.line().is_some()));
            prop_assert_eq!(written(&model, false), bytes);
        }
    }
}
