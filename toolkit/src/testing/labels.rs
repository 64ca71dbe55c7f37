//! Reads the labels in the comments of a Part 21 file: `/* expect: #11 #12 columns.named, #13 required */`.

/// A finding that a model should give.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Label {
    /// `None` for a finding that blames no instance.
    pub instance: Option<u64>,
    /// A clause, or the code of a finding that has none.
    pub name: String,
    pub line: u64,
}

const KEYWORD: &str = "expect:";

/// The error is the line of a comment that begins as a label and is none, and the reason.
pub(super) fn read(source: &[u8]) -> Result<Vec<Label>, (u64, String)> {
    let mut labels = Vec::new();
    for (line, comment) in comments(source) {
        let comment = String::from_utf8_lossy(comment);
        let text = comment.trim_start();
        if let Some((start, rest)) = text.split_at_checked(KEYWORD.len())
            && start.eq_ignore_ascii_case(KEYWORD)
        {
            labels.extend(parse(rest, line).map_err(|reason| (line, reason))?);
        }
    }
    Ok(labels)
}

fn parse(text: &str, line: u64) -> Result<Vec<Label>, String> {
    const FORM: &str = "a label has the form `/* expect: #12 rule.label */`";
    let mut labels = Vec::new();
    let mut instances = Vec::new();
    let words = text.split(|c: char| c.is_whitespace() || matches!(c, ',' | ';'));
    for word in words.filter(|word| !word.is_empty()) {
        if let Some(digits) = word.strip_prefix('#') {
            let number = digits
                .parse()
                .map_err(|_| format!("`{word:.40}` is no instance; {FORM}"))?;
            instances.push(Some(number));
            continue;
        }
        if instances.is_empty() {
            instances.push(None);
        }
        labels.extend(instances.drain(..).map(|instance| Label {
            instance,
            name: word.to_owned(),
            line,
        }));
    }
    match labels.is_empty() || !instances.is_empty() {
        true => Err(format!("this label names no rule; {FORM}")),
        false => Ok(labels),
    }
}

/// The content of each comment, after the line on which it begins. What looks like one in a string is none.
fn comments(source: &[u8]) -> Vec<(u64, &[u8])> {
    let mut found = Vec::new();
    let mut line = 1;
    let mut is_in_string = false;
    let mut comment_end = 0;
    for (place, &byte) in source.iter().enumerate() {
        let next = source.get(place + 1);
        line += u64::from(byte == b'\n' || (byte == b'\r' && next != Some(&b'\n')));
        match byte {
            _ if place < comment_end => {}
            // `\S\'` is a letter of ISO 8859, and does not end its string.
            b'\'' if is_in_string && source[..place].ends_with(b"\\S\\") => {}
            b'\'' => is_in_string = !is_in_string,
            b'/' if !is_in_string && next == Some(&b'*') => {
                let rest = &source[place + 2..];
                let len = rest
                    .windows(2)
                    .position(|pair| pair == b"*/")
                    .unwrap_or(rest.len());
                found.push((line, &rest[..len]));
                comment_end = place + len + 4;
            }
            _ => {}
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::read;

    #[test]
    fn labels_are_read_from_comments_alone() {
        let source = "#1=A('/* expect: #9 a.no */', 'it''s'); /* it's plain */\r\n\
            /* EXPECT: #1 #2 a.b,\n a.c */\r/*expect:#3 required*/";
        let labels = read(source.as_bytes()).unwrap();
        let labels = labels
            .iter()
            .map(|one| (one.line, one.instance, &*one.name));
        assert!(labels.eq([
            (2, Some(1), "a.b"),
            (2, Some(2), "a.b"),
            (2, None, "a.c"),
            (4, Some(3), "required")
        ]));
    }

    #[test]
    fn a_broken_label_is_an_error_with_its_line() {
        for label in ["", "#1", "a.b #1", "#x a.b"] {
            let source = format!("\n/* expect: {label} */");
            assert_eq!(read(source.as_bytes()).unwrap_err().0, 2, "{label}");
        }
    }
}
