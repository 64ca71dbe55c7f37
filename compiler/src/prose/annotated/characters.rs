//! Character references, such as `&#xB0;` and `&deg;`.

/// Those of XML, and those of HTML that technical text uses.
const NAMED: &str = "amp& lt< gt> quot\" apos' nbsp\u{a0} thinsp\u{2009} zwnj\u{200c} zwj\u{200d} ndash– mdash— hellip… \
    lsquo‘ rsquo’ ldquo“ rdquo” copy© reg® trade™ sect§ deg° plusmn± times× divide÷ minus− middot· micro\u{b5} sup2² sup3³ \
    le≤ ge≥ ne≠ infin∞ larr← rarr→ alphaα betaβ gammaγ deltaδ thetaθ lambdaλ muμ piπ sigmaσ phiφ omegaω";

/// The character for the reference with which `ahead` begins, and the length of that.
pub(super) fn reference(ahead: &str) -> Option<(char, usize)> {
    let (name, _) = ahead.strip_prefix('&')?.split_once(';')?;
    let character = match name.strip_prefix('#') {
        Some(number) => char::from_u32(match number.strip_prefix(['x', 'X']) {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => number.parse().ok()?,
        })?,
        None => NAMED
            .split(' ')
            .find_map(|entry| entry.strip_prefix(name)?.parse().ok())?,
    };
    (!character.is_control()).then_some((character, name.len() + 2))
}
