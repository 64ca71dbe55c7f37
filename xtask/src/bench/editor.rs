//! How long the language server takes from an edit to its diagnostics, beside `expressc check`.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::measure::{Output, median, once};
use super::setup::Bench;
use crate::shell::command;

const ROUNDS: usize = 40;
const EDITS_A_ROUND: usize = 25;
const URI: &str = "untitled:IFC4.exp";

pub fn run(bench: &Bench) -> Result<()> {
    let text = String::from_utf8_lossy(&fs::read(&bench.ifc4)?).into_owned();
    // The edits make and mend a fault in a name, in the middle of the file.
    let line = text
        .lines()
        .position(|line| line.starts_with("ENTITY IfcProduct"))
        .context("IFC4 has IfcProduct")?;
    let mut server = Server::start(bench, &text)?;
    let mut check = command(&bench.expressc);
    check.arg("check").arg(&bench.ifc4);
    let (mut edits, mut checks, mut memory) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        for _ in 0..EDITS_A_ROUND {
            let (is_fault, start) = (edits.len() % 2 == 0, Instant::now());
            let diagnostics = server.edit(line, is_fault, edits.len() + 2)?;
            edits.push(start.elapsed().as_secs_f64());
            ensure!(
                diagnostics.contains(r#""unknown-type""#) == is_fault,
                "the edit gave {diagnostics:.300}"
            );
        }
        checks.push(once(&mut check, Output::Text)?);
        memory.push(server.megabytes());
    }
    server.stop()?;
    edits.sort_by(f64::total_cmp);
    let (edit, check) = (edits[edits.len() / 2], median(checks).seconds);
    println!("\n| IFC4 | Time |\n|---|--:|");
    println!("| `expressc check` | {:.1} ms |", check * 1000.0);
    println!("| diagnostics after an edit | {:.1} ms |", edit * 1000.0);
    if let (Some(early), Some(late)) = (memory[3], memory[ROUNDS - 1]) {
        println!(
            "\nThe server holds {early} MB after {} edits, and {late} MB after {}.",
            4 * EDITS_A_ROUND,
            edits.len()
        );
    }
    ensure!(
        edit <= check,
        "diagnostics after an edit take longer than `check`"
    );
    Ok(())
}

struct Server {
    process: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Server {
    fn start(bench: &Bench, text: &str) -> Result<Self> {
        let mut process = command(&bench.expressc)
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let mut server = Self {
            input: process.stdin.take().context("it is piped")?,
            output: BufReader::new(process.stdout.take().context("it is piped")?),
            process,
        };
        server.send(r#""id":1,"method":"initialize","params":{"capabilities":{}}"#)?;
        server.receive()?;
        server.send(r#""method":"initialized","params":{}"#)?;
        let escape = |c: char| match c {
            '"' | '\\' | '\0'..' ' => format!("\\u{:04x}", u32::from(c)),
            _ => c.to_string(),
        };
        let text: String = text.chars().map(escape).collect();
        let fields = format!(r#""uri":"{URI}","languageId":"express","version":1,"text":"{text}""#);
        let params = format!(r#"{{"textDocument":{{{fields}}}}}"#);
        server.send(&format!(
            r#""method":"textDocument/didOpen","params":{params}"#
        ))?;
        server.receive()?;
        Ok(server)
    }

    /// Types a letter after `ENTITY `, or deletes it. Gives the diagnostics.
    fn edit(&mut self, line: usize, is_typed: bool, version: usize) -> Result<String> {
        let (end, text) = if is_typed { (7, "x") } else { (8, "") };
        let range = format!(
            r#"{{"start":{{"line":{line},"character":7}},"end":{{"line":{line},"character":{end}}}}}"#
        );
        let document = format!(r#"{{"uri":"{URI}","version":{version}}}"#);
        let change = format!(r#"{{"range":{range},"text":"{text}"}}"#);
        let params = format!(r#"{{"textDocument":{document},"contentChanges":[{change}]}}"#);
        self.send(&format!(
            r#""method":"textDocument/didChange","params":{params}"#
        ))?;
        self.receive()
    }

    /// `None` where the system has no `/proc`.
    fn megabytes(&self) -> Option<u64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.process.id())).ok()?;
        let kilobytes: u64 = status
            .split("VmRSS:")
            .nth(1)?
            .split_whitespace()
            .next()?
            .parse()
            .ok()?;
        Some(kilobytes * 1024 / 1_000_000)
    }

    fn stop(mut self) -> Result<()> {
        self.send(r#""id":2,"method":"shutdown""#)?;
        self.receive()?;
        self.send(r#""method":"exit""#)?;
        ensure!(self.process.wait()?.success(), "the server failed");
        Ok(())
    }

    fn send(&mut self, fields: &str) -> Result<()> {
        let message = format!(r#"{{"jsonrpc":"2.0",{fields}}}"#);
        Ok(self
            .input
            .write_all(format!("Content-Length: {}\r\n\r\n{message}", message.len()).as_bytes())?)
    }

    fn receive(&mut self) -> Result<String> {
        let mut head = String::new();
        self.output.read_line(&mut head)?;
        self.output.read_line(&mut head)?;
        let length = head
            .strip_prefix("Content-Length:")
            .context("the server has ended")?;
        let mut message = vec![0; length.trim().parse()?];
        self.output.read_exact(&mut message)?;
        Ok(String::from_utf8(message)?)
    }
}
