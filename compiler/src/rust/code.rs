//! `rules.rs` and `functions.rs`: a Rust function for each rule, derived attribute and FUNCTION.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::docs::{self, doc};
use super::expressions::{Binding, BodyWriter};
use super::generator::{Generator, slice};
use super::print;
use super::spelling::ident;
use crate::ir::{FunctionId, Span};
use crate::plan::{Argument, Block, Body, Statement, Step, Subject, Variable, VariableInfo, Walk};

fn imports() -> TokenStream {
    quote! {
        use ::express_runtime::Logical;
        use ::express_runtime::__private::{Bound, Context, Datum, Named, Step, Type, Width};
        use super::functions;
        use super::ids::{aggregate, attr, code, entity, item, ty};
    }
}

impl Generator<'_> {
    fn writer<'g>(&'g self, variables: &'g [VariableInfo]) -> BodyWriter<'g> {
        BodyWriter {
            generator: self,
            variables,
            scope: Vec::new(),
        }
    }

    fn source_doc(&self, title: &str, span: Span) -> TokenStream {
        doc(&format!(
            "{title}{}",
            docs::source(&self.schema.excerpt(span))
        ))
    }

    pub(super) fn rules_file(&self) -> String {
        let codes = self.plan.codes.iter().zip(&self.private.codes);
        let codes: Vec<_> = codes
            .filter(|(code, _)| self.selection.has_code_for(code.subject))
            .collect();
        print::file(imports(), &codes, |(code, name)| {
            let name = ident(name);
            let (title, span) = self.describe(code.subject);
            let (doc, mut writer) = (self.source_doc(&title, span), self.writer(&code.variables));
            let (result, body) = match &code.body {
                Body::Condition(condition) => (quote!(Logical), writer.condition(condition)),
                Body::Value(value) => (quote!(Datum<'m>), writer.owned(value)),
                Body::GlobalRule(block, clauses) => {
                    let statements: TokenStream = block
                        .iter()
                        .map(|statement| writer.statement(statement))
                        .collect();
                    let clauses = clauses.iter().map(|clause| writer.condition(clause));
                    return quote!(#doc pub fn #name(cx: &Context<'_>) { #statements #(cx.clause(&|| #clauses);)* });
                }
            };
            quote!(#doc pub fn #name<'m>(cx: &Context<'m>, this: &Datum<'m>) -> #result { #body })
        })
    }

    fn describe(&self, subject: Subject) -> (String, Span) {
        let (schema, plan) = (self.schema, &self.plan);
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

    pub(super) fn functions_file(&self) -> String {
        print::file(imports(), &self.selection.functions, |id| self.function(id))
    }

    fn walk(&self, id: FunctionId, walk: &Walk, writer: &BodyWriter) -> TokenStream {
        let parameter = |place| &writer.binding(Variable(place)).name;
        let (item, entities, result) = (
            parameter(0),
            slice(&walk.entities, |id| self.entity(id)),
            self.type_value(walk.result),
        );
        let call = if let Some((entity, attribute)) = walk.role {
            let (number, entity, attribute) = (
                Literal::u32_unsuffixed(id.0),
                self.entity(entity),
                self.attribute(attribute),
            );
            quote!(gathered(#number, &#item, #entities, (#entity, #attribute), #result))
        } else {
            let visited = parameter(1);
            quote!(closure(&#item, &#visited, #entities, #result))
        };
        quote!(if let Some(shortcut) = cx.#call { return shortcut; })
    }

    fn function(&self, id: FunctionId) -> TokenStream {
        let (def, function) = (&self.schema[id], &self.plan.functions[id.index()]);
        let (doc, name) = (
            self.source_doc(&format!("`{}`", def.name), def.origin.span),
            ident(&self.private.functions[id.index()]),
        );
        let mut writer = self.writer(&function.variables);
        let is_retyped = |variable| {
            function.body.iter().any(
                |statement| matches!(statement, Statement::Retype(other, _) if *other == variable),
            )
        };
        let parameters =
            (0..)
                .map(Variable)
                .zip(&function.by_reference)
                .map(|(variable, &by_reference)| {
                    let (mutable, name) = (
                        writer.mutable(variable).filter(|_| !is_retyped(variable)),
                        writer.bind(variable, by_reference),
                    );
                    if by_reference {
                        quote!(#name: &mut Datum<'m>)
                    } else {
                        quote!(#mutable #name: Datum<'m>)
                    }
                });
        let parameters: Vec<_> = parameters.collect();
        let walk = function
            .walk
            .as_ref()
            .map(|walk| self.walk(id, walk, &writer));
        let (nothing, result) = if function.is_procedure {
            (None, None)
        } else {
            (
                Some(quote!(Datum::Indeterminate)),
                Some(quote!(-> Datum<'m>)),
            )
        };
        let (statements, last) = match &function.body[..] {
            [statements @ .., Statement::Return(value)] => (statements, Some(value)),
            statements => (statements, None),
        };
        let body: TokenStream = statements
            .iter()
            .map(|statement| writer.statement(statement))
            .collect();
        let tail = match last {
            Some(value) => value.as_ref().map(|value| writer.owned(value)),
            None => nothing.clone().filter(|_| !always_returns(&function.body)),
        };
        let mut body = quote!(#body #tail);
        if function.is_memoised {
            let number = Literal::u32_unsuffixed(id.0);
            let arguments =
                [0, parameters.len() as u32 - 1].map(|place| &writer.binding(Variable(place)).name);
            body = quote!(cx.memoised(#number, [#(&#arguments),*], &|| { #body }));
        }
        quote! {
            #doc
            pub fn #name<'m>(cx: &Context<'m>, #(#parameters),*) #result {
                let Some(_frame) = cx.enter() else { return #nothing };
                #walk
                #body
            }
        }
    }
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

impl BodyWriter<'_> {
    fn mutable(&self, variable: Variable) -> Option<TokenStream> {
        self.variables[variable.0 as usize]
            .is_changed
            .then(|| quote!(mut))
    }

    /// A `&mut Datum`.
    fn lent(&self, variable: Variable) -> TokenStream {
        match self.binding(variable) {
            Binding {
                name,
                is_reference: true,
                ..
            } => quote!(#name),
            Binding { name, .. } => quote!(&mut #name),
        }
    }

    fn block(&mut self, block: &Block) -> TokenStream {
        let outer = self.scope.len();
        let statements: TokenStream = block
            .iter()
            .map(|statement| self.statement(statement))
            .collect();
        self.scope.truncate(outer);
        quote!({ #statements })
    }

    fn step(&mut self, step: &Step) -> TokenStream {
        let (name, operands) = match step {
            Step::Attribute(candidates) => (
                "Attribute",
                vec![slice(candidates, |id| self.generator.attribute(id))],
            ),
            Step::Index(index) => ("Index", vec![self.owned(index)]),
            Step::Slice(low, high) => ("Slice", vec![self.owned(low), self.owned(high)]),
        };
        let name = ident(name);
        quote!(Step::#name(#(#operands),*))
    }

    fn statement(&mut self, statement: &Statement) -> TokenStream {
        match statement {
            Statement::Let(variable, value) => {
                let (value, mutable, name) = (
                    self.owned(value),
                    self.mutable(*variable),
                    self.bind(*variable, false),
                );
                quote!(let #mutable #name = #value;)
            }
            Statement::Retype(variable, ty) => {
                let (mutable, name, ty) = (
                    self.mutable(*variable),
                    &self.binding(*variable).name,
                    self.generator.type_value(*ty),
                );
                quote!(let #mutable #name = cx.conform(#name, #ty);)
            }
            Statement::Set(variable, value) => match (self.owned(value), self.binding(*variable)) {
                (
                    value,
                    Binding {
                        name,
                        is_reference: true,
                        ..
                    },
                ) => quote!(*#name = #value;),
                (value, Binding { name, .. }) => quote!(#name = #value;),
            },
            Statement::Append(variable, value) => {
                let (target, value) = (self.lent(*variable), self.borrowed(value));
                quote!(cx.append(#target, #value);)
            }
            Statement::Assign(variable, path, value) => {
                let (target, value, path) = (
                    self.lent(*variable),
                    self.owned(value),
                    path.iter().map(|step| self.step(step)),
                );
                quote!(cx.assign(#target, &[#(#path),*], #value);)
            }
            Statement::Insert(variable, element, after) => {
                let (list, element, after) = (
                    self.lent(*variable),
                    self.owned(element),
                    self.borrowed(after),
                );
                quote!(cx.insert(#list, #element, #after);)
            }
            Statement::Remove(variable, position) => {
                let (list, position) = (self.lent(*variable), self.borrowed(position));
                quote!(cx.remove(#list, #position);)
            }
            Statement::Branch(arms, otherwise) => {
                let (conditions, blocks): (Vec<_>, Vec<_>) = arms
                    .iter()
                    .map(|(condition, block)| (self.receiver(condition), self.block(block)))
                    .unzip();
                let otherwise = (!otherwise.is_empty())
                    .then(|| self.block(otherwise))
                    .into_iter();
                quote!(#(if #conditions.is_true() #blocks)else* #(else #otherwise)*)
            }
            Statement::For(variable, range, body) => {
                let range = range.each_ref().map(|value| self.owned(value));
                let (mutable, name, body) = (
                    self.mutable(*variable),
                    self.bind(*variable, false),
                    self.block(body),
                );
                self.scope.pop();
                quote!(for #mutable #name in cx.counter(#(#range),*) #body)
            }
            Statement::Loop(body) => {
                let body = self.block(body);
                quote!(while cx.tick() #body)
            }
            Statement::BreakUnless(condition) => {
                let condition = self.receiver(condition);
                quote!(if !#condition.is_true() { break; })
            }
            Statement::Break => quote!(break;),
            Statement::Continue => quote!(continue;),
            Statement::Call(procedure, arguments) => {
                let name = ident(&self.generator.private.functions[procedure.index()]);
                let arguments = arguments.iter().map(|argument| match argument {
                    Argument::Value(value) => self.owned(value),
                    Argument::Variable(variable) => self.lent(*variable),
                });
                quote!(functions::#name(cx, #(#arguments),*);)
            }
            Statement::Return(value) => {
                let value = value.as_ref().map(|value| self.owned(value));
                quote!(return #value;)
            }
            Statement::Fault(reason) => quote!(cx.faulty(#reason);),
        }
    }
}
