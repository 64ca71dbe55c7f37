//! The proxy for an address, from the environment.
//!
//! The rules are curl's, but that `HTTP_PROXY` counts in upper case too. curl ignores it because a web server sets it
//! for CGI scripts, and every download here is checked against its digest.

use std::net::IpAddr;

use ipnet::IpNet;
use ureq::Proxy;
use ureq::http::Uri;

/// A proxy is a variable's name and its value.
#[derive(Clone, Default)]
pub struct Proxies {
    https: Option<(String, String)>,
    http: Option<(String, String)>,
    exceptions: String,
}

impl Proxies {
    pub fn from_environment() -> Self {
        Self::new(|name| std::env::var(name).ok())
    }

    fn new(environment: impl Fn(&str) -> Option<String>) -> Self {
        let variable = |lower: &str| {
            let set = |name: String| {
                Some(name.clone()).zip(environment(&name).filter(|value| !value.is_empty()))
            };
            set(lower.to_owned()).or_else(|| set(lower.to_ascii_uppercase()))
        };
        Self {
            https: variable("https_proxy").or_else(|| variable("all_proxy")),
            http: variable("http_proxy").or_else(|| variable("all_proxy")),
            exceptions: variable("no_proxy").unwrap_or_default().1,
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
        let uri = url.parse::<Uri>().unwrap_or_default();
        let host = uri.host().unwrap_or_default().trim_matches(['[', ']', '.']);
        let mut entries = self
            .exceptions
            .split([',', ' '])
            .filter(|entry| !entry.is_empty());
        entries.any(|entry| entry == "*" || covers(entry, host))
    }
}

/// An address is matched by an address or a CIDR range, and a name by itself or one of its domains.
fn covers(entry: &str, host: &str) -> bool {
    if let Ok(address) = host.parse::<IpAddr>() {
        return entry
            .parse::<IpNet>()
            .is_ok_and(|range| range.contains(&address))
            || entry.trim_matches(['[', ']']).parse() == Ok(address);
    }
    let domain = entry.trim_start_matches('*').trim_matches('.');
    format!(".{host}")
        .to_ascii_lowercase()
        .ends_with(&format!(".{}", domain.to_ascii_lowercase()))
}

#[cfg(test)]
mod tests {
    use super::Proxies;

    /// The host of the chosen proxy. Nothing is connected to.
    fn chosen(variables: &[(&str, &str)], url: &str) -> Option<String> {
        let value = |name: &str| Some(variables.iter().find(|(own, _)| *own == name)?.1.to_owned());
        let proxy = Proxies::new(value).choose(url).unwrap();
        proxy.map(|proxy| proxy.host().to_owned())
    }

    #[test]
    fn lower_case_wins_and_a_scheme_wins_over_all() {
        let variables = [
            ("https_proxy", "http://lower.test"),
            ("HTTPS_PROXY", "http://upper.test"),
            ("all_proxy", "http://all.test"),
        ];
        for (skipped, host) in ["lower.test", "upper.test", "all.test"]
            .into_iter()
            .enumerate()
        {
            assert_eq!(
                chosen(&variables[skipped..], "https://a.test/").as_deref(),
                Some(host)
            );
        }
    }

    #[test]
    fn no_proxy_takes_domains_addresses_and_ranges() {
        for (no_proxy, host, is_direct) in [
            ("*", "a.test", true),
            ("x.test, A.TEST", "www.a.test", true),
            (".a.test", "a.test.", true),
            ("*.a.test", "www.a.test", true),
            ("a.test", "nota.test", false),
            ("192.0.2.0/24", "192.0.2.77:8080", true),
            ("192.0.2.0/26", "192.0.2.77", false),
            ("2.77", "192.0.2.77", false),
            ("2001:db8::/32", "[2001:db8::1]", true),
            ("::1", "[::1]:8080", true),
        ] {
            let variables = [
                ("all_proxy", "http://proxy.test"),
                ("no_proxy", no_proxy),
                ("NO_PROXY", "*"),
            ];
            let proxy = chosen(&variables, &format!("https://{host}/a.exp"));
            assert_eq!(proxy.is_none(), is_direct, "{no_proxy} and {host}");
        }
    }
}
