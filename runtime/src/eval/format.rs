//! FORMAT: a number as text, by a symbolic format such as `+8.2F` or a picture such as `#,###.##`.

use super::context::Context;
use super::datum::Datum;

const MAX_WIDTH: usize = 1000;

impl<'m> Context<'m> {
    pub fn format(&self, number: &Datum<'m>, format: &Datum<'m>) -> Datum<'m> {
        let text = match format.as_text() {
            Some("") => symbolic(
                number,
                if matches!(number, Datum::Integer(..)) {
                    "7I"
                } else {
                    "10E"
                },
            ),
            Some(format) if format.len() > MAX_WIDTH => None,
            Some(format) if format.contains('#') => picture(number, format),
            format => format.and_then(|format| symbolic(number, format)),
        };
        text.map_or(Datum::Indeterminate, Datum::owned_text)
    }
}

/// The size of a number with so many decimals; a half rounds away from zero.
fn fixed(number: &Datum, decimals: usize) -> Option<String> {
    if let Datum::Integer(value, _) = number {
        return Some(format!(
            "{}{}{}",
            value.unsigned_abs(),
            if decimals > 0 { "." } else { "" },
            "0".repeat(decimals)
        ));
    }
    let size = number.as_real()?.abs();
    let is_tie = (size * 10f64.powi(decimals as i32)).fract() == 0.5;
    Some(format!(
        "{:.decimals$}",
        if is_tie { size.next_up() } else { size }
    ))
}

fn symbolic(number: &Datum, format: &str) -> Option<String> {
    let (size, kind) = format.split_at_checked(format.len() - 1)?;
    let (always_signed, size) = (size.starts_with('+'), size.trim_start_matches(['+', '-']));
    let (width, decimals) = size
        .split_once('.')
        .map_or((size, None), |(width, decimals)| (width, Some(decimals)));
    let count = |digits: &str| {
        digits
            .parse()
            .ok()
            .filter(|&count: &usize| count <= MAX_WIDTH)
    };
    let (zero_filled, width) = (
        width.starts_with('0'),
        if width.is_empty() { 0 } else { count(width)? },
    );
    let decimals = match decimals {
        Some(digits) => Some(count(digits)?),
        None => None,
    };
    let value = number.as_real()?;
    let digits = match kind {
        "I" | "i" => fixed(number, 0)?,
        "F" | "f" => fixed(number, decimals.unwrap_or(2))?,
        "E" | "e" => exponential(
            value.abs(),
            decimals.unwrap_or(width.saturating_sub(7).max(1)),
            zero_filled,
        )?,
        _ => return None,
    };
    let sign = if value < 0.0 {
        "-"
    } else if always_signed {
        "+"
    } else {
        ""
    };
    let fill = width.saturating_sub(sign.len() + digits.len());
    Some(if zero_filled {
        [sign, &"0".repeat(fill), &digits].concat()
    } else {
        [&" ".repeat(fill), sign, &digits].concat()
    })
}

/// `1.23E+02`, or `0.12E+03` with a leading zero.
fn exponential(size: f64, decimals: usize, leading_zero: bool) -> Option<String> {
    let leading_zero = leading_zero && decimals > 0 && size > 0.0;
    let text = format!("{size:.*e}", decimals - usize::from(leading_zero));
    let (mantissa, exponent) = text.split_once('e')?;
    let exponent = exponent.parse::<i32>().ok()? + i32::from(leading_zero);
    let mantissa = if leading_zero {
        format!("0.{}", mantissa.replace('.', ""))
    } else {
        mantissa.to_owned()
    };
    Some(format!("{mantissa}E{exponent:+03}"))
}

fn picture(number: &Datum, picture: &str) -> Option<String> {
    // With both marks the later one is the decimal mark; a comma alone groups digits.
    let mark = if picture.contains('.') {
        picture.rfind(['.', ','])
    } else {
        None
    };
    let (before, after) = picture.split_at(mark.unwrap_or(picture.len()));
    let digits = fixed(number, after.matches('#').count())?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let is_negative = number.as_real()? < 0.0;
    let sign = |c: char| match c {
        '+' | '-' if is_negative => '-',
        '-' | '(' | ')' if !is_negative => ' ',
        other => other,
    };

    let unsigned = is_negative && !picture.contains(['+', '-', '(']);
    let mut whole: Vec<char> = unsigned
        .then_some('-')
        .into_iter()
        .chain(whole.chars())
        .collect();
    let mut places = before.matches('#').count();
    let mut text = Vec::new();
    for c in before.chars().rev() {
        places -= usize::from(c == '#');
        match c {
            // The first place takes all the digits that are left, so that none is lost.
            '#' if places == 0 && !whole.is_empty() => text.extend(whole.drain(..).rev()),
            '.' | ',' if whole.last().is_some_and(char::is_ascii_digit) => text.push(c),
            '#' | '.' | ',' => text.push(whole.pop().unwrap_or(' ')),
            other => text.push(sign(other)),
        }
    }
    text.extend(
        whole
            .into_iter()
            .rev()
            .filter(|_| digits.starts_with(|c| c != '0') || is_negative),
    );
    let mut fraction = fraction.chars();
    let after = after.chars().map(|c| {
        if c == '#' {
            fraction.next().unwrap_or('0')
        } else {
            sign(c)
        }
    });
    Some(text.into_iter().rev().chain(after).collect())
}
