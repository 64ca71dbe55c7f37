//! The functions that IFC's rule packs call where EXPRESS cannot do the job: it has no header, no reflection, no table
//! of EPSG codes, and no way to search a graph or a mesh in linear time. `docs/ifc-rules.md` describes each.

mod by_number;
mod chain;
mod epsg;
mod faces;
mod graph;
mod memo;
mod outline;
mod point;
mod point_lists;
mod precision;
mod proximity;
mod spline;
mod sweep;
mod topology;

use express_runtime::{AnyId, Call, Functions, Instance, Value};

use crate::{GlobalId, units};
use faces::{Faces, USUAL_CORNERS};
use graph::Descent;
use memo::Memo;
use outline::{Outliner, Unusable};
use point_lists::PointLists;
use precision::Precisions;
use topology::Mesh;

/// `Value::Unset` is `?`, which is the answer to an argument that is `?`. An error makes the clause `not-evaluated`.
type Answer<'m> = Result<Value<Instance<'m>>, String>;

/// The functions that the packs `ifc-agreements` and `ifc-statements` declare with `__host`. A rule file of your own may
/// declare them too.
pub fn rule_functions() -> Functions {
    Functions::new()
        .with("header_texts", header_texts)
        .with("entity_name", entity_name)
        .with("item_name", item_name)
        .with("is_global_id", is_global_id)
        .with("linked", linked)
        .with("reached", reached)
        .with("on_cycles", on_cycles)
        .with("holders", holders)
        .with("unreachable", unreachable)
        .with("si_size", si_size)
        .with("precision_of", precision_of)
        .with("has_near_points", has_near_points)
        .with("warp_of", warp_of)
        .with("meets_itself", meets_itself)
        .with("mesh_counts", mesh_counts)
        .with("epsg_system", epsg_system)
}

fn instance<'m>(call: &Call<'_, 'm>, place: usize) -> Option<Instance<'m>> {
    call.arguments().get(place)?.as_reference()
}

/// The instances in an argument, which may be one instance, an aggregate or `?`.
fn instances<'m>(call: &Call<'_, 'm>, place: usize) -> Vec<Instance<'m>> {
    match call.arguments().get(place) {
        Some(Value::Reference(instance)) => vec![*instance],
        Some(Value::List(elements)) => elements.iter().filter_map(Value::as_reference).collect(),
        _ => Vec::new(),
    }
}

fn text<'c>(call: &'c Call<'_, '_>, place: usize) -> Option<&'c str> {
    call.arguments().get(place)?.as_str()
}

fn number(call: &Call<'_, '_>, place: usize) -> Option<f64> {
    call.arguments().get(place)?.as_f64()
}

fn name<'c>(call: &'c Call<'_, '_>, place: usize) -> Result<&'c str, &'static str> {
    text(call, place).ok_or("a function of express-ifc was given no text where it needs a name")
}

fn list_of<'m>(instances: impl IntoIterator<Item = Instance<'m>>) -> Answer<'m> {
    Ok(Value::List(
        instances.into_iter().map(Value::Reference).collect(),
    ))
}

fn header_texts<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    let header = call.model().header();
    let texts = match name(call, 0)? {
        "FILE_DESCRIPTION" => &header.description,
        "FILE_SCHEMA" => &header.schemas,
        _ => return Err("header_texts takes 'FILE_DESCRIPTION' or 'FILE_SCHEMA'".into()),
    };
    Ok(Value::List(
        texts.iter().cloned().map(Value::String).collect(),
    ))
}

fn entity_name<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    Ok(instance(call, 0)
        .map(|instance| instance.entity().name())
        .into())
}

fn item_name<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    let attribute = name(call, 1)?;
    let item = |instance: Instance<'m>| {
        Some(
            instance
                .text_by(instance.attribute(attribute)?)
                .unwrap_or_default(),
        )
    };
    Ok(instance(call, 0).and_then(item).into())
}

fn is_global_id<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    Ok(text(call, 0)
        .map(|text| text.parse::<GlobalId>().is_ok())
        .into())
}

fn linked<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    list_of(graph::linked(instances(call, 0), name(call, 1)?))
}

fn reached<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    list_of(graph::reached(instances(call, 0), name(call, 1)?))
}

fn on_cycles<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    list_of(graph::on_cycles(&instances(call, 0), name(call, 1)?))
}

fn holders<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    list_of(graph::holders(instances(call, 0), name(call, 1)?))
}

fn unreachable<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    let model = call.model();
    let inverses = call.arguments().get(1).and_then(Value::as_list);
    let inverses: Vec<_> = inverses
        .into_iter()
        .flatten()
        .filter_map(Value::as_str)
        .collect();
    let mut descent = Descent::new(model, &inverses, name(call, 2)?);
    descent.run(
        model.instances_of(name(call, 0)?).into_iter().flatten(),
        drop,
    );
    list_of(
        model
            .instances()
            .filter(|&instance| !descent.visited.contains(instance)),
    )
}

fn si_size<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    Ok(instance(call, 0).and_then(units::size_in_si).into())
}

fn precision_of<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    let precisions = call.state(|| Precisions::new(call.model()));
    Ok(instance(call, 0).map(|item| precisions.of(item)).into())
}

fn faces<'m>(call: &Call<'_, 'm>) -> &'m Faces {
    call.state(|| Faces::new(call.model()))
}

fn warp_of<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    Ok(instance(call, 0)
        .and_then(|face| faces(call).warp(face))
        .into())
}

fn has_near_points<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    let faces = faces(call);
    let mut points = Vec::with_capacity(USUAL_CORNERS);
    match instance(call, 0) {
        Some(ring) => faces.add_corners(ring, &mut points),
        None => points.extend(
            instances(call, 0)
                .into_iter()
                .filter_map(|one| faces.point(one)),
        ),
    }
    let verdict = number(call, 1).map(|tolerance| proximity::has_near_points(&points, tolerance));
    Ok(verdict.into())
}

fn meets_itself<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    /// A shorter chain is checked again sooner than it is looked up.
    const LONG: usize = 32;
    let numbers = [1, 2, 3].map(|place| number(call, place));
    let (Some(curve), [Some(tolerance), Some(length_unit), Some(angle_unit)]) =
        (instance(call, 0), numbers)
    else {
        return Ok(Value::Unset);
    };
    if curve.is_a("IfcConic") {
        return Ok(false.into());
    }
    let outliner = Outliner {
        tolerance,
        // Ten times the tolerance, but between 0.1 mm and 10 mm.
        deflection: (10.0 * tolerance * length_unit).clamp(1e-4, 1e-2) / length_unit,
        angle_unit,
        point_lists: call.state(PointLists::default),
    };
    // Many profiles may share a curve.
    let key = (
        curve.id(),
        [tolerance, length_unit, angle_unit].map(f64::to_bits),
    );
    let verdict = call.state(Memo::default).get(key, || {
        let points = outliner.points(curve);
        let is_long = !points.as_ref().is_ok_and(|points| points.len() < LONG);
        let meets = |points| proximity::meets_itself(points, tolerance, tolerance * length_unit);
        (points.map(meets), is_long)
    });
    match verdict {
        Ok(verdict) => Ok(verdict.into()),
        Err(Unusable::Faulty) => Ok(Value::Unset),
        Err(Unusable::Unsupported(reason)) => Err(reason),
    }
}

fn mesh_counts<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    let Some(shell) = instance(call, 0) else {
        return Ok(Value::Unset);
    };
    // Two rules ask about most shells.
    let known = call.state(Memo::<AnyId, [usize; 2]>::default);
    let counts = known.get(shell.id(), || {
        let mesh = Mesh::of(shell, faces(call), call.state(PointLists::default));
        ([mesh.piece_count(), mesh.unpaired_edge_count()], true)
    });
    Ok(Value::List(
        counts.map(|count| Value::Integer(count as i64)).into(),
    ))
}

fn epsg_system<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    let system = text(call, 0).and_then(epsg::system);
    Ok(system.map_or(Value::Unset, |system| {
        let unit = system.unit.map(Value::Real);
        Value::List([system.kind.into()].into_iter().chain(unit).collect())
    }))
}
