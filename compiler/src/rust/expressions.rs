//! Values and conditions as Rust expressions.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::generator::{Generator, slice};
use super::spelling::{as_value, ident, snake};
use crate::ir::Named;
use crate::plan::{Condition, Query, Value, Variable, VariableInfo};

/// Writes the body of one function.
pub(super) struct BodyWriter<'g> {
    pub generator: &'g Generator<'g>,
    pub variables: &'g [VariableInfo],
    /// The Rust variables in scope. A name is never shadowed, since the plan may move code that
    /// mentions the outer variable.
    pub scope: Vec<Binding>,
}

pub(super) struct Binding {
    pub variable: Variable,
    pub name: Ident,
    /// It is a `&Datum` or a `&mut Datum`.
    pub is_reference: bool,
}

impl BodyWriter<'_> {
    pub fn bind(&mut self, variable: Variable, is_reference: bool) -> Ident {
        let wanted = as_value(snake(&self.variables[variable.0 as usize].name));
        let is_free = |name: &String| {
            name != "cx" && name != "this" && self.scope.iter().all(|binding| binding.name != name)
        };
        let numbered = (2..).map(|number| format!("{}_{number}", wanted.trim_end_matches('_')));
        let name = ident(
            &[wanted.clone()]
                .into_iter()
                .chain(numbered)
                .find(is_free)
                .expect("numbers never end"),
        );
        self.scope.push(Binding {
            variable,
            name: name.clone(),
            is_reference,
        });
        name
    }

    pub fn binding(&self, variable: Variable) -> &Binding {
        self.scope
            .iter()
            .rfind(|binding| binding.variable == variable)
            .expect("a variable is declared before its use")
    }

    /// A `&Datum`.
    pub fn borrowed(&mut self, value: &Value) -> TokenStream {
        match value {
            Value::This => quote!(this),
            Value::Variable(variable) => match self.binding(*variable) {
                Binding {
                    name,
                    is_reference: true,
                    ..
                } => quote!(#name),
                Binding { name, .. } => quote!(&#name),
            },
            _ => {
                let value = self.owned(value);
                quote!(&#value)
            }
        }
    }

    fn method(&mut self, name: &str, operands: &[Value]) -> TokenStream {
        let (name, operands) = (
            ident(name),
            operands.iter().map(|operand| self.borrowed(operand)),
        );
        quote!(cx.#name(#(#operands),*))
    }

    /// A method that takes one value, and then what the schema fixes.
    fn applied(&mut self, name: &str, value: &Value, rest: &[TokenStream]) -> TokenStream {
        let (name, value) = (ident(name), self.borrowed(value));
        quote!(cx.#name(#value, #(#rest),*))
    }

    fn query(&mut self, method: &str, query: &Query) -> TokenStream {
        let (method, source) = (ident(method), self.borrowed(&query.source));
        let (variable, condition) = (
            self.bind(query.variable, true),
            self.condition(&query.condition),
        );
        self.scope.pop();
        quote!(cx.#method(#source, &|#variable| #condition))
    }

    /// A `Datum`.
    pub fn owned(&mut self, value: &Value) -> TokenStream {
        let g = self.generator;
        let call = |path: TokenStream, argument: &dyn quote::ToTokens| quote!(#path(#argument));
        match value {
            Value::Indeterminate => quote!(Datum::Indeterminate),
            Value::Integer(value) => call(quote!(Datum::integer), &Literal::i64_unsuffixed(*value)),
            Value::Real(value) => call(quote!(Datum::real), &real(*value)),
            Value::Text(text) => quote!(Datum::text(#text)),
            Value::Binary(digits) => quote!(Datum::binary(#digits)),
            Value::TypeName(Named::Entity(id)) => call(
                quote!(cx.type_name),
                &call(quote!(Named::Entity), &g.entity(*id)),
            ),
            Value::TypeName(Named::Type(id)) => call(
                quote!(cx.type_name),
                &call(quote!(Named::Type), &g.defined(*id)),
            ),
            Value::RoleName(attribute) => call(quote!(cx.role_name), &g.attribute(*attribute)),
            Value::Item(ty, symbol) => {
                let (ty, symbol) = (g.defined(*ty), g.symbol(*symbol));
                quote!(Datum::item(#ty, #symbol))
            }
            Value::This => quote!(this.clone()),
            Value::Variable(variable) => {
                let name = &self.binding(*variable).name;
                quote!(#name.clone())
            }
            Value::Constant(code) => call(quote!(cx.constant), &g.code(*code)),
            Value::Population(entity) => call(quote!(cx.population), &g.entity(*entity)),
            Value::Candidates(entity, attribute, probe) => {
                let (entity, attribute) = (g.entity(*entity), g.attribute(*attribute));
                let probe = self.owned(probe);
                quote!(cx.candidates(#entity, #attribute, &|| #probe))
            }
            Value::Truth(condition) => call(quote!(Datum::logical), &self.condition(condition)),
            Value::Get(base, candidates) => match candidates[..] {
                [only] => self.applied("get", base, &[g.attribute(only)]),
                _ => self.applied("get_any", base, &[slice(candidates, |id| g.attribute(id))]),
            },
            Value::Group(base, entity) => self.applied("group", base, &[g.entity(*entity)]),
            Value::Partial(base, entity) => self.applied("partial", base, &[g.entity(*entity)]),
            Value::Operation(operator, operands) => self.method(operator.method(), operands),
            Value::Nvl(value, substitute) => {
                let (value, substitute) = (self.owned(value), self.owned(substitute));
                quote!(cx.nvl(#value, &|| #substitute))
            }
            Value::Aggregate(elements) => {
                let elements = elements.iter().map(|element| self.owned(element));
                quote!(cx.aggregate(&mut [#(#elements),*]))
            }
            Value::Repeated(runs) => {
                let (values, counts): (Vec<_>, Vec<_>) = runs
                    .iter()
                    .map(|(value, count)| (self.owned(value), self.owned(count)))
                    .unzip();
                quote!(cx.repeated(&[#((#values, #counts)),*]))
            }
            Value::Query(query) => self.query("query", query),
            Value::Count(query) => self.query("count_where", query),
            Value::CountTypes(value, entities, types) => self.applied(
                "count_types",
                value,
                &[
                    slice(entities, |id| g.entity(id)),
                    slice(types, |id| g.defined(id)),
                ],
            ),
            Value::UsedIn(value, entity, attribute) => self.applied(
                "used_in_role",
                value,
                &[g.entity(*entity), g.attribute(*attribute)],
            ),
            Value::Construct(entities, given) => {
                let entities = slice(entities, |id| g.entity(id));
                let (attributes, values): (Vec<_>, Vec<_>) = given
                    .iter()
                    .map(|(id, value)| (g.attribute(*id), self.owned(value)))
                    .unzip();
                quote!(cx.construct(#entities, &mut [#((#attributes, #values)),*]))
            }
            Value::Call(function, arguments) => {
                let (name, arguments) = (
                    ident(&g.private.functions[function.index()]),
                    arguments.iter().map(|argument| self.owned(argument)),
                );
                quote!(functions::#name(cx, #(#arguments),*))
            }
            Value::Conform(value, ty) => {
                let (value, ty) = (self.owned(value), g.type_value(*ty));
                quote!(cx.conform(#value, #ty))
            }
            Value::Bounded(level, operands) => {
                let (value, low, high) = (
                    self.owned(&operands[0]),
                    self.borrowed(&operands[1]),
                    self.borrowed(&operands[2]),
                );
                let level = Literal::u32_unsuffixed(*level);
                quote!(cx.bounded(#value, #level, #low, #high))
            }
            Value::Amended(both) => {
                let (written, meant) = (self.owned(&both[0]), self.owned(&both[1]));
                quote!(cx.amended(&|| #written, &|| #meant))
            }
            Value::Suspects(value, most) => {
                let (value, most) = (self.owned(value), Literal::i64_unsuffixed(*most));
                quote!(cx.suspects(#value, #most))
            }
            Value::Fault(reason) => quote!(cx.faulty(#reason)),
        }
    }

    /// A `Logical` on which a method can be called.
    pub fn receiver(&mut self, condition: &Condition) -> TokenStream {
        let tokens = self.condition(condition);
        if matches!(condition, Condition::Not(_)) {
            quote!((#tokens))
        } else {
            tokens
        }
    }

    fn chain(&mut self, method: &str, operands: &[Condition]) -> TokenStream {
        let (method, first) = (ident(method), self.receiver(&operands[0]));
        let rest = operands[1..].iter().map(|operand| self.condition(operand));
        quote!(#first #(.#method(|| #rest))*)
    }

    /// A `Logical`.
    pub fn condition(&mut self, condition: &Condition) -> TokenStream {
        match condition {
            Condition::Constant(Some(true)) => quote!(Logical::True),
            Condition::Constant(Some(false)) => quote!(Logical::False),
            Condition::Constant(None) => quote!(Logical::Unknown),
            Condition::Of(value) => {
                let value = match value {
                    Value::This => quote!(this),
                    Value::Variable(variable) => {
                        quote::ToTokens::to_token_stream(&self.binding(*variable).name)
                    }
                    _ => self.owned(value),
                };
                quote!(#value.truth())
            }
            Condition::Not(operand) => {
                let operand = self.condition(operand);
                quote!(!#operand)
            }
            Condition::And(operands) => self.chain("and", operands),
            Condition::Or(operands) => self.chain("or", operands),
            Condition::Xor(operands) => {
                let (left, right) = (self.receiver(&operands[0]), self.condition(&operands[1]));
                quote!(#left.xor(#right))
            }
            Condition::Test(test, operands) => self.method(test.method(), operands),
            Condition::Interval(operands, inclusive) => {
                let operands = operands.iter().map(|operand| self.borrowed(operand));
                quote!(cx.interval(#(#operands,)* [#(#inclusive),*]))
            }
            Condition::IsA(value, entity) => {
                self.applied("is_a", value, &[self.generator.entity(*entity)])
            }
            Condition::HasType(value, ty) => {
                self.applied("has_type", value, &[self.generator.defined(*ty)])
            }
            Condition::Any(query) => self.query("any", query),
            Condition::Blame(query) => self.query("blame", query),
        }
    }
}

fn real(value: f64) -> TokenStream {
    match value {
        std::f64::consts::PI => quote!(::core::f64::consts::PI),
        std::f64::consts::E => quote!(::core::f64::consts::E),
        // The debug form has an exponent where the plain one would have hundreds of digits.
        _ => format!("{value:?}")
            .parse()
            .expect("a finite real is a literal"),
    }
}
