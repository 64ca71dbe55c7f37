//! Messages on standard input and output. `lsp_server`'s own transport allocates whatever length a header claims.

use std::io::{self, BufRead, Read};
use std::thread::{self, JoinHandle};

use anyhow::{Context, bail, ensure};
use lsp_server::{Connection, Message};
use lsp_types::notification::{Exit, Notification};

/// Twice the largest schema, for JSON's escapes.
const MOST_BYTES: u64 = 64 << 20;
const MOST_HEADER_BYTES: u64 = 4 << 10;

pub struct Threads {
    reader: JoinHandle<anyhow::Result<()>>,
    writer: JoinHandle<io::Result<()>>,
}

/// The channels have no buffer, so messages that the server has not reached wait in the pipe.
pub fn connect() -> (Connection, Threads) {
    let (incoming, receiver) = crossbeam_channel::bounded(0);
    let (sender, outgoing) = crossbeam_channel::bounded::<Message>(0);
    let reader = thread::spawn(move || {
        while let Some(message) = read(&mut io::stdin().lock())? {
            let is_exit =
                matches!(&message, Message::Notification(news) if news.method == Exit::METHOD);
            if incoming.send(message).is_err() || is_exit {
                break;
            }
        }
        Ok(())
    });
    let writer = thread::spawn(move || {
        let mut out = io::stdout().lock();
        outgoing
            .iter()
            .try_for_each(|message| message.write(&mut out))
    });
    (Connection { sender, receiver }, Threads { reader, writer })
}

impl Threads {
    /// Drop the connection first.
    pub fn join(self) -> anyhow::Result<()> {
        let written = self.writer.join().expect("writing does not panic");
        let read = self.reader.join().expect("reading does not panic");
        read.context("the editor's message cannot be read")?;
        Ok(written?)
    }
}

/// `None` at the end of the input.
fn read(input: &mut impl BufRead) -> anyhow::Result<Option<Message>> {
    let Some(length) = content_length(input)? else {
        return Ok(None);
    };
    ensure!(
        length <= MOST_BYTES,
        "it has {length} bytes, and the limit is {} MiB",
        MOST_BYTES >> 20
    );
    let mut content = Vec::new();
    input.take(length).read_to_end(&mut content)?;
    ensure!(content.len() as u64 == length, "it is cut short");
    Ok(Some(
        serde_json::from_slice(&content).context("it is no JSON-RPC")?,
    ))
}

fn content_length(input: &mut impl BufRead) -> anyhow::Result<Option<u64>> {
    let mut header = input.take(MOST_HEADER_BYTES);
    let mut length = None;
    loop {
        let mut line = String::new();
        header.read_line(&mut line)?;
        match line.trim_end().split_once(':') {
            _ if header.limit() == 0 => {
                bail!("its header is longer than the limit of {MOST_HEADER_BYTES} bytes")
            }
            _ if line.is_empty() => return Ok(None),
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length = Some(
                    value
                        .trim()
                        .parse()
                        .context("its Content-Length is no number")?,
                );
            }
            Some(_) => {}
            None => return length.map(Some).context("its header has no Content-Length"),
        }
    }
}
