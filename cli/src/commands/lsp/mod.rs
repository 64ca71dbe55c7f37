//! `expressc lsp`: the Language Server Protocol over the compiler's `query` module.

mod cancellation;
mod capabilities;
mod convert;
mod editor_process;
mod requests;
mod server;
mod transport;
mod uris;
mod workspaces;

use crate::output::Outcome;
use crate::schema_args::SchemaArgs;

/// Serve an editor on standard input and output, by the Language Server Protocol
#[derive(clap::Args)]
pub struct Args {
    /// Some editors pass it; there is no other transport
    #[arg(long, hide = true)]
    stdio: bool,

    /// End when the process with this id does
    #[arg(long = "clientProcessId", value_name = "ID")]
    client_process_id: Option<u32>,

    #[command(flatten)]
    options: SchemaArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let connection = transport::Connection::open();
    let workspaces =
        workspaces::Workspaces::new(args.options.config(), connection.cancellation.flag())?;
    if let Some(id) = args.client_process_id {
        connection.end_with(id);
    }
    let was_shut_down = server::serve(&connection, workspaces)?;
    // The protocol asks for 1 after an `exit` that no `shutdown` came before.
    Ok(if was_shut_down {
        Outcome::Clean
    } else {
        Outcome::FaultyInput
    })
}
