pub mod ifc2x3 {
    express_runtime::include_schema!("ifc2x3");
}
pub mod ifc4 {
    express_runtime::include_schema!("ifc4");
}
pub mod ifc4x3_add2 {
    express_runtime::include_schema!("ifc4x3_add2");
}
pub mod ifc {
    express_runtime::include_schema!("ifc");
}
