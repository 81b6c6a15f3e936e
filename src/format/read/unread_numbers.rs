//! The check that no number is dropped. It knows no notation, and shares no code with their readers.
//!
//! It is shown all visible text, and is told which of it was given a role: a field of a table, a
//! comment or syntax. The runs of digits that are left over belong to titles, unless they could be
//! a square that nobody has read. Then the input is refused.

use itertools::Itertools;

use crate::error::{Error, quote};

/// The cells of the least square that can be told from a title with a date.
const CELLS: usize = 9;

/// This many leftover numbers are looked at together, and this much of their text.
const STRETCH: usize = 1 << 16;
const EXCERPT: usize = 1 << 12;

#[derive(Debug, Default)]
pub(super) struct UnreadNumbers {
    /// The runs of digits since the last settlement, and those of them that have a role.
    shown: Vec<u32>,
    claimed: Vec<u32>,
    /// The start of the text that was shown, and the length of all of it.
    text: String,
    length: usize,
    /// The leftover numbers since the last that had a role, each with its line.
    stretch: Vec<(u32, usize)>,
    /// How many lines in a row were crowded with numbers, and with how many each.
    crowded: (usize, usize),
}

impl UnreadNumbers {
    pub fn show(&mut self, text: &str) {
        add_runs(text, &mut self.shown);
        self.length += text.len();
        self.text.push_str(&text[..text.floor_char_boundary(EXCERPT - self.text.len())]);
    }

    pub fn claim(&mut self, text: &str) {
        add_runs(text, &mut self.claimed);
    }

    /// Judges what was shown and not claimed, up to the end of this line or row.
    pub fn settle(&mut self, line: usize) -> Result<(), Error> {
        let claims = self.claimed.len();
        let left = self.unclaimed();
        if claims > 0 || self.stretch.len() > STRETCH {
            self.end_stretch()?;
        }
        if self.is_crowded(left.len(), claims) {
            let text = quote(self.text.trim());
            return Err(Error::parse(
                line,
                format!("{text} has too many numbers for a title{CURE}"),
            ));
        }
        self.stretch.extend(left.into_iter().take(STRETCH).map(|value| (value, line)));
        self.text.clear();
        self.length = 0;
        Ok(())
    }

    /// Refuses the unread numbers since the last call if the values of a square are among them: one
    /// after another, or as every second or third number.
    pub fn end_stretch(&mut self) -> Result<(), Error> {
        let stretch = std::mem::take(&mut self.stretch);
        for step in 1..=3.min(stretch.len() / CELLS) {
            for first in 0..step {
                let numbers = stretch[first..].iter().step_by(step).collect_vec();
                let values = numbers.iter().map(|&&(value, _)| value as usize).collect_vec();
                for n in 3..=values.len().isqrt() {
                    if let Some(start) = hidden_square(&values, n) {
                        let what = "the numbers in the text from here on may be a square of order";
                        return Err(Error::parse(numbers[start].1, format!("{what} {n}{CURE}")));
                    }
                }
            }
        }
        Ok(())
    }

    /// Claims come in the order of the text, as a rule. Those that do not are matched by value.
    fn unclaimed(&mut self) -> Vec<u32> {
        if self.shown == self.claimed {
            self.shown.clear();
            self.claimed.clear();
            return Vec::new();
        }
        let mut claims = self.claimed.drain(..).peekable();
        let mut left =
            self.shown.drain(..).filter(|run| claims.next_if_eq(run).is_none()).collect_vec();
        if claims.peek().is_some() {
            let mut copies = claims.counts();
            left.retain(|run| match copies.get_mut(run) {
                Some(count @ 1..) => {
                    *count -= 1;
                    false
                }
                _ => true,
            });
        }
        left
    }

    /// A square's list has few words for its numbers. So have its rows, of which this is the third.
    fn is_crowded(&mut self, numbers: usize, claims: usize) -> bool {
        if numbers < 3 {
            self.crowded.0 *= usize::from(numbers + claims == 0);
            return false;
        }
        let words = self.text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        // Markup repeats its words, and prose does not.
        self.crowded = match self.crowded {
            _ if numbers < claims || numbers < words.clone().unique().count() => (0, 0),
            (lines, each) if each == numbers => (lines + 1, each),
            _ => (1, numbers),
        };
        let all_words = words.count() * self.length / self.text.len().max(1);
        self.crowded.0 >= 3 || numbers >= CELLS && numbers > 2 * all_words
    }
}

const CURE: &str = "; write a square as plain rows, and put `#` before a comment";

/// Where all but one of 1…n² stand close together, and do not just count upwards.
fn hidden_square(values: &[usize], n: usize) -> Option<usize> {
    let (size, width) = (n * n, n * n + n);
    let counts_on = |k: usize| {
        (1..=2.min(k / 2)).any(|step| values[k] + values[k - 2 * step] == 2 * values[k - step])
    };
    let (mut copies, mut different, mut counting) = (vec![0; size + 1], 0, 0);
    for (k, &value) in values.iter().enumerate() {
        counting += usize::from(counts_on(k));
        if (1..=size).contains(&value) {
            copies[value] += 1;
            different += usize::from(copies[value] == 1);
        }
        if let Some(old) = k.checked_sub(width) {
            counting -= usize::from(counts_on(old));
            if (1..=size).contains(&values[old]) {
                copies[values[old]] -= 1;
                different -= usize::from(copies[values[old]] == 0);
            }
        }
        if different + 1 >= size && 2 * counting < size + 2 {
            return Some((k + 1).saturating_sub(size));
        }
    }
    None
}

/// Digits of other scripts count too, but raised ones are marks.
/// They need only be told apart, not given their values.
#[inline]
fn add_runs(text: &str, runs: &mut Vec<u32>) {
    if text.is_ascii() {
        add_digits(text.bytes().map(|byte| char::from(byte).to_digit(10)), runs);
    } else {
        let is_digit = |c: char| c.is_numeric() && !matches!(c, '¹' | '²' | '³' | '⁰'..='⁹');
        add_digits(text.chars().map(|c| is_digit(c).then_some(u32::from(c) % 16)), runs);
    }
}

#[inline]
fn add_digits(digits: impl Iterator<Item = Option<u32>>, runs: &mut Vec<u32>) {
    let mut run = None;
    for digit in digits {
        match digit {
            Some(digit) => run = Some(run.unwrap_or(0_u32).wrapping_mul(10).wrapping_add(digit)),
            None => runs.extend(run.take()),
        }
    }
    runs.extend(run);
}
