//! Charts by residuum.

use crate::answer::{Count, Outcome, SeriesTable, Spectrum, Tally};
use crate::format::write::drawing::{
    Anchor, BLUE, CHARACTER, Colour, Drawing, Font, GREY, INK, Paint, Picture, Stroke, WHITE,
};
use crate::format::write::table::count_title;
use crate::model::problem::Problem;

const MARGIN: f64 = 16.0;
const FONT: f64 = 13.0;

/// A chart with only its title so far, and the size of that.
fn titled(mut title: Vec<String>, problem: &Problem) -> (Drawing, [f64; 2]) {
    title.extend(crate::format::write::doubt(problem.assumption()));
    let mut drawing = Drawing::default();
    let size = drawing.paragraphs([MARGIN, MARGIN], super::caption_font(INK), &title);
    (drawing, size)
}

/// A residuum's number of squares.
pub(crate) struct Bar {
    pub residuum: i64,
    /// The number and its error, as shares of the room for the longest. No number gives no bar.
    pub length: Option<f64>,
    pub error: Option<f64>,
    pub label: String,
}

/// A chart of bars on a linear scale, under a heading with their total.
pub(in crate::format::write) fn bars(
    title: Vec<String>,
    problem: &Problem,
    total: &str,
    bars: &[Bar],
) -> Picture {
    const LONGEST: f64 = 400.0;
    const PITCH: f64 = 22.0;
    let (mut drawing, [title_width, title_height]) = titled(title, problem);
    let (axis, mut y) = (MARGIN + 70.0, MARGIN + title_height + PITCH * 0.75);
    if !total.is_empty() {
        drawing.text([axis - 8.0, y], Font::new(FONT, Anchor::End, INK), "residuum");
        drawing.text([axis, y], Font::new(FONT, Anchor::Start, INK), total);
    }
    for bar in bars {
        y += PITCH;
        let [length, error] = [bar.length, bar.error].map(|share| LONGEST * share.unwrap_or(0.0));
        drawing.text([axis - 8.0, y], Font::new(FONT, Anchor::End, INK), &bar.residuum.to_string());
        if bar.length.is_some() {
            drawing.rectangle([axis, y - 8.0], [length.max(0.5), 16.0], Paint::filled(BLUE));
        }
        if bar.error.is_some() {
            drawing.rectangle(
                [axis + length - error, y - 0.5],
                [2.0 * error, 1.0],
                Paint::filled(INK),
            );
            for end in [-error, error] {
                drawing.rectangle(
                    [axis + length + end - 0.5, y - 4.0],
                    [1.0, 8.0],
                    Paint::filled(INK),
                );
            }
        }
        drawing.text(
            [axis + length + error + 6.0, y],
            Font::new(FONT, Anchor::Start, INK),
            &bar.label,
        );
    }
    let longest_label = bars.iter().map(|bar| bar.label.chars().count()).max().unwrap_or(0);
    let bars_width = axis + LONGEST + 6.0 + longest_label as f64 * CHARACTER * FONT;
    Picture(drawing, [bars_width.max(MARGIN + title_width) + MARGIN, y + PITCH / 2.0 + MARGIN])
}

/// One bar for each residuum that has squares.
pub(in crate::format::write) fn count(count: &Count) -> Picture {
    let label = |number: u64| {
        format!("{}{}", if count.complete { "" } else { "at least " }, grouped(&number.to_string()))
    };
    let number = |tally: &Tally| tally.distinct.unwrap_or(tally.all);
    let greatest = count.by_residuum.iter().map(number).max().unwrap_or(1);
    let bar = |tally: &Tally| Bar {
        residuum: tally.residuum,
        length: Some(number(tally) as f64 / greatest as f64),
        error: None,
        label: label(number(tally)),
    };
    let kind = if count.distinct.is_some() { "distinct squares" } else { "squares" };
    let total = format!("{kind}: {} in all", label(count.distinct.unwrap_or(count.all)));
    let all: Vec<Bar> = count.by_residuum.iter().map(bar).collect();
    bars(count_title(count), &count.problem, &total, &all)
}

/// One bar for each residuum that has series.
pub(in crate::format::write) fn series(table: &SeriesTable) -> Picture {
    let size = |digits: &str| digits.parse::<f64>().unwrap_or(0.0);
    let greatest = table.by_residuum.iter().map(|(_, number)| size(number)).fold(1.0, f64::max);
    let bar = |(residuum, number): &(i64, String)| Bar {
        residuum: *residuum,
        length: Some(size(number) / greatest),
        error: None,
        label: grouped(number),
    };
    let (title, total) = (format!("Series of {}", table.problem), grouped(&table.series));
    let all: Vec<Bar> = table.by_residuum.iter().map(bar).collect();
    bars(vec![title], &table.problem, &format!("series: {total} in all"), &all)
}

/// One box for each residuum, n to a row.
pub(in crate::format::write) fn spectrum(spectrum: &Spectrum) -> Picture {
    const PITCH: f64 = 40.0;
    const UNKNOWN: Stroke = Stroke { dashes: Some([4.0, 2.0]), ..Stroke::new(0xb35806, 1.5) };
    // The label, the paint of the box, and the colour of its text.
    const STYLES: [(&str, Paint, Colour); 3] = [
        ("square", Paint::filled(BLUE), WHITE),
        ("none", Paint::filled(GREY), INK),
        ("unknown", Paint::outlined(UNKNOWN), INK),
    ];
    let title = vec![format!("Residua of {}", spectrum.problem)];
    let (mut drawing, [title_width, title_height]) = titled(title, &spectrum.problem);
    let (n, top) = (spectrum.residua.len().isqrt().max(1), MARGIN + title_height + 8.0);
    for (k, answer) in spectrum.residua.iter().enumerate() {
        let (_, paint, ink) = STYLES[match answer.outcome {
            Outcome::Sat(_) => 0,
            Outcome::Unsat { .. } => 1,
            Outcome::Unknown { .. } => 2,
        }];
        let (x, y, side) =
            (MARGIN + (k % n) as f64 * PITCH, top + (k / n) as f64 * PITCH, PITCH - 4.0);
        drawing.rectangle([x, y], [side, side], paint);
        drawing.text(
            [x + side / 2.0, y + side / 2.0],
            Font::new(FONT, Anchor::Middle, ink),
            &answer.residuum.unwrap_or_default().to_string(),
        );
    }
    let legend = top + spectrum.residua.len().div_ceil(n) as f64 * PITCH + 16.0;
    for (k, (label, paint, _)) in STYLES.into_iter().enumerate() {
        let x = MARGIN + k as f64 * 80.0;
        drawing.rectangle([x, legend - 7.0], [14.0, 14.0], paint);
        drawing.text([x + 20.0, legend], Font::new(FONT, Anchor::Start, INK), label);
    }
    let width = (n as f64 * PITCH).max(title_width).max(240.0);
    Picture(drawing, [width + 2.0 * MARGIN, legend + 7.0 + MARGIN])
}

/// Such as "24,488".
fn grouped(digits: &str) -> String {
    match digits.split_at(digits.len().saturating_sub(3)) {
        ("", units) => units.into(),
        (thousands, units) => format!("{},{units}", grouped(thousands)),
    }
}
