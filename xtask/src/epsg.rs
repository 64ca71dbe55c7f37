//! Derives express-ifc's table of EPSG codes from PROJ's database.

use std::collections::BTreeMap;
use std::fmt::Write;

use anyhow::{Context, Result, ensure};

use crate::shell::{command, root};

const TABLE: &str = "addons/ifc/src/rules/epsg.tsv";
const RANGES_IN_A_ROW: usize = 12;

const VERSION: &str = "SELECT value FROM metadata WHERE key = 'EPSG.VERSION'";

/// The code, the kind and the horizontal unit in metres of each system that is not deprecated.
const SYSTEMS: &str = "
    SELECT crs.code, iif(crs.type LIKE 'geographic%', 'geographic', crs.type), coalesce((
        SELECT unit.conv_factor FROM projected_crs AS projected
        JOIN axis ON axis.coordinate_system_auth_name = projected.coordinate_system_auth_name
            AND axis.coordinate_system_code = projected.coordinate_system_code
            AND axis.coordinate_system_order = 1
        JOIN unit_of_measure AS unit ON unit.auth_name = axis.uom_auth_name AND unit.code = axis.uom_code
        WHERE projected.auth_name = 'EPSG' AND projected.code = coalesce(compound.horiz_crs_code, crs.code)
    ), '-')
    FROM crs_view AS crs
    LEFT JOIN compound_crs AS compound ON compound.auth_name = crs.auth_name AND compound.code = crs.code
    WHERE crs.auth_name = 'EPSG' AND NOT crs.deprecated
    ORDER BY CAST(crs.code AS INTEGER)";

/// `database` is a `proj.db`, which PROJ and pyproj install.
pub fn run(database: &str) -> Result<()> {
    let systems = query(database, SYSTEMS)?;
    let mut ranges: BTreeMap<&str, Vec<[u32; 2]>> = BTreeMap::new();
    for row in systems.lines() {
        let (code, facts) = row.split_once('\t').context("a row has only a code")?;
        let code = code.parse()?;
        let ranges = ranges.entry(facts).or_default();
        match ranges.last_mut() {
            Some([_, last]) if *last + 1 == code => *last = code,
            _ => ranges.push([code, code]),
        }
    }
    let mut table = format!(
        "# Derived by `cargo xtask epsg` from the EPSG Geodetic Parameter Dataset {}, as PROJ distributes it.\n\
         # IOGP (International Association of Oil & Gas Producers) owns the dataset: https://epsg.org/terms-of-use.html\n\
         # Those terms hold for this table too. It is an extract, and not the EPSG Dataset.\n\
         # Kind, horizontal unit in metres, codes of the coordinate reference systems that are not deprecated.\n",
        query(database, VERSION)?.trim()
    );
    let written = |&[first, last]: &[u32; 2]| match last - first {
        0 => first.to_string(),
        _ => format!("{first}-{last}"),
    };
    for (facts, ranges) in ranges {
        for row in ranges.chunks(RANGES_IN_A_ROW) {
            let codes: Vec<_> = row.iter().map(written).collect();
            writeln!(table, "{facts}\t{}", codes.join(" "))?;
        }
    }
    Ok(std::fs::write(root().join(TABLE), table)?)
}

/// Rows with tabs between their cells. Python has SQLite built in, and the corpus run needs it anyway.
fn query(database: &str, sql: &str) -> Result<String> {
    const SCRIPT: &str = "import sqlite3, sys\n\
        for row in sqlite3.connect(sys.argv[1]).execute(sys.argv[2]): print(*row, sep='\\t')";
    let path =
        std::fs::canonicalize(database).with_context(|| format!("there is no {database}"))?;
    let output = command("python3")
        .args(["-c", SCRIPT])
        .arg(path)
        .arg(sql)
        .output()?;
    ensure!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(String::from_utf8(output.stdout)?)
}
