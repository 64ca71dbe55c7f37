//! Downloads catalogued schemas into the cache.

mod proxy;

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;
use std::{env, fmt, fs};

use ureq::tls::{PemItem, RootCerts, TlsConfig};

use crate::digest::digest;
use crate::{Official, cache_dir};
use proxy::Proxies;

/// Many times the size of any catalogued schema.
const MOST_BYTES: u64 = 8 << 20;

/// Downloads [`Official`] schemas into [`cache_dir`], where [`find`](crate::find) looks.
///
/// ```no_run
/// let ifc4 = express_schemas::official("IFC4").expect("it is in the catalog");
/// let path = express_schemas::Fetcher::new().fetch(ifc4)?;
/// # Ok::<(), express_schemas::FetchError>(())
/// ```
#[derive(Clone)]
pub struct Fetcher {
    folder: Option<PathBuf>,
    mirror: Option<String>,
    timeout: Duration,
    proxies: Proxies,
    certificate_file: Option<PathBuf>,
}

impl Fetcher {
    /// Takes the proxy from `HTTPS_PROXY`, `HTTP_PROXY`, `ALL_PROXY` and `NO_PROXY`. If
    /// `SSL_CERT_FILE` is set, its authorities are trusted in place of the built-in ones.
    pub fn new() -> Self {
        Self {
            folder: cache_dir(),
            mirror: None,
            timeout: Duration::from_secs(60),
            proxies: Proxies::from_environment(),
            certificate_file: env::var_os("SSL_CERT_FILE")
                .filter(|path| !path.is_empty())
                .map(PathBuf::from),
        }
    }

    /// Downloads `NAME.exp` from under this URL instead of the pinned address. The digest is
    /// checked all the same, so the URL may be plain `http:`.
    pub fn mirror(mut self, url: impl Into<String>) -> Self {
        self.mirror = Some(url.into());
        self
    }

    /// The time that one download may take in all; a minute by default.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        // A deadline must fit in an `Instant`.
        self.timeout = timeout.min(Duration::from_secs(u32::MAX.into()));
        self
    }

    /// The schema's file in the cache, if it is there with the right digest.
    pub fn cached(&self, schema: &Official) -> Option<PathBuf> {
        let path = self.folder.as_ref()?.join(schema.file_name());
        (digest(&fs::read(&path).ok()?) == schema.sha256).then_some(path)
    }

    /// Downloads the schema unless it is [`cached`](Self::cached), and returns its file. The file
    /// is written atomically.
    pub fn fetch(&self, schema: &Official) -> Result<PathBuf, FetchError> {
        if let Some(path) = self.cached(schema) {
            return Ok(path);
        }
        let fail = |reason| FetchError {
            name: schema.name,
            url: schema.url,
            path: self
                .folder
                .as_ref()
                .map(|folder| folder.join(schema.file_name())),
            reason,
        };
        let no_cache = "there is no cache folder; set EXPRESS_CACHE_DIR";
        let folder = self
            .folder
            .as_ref()
            .ok_or_else(|| fail(no_cache.to_owned()))?;
        let mut bytes = self.download(schema).map_err(fail)?;
        // The digest does not vouch for them, so they are not kept.
        bytes.retain(|&byte| byte != b'\r');
        let found = digest(&bytes);
        if found != schema.sha256 {
            let pinned = schema.sha256;
            return Err(fail(format!(
                "the download has the digest {found}, not {pinned}"
            )));
        }
        write_whole(folder, &schema.file_name(), &bytes)
            .map_err(|error| fail(format!("cannot write to {}: {error}", folder.display())))
    }

    fn download(&self, schema: &Official) -> Result<Vec<u8>, String> {
        let url = match &self.mirror {
            Some(mirror) => format!("{}/{}", mirror.trim_end_matches('/'), schema.file_name()),
            None => schema.url.to_owned(),
        };
        let proxy = self.proxies.choose(&url)?;
        let explain = |error| self.explain(error, proxy.as_ref());
        let tls = TlsConfig::builder()
            .unversioned_rustls_crypto_provider(cryptography())
            .root_certs(self.authorities()?);
        let config = ureq::Agent::config_builder()
            .https_only(
                self.mirror
                    .as_ref()
                    .is_none_or(|url| !url.starts_with("http:")),
            )
            .proxy(proxy.clone())
            .timeout_global(Some(self.timeout))
            .tls_config(tls.build())
            .user_agent(concat!("expressc/", env!("CARGO_PKG_VERSION")));

        let mut bytes = Vec::new();
        let response = config.build().new_agent().get(&url).call();
        let body = response.map_err(explain)?.into_body().into_reader();
        let read = body.take(MOST_BYTES + 1).read_to_end(&mut bytes);
        if read.map_err(|error| explain(error.into()))? as u64 > MOST_BYTES {
            return Err(format!(
                "the download is larger than {} MiB",
                MOST_BYTES >> 20
            ));
        }
        Ok(bytes)
    }

    fn authorities(&self) -> Result<RootCerts, String> {
        let Some(path) = &self.certificate_file else {
            return Ok(RootCerts::WebPki);
        };
        let fault = |what: &dyn fmt::Display| format!("SSL_CERT_FILE {}: {what}", path.display());
        let pem = fs::read(path).map_err(|error| fault(&error))?;
        let mut certificates = Vec::new();
        for item in ureq::tls::parse_pem(&pem) {
            if let PemItem::Certificate(certificate) = item.map_err(|error| fault(&error))? {
                certificates.push(certificate);
            }
        }
        if certificates.is_empty() {
            return Err(fault(&"it holds no certificate"));
        }
        Ok(RootCerts::new_with_certs(&certificates))
    }

    fn explain(&self, error: ureq::Error, proxy: Option<&ureq::Proxy>) -> String {
        let reason = match error {
            ureq::Error::StatusCode(status) => {
                return format!("the server answered with status {status}");
            }
            ureq::Error::Timeout(_) => format!("timed out after {:?}", self.timeout),
            ureq::Error::Io(error) => format!("the connection failed: {error}"),
            other => other.to_string(),
        };
        match proxy {
            // Not the whole URL, which may hold a password.
            Some(proxy) => format!("{reason} (the proxy is {}:{})", proxy.host(), proxy.port()),
            None => reason,
        }
    }
}

impl Default for Fetcher {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Fetcher {
    /// Leaves out the URLs, which may hold passwords.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fetcher")
            .field("folder", &self.folder)
            .field("timeout", &self.timeout)
            .finish_non_exhaustive()
    }
}

#[allow(
    deprecated,
    reason = "it lacks post-quantum secrecy, which a public file does not need"
)]
fn cryptography() -> Arc<rustls::crypto::CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

fn write_whole(folder: &Path, name: &str, bytes: &[u8]) -> io::Result<PathBuf> {
    fs::create_dir_all(folder)?;
    // Unlike the default for temporary files, this lets other users of a shared cache read it.
    let create = |path: &Path| fs::File::create_new(path);
    let mut file = tempfile::Builder::new().make_in(folder, create)?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    let path = folder.join(name);
    file.persist(&path)?;
    Ok(path)
}

/// A schema could not be fetched. The message says why, and where to put the file by hand.
#[derive(Clone, Debug)]
pub struct FetchError {
    name: &'static str,
    url: &'static str,
    path: Option<PathBuf>,
    reason: String,
}

impl fmt::Display for FetchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "cannot fetch {}: {}", self.name, self.reason)?;
        writeln!(f, "  to do it by hand, download {}", self.url)?;
        match &self.path {
            Some(path) => write!(f, "  and save it as {}, or", path.display())?,
            None => write!(f, "  and save it")?,
        }
        write!(f, " in a folder of EXPRESS_SCHEMA_PATH")
    }
}

impl std::error::Error for FetchError {}

#[cfg(test)]
mod tests;
