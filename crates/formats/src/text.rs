//! Numbers and names as text.

use std::borrow::Cow;

/// Text that stays text in XML or HTML, in an element or in an attribute.
pub fn escape_xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&apos;"),
            _ if character.is_control() && character != '\n' => {
                escaped.push(char::REPLACEMENT_CHARACTER);
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

/// The printable text that an attribute's value stands for.
pub(crate) fn attribute_value(text: &str) -> Cow<'_, str> {
    if !text.contains(|c: char| c == '&' || c.is_control()) {
        return text.trim().into();
    }
    let entities =
        [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&apos;", "'"), ("&amp;", "&")];
    let replace =
        |text: String, (entity, character): &(&str, &str)| text.replace(entity, character);
    printable(entities.iter().fold(text.to_owned(), replace).trim()).into()
}

/// Text that cannot break a line or steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// The start of a field, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    printable(&text.chars().take(40).collect::<String>())
}

/// A finite number, also with Fortran's exponents: `1.5D+3`, and `1.5-100` without a letter.
pub(crate) fn parse_number(field: &str) -> Result<f64, String> {
    let fortran = || {
        let bare_exponent =
            field.rfind(['+', '-']).filter(|&sign| sign > 0 && field.len() == sign + 4);
        let with_letter = field.replace(['D', 'd'], "e").parse().ok();
        with_letter.or_else(|| {
            bare_exponent
                .and_then(|sign| format!("{}e{}", &field[..sign], &field[sign..]).parse().ok())
        })
    };
    let number = field.parse::<f64>().ok().or_else(fortran);
    number
        .filter(|number| number.is_finite())
        .ok_or_else(|| format!("`{}` is not a finite number", excerpt(field)))
}

/// Appends fields to a line, each after a space. Numbers get the fewest digits that read back exactly.
pub(crate) trait Fields {
    fn integers<I: itoa::Integer>(&mut self, values: impl IntoIterator<Item = I>) -> &mut Self;
    fn numbers(&mut self, values: impl IntoIterator<Item = f64>) -> &mut Self;
    fn text(&mut self, text: &str) -> &mut Self;
}

impl Fields for String {
    #[inline]
    fn integers<I: itoa::Integer>(&mut self, values: impl IntoIterator<Item = I>) -> &mut Self {
        for value in values {
            self.push(' ');
            // They are so short that a call to copy them would cost more.
            itoa::Buffer::new()
                .format(value)
                .bytes()
                .for_each(|digit| self.push((digit & 127).into()));
        }
        self
    }

    #[inline]
    fn numbers(&mut self, values: impl IntoIterator<Item = f64>) -> &mut Self {
        for value in values {
            // Most masses, lifetimes and spins are one of these two.
            if value.to_bits() == 0 {
                self.push_str(" 0.0");
            } else if value == 9.0 {
                self.push_str(" 9.0");
            } else {
                self.push(' ');
                self.push_str(zmij::Buffer::new().format(value));
            }
        }
        self
    }

    #[inline]
    fn text(&mut self, text: &str) -> &mut Self {
        self.push_str(text);
        self
    }
}
