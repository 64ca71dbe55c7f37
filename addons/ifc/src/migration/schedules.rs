//! IFC4 gives a task its times directly. IFC2X3 names them in the relationship between the task and its schedule.

use express_runtime::Value;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ancestors::Ancestors;
use super::editor::{Editor, Original, Record, number, references};
use super::links::retain;
use crate::relations::{across, one};

pub(super) fn assign_times(editor: &mut Editor, original: Original) {
    let mut schedules = Ancestors::new(
        |task| {
            across(task, "HasAssignments", "RelatingControl").find(|one| one.is_a("IfcWorkControl"))
        },
        |task| across(task, "Decomposes", "RelatingObject").next(),
    );
    let mut assigned = FxHashSet::default();
    let mut moved = FxHashMap::<_, FxHashSet<_>>::default();
    for task in editor.all("IfcTask") {
        let times = original(number(task)).and_then(|old| one(old, "TaskTime"));
        let times = times.and_then(|old| editor.model.by_number(number(old)));
        let (Some(times), Some(schedule)) = (times, schedules.find(task)) else {
            continue;
        };
        let own_times = match assigned.insert(times) {
            true => number(times),
            false => editor.add_rooted(times, Record::of(times)),
        };
        let link = Record::new("IfcRelAssignsTasks")
            .with("RelatedObjects", references([number(task)]))
            .with("RelatingControl", Value::Reference(number(schedule)))
            .with("TimeForTask", Value::Reference(own_times));
        editor.add_rooted(task, link);
        for link in task.related("HasAssignments") {
            if one(link, "RelatingControl") == Some(schedule) {
                moved.entry(link).or_default().insert(number(task));
            }
        }
    }
    for (link, tasks) in moved {
        let is_left = retain(editor.edit(link).value("RelatedObjects"), |task| {
            !tasks.contains(&task)
        });
        if !is_left {
            editor.fold(link, "became an IfcRelAssignsTasks for each task");
        }
    }
    for times in editor.all("IfcScheduleTimeControl") {
        if !assigned.contains(&times) {
            editor.drop(
                times,
                "IFC2X3 has times only for a task that is in a work schedule",
            );
        }
    }
}
