//! The proxy for an address, chosen from the environment as curl chooses it.

use ureq::{Proxy, ProxyProtocol};

/// Each is a variable's name and its value.
#[derive(Clone, Default)]
pub struct Proxies {
    https: Option<(&'static str, String)>,
    http: Option<(&'static str, String)>,
    exceptions: String,
}

impl Proxies {
    pub fn from_environment() -> Self {
        let variable = |name: &'static str| {
            let mut values = [name, &name.to_ascii_lowercase()]
                .map(std::env::var)
                .into_iter()
                .flatten();
            Some((name, values.find(|value| !value.is_empty())?))
        };
        Self {
            https: variable("HTTPS_PROXY").or_else(|| variable("ALL_PROXY")),
            http: variable("HTTP_PROXY").or_else(|| variable("ALL_PROXY")),
            exceptions: variable("NO_PROXY").unwrap_or_default().1,
        }
    }

    /// An unusable value is an error, since a direct connection may be what the user must avoid.
    pub fn choose(&self, url: &str) -> Result<Option<Proxy>, String> {
        let setting = if url.starts_with("http:") {
            &self.http
        } else {
            &self.https
        };
        let setting = setting.as_ref().filter(|_| !self.excepts(url));
        // Not the value, which may hold a password.
        let proxy = setting.map(|(name, value)| {
            Proxy::new(value)
                .map_err(|_| format!("{name} is not the address of an HTTP or SOCKS proxy"))
        });
        proxy.transpose()
    }

    fn excepts(&self, url: &str) -> bool {
        let hosts = self
            .exceptions
            .split([',', ' '])
            .filter(|host| !host.is_empty());
        let matcher = hosts.fold(Proxy::builder(ProxyProtocol::Http), |matcher, host| {
            matcher.no_proxy(host).no_proxy(&format!(".{host}"))
        });
        matcher
            .build()
            .is_ok_and(|matcher| url.parse().is_ok_and(|url| matcher.is_no_proxy(&url)))
    }
}
