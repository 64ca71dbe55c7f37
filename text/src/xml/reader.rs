//! XML as a stream of events.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;

use quick_xml::XmlVersion;
use quick_xml::events::Event as Raw;
use quick_xml::events::attributes::Attributes;
use quick_xml::name::{Namespace, NamespaceResolver, QName, ResolveResult};

use crate::encoding::line_end;
use crate::error::Error;

/// Declarations in scope at once. Each lookup reads them all.
const MOST_NAMESPACES: usize = 1000;
/// In bytes. Callers compare a namespace for each element.
const LONGEST_NAMESPACE: usize = 2000;

/// An event from a [`Reader`]. Comments, the XML declaration and a DTD are skipped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'t> {
    /// A start tag, whose attributes are [`Reader::attributes`]. An empty element gives `Start` and `End`.
    Start(Name<'t>),
    /// An end tag.
    End(Name<'t>),
    /// Unescaped text. One text node may come in several events.
    Text(Cow<'t, str>),
    /// A processing instruction.
    Instruction {
        /// Its first word.
        target: &'t str,
        /// The rest.
        content: &'t str,
    },
}

/// The name of an element or attribute, as it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name<'t> {
    written: &'t str,
    local_start: usize,
}

impl<'t> Name<'t> {
    /// Parses `local` or `prefix:local`, such as the value of `xsi:type`.
    #[inline]
    pub fn new(written: &'t str) -> Self {
        let colon = written.bytes().position(|byte| byte == b':');
        Self {
            written,
            local_start: colon.map_or(0, |colon| colon + 1),
        }
    }

    /// The part after any prefix.
    #[inline]
    pub fn local(self) -> &'t str {
        &self.written[self.local_start..]
    }

    /// The part before the colon, if there is one.
    #[inline]
    pub fn prefix(self) -> Option<&'t str> {
        Some(&self.written[..self.local_start.checked_sub(1)?])
    }
}

/// Truncates a long name, and escapes control characters.
impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut start = self.written.chars().take(100);
        start.try_for_each(|c| c.escape_debug().fmt(f))
    }
}

/// A streaming XML parser, which checks that the document is well-formed. Its depth is not limited.
///
/// ```
/// use express_text::xml::{Event, Reader};
///
/// let mut reader = Reader::new("<fence>\n<post mark='P&amp;1'/></fence>");
/// while let Some(event) = reader.read()? {
///     if let Event::Start(name) = event && name.local() == "post" {
///         assert_eq!((reader.line(), &*reader.attributes()[0].1), (2, "P&1"));
///     }
/// }
/// # Ok::<(), express_text::Error>(())
/// ```
pub struct Reader<'t> {
    text: &'t str,
    parser: quick_xml::Reader<&'t [u8]>,
    /// The offset at which `parser` began.
    base: usize,
    line_end: u8,
    /// No line ends between the start of `line` and this offset.
    counted: usize,
    line: u32,
    /// The open elements, each with its line.
    open: Vec<(Name<'t>, u32)>,
    is_in_empty_element: bool,
    has_root: bool,
    attributes: Vec<(Name<'t>, Cow<'t, str>)>,
    namespaces: NamespaceResolver,
    /// The depths of the open elements that declare a namespace: the resolver's own levels end at 65,535.
    declaring: Vec<usize>,
    /// Nearly every element needs it, so it is not looked up each time.
    default_namespace: Option<String>,
}

impl<'t> Reader<'t> {
    /// Starts at the beginning of a text from [`decode`](super::decode).
    pub fn new(text: &'t str) -> Self {
        let base = text.len() - text.trim_start_matches('\u{feff}').len();
        let mut namespaces = NamespaceResolver::default();
        namespaces.set_max_namespace_bindings(MOST_NAMESPACES);
        Self {
            text,
            parser: parser(&text[base..]),
            base,
            line_end: line_end(text),
            counted: 0,
            line: 1,
            open: Vec::new(),
            is_in_empty_element: false,
            has_root: false,
            attributes: Vec::new(),
            namespaces,
            declaring: Vec::new(),
            default_namespace: None,
        }
    }

    /// Creates a second reader that continues at the byte offset `position`, inside the elements that are open here, so
    /// that threads can share a file. Its line numbers start at 1 there.
    ///
    /// # Panics
    /// If `position` is not at the start of a character.
    #[must_use]
    pub fn fork(&self, position: usize) -> Self {
        Self {
            parser: parser(&self.text[position..]),
            base: position,
            counted: position,
            line: 1,
            open: self.open.clone(),
            is_in_empty_element: false,
            attributes: Vec::new(),
            namespaces: self.namespaces.clone(),
            declaring: self.declaring.clone(),
            default_namespace: self.default_namespace.clone(),
            ..*self
        }
    }

    /// Skips forward to the byte offset `position`. The skipped text is not parsed, and must consist of complete
    /// elements. Returns the line at that position.
    ///
    /// # Panics
    /// As [`Self::fork`].
    pub fn skip_to(&mut self, position: usize) -> u32 {
        self.parser = parser(&self.text[position..]);
        self.base = position;
        self.count_lines(position);
        self.line
    }

    /// The offset in the text at which the next event begins.
    #[inline]
    pub fn position(&self) -> usize {
        self.base + self.parser.buffer_position() as usize
    }

    /// The line on which the last start tag or instruction begins, from 1.
    #[inline]
    pub fn line(&self) -> u32 {
        self.line
    }

    /// The number of open elements.
    #[inline]
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// The attributes of the last start tag, with unescaped values and without namespace declarations.
    #[inline]
    pub fn attributes(&self) -> &[(Name<'t>, Cow<'t, str>)] {
        &self.attributes
    }

    /// Resolves an element's name to its namespace in the current scope. `None` if it has none, or its prefix is not
    /// declared. An attribute without a prefix is in no namespace.
    #[inline]
    pub fn namespace(&self, name: Name<'_>) -> Option<&str> {
        match name.prefix() {
            None => self.default_namespace.as_deref(),
            Some(_) => self.look_up(name.written),
        }
    }

    fn look_up(&self, written: &str) -> Option<&str> {
        match self.namespaces.resolve_element(QName(written)).0 {
            ResolveResult::Bound(namespace) => Some(namespace.0),
            _ => None,
        }
    }

    fn note_default_namespace(&mut self) {
        self.default_namespace = self.look_up("unprefixed").map(str::to_owned);
    }

    /// Every namespace that is in scope, the outermost first.
    pub fn namespaces(&self) -> impl Iterator<Item = &str> {
        self.namespaces.bindings().map(|(_, namespace)| namespace.0)
    }

    /// The next event, or `None` at the end of the document.
    ///
    /// # Errors
    /// If the XML is not well-formed, or uses an entity of a DTD.
    #[inline]
    pub fn read(&mut self) -> Result<Option<Event<'t>>, Error> {
        if std::mem::take(&mut self.is_in_empty_element) {
            return Ok(self.close());
        }
        loop {
            let start = self.position();
            let raw = self.parser.read_event().map_err(|error| {
                let position = self.base + self.parser.error_position() as usize;
                self.fault(position, ill_formed(error))
            })?;
            return Ok(match raw {
                Raw::Start(tag) => Some(self.open(start, tag.len(), tag.name().0.len())?),
                Raw::Empty(tag) => {
                    self.is_in_empty_element = true;
                    Some(self.open(start, tag.len(), tag.name().0.len())?)
                }
                Raw::End(tag) => {
                    self.check_end(start, tag.name().0)?;
                    self.close()
                }
                Raw::Text(text) => Some(Event::Text(text.xml10_content())),
                Raw::CData(text) => Some(Event::Text(text.xml10_content())),
                Raw::GeneralRef(name) => Some(self.reference(start, name.len())?),
                Raw::PI(instruction) => {
                    self.count_lines(start);
                    let inside = &self.text[start + "<?".len()..][..instruction.len()];
                    let (target, content) = inside.split_at(instruction.target().len());
                    Some(Event::Instruction { target, content })
                }
                Raw::Eof => return self.finish(start).map(|()| None),
                Raw::Comment(_) | Raw::Decl(_) | Raw::DocType(_) => continue,
            });
        }
    }

    /// `length` is that of the name and the attributes.
    fn open(
        &mut self,
        start: usize,
        length: usize,
        name_length: usize,
    ) -> Result<Event<'t>, Error> {
        self.count_lines(start);
        if self.open.is_empty() && std::mem::replace(&mut self.has_root, true) {
            let message = "a second document follows the first; give each a file";
            return Err(Error::at(self.line, message));
        }
        // quick-xml's accessors borrow from the event, and these slices from the text.
        let tag = &self.text[start + "<".len()..][..length];
        let name = Name::new(&tag[..name_length]);
        self.open.push((name, self.line));
        self.read_attributes(tag, name_length)
            .map_err(|message| Error::at(self.line, message))?;
        Ok(Event::Start(name))
    }

    fn read_attributes(&mut self, tag: &'t str, name_length: usize) -> Result<(), String> {
        self.attributes.clear();
        // quick-xml's check for repeats allocates for each tag.
        for attribute in Attributes::new(tag, name_length).with_checks(false) {
            let attribute = attribute.map_err(ill_formed)?;
            let name = Name::new(attribute.key.0);
            let value = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .map_err(|error| {
                    format!("the attribute {name} cannot be read: {}", plain(error))
                })?;
            let Some(prefix) = attribute.key.as_namespace_binding() else {
                self.attributes.push((name, value));
                continue;
            };
            if value.len() > LONGEST_NAMESPACE {
                return Err(format!(
                    "a namespace is longer than {LONGEST_NAMESPACE} bytes, which is the limit"
                ));
            }
            if self.declaring.last() != Some(&self.open.len()) {
                self.declaring.push(self.open.len());
                self.namespaces.set_level(self.declaring.len() as u16);
            }
            let declared = self.namespaces.add(prefix, Namespace(value.trim_ascii()));
            declared.map_err(|error| format!("{name} cannot be declared: {}", plain(error)))?;
        }
        if self.declaring.last() == Some(&self.open.len()) {
            self.note_default_namespace();
        }
        match self.repeated_attribute() {
            Some(name) => Err(ill_formed(format_args!(
                "the attribute {name} is given twice"
            ))),
            None => Ok(()),
        }
    }

    fn repeated_attribute(&self) -> Option<Name<'t>> {
        let mut names = self.attributes.iter().map(|&(name, _)| name);
        if self.attributes.len() > 16 {
            let mut seen = HashSet::new();
            return names.find(|&name| !seen.insert(name));
        }
        while let Some(name) = names.next() {
            if names.clone().any(|later| later == name) {
                return Some(name);
            }
        }
        None
    }

    fn check_end(&mut self, start: usize, written: &str) -> Result<(), Error> {
        let cause = match self.open.last() {
            Some((name, _)) if name.written == written => return Ok(()),
            Some((name, line)) => format!(
                "</{}> stands where <{name}> of line {line} must end",
                Name::new(written)
            ),
            None => format!("</{}> ends no element", Name::new(written)),
        };
        Err(self.fault(start, ill_formed(cause)))
    }

    #[inline]
    fn close(&mut self) -> Option<Event<'t>> {
        if self
            .declaring
            .pop_if(|depth| *depth == self.open.len())
            .is_some()
        {
            self.namespaces.pop();
            self.note_default_namespace();
        }
        self.open.pop().map(|(name, _)| Event::End(name))
    }

    fn reference(&mut self, start: usize, name_length: usize) -> Result<Event<'t>, Error> {
        let written = &self.text[start..][..name_length + "&;".len()];
        let character = quick_xml::escape::unescape(written).map_err(|_| {
            let written = Name::new(written);
            let message =
                format!("`{written}` is no character, and entities of a DTD are not read");
            self.fault(start, message)
        })?;
        Ok(Event::Text(character))
    }

    fn finish(&mut self, end: usize) -> Result<(), Error> {
        match self.open.last() {
            Some((name, line)) => {
                let message =
                    format!("the file is cut short: it ends inside <{name}> of line {line}");
                Err(self.fault(end, message))
            }
            None if self.has_root => Ok(()),
            None => Err(Error::at(1, "this is not XML: it has no element")),
        }
    }

    #[inline]
    fn count_lines(&mut self, position: usize) {
        if position <= self.counted {
            return;
        }
        let (passed, rest) = self.text.as_bytes().split_at(position.min(self.text.len()));
        let lines = memchr::memchr_iter(self.line_end, &passed[self.counted..]).count();
        self.line = self.line.saturating_add(lines as u32);
        // Further tags on this line then need no counting.
        self.counted = passed.len() + memchr::memchr(self.line_end, rest).unwrap_or(rest.len());
    }

    fn fault(&mut self, position: usize, message: String) -> Error {
        self.count_lines(position);
        Error::at(self.line, message)
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Reader");
        fields.field("line", &self.line).finish_non_exhaustive()
    }
}

/// The reader matches end tags itself, since a fork begins inside elements.
fn parser(text: &str) -> quick_xml::Reader<&[u8]> {
    let mut parser = quick_xml::Reader::from_str(text);
    parser.config_mut().check_end_names = false;
    parser.config_mut().allow_unmatched_ends = true;
    parser
}

fn ill_formed(cause: impl fmt::Display) -> String {
    format!("this is not well-formed XML: {}", plain(cause))
}

/// quick-xml's messages quote the file, which may be long or hold characters that drive a terminal.
fn plain(cause: impl fmt::Display) -> String {
    let message = cause.to_string();
    let harmless = message
        .chars()
        .map(|c| if c.is_control() { ' ' } else { c });
    harmless.take(300).collect()
}
