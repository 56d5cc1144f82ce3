//! A chart by its axes as they are drawn, and by how far each series reaches.

use super::text::words;
use crate::numeric::{denoised, extent};
use crate::render::plot::area::Area;
use crate::render::plot::ruler::Ruler;
use crate::report::{Chart, Orientation, Series};

pub fn lines(chart: &Chart) -> Vec<String> {
    let area = Area::of(chart);
    let mut lines = vec![
        format!("Chart ({:?}): {}", chart.size, words(&chart.caption)),
        format!("  x: {}", axis(&area.x)),
        format!("  y: {}", axis(&area.y)),
    ];
    lines.extend(chart.series.iter().map(|each| series(each, &area)));

    for mark in &chart.marks {
        let (x, y) = mark.at;
        let name = mark.text.as_ref().map(words).unwrap_or_default();
        let place = format!("x = {}, y = {}", value(&area.x, x), value(&area.y, y));
        lines.push(entry("Mark", &name, &place));
    }
    for limit in &chart.limits {
        let place = match limit.orientation {
            Orientation::Vertical => format!("x = {}", value(&area.x, limit.value)),
            Orientation::Horizontal => format!("y = {}", value(&area.y, limit.value)),
        };
        lines.push(entry("Limit", &words(&limit.name), &place));
    }
    lines
}

fn axis(ruler: &Ruler) -> String {
    let ticks: Vec<String> = ruler.ticks.iter().map(|tick| words(&tick.text)).collect();
    format!("{}, ticks {}", words(&ruler.title), ticks.join(" "))
}

fn series(series: &Series, area: &Area) -> String {
    let is_drawn = |(x, y): &&(f64, f64)| x.is_finite() && y.is_finite();
    let points = series.points.iter().filter(is_drawn);
    let xs = range(&area.x, points.clone().map(|&(x, _)| x));
    let ys = range(&area.y, points.map(|&(_, y)| y));

    let look = format!("{:?}", series.look);
    entry(&look, &words(&series.name), &format!("x = {xs}, y = {ys}"))
}

fn entry(sort: &str, name: &str, place: &str) -> String {
    if name.is_empty() {
        format!("  {sort}: {place}")
    } else {
        format!("  {sort} \"{name}\": {place}")
    }
}

fn range(ruler: &Ruler, values: impl Iterator<Item = f64>) -> String {
    let (low, high) = extent(values);
    if low > high {
        return "nothing".into();
    }
    format!("{} to {}", value(ruler, low), value(ruler, high))
}

/// In the unit of its axis.
fn value(ruler: &Ruler, value: f64) -> String {
    let value = denoised(value, ruler.largest.value);
    words(&ruler.quantity(value).into())
}
