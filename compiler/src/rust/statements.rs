//! Statements as Rust.

use proc_macro2::TokenStream;
use quote::quote;

use super::expressions::{Binding, BodyWriter};
use super::generator::slice;
use super::held::{DATUM, Held, NUMBER};
use super::spelling::ident;
use crate::plan::{Argument, Block, Condition, Statement, Step, Value, Variable};

impl BodyWriter<'_> {
    pub fn mutable(&self, variable: Variable) -> Option<TokenStream> {
        self.variables[variable.0 as usize]
            .is_changed
            .then(|| quote!(mut))
    }

    /// What coerces to a `&mut Datum`.
    fn lent(&self, variable: Variable) -> TokenStream {
        let Binding {
            name, is_reference, ..
        } = self.binding(variable);
        if *is_reference {
            quote!(#name)
        } else {
            quote!(&mut #name)
        }
    }

    pub fn statements(&mut self, statements: &[Statement]) -> TokenStream {
        statements
            .iter()
            .map(|statement| self.statement(statement))
            .collect()
    }

    /// A condition, after the values that it needs only once.
    pub fn rule(&mut self, condition: &Condition) -> TokenStream {
        let early = condition.early().into_iter().map(|(variable, value)| {
            let value = self.owned(value, self.kind(variable));
            let name = self.bind(variable, false);
            quote!(let #name = cx.early(|| #value);)
        });
        let early: TokenStream = early.collect();
        let condition = self.condition(condition);
        quote!(#early #condition)
    }

    fn block(&mut self, block: &Block) -> TokenStream {
        let outer = self.scope.len();
        let statements = self.statements(block);
        self.scope.truncate(outer);
        quote!({ #statements })
    }

    /// Nothing in a procedure.
    pub fn returned(&mut self, value: Option<&Value>) -> Option<TokenStream> {
        Some(self.owned(value.unwrap_or(&Value::Indeterminate), self.result?))
    }

    fn step(&mut self, step: &Step) -> TokenStream {
        let (name, operands) = match step {
            Step::Attribute(candidates) => (
                "Attribute",
                vec![slice(candidates, |id| self.generator.attribute(id))],
            ),
            Step::Index(index) => ("Index", vec![self.datum(index)]),
            Step::Slice(low, high) => ("Slice", vec![self.datum(low), self.datum(high)]),
        };
        let name = ident(name);
        quote!(Step::#name(#(#operands),*))
    }

    fn counted_loop(
        &mut self,
        variable: Variable,
        range: &[Value; 3],
        body: &Block,
    ) -> TokenStream {
        let (method, range) = match self.kind(variable) {
            NUMBER => (
                ident("numbers"),
                range.each_ref().map(|value| self.number(value)),
            ),
            _ => (
                ident("counter"),
                range.each_ref().map(|value| self.datum(value)),
            ),
        };
        let mutable = self.mutable(variable);
        let name = self.bind(variable, false);
        let body = self.block(body);
        self.scope.pop();
        quote!(for #mutable #name in cx.#method(#(#range),*) #body)
    }

    fn statement(&mut self, statement: &Statement) -> TokenStream {
        match statement {
            Statement::Let(variable, value) => {
                let value = self.owned(value, self.kind(*variable));
                let mutable = self.mutable(*variable);
                let name = self.bind(*variable, false);
                quote!(let #mutable #name = #value;)
            }
            Statement::Retype(variable, ty) => {
                let mutable = self.mutable(*variable);
                let name = &self.binding(*variable).name;
                let kind = self.kind(*variable);
                let given = self.convert(Held::new(quote!(#name), kind), DATUM);
                let ty = self.generator.type_value(*ty);
                let value = self.convert(Held::datum(quote!(cx.conform(#given, #ty))), kind);
                quote!(let #mutable #name = #value;)
            }
            Statement::Set(variable, value) => {
                let value = self.owned(value, self.kind(*variable));
                let Binding {
                    name, is_reference, ..
                } = self.binding(*variable);
                let through = is_reference.then(|| quote!(*));
                quote!(#through #name = #value;)
            }
            Statement::Append(variable, value) => {
                let target = self.lent(*variable);
                let value = self.borrowed(value);
                quote!(cx.append(#target, #value);)
            }
            Statement::Assign(variable, path, value) => {
                let target = self.lent(*variable);
                let value = self.datum(value);
                let path = path.iter().map(|step| self.step(step));
                quote!(cx.assign(#target, &[#(#path),*], #value);)
            }
            Statement::Insert(variable, element, after) => {
                let list = self.lent(*variable);
                let element = self.datum(element);
                let after = self.borrowed(after);
                quote!(cx.insert(#list, #element, #after);)
            }
            Statement::Remove(variable, position) => {
                let list = self.lent(*variable);
                let position = self.borrowed(position);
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
            Statement::For(variable, range, body) => self.counted_loop(*variable, range, body),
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
                let parameters = &self.typing.kinds.functions[procedure.index()].variables;
                let arguments = arguments.iter().zip(parameters);
                let arguments = arguments.map(|(argument, &kind)| match argument {
                    Argument::Value(value) => self.owned(value, kind),
                    Argument::Variable(variable) => self.lent(*variable),
                });
                quote!(functions::#name(cx, #(#arguments),*);)
            }
            Statement::Return(value) => {
                let value = self.returned(value.as_ref());
                quote!(return #value;)
            }
            Statement::Fault(reason) => quote!(cx.faulty(#reason);),
        }
    }
}
