//! The field of a job, and how results name it.

use crate::Control;
use crate::algebra::{AlgebraError, Element, Field};
use crate::job::frame::{Error, Form, Object, Outcome, Session, Value, request};

request! {
    /// A field, from its name or order as a `&str`, or from a [`Field`].
    pub struct FieldInput {
        /// The field: Q, a prime of any size, or a prime power such as 9 or 3^2, whose generator is `a`
        #[with(value("F"))]
        pub field: String = "Q",
        /// The minimal polynomial of `a` [default: up to 2^20 elements, the Conway polynomial]
        #[with(value("POLY"))]
        pub modulus: Option<String>,
        /// The order of the ring that Python's objects lie over, and its modulus if it has one
        #[with(no_flag)]
        ring: Vec<String>,
    }
}

impl FieldInput {
    pub(crate) fn read(&self, session: &mut Session, control: &Control) -> Outcome<Field> {
        let own = self.own_field(control)?;
        let field = Field::parse(&self.field, self.modulus.as_deref(), control)?;
        let fits = |own: &Field| {
            *own == field || (own.degree() == 1 && own.characteristic() == field.characteristic())
        };
        if let Some(own) = own.filter(|own| !fits(own)) {
            return Err(Error::input(format!(
                "the input lies over its own {own}, which is not the {field} given"
            )));
        }
        if let Some(modulus) = field.modulus().filter(|_| session.form() == Form::Text) {
            session.note(format!("in {field}, {modulus} = 0"));
        }
        Ok(field)
    }

    /// With no modulus, the ring is the integers modulo its order.
    fn own_field(&self, control: &Control) -> Outcome<Option<Field>> {
        let Some(order) = self.ring.first() else { return Ok(None) };
        let modulus = self.ring.get(1).map(String::as_str);
        match (Field::parse(order, modulus, control), modulus) {
            (Ok(own), None) if own.degree() == 1 => Ok(Some(own)),
            (Ok(_) | Err(AlgebraError::NotPrimePower(_)), None) => Err(Error::input(format!(
                "the input lies over the integers modulo {order}, which are not a field"
            ))),
            (own, _) => Ok(Some(own?)),
        }
    }
}

impl From<&str> for FieldInput {
    fn from(name: &str) -> Self {
        Self::default().with_field(name)
    }
}

impl From<&Field> for FieldInput {
    fn from(field: &Field) -> Self {
        let name = field.order().map_or_else(|| "Q".into(), |order| order.to_string());
        Self { field: name, modulus: field.modulus().map(|modulus| modulus.to_string()), ring: Vec::new() }
    }
}

/// The members of every result that lies over a field.
pub fn field_members(field: &Field) -> Object {
    Object::plain().with("field", Value::text(field)).with_some("modulus", field.modulus().map(Value::text))
}

/// A number, or in an extension a text in `a`.
pub fn element_value(element: &Element) -> Value {
    if let [number] = element.coordinates() { number.clone().into() } else { Value::text(element) }
}
