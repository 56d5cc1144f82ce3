//! The optimiser's result, and what binds it.

use super::composer::{Composer, Requirement};
use crate::design::{Neighbour, Search};
use crate::eval::program::{Code, NodeId, Task};
use crate::eval::{Choices, Verdict};
use crate::phrase::{Phrase, listed, phrase};
use crate::report::{Math, Section, Table};
use crate::syntax::tree::Sense;
use crate::units::Quantity;

/// The optimiser stops a hair inside a limit, so a requirement with less margin lies on it.
const TIGHT_MARGIN: f64 = 1e-4;

/// Of more values than this, the table of unknowns gives only the count and the ends.
const MOST_LISTED_CHOICES: usize = 6;

struct Objective<'a> {
    id: NodeId,
    code: &'a Code,
    sense: Sense,
    /// Its value at the solution.
    best: Quantity,
}

impl Objective<'_> {
    fn is_beaten_by(&self, rival: Quantity) -> bool {
        match self.sense {
            Sense::Minimize => rival.value < self.best.value,
            Sense::Maximize => rival.value > self.best.value,
        }
    }
}

impl Composer<'_> {
    /// Absent if nothing was optimised.
    pub fn search(&self) -> Option<Section> {
        let search = self.design.base.search.as_ref()?;
        let objective = self.objective()?;
        let mut section = Section::default();

        section.paragraph(introduction(search, objective.sense));
        self.add_objective(&objective, &mut section);
        section.table(self.unknowns(search));
        section.paragraph(self.what_binds());

        let unknowns = &self.design.program.unknowns;
        for (&unknown, neighbours) in unknowns.iter().zip(&self.neighbourhoods) {
            self.add_neighbourhood(unknown, neighbours, objective.best, &mut section);
        }
        Some(section)
    }

    fn objective(&self) -> Option<Objective<'_>> {
        let id = self.design.program.objective?;
        let Task::Objective(sense, code) = &self.node(id).task else {
            return None;
        };
        Some(Objective {
            id,
            code,
            sense: *sense,
            best: self.value(id)?.as_quantity()?,
        })
    }

    fn add_objective(&self, objective: &Objective, section: &mut Section) {
        let label = match &self.node(objective.id).description {
            Some(description) => phrase!("Objective: {description}", description),
            None => "Objective".into(),
        };
        let formula = self.formula(objective.code);
        let best = Math::Number(objective.best);
        section.equation(
            label,
            vec![formula.in_symbols(), formula.in_numbers(), best],
        );
    }

    fn unknowns(&self, search: &Search) -> Table {
        let unknowns = &self.design.program.unknowns;
        let symbols = unknowns.iter().map(|&id| self.symbol(id));
        let results = unknowns.iter().filter_map(|&id| self.result(id));
        let remarks = (0..unknowns.len()).map(|index| {
            if search.is_at_end(index) {
                "at the end of its range"
            } else {
                ""
            }
        });

        Table::new("The unknowns")
            .words("Unknown", symbols)
            .words("Sought among", search.choices.iter().map(described))
            .wide()
            .words("Found", results)
            .words("", remarks)
    }

    fn what_binds(&self) -> Phrase {
        if !self.design.passed() {
            return "The requirements that fail on page one block every design that was tried."
                .into();
        }

        let mut binding = Vec::new();
        for requirement in self.requirements() {
            if self.binds(requirement) {
                let label = requirement.node.label();
                binding.push(phrase!("{tag} ({label})", tag = requirement.tag(), label));
            }
        }
        if binding.is_empty() {
            return "No requirement binds.".into();
        }
        phrase!(
            "Binding, so that only relaxing them gives a better design nearby: {requirements}.",
            requirements = listed(binding, "and")
        )
    }

    /// Whether a requirement that holds keeps the optimiser from a better design.
    pub fn binds(&self, requirement: Requirement) -> bool {
        if let Some(search) = &self.design.base.search
            && let Some(objective) = self.objective()
            && let Some(verdict) = requirement.verdict
            && verdict.passed
        {
            let mut unknowns = search.choices.iter().zip(&self.neighbourhoods);
            return unknowns.any(|(choices, neighbours)| {
                forbidden_objectives(neighbours, requirement)
                    .any(|forbidden| is_held_back(verdict, choices, &objective, forbidden))
            });
        }
        false
    }
}

/// The objective of each design that lies one step from the solution and fails the requirement.
fn forbidden_objectives(
    neighbours: &[Neighbour],
    requirement: Requirement,
) -> impl Iterator<Item = Quantity> {
    neighbours.iter().filter_map(move |neighbour| {
        let assessment = neighbour.assessment.as_ref()?;
        let is_forbidden = !assessment.verdicts[requirement.index].passed;
        (neighbour.offset.abs() == 1 && is_forbidden).then_some(assessment.objective)
    })
}

/// Whether a requirement binds, given that it fails one step from the solution. `verdict` is its
/// verdict at the solution, and `forbidden` is the objective after that step.
fn is_held_back(
    verdict: &Verdict,
    choices: &Choices,
    objective: &Objective,
    forbidden: Quantity,
) -> bool {
    if verdict.margin().is_some_and(|margin| margin < TIGHT_MARGIN) {
        return true;
    }

    // On a grid the optimiser cannot come close to the limit, and some requirements have no margin
    // to tell by. Such a one binds if the step that it forbids would have been better.
    let margin_cannot_tell = matches!(choices, Choices::Among(_)) || verdict.margin().is_none();
    margin_cannot_tell && objective.is_beaten_by(forbidden)
}

fn introduction(search: &Search, sense: Sense) -> Phrase {
    let aim = Phrase::from(match sense {
        Sense::Minimize => "small",
        Sense::Maximize => "large",
    });
    phrase!(
        "The unknowns are chosen to make the objective as {aim} as the requirements allow. {claim}",
        aim,
        claim = search.claim()
    )
}

fn described(choices: &Choices) -> Phrase {
    match choices {
        Choices::Between([low, high]) => phrase!("{low} to {high}", low, high),
        Choices::Among(values) if values.len() <= MOST_LISTED_CHOICES => listed(values, "or"),
        Choices::Among(values) => phrase!(
            "{count} values from {first} to {last}",
            count = values.len(),
            first = values.first(),
            last = values.last()
        ),
    }
}
