//! One field of the input, as a number, a blank or a word.

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    /// A mark for a cell that is not given, such as `.` or `NA`.
    Blank,
    /// Nothing between two separators.
    Empty,
    /// A number that is not a 64-bit integer.
    Unfit,
    Word,
}

/// What programs print for a missing value.
const MISSING: [&str; 10] =
    ["nan", "na", "<na>", "na_integer_", "np.nan", "none", "null", "missing", "<>", "\\_"];

/// A field's kind, and its value if it is a number. `7`, `+7`, `7.0`, `7,0`, `7.`, `7.0e+00` and
/// R's `7L` are read exactly, within any quotes, brackets or emphasis.
pub(super) fn token(text: &str) -> (Kind, i64) {
    if let Ok(number) = text.parse() {
        return (Kind::Number, number);
    }
    let text =
        text.trim_matches(|c: char| c.is_whitespace() || "\"'“”‘’`$={}[]\u{200b}".contains(c));
    let run_of = |mark: char| text.chars().all(|c| c == mark);
    if text.is_empty() {
        (Kind::Empty, 0)
    } else if "._?-–—xX*·".chars().any(run_of)
        || MISSING.iter().any(|word| text.eq_ignore_ascii_case(word))
    {
        (Kind::Blank, 0)
    } else {
        let digits = text.trim_matches('*').trim_end_matches([':', 'L']);
        decimal(&digits.chars().map(ascii).collect::<String>()).unwrap_or((Kind::Word, 0))
    }
}

/// How many runs of these characters a text holds.
pub(super) fn runs(text: &str, of: fn(char) -> bool) -> usize {
    text.split(|c| !of(c)).filter(|run| !run.is_empty()).count()
}

/// The ASCII twin of a typographic minus, a decimal comma or a full-width character.
fn ascii(c: char) -> char {
    match c {
        '\u{2212}' | '\u{2013}' => '-',
        ',' => '.',
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
        c => c,
    }
}

/// `None` if the text is no number at all.
fn decimal(text: &str) -> Option<(Kind, i64)> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent: i16 = exponent.parse().ok()?;
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let significant = digits.trim_end_matches('0');
    if significant.is_empty() {
        return Some((Kind::Number, 0));
    }
    let zeros = whole.len() as i64 + i64::from(exponent) - significant.len() as i64;
    let exact = || {
        let magnitude = significant
            .parse::<i128>()
            .ok()?
            .checked_mul(10_i128.checked_pow(zeros.try_into().ok()?)?)?;
        i64::try_from(if mantissa.starts_with('-') { -magnitude } else { magnitude }).ok()
    };
    Some(exact().map_or((Kind::Unfit, 0), |number| (Kind::Number, number)))
}
