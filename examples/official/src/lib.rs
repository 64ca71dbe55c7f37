//! The generated modules. In a library of their own they are built once, not on each edit of a program.

pub mod ifc2x3 {
    express_runtime::include_schema!("ifc2x3");
}

pub mod ifc4 {
    express_runtime::include_schema!("ifc4");
}

pub mod ifc4x2 {
    express_runtime::include_schema!("ifc4x2");
}
