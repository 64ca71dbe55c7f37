//! The compiler's answers in the protocol's types.

use std::ops::Range;

use express_compiler::Severity;
use express_compiler::query::{self, Kind};
use lsp_types as lsp;

use super::uris::Documents;

/// The legend of semantic tokens.
pub const TOKEN_TYPES: [(Kind, &str); 14] = [
    (Kind::Variable, "variable"),
    (Kind::Schema, "namespace"),
    (Kind::Entity, "class"),
    (Kind::Type, "type"),
    (Kind::Enumeration, "enum"),
    (Kind::Item, "enumMember"),
    (Kind::Attribute, "property"),
    (Kind::Function, "function"),
    (Kind::Rule, "method"),
    (Kind::Parameter, "parameter"),
    (Kind::Keyword, "keyword"),
    (Kind::String, "string"),
    (Kind::Number, "number"),
    (Kind::Remark, "comment"),
];

pub fn from_position(position: lsp::Position) -> query::Position {
    query::Position::new(position.line, position.character)
}

pub fn range(range: Range<query::Position>) -> lsp::Range {
    let position = |at: query::Position| lsp::Position::new(at.line(), at.column());
    lsp::Range::new(position(range.start), position(range.end))
}

pub fn location(documents: &Documents, location: &query::Location) -> lsp::Location {
    lsp::Location::new(documents.uri(location.path()), range(location.range()))
}

pub fn text_edit(edit: &query::Edit) -> lsp::TextEdit {
    lsp::TextEdit::new(range(edit.location().range()), edit.text().to_owned())
}

#[allow(clippy::mutable_key_type, reason = "a `Uri` is hashed by its text")]
pub fn workspace_edit(documents: &Documents, edits: &[query::Edit]) -> lsp::WorkspaceEdit {
    let mut changes = std::collections::HashMap::<_, Vec<_>>::new();
    for edit in edits {
        changes
            .entry(documents.uri(edit.location().path()))
            .or_default()
            .push(text_edit(edit));
    }
    lsp::WorkspaceEdit::new(changes)
}

pub fn diagnostic(documents: &Documents, problem: &query::Problem) -> lsp::Diagnostic {
    let diagnostic = problem.diagnostic();
    let labels = problem
        .labels()
        .iter()
        .map(|(place, text)| lsp::DiagnosticRelatedInformation {
            location: location(documents, place),
            message: text.clone(),
        });
    lsp::Diagnostic {
        range: range(problem.range()),
        severity: Some(match diagnostic.severity() {
            Severity::Error => lsp::DiagnosticSeverity::ERROR,
            _ => lsp::DiagnosticSeverity::WARNING,
        }),
        code: Some(lsp::NumberOrString::String(diagnostic.code().to_owned())),
        source: Some("expressc".to_owned()),
        message: match diagnostic.help() {
            Some(help) => format!("{}\nhelp: {help}", diagnostic.message()),
            None => diagnostic.message().to_owned(),
        },
        related_information: Some(labels.collect()),
        tags: diagnostic
            .code()
            .starts_with("unused-")
            .then(|| vec![lsp::DiagnosticTag::UNNECESSARY]),
        ..lsp::Diagnostic::default()
    }
}

pub fn hover(hover: &query::Hover, as_markdown: bool) -> lsp::Hover {
    let (code, remarks) = (hover.code(), hover.remarks());
    let (kind, value) = match as_markdown {
        true => {
            let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(3.max(longest + 1));
            (
                lsp::MarkupKind::Markdown,
                format!("{fence}express\n{code}\n{fence}\n\n{}", escaped(remarks)),
            )
        }
        false => (lsp::MarkupKind::PlainText, format!("{code}\n\n{remarks}")),
    };
    let value = value.trim_end().replace(
        |c: char| c.is_control() && !matches!(c, '\n' | '\t'),
        "\u{fffd}",
    );
    lsp::Hover {
        contents: lsp::HoverContents::Markup(lsp::MarkupContent { kind, value }),
        range: Some(range(hover.range())),
    }
}

/// Markdown that shows as this text. Any ASCII punctuation may have a meaning, and may be escaped.
fn escaped(text: &str) -> String {
    let with_escape = |c: char| {
        c.is_ascii_punctuation()
            .then_some('\\')
            .into_iter()
            .chain([c])
    };
    text.chars().flat_map(with_escape).collect()
}

fn kinds(kind: Kind) -> (lsp::SymbolKind, lsp::CompletionItemKind) {
    use lsp::{CompletionItemKind as Item, SymbolKind as Symbol};
    match kind {
        Kind::Schema => (Symbol::MODULE, Item::MODULE),
        Kind::Entity => (Symbol::CLASS, Item::CLASS),
        Kind::Type => (Symbol::STRUCT, Item::STRUCT),
        Kind::Enumeration => (Symbol::ENUM, Item::ENUM),
        Kind::Item => (Symbol::ENUM_MEMBER, Item::ENUM_MEMBER),
        Kind::Attribute => (Symbol::FIELD, Item::FIELD),
        Kind::Constant => (Symbol::CONSTANT, Item::CONSTANT),
        Kind::Function => (Symbol::FUNCTION, Item::FUNCTION),
        Kind::Rule => (Symbol::METHOD, Item::METHOD),
        Kind::Keyword => (Symbol::KEY, Item::KEYWORD),
        _ => (Symbol::VARIABLE, Item::VARIABLE),
    }
}

pub fn completion(rank: usize, completion: &query::Completion) -> lsp::CompletionItem {
    lsp::CompletionItem {
        label: completion.name().to_owned(),
        kind: Some(kinds(completion.kind()).1),
        detail: detail(completion.detail()),
        sort_text: Some(format!("{rank:06}")),
        ..lsp::CompletionItem::default()
    }
}

fn detail(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.to_owned())
}

#[allow(deprecated, reason = "the field must be given")]
pub fn nested_symbol(symbol: &query::Symbol) -> lsp::DocumentSymbol {
    lsp::DocumentSymbol {
        name: symbol.name().to_owned(),
        detail: detail(symbol.detail()),
        kind: kinds(symbol.kind()).0,
        tags: None,
        deprecated: None,
        range: range(symbol.extent()),
        selection_range: range(symbol.location().range()),
        children: Some(symbol.children().iter().map(nested_symbol).collect()),
    }
}

/// Each symbol, then its children.
#[allow(deprecated, reason = "the field must be given")]
pub fn flat_symbols(
    documents: &Documents,
    symbols: &[query::Symbol],
    container: Option<&str>,
) -> Vec<lsp::SymbolInformation> {
    let with_children = |symbol: &query::Symbol| {
        let own = lsp::SymbolInformation {
            name: symbol.name().to_owned(),
            kind: kinds(symbol.kind()).0,
            tags: None,
            deprecated: None,
            location: location(documents, symbol.location()),
            container_name: container.map(str::to_owned),
        };
        [own].into_iter().chain(flat_symbols(
            documents,
            symbol.children(),
            Some(symbol.name()),
        ))
    };
    symbols.iter().flat_map(with_children).collect()
}

pub fn hierarchy(documents: &Documents, symbols: &[query::Symbol]) -> Vec<lsp::TypeHierarchyItem> {
    let item = |symbol: &query::Symbol| lsp::TypeHierarchyItem {
        name: symbol.name().to_owned(),
        kind: kinds(symbol.kind()).0,
        tags: None,
        detail: detail(symbol.detail()),
        uri: documents.uri(symbol.location().path()),
        range: range(symbol.extent()),
        selection_range: range(symbol.location().range()),
        data: None,
    };
    symbols.iter().map(item).collect()
}

/// Each token's place is given from the one before.
pub fn semantic_tokens(highlights: Vec<(Range<query::Position>, Kind)>) -> lsp::SemanticTokens {
    let mut previous = query::Position::default();
    let token = |(Range { start, end }, kind): (Range<query::Position>, Kind)| {
        let before = std::mem::replace(&mut previous, start);
        let margin = if start.line() == before.line() {
            before.column()
        } else {
            0
        };
        lsp::SemanticToken {
            delta_line: start.line() - before.line(),
            delta_start: start.column() - margin,
            length: end.column() - start.column(),
            // The protocol has no type for a constant, which counts as a variable.
            token_type: TOKEN_TYPES
                .iter()
                .position(|(other, _)| *other == kind)
                .unwrap_or(0) as u32,
            token_modifiers_bitset: 0,
        }
    };
    lsp::SemanticTokens {
        result_id: None,
        data: highlights.into_iter().map(token).collect(),
    }
}
