//! One field of the input, as a number, a blank or a word.

use std::sync::LazyLock;

use regex::Regex;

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

pub(super) fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the patterns are fixed, and tested")
}

/// A field's kind, and its value if it is a number. `7`, `+7`, `7.0`, `7,0`, `7.` and `7.0e+00` are
/// read within any quotes, brackets or emphasis.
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
