//! Drives headless Chromium through its DevTools pipe, with real key presses and clicks.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

/// Only ends a test whose browser has hung.
const PATIENCE: Duration = Duration::from_secs(120);

const FLAGS: [&str; 8] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--remote-debugging-pipe",
];

pub struct Browser {
    process: Child,
    messages: Receiver<Value>,
    session: Option<String>,
    last_id: u64,
    has_loaded: bool,
    _profile: TempDir,
}

impl Browser {
    pub fn start() -> Self {
        let profile = tempfile::tempdir().unwrap();
        let is_root = profile.path().metadata().unwrap().uid() == 0;
        // The pipe is on descriptors 3 and 4, which only a shell can set up without `unsafe`.
        let mut process = Command::new("sh")
            .args([
                "-c",
                r#"exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null"#,
                "sh",
            ])
            .args(FLAGS)
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .arg("about:blank")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let output = BufReader::new(process.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            let mut messages = output.split(0).map_while(Result::ok);
            messages.try_for_each(|bytes| sender.send(serde_json::from_slice(&bytes).unwrap()))
        });
        let mut browser = Self {
            process,
            messages,
            session: None,
            last_id: 0,
            has_loaded: false,
            _profile: profile,
        };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let target = json!({"targetId": target["targetId"], "flatten": true});
        let attached = browser.call("Target.attachToTarget", target);
        browser.session = attached["sessionId"].as_str().map(str::to_owned);
        browser.eval("document.title");
        browser.call("Page.enable", json!({}));
        browser.call("Runtime.enable", json!({}));
        browser.set_width(1280);
        browser
    }

    pub fn set_width(&mut self, width: u32) {
        let metrics =
            json!({"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", metrics);
    }

    /// Prints on A4, and gives what `script` says while the page is laid out for that.
    #[allow(dead_code, reason = "only the report's tests print")]
    pub fn print(&mut self, script: &str) -> Value {
        self.eval(&format!(
            "addEventListener('beforeprint', () => window.printed = {script})"
        ));
        self.call(
            "Page.printToPDF",
            json!({"paperWidth": 8.27, "paperHeight": 11.7}),
        );
        self.eval("window.printed")
    }

    #[allow(dead_code, reason = "only the site's tests do")]
    pub fn lay_out_for_paper(&mut self) {
        self.call("Emulation.setEmulatedMedia", json!({"media": "print"}));
    }

    pub fn open(&mut self, page: &Path) {
        assert!(page.is_file(), "there is no {}", page.display());
        let url = format!("file://{}", page.display());
        self.load(|browser| drop(browser.call("Page.navigate", json!({"url": url}))));
    }

    /// Does what leads to another page, and waits for that page.
    pub fn load(&mut self, action: impl FnOnce(&mut Self)) {
        self.has_loaded = false;
        action(self);
        while !self.has_loaded {
            self.receive();
        }
    }

    pub fn eval(&mut self, script: &str) -> Value {
        let reply = self.call(
            "Runtime.evaluate",
            json!({"expression": script, "returnByValue": true}),
        );
        assert!(reply["exceptionDetails"].is_null(), "{script}: {reply}");
        reply["result"]["value"].clone()
    }

    /// The text of the first element that matches.
    pub fn text(&mut self, selector: &str) -> Value {
        self.eval(&format!(
            "document.querySelector({}).textContent",
            json!(selector)
        ))
    }

    pub fn type_text(&mut self, text: &str) {
        for c in text.chars() {
            self.key(json!({"key": c, "text": c}));
        }
    }

    pub fn press(&mut self, key: &str) {
        self.key(json!({"key": key}));
    }

    /// With the mouse, in the middle of the first element that matches.
    pub fn click(&mut self, selector: &str) {
        let mut event = self.eval(&format!(
            "{{ const target = document.querySelector({});
                target.scrollIntoView({{ block: 'center', inline: 'center' }});
                const {{ x, y, width, height }} = target.getBoundingClientRect();
                ({{ x: x + width / 2, y: y + height / 2, button: 'left', clickCount: 1 }}) }}",
            json!(selector)
        ));
        for kind in ["mousePressed", "mouseReleased"] {
            event["type"] = kind.into();
            self.call("Input.dispatchMouseEvent", event.clone());
        }
    }

    fn key(&mut self, mut event: Value) {
        event["type"] = "keyDown".into();
        self.call("Input.dispatchKeyEvent", event);
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        let sent = self.send(method, params);
        sent.expect("`chromium` is on PATH and running");
        loop {
            let message = self.receive();
            if message["id"] == self.last_id {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].clone();
            }
        }
    }

    fn send(&mut self, method: &str, params: Value) -> std::io::Result<()> {
        self.last_id += 1;
        let mut message = json!({"id": self.last_id, "method": method, "params": params});
        if let Some(session) = &self.session {
            message["sessionId"] = session.as_str().into();
        }
        let input = self.process.stdin.as_mut().unwrap();
        input.write_all(format!("{message}\0").as_bytes())
    }

    /// Fails the test if a page's script throws or opens a dialog.
    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(PATIENCE);
        let message = message.expect("`chromium` is on PATH and answers");
        match message["method"].as_str() {
            Some("Page.loadEventFired") => self.has_loaded = true,
            Some("Runtime.exceptionThrown" | "Page.javascriptDialogOpening") => panic!("{message}"),
            _ => {}
        }
        message
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.session = None;
        if self.send("Browser.close", json!({})).is_err() || std::thread::panicking() {
            let _ = self.process.kill();
        }
        let _ = self.process.wait();
    }
}
