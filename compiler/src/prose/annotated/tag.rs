//! The tag of a remark: what it is about, and what kind of text it is.

#[derive(Debug)]
pub(crate) struct Tag<'t> {
    /// The subject, after the scopes around it.
    pub names: Vec<&'t str>,
    /// In `SELF\supertype.attribute`, which ends `names` as `attribute`.
    #[cfg_attr(
        not(feature = "format"),
        allow(dead_code, reason = "only rewriting needs it")
    )]
    pub supertype: Option<&'t str>,
    /// The label of an informal proposition, which is said of the subject but declared nowhere.
    pub(super) informal: Option<&'t str>,
    /// `note` for `__note`; empty for the definition.
    pub(super) role: &'t str,
    /// It is about what a function returns.
    pub(super) is_result: bool,
}

fn is_name(name: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.bytes().all(is_allowed)
}

/// Such as `IP1`.
pub(crate) fn is_informal_label(name: &str) -> bool {
    let number = without_prefix(name, "IP");
    number.is_some_and(|number| {
        !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit())
    })
}

fn without_prefix<'t>(text: &'t str, prefix: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

impl<'t> Tag<'t> {
    /// The tag with which a remark's content begins, and the rest.
    pub fn split(content: &'t str) -> Option<(Self, &'t str)> {
        let (path, rest) = content.strip_prefix('"')?.split_once('"')?;
        Some((Self::parse(path)?, rest))
    }

    /// What stands between a tag's quotes, or after `express:` in a reference.
    pub fn parse(path: &'t str) -> Option<Self> {
        let mut names: Vec<_> = path.split('.').collect();
        let role = names.pop_if(|last| last.starts_with("__"));
        let role = role.map(|role| &role[2..]);
        let result = names.pop_if(|last| last.eq_ignore_ascii_case("return"));
        let mut informal = None;
        if let Some((kind, label)) = names.last()?.split_once(':') {
            names.pop();
            match kind.to_ascii_lowercase().as_str() {
                "wr" | "ur" => names.push(label),
                "ip" => informal = Some(label),
                _ => return None,
            }
        }
        let before_last = names.len().checked_sub(2);
        let supertype = before_last.and_then(|at| without_prefix(names[at], "SELF\\"));
        if supertype.is_some() {
            names.remove(names.len() - 2);
        }
        let mut words = names.iter().chain(&role).chain(&informal).chain(&supertype);
        (!names.is_empty() && words.all(|word| is_name(word))).then_some(Self {
            names,
            supertype,
            informal,
            role: role.unwrap_or_default(),
            is_result: result.is_some(),
        })
    }

    /// `severity` for `__severity`; empty for the definition.
    pub fn role(&self) -> &'t str {
        self.role
    }

    /// The owner and the label, if it ends like `fence.IP1`. That is an informal proposition unless the owner declares it.
    pub fn may_be_informal(&self) -> Option<(&'t str, &'t str)> {
        match self.names[..] {
            [.., owner, label] if self.informal.is_none() && is_informal_label(label) => {
                Some((owner, label))
            }
            _ => None,
        }
    }

    pub fn make_informal(&mut self) {
        self.informal = self.names.pop();
    }

    /// The word that a reference without a label shows.
    pub fn last_word(&self) -> &'t str {
        self.informal.unwrap_or(self.names[self.names.len() - 1])
    }
}
