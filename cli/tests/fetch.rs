//! `expressc fetch`. Every run names a mirror on loopback, and inherits no proxy.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::{Command, Output};
use std::sync::mpsc::{Receiver, channel};
use std::thread;

use tempfile::TempDir;

/// A server that refuses every request. Returns its address and the first line of each request.
fn server() -> (String, Receiver<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    let (sender, requests) = channel();
    thread::spawn(move || {
        for mut socket in listener.incoming().flatten() {
            let lines = BufReader::new(&socket).lines().map_while(Result::ok);
            let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            sender.send(head[0].clone()).unwrap();
            socket
                .write_all(b"HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\n\r\n")
                .unwrap();
        }
    });
    (address, requests)
}

fn fetch(mirror: &str, arguments: &[&str], environment: &[(&str, &str)]) -> Output {
    let cache = TempDir::new().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
    command.args(["fetch", "--mirror", mirror]).args(arguments);
    command.env_clear().env("EXPRESS_CACHE_DIR", cache.path());
    command.envs(environment.iter().copied()).output().unwrap()
}

fn errors(output: &Output) -> String {
    assert_eq!(output.status.code(), Some(2));
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[test]
fn a_failure_says_where_to_put_the_file_and_does_not_stop_the_rest() {
    let (mirror, requests) = server();
    let errors = errors(&fetch(
        &format!("http://{mirror}/s/"),
        &["ifc4", "IFC4x2"],
        &[],
    ));
    assert!(
        errors.contains("by hand") && errors.contains("IFC4X2.exp, or"),
        "{errors}"
    );
    let requests: Vec<_> = requests.try_iter().collect();
    assert_eq!(
        requests,
        ["GET /s/IFC4.exp HTTP/1.1", "GET /s/IFC4X2.exp HTTP/1.1"]
    );
}

#[test]
fn a_name_outside_the_catalog_downloads_nothing() {
    let (mirror, requests) = server();
    let errors = errors(&fetch(
        &format!("http://{mirror}"),
        &["IFC4", "IFC4X3_ADD9"],
        &[],
    ));
    assert!(errors.contains("IFC4X3_ADD2"), "{errors}");
    assert_eq!(requests.try_iter().count(), 0);
}

#[test]
fn proxy_variables_are_honoured() {
    let ((mirror, direct), (proxy, proxied)) = (server(), server());
    let proxy_url = format!("http://user:secret@{proxy}");
    let variable = ("HTTPS_PROXY", proxy_url.as_str());

    let errors = errors(&fetch(&format!("https://{mirror}"), &["IFC4"], &[variable]));
    assert!(
        errors.contains(&proxy) && !errors.contains("secret"),
        "{errors}"
    );
    assert_eq!(
        proxied.try_recv().unwrap(),
        format!("CONNECT {mirror} HTTP/1.1")
    );

    for (environment, counts) in [
        (&[("http_proxy", &*proxy_url)][..], (0, 1)),
        (&[("ALL_PROXY", &proxy_url)], (0, 1)),
        (&[variable], (1, 0)),
        (
            &[
                ("HTTP_PROXY", &proxy_url),
                ("NO_PROXY", "localhost, 127.0.0.1"),
            ],
            (1, 0),
        ),
        (&[("HTTP_PROXY", "ftp://127.0.0.1")], (0, 0)),
    ] {
        fetch(&format!("http://{mirror}"), &["IFC4"], environment);
        let requests = (direct.try_iter().count(), proxied.try_iter().count());
        assert_eq!(requests, counts, "{environment:?}");
    }
}

#[test]
fn the_list_says_where_each_schema_is() {
    let (mirror, requests) = server();
    let list =
        String::from_utf8(fetch(&format!("http://{mirror}"), &["--list"], &[]).stdout).unwrap();
    assert!(
        list.contains("IFC4         not fetched\n") && list.contains("COLUMNS_4    bundled\n"),
        "{list}"
    );
    assert_eq!(requests.try_iter().count(), 0);
}
