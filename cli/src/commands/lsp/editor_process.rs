//! Tells when the editor has ended. Its end of the pipe may outlive it, in a process that it has started.

use std::process::{Command, Stdio};
use std::time::Duration;

const INTERVAL: Duration = Duration::from_secs(if cfg!(target_os = "linux") { 1 } else { 5 });

pub fn wait_for_end(id: u32) {
    while is_running(id) {
        std::thread::sleep(INTERVAL);
    }
}

/// Where the system cannot be asked, it counts as running.
pub fn is_running(id: u32) -> bool {
    if std::fs::exists("/proc/self/stat").unwrap_or(false) {
        // The state follows the name in brackets. A zombie has ended, though its parent has not asked yet.
        let stat = std::fs::read(format!("/proc/{id}/stat")).unwrap_or_default();
        let stat = String::from_utf8_lossy(&stat);
        return stat
            .rsplit_once(") ")
            .is_some_and(|(_, rest)| !rest.starts_with('Z'));
    }
    let id = id.to_string();
    let mut listing = Command::new(if cfg!(windows) { "tasklist" } else { "ps" });
    match cfg!(windows) {
        true => listing.args(["/NH", "/FI", &format!("PID eq {id}")]),
        false => listing.args(["-o", "pid=", "-p", &id]),
    };
    let Ok(output) = listing.stdin(Stdio::null()).output() else {
        return true;
    };
    let lines = String::from_utf8_lossy(&output.stdout);
    lines.split_whitespace().any(|word| word == id)
}
