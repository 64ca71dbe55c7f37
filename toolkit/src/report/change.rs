//! One change of a migration.

use express_migrate::Kind;

use crate::loss::Loss;

/// One change that a migration made to some instances, or a part of the file that it could not migrate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub(super) kind: Kind,
    pub(super) subject: String,
    pub(super) message: String,
    pub(super) instances: Vec<u64>,
    pub(super) step: &'static str,
    /// The form of the written file has no room for it.
    pub(super) is_of_saving: bool,
}

impl Change {
    pub(crate) fn new(change: express_migrate::Change) -> Self {
        Self {
            kind: change.kind,
            subject: change.subject,
            message: change.message,
            instances: change.instances,
            step: change.step,
            is_of_saving: false,
        }
    }

    pub(crate) fn of_loss(loss: &Loss, step: &'static str) -> Self {
        Self {
            kind: loss.kind,
            subject: loss.subject.clone(),
            message: loss.message.clone(),
            instances: loss.instances.clone(),
            step,
            is_of_saving: false,
        }
    }

    pub(crate) fn as_loss(&self) -> Option<Loss> {
        self.kind.is_loss().then(|| Loss {
            kind: self.kind,
            subject: self.subject.clone(),
            message: self.message.clone(),
            instances: self.instances.clone(),
            is_unread: false,
        })
    }

    /// The kind of change. [`is_loss`](Kind::is_loss) says whether it is a loss.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// An entity, or `Entity.Attribute`; for a part of the file that could not be read, its line.
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// What was done, in words.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The numbers of the instances, in ascending order.
    pub fn instances(&self) -> &[u64] {
        &self.instances
    }

    /// The target schema of the migration step that made this change.
    pub fn step(&self) -> &str {
        self.step
    }
}
