//! How the design changes when one unknown leaves the optimiser's solution.

use super::cells::{Cells, margin_cell};
use super::composer::{Composer, Requirement};
use crate::design::Neighbour;
use crate::eval::Value;
use crate::eval::program::NodeId;
use crate::phrase::{Phrase, phrase};
use crate::report::{Axis, Cell, Chart, Look, Math, Run, Section, Size, Table, percent_sign};
use crate::units::Quantity;
use crate::units::measure::PERCENT;

/// The width of a page holds the margins of this many requirements. The tightest are shown.
const MOST_MARGINS: usize = 6;

/// A margin that never falls below 200 % is not charted, since it would flatten those that matter.
const LARGEST_CHARTED_MARGIN: f64 = 2.0;

/// Fewer points show no more than the table does.
const FEWEST_CHARTED_POINTS: usize = 3;

struct Neighbourhood<'a> {
    /// The name of the unknown.
    name: &'a str,
    /// With the solution among them.
    neighbours: &'a [Neighbour],
    /// The objective at the solution.
    best: Quantity,
}

impl Composer<'_> {
    pub fn add_neighbourhood(
        &self,
        unknown: NodeId,
        neighbours: &[Neighbour],
        best: Quantity,
        section: &mut Section,
    ) {
        let name = &self.node(unknown).name;
        let neighbourhood = Neighbourhood {
            name,
            neighbours,
            best,
        };
        let requirements = neighbourhood.tightest_that_vary(self.requirements());

        section.heading(phrase!("Around the solution: {name}", name));
        section.table(neighbourhood.table(&requirements));

        if neighbours.len() >= FEWEST_CHARTED_POINTS
            && let Some(solution) = self.value(unknown).and_then(Value::as_quantity)
        {
            section.chart(neighbourhood.chart_of_objective(solution));
            if let Some(chart) = neighbourhood.chart_of_margins(solution, &requirements) {
                section.chart(chart);
            }
        }
    }
}

impl Neighbourhood<'_> {
    /// The requirements whose margins are worth showing, in the order of the text.
    fn tightest_that_vary<'a>(
        &self,
        requirements: impl Iterator<Item = Requirement<'a>>,
    ) -> Vec<Requirement<'a>> {
        let mut shown: Vec<Requirement> = requirements
            .filter(|&requirement| self.varies(requirement))
            .collect();

        let least_margin = |requirement| self.margins(requirement).fold(f64::MAX, f64::min);
        shown.sort_by(|&first, &second| least_margin(first).total_cmp(&least_margin(second)));
        shown.truncate(MOST_MARGINS);

        shown.sort_by_key(|requirement| requirement.index);
        shown
    }

    fn varies(&self, requirement: Requirement) -> bool {
        let first = self.margins(requirement).next();
        self.margins(requirement)
            .any(|margin| Some(margin) != first)
    }

    /// The requirement's margin in each neighbour in which it has one.
    fn margins(&self, requirement: Requirement) -> impl Iterator<Item = f64> {
        let neighbours = self.neighbours.iter();
        neighbours.filter_map(move |neighbour| margin(neighbour, requirement))
    }

    fn table(&self, requirements: &[Requirement]) -> Table {
        let neighbours = self.neighbours;
        let remarks = neighbours.iter().map(|neighbour| match neighbour.offset {
            0 => Run::Strong("Solution".into()),
            _ => Run::Strong(Phrase::default()),
        });
        let values: Vec<Option<&Value>> = neighbours
            .iter()
            .map(|neighbour| Some(&neighbour.value))
            .collect();
        let Cells { cells, unit } = Cells::of(&values);

        let mut table = Table::new(phrase!("Only {name} changes", name = self.name))
            .words("", remarks)
            .column(Math::Symbol(self.name.into()), unit, cells)
            .numbers("Objective", self.best, neighbours.iter().map(objective));
        for &requirement in requirements {
            let heading = phrase!("Margin {tag}", tag = requirement.tag());
            let cell = |neighbour| margin_cell(margin(neighbour, requirement));
            table = table.column(heading, percent_sign(), neighbours.iter().map(cell));
        }
        table.words("Result", neighbours.iter().map(result_cell))
    }

    fn chart_of_objective(&self, solution: Quantity) -> Chart {
        let caption = phrase!("Objective against {name}", name = self.name);
        self.empty_chart(caption, solution, Axis::new("Objective", self.best))
            .series("", Look::Dotted, self.points(objective))
            .remark((solution.value, self.best.value), "solution")
    }

    /// Absent if no requirement comes near its limit.
    fn chart_of_margins(&self, solution: Quantity, requirements: &[Requirement]) -> Option<Chart> {
        let caption = phrase!("Margins against {name}", name = self.name);
        let axis = Axis::new("Margin", PERCENT).with_zero();
        let mut chart = self.empty_chart(caption, solution, axis);

        for &requirement in requirements {
            let mut margins = self.margins(requirement);
            if margins.any(|margin| margin < LARGEST_CHARTED_MARGIN) {
                let points = self.points(|neighbour| margin(neighbour, requirement));
                chart = chart.series(requirement.tag(), Look::Dotted, points);
            }
        }
        (!chart.series.is_empty()).then_some(chart)
    }

    /// A chart over the unknown, with a line at its solution.
    fn empty_chart(&self, caption: Phrase, solution: Quantity, y: Axis) -> Chart {
        let x = Axis::new(Phrase::verbatim(self.name), solution);
        Chart::new(caption, x, y)
            .sized(Size::Half)
            .upright("", solution.value)
    }

    /// A neighbour without a value leaves a gap.
    fn points(&self, value_of: impl Fn(&Neighbour) -> Option<f64>) -> Vec<(f64, f64)> {
        let point = |neighbour: &Neighbour| {
            let x = neighbour.value.as_quantity()?.value;
            Some((x, value_of(neighbour).unwrap_or(f64::NAN)))
        };
        self.neighbours.iter().filter_map(point).collect()
    }
}

fn objective(neighbour: &Neighbour) -> Option<f64> {
    let assessment = neighbour.assessment.as_ref()?;
    Some(assessment.objective.value)
}

fn margin(neighbour: &Neighbour, requirement: Requirement) -> Option<f64> {
    let assessment = neighbour.assessment.as_ref()?;
    assessment.verdicts[requirement.index].relative_margin()
}

fn result_cell(neighbour: &Neighbour) -> Cell {
    match &neighbour.assessment {
        Some(assessment) => Cell::Verdict(assessment.verdicts.iter().all(|verdict| verdict.passed)),
        None => "unsolved".into(),
    }
}
