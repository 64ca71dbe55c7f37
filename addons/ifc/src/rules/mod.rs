//! The functions that IFC's rule packs call where EXPRESS cannot do the job: it has no header, no reflection, no table
//! of EPSG codes, and no way to search a graph or a mesh in linear time. `docs/ifc-rules.md` describes each.

mod epsg;
mod faces;
mod graph;
mod outline;
mod point;
mod point_lists;
mod precision;
mod proximity;
mod spline;
mod topology;

use std::sync::{Mutex, PoisonError};

use express_runtime::{AnyId, Call, Functions, Instance, Value};
use rustc_hash::FxHashMap;

use crate::{GlobalId, units};
use faces::Faces;
use graph::Descent;
use outline::{Outliner, Unusable};
use point_lists::PointLists;
use precision::Precisions;
use topology::Mesh;

/// `Value::Unset` is `?`, which is the answer to an argument that is `?`. An error makes the clause `not-evaluated`.
type Answer<'m> = Result<Value<Instance<'m>>, &'static str>;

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
        .with("piece_count", piece_count)
        .with("unpaired_edge_count", unpaired_edge_count)
        .with("epsg_kind", epsg_kind)
        .with("epsg_unit", epsg_unit)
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
        _ => return Err("header_texts takes 'FILE_DESCRIPTION' or 'FILE_SCHEMA'"),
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
    let points = instances(call, 0).into_iter();
    let points: Vec<_> = points.filter_map(|point| faces.point(point)).collect();
    let verdict = number(call, 1).map(|tolerance| proximity::has_near_points(&points, tolerance));
    Ok(verdict.into())
}

fn meets_itself<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    let numbers = [1, 2, 3].map(|place| number(call, place));
    let (Some(curve), [Some(tolerance), Some(length_unit), Some(angle_unit)]) =
        (instance(call, 0), numbers)
    else {
        return Ok(Value::Unset);
    };
    let outliner = Outliner {
        // Ten times the tolerance, but between 0.1 mm and 10 mm.
        deflection: (10.0 * tolerance * length_unit).clamp(1e-4, 1e-2) / length_unit,
        angle_unit,
        point_lists: call.state(PointLists::default),
    };
    match outliner.chain(curve) {
        Ok(chain) => Ok(proximity::meets_itself(&chain, tolerance, tolerance * length_unit).into()),
        Err(Unusable::Faulty) => Ok(Value::Unset),
        Err(Unusable::Unsupported(reason)) => Err(reason),
    }
}

#[derive(Clone, Copy)]
struct MeshCounts {
    pieces: usize,
    unpaired_edges: usize,
}

/// Both are asked of most shells, so the mesh is built once for the two.
fn mesh_counts(call: &Call<'_, '_>) -> Option<MeshCounts> {
    let shell = instance(call, 0)?;
    let known = call.state(Mutex::<FxHashMap<AnyId, MeshCounts>>::default);
    let known = || known.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(&counts) = known().get(&shell.id()) {
        return Some(counts);
    }
    let mesh = Mesh::of(shell, faces(call), call.state(PointLists::default));
    let counts = MeshCounts {
        pieces: mesh.piece_count(),
        unpaired_edges: mesh.unpaired_edge_count(),
    };
    known().insert(shell.id(), counts);
    Some(counts)
}

fn piece_count<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    Ok(mesh_counts(call).map(|counts| counts.pieces as i64).into())
}

fn unpaired_edge_count<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    Ok(mesh_counts(call)
        .map(|counts| counts.unpaired_edges as i64)
        .into())
}

fn epsg_kind<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    Ok(text(call, 0)
        .and_then(epsg::system)
        .map(|system| system.kind)
        .into())
}

fn epsg_unit<'m>(call: &Call<'_, 'm>) -> Answer<'m> {
    Ok(text(call, 0)
        .and_then(epsg::system)
        .and_then(|system| system.unit)
        .into())
}
