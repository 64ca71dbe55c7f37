//! Values and conditions as typed Rust expressions.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::generator::{Generator, slice};
use super::held::{DATUM, Held, NUMBER, OBJECT, is_boxed, plain, scalar};
use super::print;
use super::spelling::{as_value, ident, snake};
use super::views::Views;
use crate::ir::{AttributeId, Named};
use crate::plan::{
    Condition, Kind, Leaf, Operator, Query, Sieve, Test, Typing, Value, Variable, VariableInfo,
};

/// Well below rustc's limit on nested macro calls. Deeper ANDs and ORs take closures.
const MAX_MACRO_DEPTH: u32 = 32;

/// Writes the body of one function.
pub(super) struct BodyWriter<'g> {
    pub generator: &'g Generator<'g>,
    pub views: &'g Views<'g>,
    pub variables: &'g [VariableInfo],
    pub typing: Typing<'g>,
    /// What RETURN gives. `None` in a procedure.
    pub result: Option<Kind>,
    /// The Rust variables in scope. A name is never shadowed, since the plan may move code that
    /// mentions the outer variable.
    pub scope: Vec<Binding>,
    /// The calls of `and!` and `or!` around what is being written.
    pub macro_depth: u32,
}

pub(super) struct Binding {
    pub variable: Variable,
    pub name: Ident,
    /// It is a `&mut Datum`.
    pub is_reference: bool,
}

impl BodyWriter<'_> {
    pub fn bind(&mut self, variable: Variable, is_reference: bool) -> Ident {
        let wanted = as_value(snake(&self.variables[variable.0 as usize].name));
        let is_free = |name: &String| {
            name != "cx" && name != "this" && self.scope.iter().all(|binding| binding.name != name)
        };
        let numbered = (2..).map(|number| format!("{}_{number}", wanted.trim_end_matches('_')));
        let mut names = [wanted.clone()].into_iter().chain(numbered);
        let name = ident(&names.find(is_free).expect("numbers never end"));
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

    pub fn kind(&self, variable: Variable) -> Kind {
        plain(self.typing.own.variables[variable.0 as usize])
    }

    pub fn convert(&self, held: Held, wanted: Kind) -> TokenStream {
        self.views.types.convert(held, wanted)
    }

    /// SELF or a variable, not cloned.
    fn place(&self, value: &Value) -> Option<Held> {
        let name = match value {
            Value::This => ident("this"),
            Value::Variable(variable) | Value::Early(variable, _) => {
                self.binding(*variable).name.clone()
            }
            _ => return None,
        };
        Some(Held::new(quote!(#name), self.typing.of(value)))
    }

    /// The value, as the Rust type of `wanted`.
    pub fn owned(&mut self, value: &Value, wanted: Kind) -> TokenStream {
        match value {
            Value::Indeterminate => self.views.types.unset(wanted),
            _ => {
                let held = self.held(value, plain(wanted));
                self.convert(held, wanted)
            }
        }
    }

    pub fn datum(&mut self, value: &Value) -> TokenStream {
        self.owned(value, DATUM)
    }

    /// For a method that takes `&self`, or a `self` that is `Copy`.
    fn subject(&mut self, value: &Value, wanted: Kind) -> TokenStream {
        match self
            .place(value)
            .filter(|place| place.kind == plain(wanted))
        {
            Some(place) => place.tokens,
            None => self.owned(value, wanted),
        }
    }

    /// A `Datum`, or a `List` that dereferences to one; for a method that takes `&self`.
    fn boxed_subject(&mut self, value: &Value) -> TokenStream {
        if let Some(place) = self.place(value).filter(|place| is_boxed(place.kind)) {
            return place.tokens;
        }
        match self.held(value, DATUM) {
            held if is_boxed(held.kind) => held.tokens,
            held => self.convert(held, DATUM),
        }
    }

    /// What coerces to a `&Datum`.
    pub fn borrowed(&mut self, value: &Value) -> TokenStream {
        let is_reference = matches!(value, Value::Variable(own) if self.binding(*own).is_reference);
        let subject = self.boxed_subject(value);
        if is_reference {
            subject
        } else {
            quote!(&#subject)
        }
    }

    /// An instance in its own view.
    fn object(&mut self, value: &Value) -> Option<Held> {
        let kind = self.typing.of(value);
        kind.is_instance()
            .then(|| Held::new(self.owned(value, kind), kind))
    }

    /// What converts into a `Number`.
    pub fn number(&mut self, value: &Value) -> TokenStream {
        match *value {
            Value::Integer(value) => integer(value),
            Value::Real(value) => real(value),
            _ => self.owned(value, NUMBER),
        }
    }

    fn method(&mut self, name: &str, operands: &[Value]) -> TokenStream {
        let name = ident(name);
        let operands = operands.iter().map(|operand| self.borrowed(operand));
        quote!(cx.#name(#(#operands),*))
    }

    /// A method that takes one value, and then what the schema fixes.
    fn applied(&mut self, name: &str, value: &Value, rest: &[TokenStream]) -> TokenStream {
        let name = ident(name);
        let value = self.borrowed(value);
        quote!(cx.#name(#value, #(#rest),*))
    }

    /// Of the list whose elements a query's variable takes.
    fn list_kind(&self, query: &Query) -> Kind {
        let element = self.kind(query.variable);
        Kind {
            depth: element.depth + 1,
            ..element
        }
    }

    fn filter(&mut self, query: &Query) -> TokenStream {
        let variable = self.bind(query.variable, false);
        let condition = self.condition(&query.condition);
        self.scope.pop();
        quote!(|#variable| #condition)
    }

    fn query(&mut self, method: &str, query: &Query) -> TokenStream {
        let lent = matches!(method, "query" | "blame").then(|| quote!(&));
        let method = ident(method);
        let source = self.subject(&query.source, self.list_kind(query));
        let filter = self.filter(query);
        quote!(#source.#method(cx, #lent #filter))
    }

    fn sifted(&mut self, sieve: &Sieve) -> Held {
        let g = self.generator;
        let kind = self.list_kind(&sieve.guard);
        let list = self.views.types.list_path(kind);
        let entity = g.entity(sieve.entity);
        let roles = slice(&sieve.roles, |(entity, attribute)| {
            let entity = g.entity(entity);
            let attribute = g.attribute(attribute);
            quote!((#entity, #attribute))
        });
        let guard = self.filter(&sieve.guard);
        Held::new(quote!(#list::sifted(cx, #entity, #roles, &#guard)), kind)
    }

    fn attribute(&mut self, base: &Value, candidates: &[AttributeId]) -> Held {
        let g = self.generator;
        let all = || slice(candidates, |id| g.attribute(id));
        match (self.object(base), candidates) {
            (Some(base), &[only]) => self.views.read(base, only),
            (Some(Held { tokens, .. }), _) => {
                let all = all();
                Held::datum(quote!(#tokens.get_first(cx, #all)))
            }
            (None, &[only]) => {
                let base = self.boxed_subject(base);
                let attribute = g.attribute(only);
                Held::datum(quote!(#base.get(cx, #attribute)))
            }
            (None, _) => Held::datum(self.applied("get_any", base, &[all()])),
        }
    }

    fn operation(&mut self, operator: Operator, operands: &[Value]) -> Held {
        let are_numbers = self.typing.common(operands) == Some(Leaf::Number);
        let first = self.typing.of(&operands[0]);
        let mut arithmetic = |method: &str, cx: Option<TokenStream>| {
            let method = ident(method);
            let left = self.owned(&operands[0], NUMBER);
            let right = self.number(&operands[1]);
            Held::new(quote!(#left.#method(#cx #right)), NUMBER)
        };
        match operator {
            Operator::Add if are_numbers => arithmetic("plus", Some(quote!(cx,))),
            Operator::Subtract if are_numbers => arithmetic("minus", Some(quote!(cx,))),
            Operator::Multiply if are_numbers => arithmetic("times", Some(quote!(cx,))),
            Operator::Divide if are_numbers => arithmetic("over", None),
            Operator::Index if first.depth > 0 && self.typing.of(&operands[1]).is_number() => {
                let list = self.subject(&operands[0], first);
                let index = self.number(&operands[1]);
                Held::new(quote!(#list.at(cx, #index)), first.element())
            }
            Operator::SizeOf => {
                let list = self.boxed_subject(&operands[0]);
                Held::new(quote!(#list.size()), NUMBER)
            }
            Operator::HiIndex => {
                let list = self.boxed_subject(&operands[0]);
                Held::new(quote!(#list.hi_index(cx)), NUMBER)
            }
            _ => Held::datum(self.method(operator.method(), operands)),
        }
    }

    /// A literal is made as `wanted` if it can be, or else as a `Datum`.
    fn literal(&mut self, value: &Value, wanted: Kind) -> Option<Held> {
        let g = self.generator;
        let (typed, boxed, arguments) = match value {
            Value::Integer(value) => (
                quote!(Number::integer),
                quote!(Datum::integer),
                integer(*value),
            ),
            Value::Real(value) => (quote!(Number::real), quote!(Datum::real), real(*value)),
            Value::Text(text) => (quote!(Text::new), quote!(Datum::text), quote!(#text)),
            Value::Truth(inner) => (
                quote!(Truth::new),
                quote!(Datum::logical),
                self.condition(inner),
            ),
            Value::Item(ty, symbol) => {
                let ty = g.defined(*ty);
                let symbol = g.symbol(*symbol);
                (quote!(Item::new), quote!(Datum::item), quote!(#ty, #symbol))
            }
            _ => return None,
        };
        Some(match self.typing.of(value) {
            own if own == wanted => Held::new(quote!(#typed(#arguments)), own),
            _ => Held::datum(quote!(#boxed(#arguments))),
        })
    }

    /// The value in whichever type it comes most directly. That is `wanted` where there is a choice.
    fn held(&mut self, value: &Value, wanted: Kind) -> Held {
        let g = self.generator;
        if let Some(literal) = self.literal(value, wanted) {
            return literal;
        }
        if let Some(Held { tokens, kind }) = self.place(value) {
            let cloned = is_boxed(kind).then(|| quote!(.clone()));
            return Held::new(quote!(#tokens #cloned), kind);
        }
        let is_unboxed = !is_boxed(wanted) && !wanted.is_instance();
        match value {
            Value::Get(base, candidates) => self.attribute(base, candidates),
            Value::Group(base, id) => match (self.object(base), g.entity(*id)) {
                (Some(Held { tokens, .. }), entity) => {
                    Held::new(quote!(#tokens.group(cx, #entity)), OBJECT)
                }
                (None, entity) => Held::datum(self.applied("group", base, &[entity])),
            },
            Value::Operation(operator, operands) => self.operation(*operator, operands),
            Value::Nvl(value, substitute) if is_unboxed => {
                let value = self.owned(value, wanted);
                let substitute = self.owned(substitute, wanted);
                Held::new(quote!(#value.or_else(&|| #substitute)), wanted)
            }
            Value::Conform(value, ty) if is_unboxed => {
                let value = self.owned(value, wanted);
                let ty = g.type_value(*ty);
                Held::new(quote!(#value.conformed(cx, #ty)), wanted)
            }
            Value::Query(query) => Held::new(self.query("query", query), self.list_kind(query)),
            Value::Count(query) => Held::new(self.query("count", query), NUMBER),
            Value::ByValue(site, paths, call) => {
                let site = Literal::u32_unsuffixed(*site);
                let paths: Vec<_> = paths.iter().map(|path| self.datum(path)).collect();
                let call = self.owned(call, NUMBER);
                Held::new(
                    quote!(cx.by_value(#site, &[#(#paths),*], &|| #call)),
                    NUMBER,
                )
            }
            Value::Sifted(sieve) => self.sifted(sieve),
            Value::CountTypes(value, entities, types) => {
                let entities = slice(entities, |id| g.entity(id));
                if types.is_empty()
                    && let Some(Held { tokens, .. }) = self.object(value)
                {
                    return Held::new(quote!(#tokens.count_of(#entities)), NUMBER);
                }
                let types = slice(types, |id| g.defined(id));
                Held::datum(self.applied("count_types", value, &[entities, types]))
            }
            Value::Call(function, arguments) => {
                let signature = &self.typing.kinds.functions[function.index()];
                let name = ident(&g.private.functions[function.index()]);
                let arguments = arguments.iter().zip(&signature.variables);
                let arguments = arguments.map(|(argument, &kind)| self.owned(argument, kind));
                Held::new(
                    quote!(functions::#name(cx, #(#arguments),*)),
                    signature.result,
                )
            }
            // The runtime runs the twin from the image.
            Value::Amended(both) => self.held(&both[0], wanted),
            _ => Held::datum(self.boxed(value)),
        }
    }

    /// The values that come only as a `Datum`.
    fn boxed(&mut self, value: &Value) -> TokenStream {
        let g = self.generator;
        let call = |path: TokenStream, argument: TokenStream| quote!(#path(#argument));
        match value {
            Value::Indeterminate => quote!(Datum::Indeterminate),
            Value::Binary(digits) => quote!(Datum::binary(#digits)),
            Value::TypeName(Named::Entity(id)) => call(
                quote!(cx.type_name),
                call(quote!(Named::Entity), g.entity(*id)),
            ),
            Value::TypeName(Named::Type(id)) => call(
                quote!(cx.type_name),
                call(quote!(Named::Type), g.defined(*id)),
            ),
            Value::RoleName(attribute) => call(quote!(cx.role_name), g.attribute(*attribute)),
            Value::Constant(code) => call(quote!(cx.constant), g.code(*code)),
            Value::Population(entity) => call(quote!(cx.population), g.entity(*entity)),
            Value::Candidates(entity, attribute, probe) => {
                let entity = g.entity(*entity);
                let attribute = g.attribute(*attribute);
                let probe = self.datum(probe);
                quote!(cx.candidates(#entity, #attribute, &|| #probe))
            }
            Value::Partial(base, entity) => self.applied("partial", base, &[g.entity(*entity)]),
            Value::Nvl(value, substitute) => {
                let value = self.datum(value);
                let substitute = self.datum(substitute);
                quote!(cx.nvl(#value, &|| #substitute))
            }
            Value::Aggregate(elements) => {
                let elements = elements.iter().map(|element| self.datum(element));
                quote!(cx.aggregate(&mut [#(#elements),*]))
            }
            Value::Repeated(runs) => {
                let runs = runs
                    .iter()
                    .map(|(value, count)| (self.datum(value), self.datum(count)));
                let runs = runs.map(|(value, count)| quote!((#value, #count)));
                quote!(cx.repeated(&[#(#runs),*]))
            }
            Value::UsedIn(value, entity, attribute) => self.applied(
                "used_in_role",
                value,
                &[g.entity(*entity), g.attribute(*attribute)],
            ),
            Value::Construct(entities, given) => {
                let entities = slice(entities, |id| g.entity(id));
                let given = given
                    .iter()
                    .map(|(id, value)| (g.attribute(*id), self.datum(value)));
                let given = given.map(|(attribute, value)| quote!((#attribute, #value)));
                quote!(cx.construct(#entities, &mut [#(#given),*]))
            }
            Value::Conform(value, ty) => {
                let value = self.datum(value);
                let ty = g.type_value(*ty);
                quote!(cx.conform(#value, #ty))
            }
            Value::Bounded(level, operands) => {
                let value = self.datum(&operands[0]);
                let low = self.borrowed(&operands[1]);
                let high = self.borrowed(&operands[2]);
                let level = Literal::u32_unsuffixed(*level);
                quote!(cx.bounded(#value, #level, #low, #high))
            }
            Value::Suspects(value, most) => {
                let value = self.datum(value);
                let most = integer(*most);
                quote!(cx.suspects(#value, #most))
            }
            Value::Host(name, arguments) => {
                let arguments = arguments.iter().map(|argument| self.datum(argument));
                quote!(cx.host(#name, &[#(#arguments),*]))
            }
            Value::Fault(reason) => quote!(cx.faulty(#reason)),
            typed => unreachable!("{typed:?} has a typed form"),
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

    fn chain(&mut self, connective: &str, operands: &[Condition]) -> TokenStream {
        if self.macro_depth == MAX_MACRO_DEPTH {
            let method = ident(connective);
            let first = self.receiver(&operands[0]);
            let rest = operands[1..].iter().map(|operand| self.condition(operand));
            return quote!(#first #(.#method(|| #rest))*);
        }
        let name = print::macro_name(connective);
        self.macro_depth += 1;
        let operands = operands.iter().map(|operand| self.condition(operand));
        let call = quote!(#name(#(#operands),*));
        self.macro_depth -= 1;
        call
    }

    fn test(&mut self, test: Test, operands: &[Value]) -> TokenStream {
        use Leaf::{Instance, Item, Number, Text, Truth};
        use Test::*;
        let method = ident(test.method());
        let left = |writer: &mut Self| writer.owned(&operands[0], writer.typing.of(&operands[0]));
        let (left, right) = match (test, self.typing.common(operands)) {
            (Exists, Some(Instance(_) | Number | Truth | Item | Text)) => (left(self), None),
            (Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual, Some(Number)) => {
                (left(self), Some(self.number(&operands[1])))
            }
            (Equal | NotEqual, Some(leaf @ (Truth | Item | Text)))
            | (Identical | NotIdentical, Some(leaf @ Instance(_))) => {
                (left(self), Some(self.owned(&operands[1], scalar(leaf))))
            }
            _ => return self.method(test.method(), operands),
        };
        quote!(#left.#method(#right))
    }

    /// A `Logical`.
    pub fn condition(&mut self, condition: &Condition) -> TokenStream {
        let g = self.generator;
        match condition {
            Condition::Constant(Some(true)) => quote!(Logical::True),
            Condition::Constant(Some(false)) => quote!(Logical::False),
            Condition::Constant(None) => quote!(Logical::Unknown),
            Condition::Of(value) => {
                let value = match self.typing.of(value) {
                    kind if kind == scalar(Leaf::Truth) => self.owned(value, kind),
                    _ => self.boxed_subject(value),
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
                let left = self.receiver(&operands[0]);
                let right = self.condition(&operands[1]);
                quote!(#left.xor(#right))
            }
            Condition::Test(test, operands) => self.test(*test, operands),
            Condition::Interval(operands, inclusive) => {
                let operands = operands.iter().map(|operand| self.borrowed(operand));
                quote!(cx.interval(#(#operands,)* [#(#inclusive),*]))
            }
            Condition::IsA(value, id) => match (self.object(value), g.entity(*id)) {
                (Some(Held { tokens, .. }), entity) => quote!(#tokens.is_a(#entity)),
                (None, entity) => self.applied("is_a", value, &[entity]),
            },
            Condition::HasType(value, ty) => self.applied("has_type", value, &[g.defined(*ty)]),
            Condition::Any(query) => self.query("any", query),
            Condition::Blame(query) => self.query("blame", query),
        }
    }
}

fn integer(value: i64) -> TokenStream {
    let literal = Literal::i64_unsuffixed(value);
    quote!(#literal)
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
