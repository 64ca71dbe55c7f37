//! Every address here is a server of the test's own on loopback, and no proxy is inherited.

use std::io::{BufRead, BufReader};
use std::net::{TcpListener, TcpStream};
use std::thread;

use rustls::pki_types::PrivateKeyDer;
use tempfile::TempDir;

use super::*;

/// The digest of `abc` that FIPS 180 gives as an example.
const ABC: &str = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

fn schema_at(url: String) -> Official {
    Official {
        name: "TINY",
        url: url.leak(),
        sha256: ABC,
        ..crate::catalog::PLAIN
    }
}

/// Handles one connection, and returns the address.
fn listen(handle: impl FnOnce(TcpStream) -> io::Result<()> + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    thread::spawn(move || handle(listener.accept()?.0));
    address
}

fn answer(mut stream: impl Read + Write, response: &[u8]) -> io::Result<()> {
    let lines = BufReader::new(&mut stream).lines();
    lines
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty())
        .for_each(drop);
    stream.write_all(response)?;
    stream.flush()
}

fn ok(body: &str) -> String {
    format!(
        "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{body}",
        body.len()
    )
}

struct Setup {
    home: TempDir,
    fetcher: Fetcher,
}

impl Setup {
    fn new() -> Self {
        let home = TempDir::new().unwrap();
        let fetcher = Fetcher {
            folder: Some(home.path().join("cache")),
            mirror: None,
            timeout: Duration::from_secs(60),
            proxies: Proxies::default(),
            certificate_file: None,
        };
        Self { home, fetcher }
    }

    /// A schema on an HTTPS server whose certificate the fetcher trusts.
    fn serve(&mut self, response: String) -> Official {
        let identity = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
        let certificate_file = self.home.path().join("trusted.pem");
        fs::write(&certificate_file, identity.cert.pem()).unwrap();
        self.fetcher.certificate_file = Some(certificate_file);

        let key = PrivateKeyDer::try_from(identity.signing_key.serialize_der()).unwrap();
        let config = rustls::ServerConfig::builder_with_provider(cryptography())
            .with_safe_default_protocol_versions()
            .unwrap()
            .with_no_client_auth()
            .with_single_cert(vec![identity.cert.der().clone()], key);
        let connection = rustls::ServerConnection::new(Arc::new(config.unwrap())).unwrap();
        let address = listen(move |socket| {
            answer(
                rustls::StreamOwned::new(connection, socket),
                response.as_bytes(),
            )
        });
        schema_at(format!("https://{address}/tiny.exp"))
    }

    fn cache(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.home.path().join("cache"))
            .into_iter()
            .flatten();
        entries.map(|entry| entry.unwrap().path()).collect()
    }

    fn assert_fails(&self, schema: &Official, reason: &str) {
        let message = self.fetcher.fetch(schema).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
        assert!(
            message.contains(schema.url) && message.contains("TINY.exp"),
            "{message}"
        );
        assert_eq!(self.cache(), [] as [PathBuf; 0]);
    }
}

#[test]
fn what_the_digest_covers_is_kept_and_not_downloaded_again() {
    let mut setup = Setup::new();
    let schema = setup.serve(ok("a\rbc"));
    let path = setup.fetcher.fetch(&schema).unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"abc");
    // The server answers only once.
    assert_eq!(setup.cache(), [setup.fetcher.fetch(&schema).unwrap()]);
}

#[test]
fn a_damaged_file_is_replaced() {
    let mut setup = Setup::new();
    let path = write_whole(&setup.home.path().join("cache"), "TINY.exp", b"ab").unwrap();
    let link = setup.home.path().join("link");
    fs::hard_link(&path, &link).unwrap();
    let schema = setup.serve(ok("abc"));
    setup.fetcher.fetch(&schema).unwrap();
    assert_eq!(fs::read(path).unwrap(), b"abc");
    // The old file was never written into.
    assert_eq!(fs::read(link).unwrap(), b"ab");
}

#[test]
fn a_bad_answer_leaves_nothing_in_the_cache() {
    let cut_short = "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nabc";
    let missing = "HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n";
    for (response, reason) in [
        (ok("abd"), "digest"),
        (
            ok(&"\r".repeat(MOST_BYTES as usize + 1)),
            "larger than 8 MiB",
        ),
        (cut_short.to_owned(), "connection failed"),
        (missing.to_owned(), "status 404"),
    ] {
        let mut setup = Setup::new();
        let schema = setup.serve(response);
        setup.assert_fails(&schema, reason);
    }
}

#[test]
fn an_unknown_authority_is_refused() {
    let mut setup = Setup::new();
    let schema = setup.serve(ok("abc"));
    setup.fetcher.certificate_file = None;
    setup.assert_fails(&schema, "certificate");
}

#[test]
fn a_redirect_may_not_leave_https() {
    let mut setup = Setup::new();
    let plain = listen(|socket| answer(socket, ok("abc").as_bytes()));
    let schema = setup.serve(format!(
        "HTTP/1.1 302 Found\r\nLocation: http://{plain}/\r\nContent-Length: 0\r\n\r\n"
    ));
    setup.assert_fails(&schema, "https only");
}

#[test]
fn a_silent_server_times_out() {
    let mut setup = Setup::new();
    setup.fetcher = setup.fetcher.timeout(Duration::from_millis(50));
    let address = listen(|mut socket| io::copy(&mut socket, &mut io::sink()).map(drop));
    setup.assert_fails(&schema_at(format!("https://{address}/")), "timed out");
}
