//! `rules.rs`, `functions.rs` and `views.rs`: a typed Rust function for each rule, derived attribute and FUNCTION.
//!
//! The image in `tables.rs` has all the code too. So a module needs Rust only for what is to be fast.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::docs::{self, doc};
use super::expressions::BodyWriter;
use super::generator::{Generator, slice};
use super::held::{DATUM, Held};
use super::print;
use super::spelling::ident;
use super::views::Views;
use crate::graph;
use crate::ir::{FunctionId, Span};
use crate::plan::visit::{Node, visit_block};
use crate::plan::{
    Block, Body, Signature, Statement, Subject, Typing, Value, Variable, VariableInfo, Walk,
};

fn imports(siblings: TokenStream) -> TokenStream {
    quote! {
        use ::express_runtime::Logical;
        use ::express_runtime::__private::typed::*;
        use ::express_runtime::__private::{Context, Datum, Named, Step, Type};
        use super::ids::{aggregate, attr, code, entity, item, ty};
        #siblings
    }
}

struct CodeWriter<'g> {
    generator: &'g Generator<'g>,
    views: Views<'g>,
}

impl Generator<'_> {
    /// The name and the text of each.
    pub(super) fn code_files(&self) -> Vec<(&'static str, String)> {
        let writer = CodeWriter {
            generator: self,
            views: Views::new(self),
        };
        let places = 0..self.plan.codes.len();
        let codes: Vec<usize> = places.filter(|&place| self.has_rust_for(place)).collect();
        let siblings = || {
            imports(quote!(
                use super::{functions, views::view};
            ))
        };
        let rules = print::file(siblings(), &codes, |place| writer.code(place));
        let functions = print::file(siblings(), &self.called_by(&codes), |id| {
            writer.function(id)
        });
        let tables = self.tables_file(&codes, &writer.views.types);
        let views = writer.views.file(imports(TokenStream::new()));
        vec![
            ("rules", rules),
            ("functions", functions),
            ("tables", tables),
            ("views", views),
        ]
    }

    /// A module with only some of the entities has the code of those, and of its types.
    fn has_rust_for(&self, place: usize) -> bool {
        let selection = &self.selection;
        let is_whole = selection.entities.len() == self.schema.entities.len();
        let has_entity = |id| selection.entities.binary_search(&id).is_ok();
        match self.plan.codes[place].subject {
            subject if subject.is_rule() && !selection.has_rules => false,
            _ if is_whole => true,
            Subject::EntityRule(id, _) => has_entity(id),
            Subject::Derived(id) => has_entity(self.schema[id].owner),
            Subject::TypeRule(id, _) => selection.types.binary_search(&id).is_ok(),
            _ => false,
        }
    }

    /// The functions that these codes can reach, in order.
    fn called_by(&self, codes: &[usize]) -> Vec<FunctionId> {
        let note = |callees: &mut Vec<usize>, node: Node| {
            if let Node::Value(Value::Call(id, _)) | Node::Statement(Statement::Call(id, _)) = node
            {
                callees.push(id.index());
            }
        };
        let mut starts = Vec::new();
        for &place in codes {
            self.plan.codes[place]
                .body
                .visit(&mut |node| note(&mut starts, node));
        }
        let callees = |place: usize| {
            let mut callees = Vec::new();
            visit_block(&self.plan.functions[place].body, &mut |node| {
                note(&mut callees, node)
            });
            callees
        };
        let mut reached = graph::search(starts, callees).order;
        reached.sort_unstable();
        reached
            .into_iter()
            .map(|place| FunctionId(place as u32))
            .collect()
    }
}

impl<'g> CodeWriter<'g> {
    fn body<'w>(&'w self, variables: &'w [VariableInfo], own: &'w Signature) -> BodyWriter<'w> {
        let kinds = &self.generator.plan.kinds;
        BodyWriter {
            generator: self.generator,
            views: &self.views,
            variables,
            typing: Typing { kinds, own },
            result: None,
            scope: Vec::new(),
            macro_depth: 0,
        }
    }

    fn source_doc(&self, title: &str, span: Span) -> TokenStream {
        let source = docs::source(&self.generator.schema.excerpt(span));
        doc(&format!("{title}{source}"))
    }

    fn code(&self, place: usize) -> TokenStream {
        let plan = &self.generator.plan;
        let code = &plan.codes[place];
        let signature = &plan.kinds.codes[place];
        let name = ident(&self.generator.private.codes[place]);
        let (title, span) = self.describe(code.subject);
        let doc = self.source_doc(&title, span);
        let mut writer = self.body(&code.variables, signature);
        let (result, body) = match &code.body {
            Body::Condition(condition) => (quote!(Logical), writer.rule(condition)),
            Body::Value(value) => (
                self.views.types.spelled(signature.result),
                writer.owned(value, signature.result),
            ),
            Body::GlobalRule(block, clauses) => {
                let statements = writer.statements(block);
                let clauses = clauses.iter().map(|clause| writer.condition(clause));
                let body = quote!(#statements #(cx.clause(&|| #clauses);)* Datum::Indeterminate);
                return quote!(#doc pub fn #name<'m>(cx: &Context<'m>) -> Datum<'m> { #body });
            }
        };
        let this = self.views.types.spelled(signature.this);
        quote!(#doc pub fn #name<'m>(cx: &Context<'m>, this: #this) -> #result { #body })
    }

    fn describe(&self, subject: Subject) -> (String, Span) {
        let schema = self.generator.schema;
        let plan = &self.generator.plan;
        match subject {
            Subject::Constant(id) => (
                format!("The constant `{}`.", schema[id].name),
                schema[id].origin.span,
            ),
            Subject::Derived(id) => (
                format!(
                    "Derives `{}.{}`.",
                    schema[schema[id].owner].name, schema[id].name
                ),
                schema[id].span,
            ),
            Subject::EntityRule(id, place) => (
                format!("The rule `{}`.", plan.entity_rules[id.index()][place].name),
                schema[id].where_rules[place].span,
            ),
            Subject::TypeRule(id, place) => (
                format!("The rule `{}`.", plan.type_rules[id.index()][place].name),
                schema[id].where_rules[place].span,
            ),
            Subject::GlobalRule(id) => (
                format!("The global rule `{}`.", schema[id].name),
                schema[id].origin.span,
            ),
            Subject::Bound(span) => ("A bound or a width.".to_owned(), span),
            Subject::Expression => unreachable!("the generator's plan has no free expression"),
        }
    }

    fn walk(&self, id: FunctionId, walk: &Walk, writer: &mut BodyWriter) -> TokenStream {
        let g = self.generator;
        let mut parameter = |place| writer.borrowed(&Value::Variable(Variable(place)));
        let item = parameter(0);
        let entities = slice(&walk.entities, |id| g.entity(id));
        let ty = g.type_value(walk.result);
        let call = if let Some((entity, attribute)) = walk.role {
            let number = Literal::u32_unsuffixed(id.0);
            let entity = g.entity(entity);
            let attribute = g.attribute(attribute);
            quote!(gathered(#number, #item, #entities, (#entity, #attribute), #ty))
        } else {
            let visited = parameter(1);
            quote!(closure(#item, #visited, #entities, #ty))
        };
        let result = writer.convert(Held::datum(quote!(shortcut)), writer.typing.own.result);
        quote!(if let Some(shortcut) = cx.#call { return #result; })
    }

    fn function(&self, id: FunctionId) -> TokenStream {
        let g = self.generator;
        let types = &self.views.types;
        let function = &g.plan.functions[id.index()];
        let signature = &g.plan.kinds.functions[id.index()];
        let mut writer = self.body(&function.variables, signature);
        let is_retyped = |variable| {
            let mut statements = function.body.iter();
            statements.any(|next| matches!(next, Statement::Retype(other, _) if *other == variable))
        };
        let parameter = |(variable, &by_reference)| {
            let mutable = writer.mutable(variable).filter(|_| !is_retyped(variable));
            let name = writer.bind(variable, by_reference);
            let ty = types.spelled(writer.kind(variable));
            if by_reference {
                quote!(#name: &mut #ty)
            } else {
                quote!(#mutable #name: #ty)
            }
        };
        let parameters = (0..)
            .map(Variable)
            .zip(&function.by_reference)
            .map(parameter);
        let parameters: Vec<_> = parameters.collect();
        let walk = function
            .walk
            .as_ref()
            .map(|walk| self.walk(id, walk, &mut writer));
        let result = (!function.is_procedure).then_some(signature.result);
        // What is remembered is a `Datum`.
        writer.result = result.map(|kind| if function.is_memoised { DATUM } else { kind });
        let mut body = with_tail(&function.body, &mut writer);
        if function.is_memoised {
            let number = Literal::u32_unsuffixed(id.0);
            let key = [0, parameters.len() as u32 - 1];
            let key = key.map(|place| writer.borrowed(&Value::Variable(Variable(place))));
            let call = quote!(cx.memoised(#number, [#(#key),*], &|| { #body }));
            body = writer.convert(Held::datum(call), signature.result);
        }
        let def = &g.schema[id];
        let doc = self.source_doc(&format!("`{}`", def.name), def.origin.span);
        let name = ident(&g.private.functions[id.index()]);
        let nothing = result.map(|kind| types.unset(kind));
        let result = result.map(|kind| types.spelled(kind)).into_iter();
        quote! {
            #doc
            pub fn #name<'m>(cx: &Context<'m>, #(#parameters),*) #(-> #result)* {
                let Some(_frame) = cx.enter() else { return #nothing };
                #walk
                #body
            }
        }
    }
}

/// A function's statements, with its last RETURN as the value of the block.
fn with_tail(body: &Block, writer: &mut BodyWriter) -> TokenStream {
    let (statements, last) = match &body[..] {
        [statements @ .., Statement::Return(value)] => (statements, Some(value.as_ref())),
        statements => (statements, (!always_returns(body)).then_some(None)),
    };
    let statements = writer.statements(statements);
    let tail = last.and_then(|value| writer.returned(value));
    quote!(#statements #tail)
}

fn always_returns(block: &Block) -> bool {
    match block.last() {
        Some(Statement::Return(_)) => true,
        Some(Statement::Branch(arms, otherwise)) => {
            arms.iter().all(|(_, arm)| always_returns(arm)) && always_returns(otherwise)
        }
        _ => false,
    }
}
