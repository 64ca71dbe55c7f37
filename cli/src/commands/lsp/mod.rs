//! `expressc lsp`: the Language Server Protocol over the compiler's `query` module.

mod capabilities;
mod convert;
mod requests;
mod server;
mod transport;
mod uris;

use express_compiler::query::Workspace;

use crate::output::Outcome;
use crate::schema_args::SchemaArgs;

/// Serve an editor on standard input and output, by the Language Server Protocol
#[derive(clap::Args)]
pub struct Args {
    /// Some editors pass it; there is no other transport
    #[arg(long, hide = true)]
    stdio: bool,

    #[command(flatten)]
    options: SchemaArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let workspace = Workspace::new(args.options.config())?;
    let (connection, threads) = transport::connect();
    let (id, parameters) = match connection.initialize_start() {
        Ok(request) => request,
        Err(error) if error.channel_is_disconnected() => {
            drop(connection);
            threads.join()?;
            anyhow::bail!("the input ended before an editor asked to `initialize`");
        }
        Err(error) => return Err(error.into()),
    };
    let client = capabilities::Client::new(&parameters);
    connection.initialize_finish(id, capabilities::of_server())?;
    let was_shut_down = server::Server::new(workspace, client).serve(&connection)?;
    drop(connection);
    threads.join()?;
    // The protocol asks for 1 after an `exit` that no `shutdown` came before.
    Ok(if was_shut_down {
        Outcome::Clean
    } else {
        Outcome::FaultyInput
    })
}
