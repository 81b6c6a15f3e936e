//! One field of the input, as a number, a blank or a word.

use std::sync::LazyLock;

use regex::Regex;

use crate::error::quote;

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
    /// A workbook's formula that was never computed.
    Formula,
    Word,
}

/// What programs print for a missing value.
const MISSING: [&str; 14] = [
    "nan",
    "na",
    "n/a",
    "#n/a",
    "n.a.",
    "<na>",
    "pd.na",
    "na_integer_",
    "np.nan",
    "none",
    "null",
    "missing",
    "<>",
    "\\_",
];

/// What may follow a number: R's `L`, a label's colon, or a footnote's mark.
static SUFFIX: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"(?:[:L*†‡§⁰¹²³⁴-⁹]+|\s?\[[^\]]*|\s?\{\{[^}]*|\s*\$\^\s?\w+|\^\s?[*\p{L}]+)$")
});

/// A number with commas between its thousands, and one with a decimal comma.
static THOUSANDS: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^[-+−]?[0-9]{1,3}(?:,[0-9]{3})+(?:\.[0-9]+)?$"));
static DECIMAL_COMMA: LazyLock<Regex> = LazyLock::new(|| pattern(r"^[-+−]?[0-9]+,[0-9]+$"));

/// The first number with a comma inside it, if spaces separate the numbers of this text, as in
/// `1,016 998` or `0,6, 0,9`. In `6,9, 2` and `6,9,2 3,5,7`, the commas are separators.
pub(super) fn number_with_a_comma(text: &str) -> Option<&str> {
    let words = text.split_whitespace().filter(|word| word.contains(char::is_numeric));
    words.clone().nth(1)?;
    let numbers = words.clone().map(|word| word.trim_end_matches(','));
    let with_commas = numbers.clone().filter(|number| number.contains(','));
    let first = with_commas.clone().next()?;
    let are_thousands = with_commas.clone().all(|number| THOUSANDS.is_match(number));
    let are_decimals = with_commas.clone().all(|number| DECIMAL_COMMA.is_match(number))
        && (numbers.clone().all(|number| number.contains(','))
            || !words.clone().any(|word| word.ends_with(',')));
    (are_thousands || are_decimals).then_some(first)
}

/// Why a number is [`Kind::Unfit`].
pub(super) fn why_unfit(text: &str) -> String {
    let why = if text.contains(',') {
        "has a comma inside it; write whole numbers, with no decimal comma or thousands separator"
    } else {
        "is not a whole number that fits in 64 bits"
    };
    format!("{} {why}", quote(text))
}

pub(crate) fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the patterns are fixed, and tested")
}

/// A field's kind, and its value if it is a number. `7`, `+7`, `7.0`, `7,0`, `7.` and `7.0e+00` are
/// read within any quotes, brackets or emphasis. `7,000` is unfit, since it may be 7 or 7000.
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
    } else if text.contains(',') && THOUSANDS.is_match(text) {
        (Kind::Unfit, 0)
    } else {
        let text = text.trim_start_matches('*');
        let read = |text: &str| decimal(&text.chars().map(ascii).collect::<String>());
        let marked = || read(&text[..SUFFIX.find(text)?.start()]);
        read(text).or_else(marked).unwrap_or((Kind::Word, 0))
    }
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
    let float = text.parse::<f64>().ok().filter(|_| !text.ends_with(char::is_alphabetic))?;
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    if let (Ok(number), "") = (whole.parse(), fraction.trim_end_matches('0')) {
        return Some((Kind::Number, number));
    }
    // Arithmetic in floats leaves noise, as in 7.000000000000001. Beyond 10¹⁵ it hides a fraction.
    let noise = (1e-9 + 1e-15 * float.abs()).min(1e-6);
    let is_whole = float.abs() < 1e15 && (float - float.round()).abs() < noise;
    Some(if is_whole { (Kind::Number, float.round() as i64) } else { (Kind::Unfit, 0) })
}
