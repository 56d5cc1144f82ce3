//! The optimiser's result, what binds it, and how the design changes around it.

use super::Composer;
use super::formulas::value_math;
use super::listing::row_cells;
use super::summary::margin_cell;
use crate::design::Neighbour;
use crate::diagnostic::listed;
use crate::eval::Choices;
use crate::eval::program::{Node, NodeId, Task};
use crate::report::{Axis, Cell, Chart, Look, Math, Run, Section, Size, Table};
use crate::syntax::tree::Sense;
use crate::units::Quantity;
use crate::units::measure::PERCENT;

/// Requirements shown around the solution, the tightest first.
const SHOWN: usize = 6;

impl Composer<'_> {
    fn objective(&self) -> Option<(&Node, Sense, Quantity)> {
        let id = self.design.program.objective?;
        let Task::Objective(sense, _) = self.node(id).task else {
            return None;
        };
        Some((
            self.node(id),
            sense,
            self.design.base.state.value(id)?.as_quantity()?,
        ))
    }

    /// Whether a requirement that holds keeps the optimiser from a better design.
    pub(super) fn binds(&self, requirement: usize) -> bool {
        let design = self.design;
        let (Some(search), Some((_, sense, best))) = (&design.base.search, self.objective()) else {
            return false;
        };
        let Some(verdict) = design
            .base
            .state
            .verdict(design.program.requirements[requirement])
            .filter(|verdict| verdict.passed)
        else {
            return false;
        };
        let is_tight = verdict.margin.is_some_and(|margin| margin < 1e-4);
        let stops = |choices: &Choices, neighbour: &Neighbour| {
            neighbour
                .outcome
                .as_ref()
                .filter(|(_, verdicts)| {
                    neighbour.offset.abs() == 1 && !verdicts[requirement].passed
                })
                .is_some_and(|(objective, _)| {
                    let is_better = if sense == Sense::Minimize {
                        objective.value < best.value
                    } else {
                        objective.value > best.value
                    };
                    is_tight
                        || (is_better
                            && (matches!(choices, Choices::Among(_)) || verdict.margin.is_none()))
                })
        };
        search
            .choices
            .iter()
            .zip(&self.neighbourhoods)
            .any(|(choices, neighbours)| {
                neighbours.iter().any(|neighbour| stops(choices, neighbour))
            })
    }

    pub(super) fn search(&self) -> Option<Section> {
        let (design, mut section) = (self.design, Section::default());
        let (search, (node, sense, best)) = (design.base.search.as_ref()?, self.objective()?);
        let aim = if sense == Sense::Minimize {
            "small"
        } else {
            "large"
        };
        section.paragraph(format!(
            "The unknowns are chosen to make the objective as {aim} as the requirements allow. {}",
            search.claim()
        ));
        let formula = self.math(node.task.codes()[0], &[]);
        let label = node
            .description
            .as_ref()
            .map_or("Objective".into(), |description| {
                format!("Objective: {description}")
            });
        section.equation(
            label,
            vec![
                formula.in_symbols(),
                formula.in_numbers(),
                Math::Number(best),
            ],
        );

        let unknowns = &design.program.unknowns;
        let range = |choices: &Choices| match choices {
            Choices::Between([low, high]) => format!("{} to {}", low.print(), high.print()),
            Choices::Among(values) if values.len() <= 6 => {
                listed(values.iter().map(|value| value.print()), "or")
            }
            Choices::Among(values) => {
                format!(
                    "{} values from {} to {}",
                    values.len(),
                    values[0].print(),
                    values[values.len() - 1].print()
                )
            }
        };
        let remarks = (0..unknowns.len()).map(|index| {
            if search.is_at_end(index) {
                "at the end of its range"
            } else {
                ""
            }
        });
        section.table(
            Table::new("The unknowns")
                .words(
                    "Unknown",
                    unknowns
                        .iter()
                        .map(|&id| Math::Symbol(self.node(id).name.clone())),
                )
                .words("Sought among", search.choices.iter().map(range))
                .wide()
                .words(
                    "Found",
                    unknowns
                        .iter()
                        .filter_map(|&id| value_math(design.base.state.value(id)?)),
                )
                .words("", remarks),
        );
        let binding = (0..design.program.requirements.len()).filter(|&index| self.binds(index));
        let binding = listed(
            binding.map(|index| {
                format!(
                    "R{} ({})",
                    index + 1,
                    self.node(design.program.requirements[index]).label()
                )
            }),
            "and",
        );
        section.paragraph(match () {
            _ if !design.passed() => {
                "The requirements that fail on page one block every design that was tried.".into()
            }
            _ if binding.is_empty() => "No requirement binds.".into(),
            _ => format!(
                "Binding, so that only relaxing them gives a better design nearby: {binding}."
            ),
        });
        for (&id, neighbours) in unknowns.iter().zip(&self.neighbourhoods) {
            self.neighbourhood(id, neighbours, best, &mut section);
        }
        Some(section)
    }

    fn neighbourhood(
        &self,
        unknown: NodeId,
        neighbours: &[Neighbour],
        best: Quantity,
        section: &mut Section,
    ) {
        let name = &self.node(unknown).name;
        let margin = |neighbour: &Neighbour, index: usize| {
            neighbour.outcome.as_ref()?.1[index].relative_margin()
        };
        let objective = |neighbour: &Neighbour| {
            neighbour
                .outcome
                .as_ref()
                .map(|(objective, _)| objective.value)
        };
        let margins = |index| {
            neighbours
                .iter()
                .filter_map(move |neighbour| margin(neighbour, index))
        };
        let mut varying: Vec<usize> = (0..self.design.program.requirements.len())
            .filter(|&index| margins(index).any(|m| Some(m) != margins(index).next()))
            .collect();
        varying.sort_by(|&a, &b| {
            margins(a)
                .fold(f64::MAX, f64::min)
                .total_cmp(&margins(b).fold(f64::MAX, f64::min))
        });
        varying.truncate(SHOWN);
        varying.sort();

        section.heading(format!("Around the solution: {name}"));
        let (values, unit) = row_cells(
            &neighbours
                .iter()
                .map(|neighbour| Some(&neighbour.value))
                .collect::<Vec<_>>(),
        );
        let table = Table::new(format!("Only {name} changes"))
            .words(
                "",
                neighbours.iter().map(|neighbour| {
                    Run::Strong(
                        if neighbour.offset == 0 {
                            "Solution"
                        } else {
                            ""
                        }
                        .into(),
                    )
                }),
            )
            .column(Math::Symbol(name.clone()), unit.into(), values)
            .numbers("Objective", best, neighbours.iter().map(objective));
        let add = |table: Table, &index: &usize| {
            table.column(
                format!("Margin R{}", index + 1),
                "%".into(),
                neighbours.iter().map(|n| margin_cell(margin(n, index))),
            )
        };
        let result = |n: &Neighbour| {
            n.outcome
                .as_ref()
                .map_or("unsolved".into(), |(_, verdicts)| {
                    Cell::Verdict(verdicts.iter().all(|v| v.passed))
                })
        };
        section.table(
            varying
                .iter()
                .fold(table, add)
                .words("Result", neighbours.iter().map(result)),
        );

        let Some(solved) = self
            .design
            .base
            .state
            .value(unknown)
            .and_then(|value| value.as_quantity())
            .filter(|_| neighbours.len() > 2)
        else {
            return;
        };
        let points = |y: &dyn Fn(&Neighbour) -> Option<f64>| -> Vec<(f64, f64)> {
            neighbours
                .iter()
                .filter_map(|n| Some((n.value.as_quantity()?.value, y(n).unwrap_or(f64::NAN))))
                .collect()
        };
        let chart = |caption: &str, y| {
            Chart::new(
                format!("{caption} against {name}"),
                Axis::new(name, solved),
                y,
            )
            .sized(Size::Half)
            .upright("", solved.value)
        };
        section.chart(
            chart("Objective", Axis::new("Objective", best))
                .series("", Look::Dotted, points(&objective))
                .remark((solved.value, best.value), "solution"),
        );
        // A margin that is several times its limit would flatten those that matter.
        varying.retain(|&index| margins(index).any(|margin| margin < 2.0));
        if !varying.is_empty() {
            let add = |chart: Chart, &index: &usize| {
                chart.series(
                    format!("R{}", index + 1),
                    Look::Dotted,
                    points(&|n| margin(n, index)),
                )
            };
            section.chart(varying.iter().fold(
                chart("Margins", Axis::new("Margin", PERCENT).with_zero()),
                add,
            ));
        }
    }
}
