//! A solved design to a report. It knows no machine kind.

mod appendix;
mod block;
mod bounds;
mod formulas;
mod listing;
mod search;
mod steps;
mod summary;
mod sweep;
mod variants;

use std::collections::BTreeSet;
use std::path::Path;

use rayon::prelude::*;

use crate::data::file_name;
use crate::design::{Design, Neighbour};
use crate::eval::program::{Entry, Node, NodeId, Task};
use crate::report::{Item, Report, Section};

/// The report of a design that has no errors.
pub fn report(design: &Design, spec: &Path) -> Report {
    let composer = Composer {
        design,
        neighbourhoods: design.neighbourhoods(),
    };
    let mut body = composer.body();
    appendix::add(design, spec, &mut body);
    let mut document = body.document.unwrap_or_default();
    if document.title.trim().is_empty() {
        document.title = spec
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
    }
    let (mut drawings, mut tables) = (FileNames::default(), FileNames::default());
    body.sheets
        .iter_mut()
        .for_each(|sheet| sheet.name = drawings.claim(&sheet.name));
    body.data
        .iter_mut()
        .for_each(|file| file.name = tables.claim(&file.name));
    let sheets = body
        .sheets
        .into_iter()
        .zip(1..)
        .map(|(sheet, index)| sheet.framed(&document, index))
        .collect();
    let (passed, verdict) = composer.verdict();
    Report {
        document,
        spec: file_name(spec),
        passed,
        verdict: verdict.into(),
        summary: composer.summary().items,
        body: body.items,
        sheets,
        data: body.data,
        discrepancies: body.discrepancies,
    }
}

struct Composer<'a> {
    design: &'a Design,
    /// For each unknown of the optimiser.
    neighbourhoods: Vec<Vec<Neighbour>>,
}

/// What the last heading stands over.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Start,
    /// The author's own heading, which stands over any statement.
    Titled,
    Values,
    Checks,
    /// A block or a study, which further statements are no part of.
    Closed,
}

impl Composer<'_> {
    fn node(&self, id: NodeId) -> &Node {
        &self.design.program.nodes[id]
    }

    /// The statements in the order of the text.
    fn body(&self) -> Section {
        let outline = &self.design.program.outline;
        let parts: Vec<Option<(String, Section)>> = outline
            .par_iter()
            .enumerate()
            .map(|(index, entry)| self.part(entry, &outline[..index]))
            .collect();
        let (mut body, mut place, mut level) = (Section::default(), Place::Start, 1);
        let (mut givens, mut closed_at, mut has_data) = (Vec::new(), 0, false);
        for (entry, part) in outline.iter().zip(parts) {
            let given = if let &Entry::Node(id) = entry {
                self.is_given(id).then_some(id)
            } else {
                None
            };
            if given.is_none() && !givens.is_empty() {
                body.table(self.givens(&std::mem::take(&mut givens)));
            }
            match (entry, part) {
                (Entry::Heading(title), _) => {
                    body.items.push(Item::Heading(1, title.clone().into()));
                    (place, level) = (Place::Titled, 2);
                }
                (
                    _,
                    Some((
                        _,
                        Section {
                            document: Some(document),
                            ..
                        },
                    )),
                ) => body.document = Some(document),
                (_, Some((title, part))) => {
                    // A note between two blocks introduces the second.
                    let start = if place == Place::Closed {
                        closed_at
                    } else {
                        body.items.len()
                    };
                    body.items.insert(start, Item::Heading(level, title.into()));
                    body.items.extend(part.items);
                    body.sheets.extend(part.sheets);
                    body.data.extend(part.data);
                    body.discrepancies.extend(part.discrepancies);
                    (place, closed_at) = (Place::Closed, body.items.len());
                }
                (Entry::Note(note), _) => body.paragraph(note.as_str()),
                (&Entry::Node(id), _) => {
                    let own = if matches!(self.node(id).task, Task::Require(_)) {
                        Place::Checks
                    } else {
                        Place::Values
                    };
                    if ![own, Place::Titled].contains(&place) {
                        let title = match () {
                            _ if own == Place::Checks => "Checks",
                            _ if !has_data && (given.is_some() || place == Place::Start) => {
                                "Given data"
                            }
                            _ if given.is_some() => "Further data",
                            _ => "Derived values",
                        };
                        body.items.push(Item::Heading(level, title.into()));
                        place = own;
                    }
                    has_data |= own == Place::Values;
                    match given {
                        Some(id) => givens.push(id),
                        None => self.statement(id, &mut body),
                    }
                }
                _ => {}
            }
        }
        body.table(self.givens(&givens));
        body
    }

    /// The title and content of an entry that is a section of its own.
    fn part(&self, entry: &Entry, earlier: &[Entry]) -> Option<(String, Section)> {
        let design = self.design;
        match *entry {
            Entry::Node(id) if Some(id) == design.program.objective => {
                Some(("Optimisation".into(), self.search()?))
            }
            Entry::Node(id) => {
                let instance = design.base.state.instance(id)?;
                let others = earlier.iter().filter_map(|entry| {
                    if let &Entry::Node(id) = entry {
                        design.base.state.instance(id)
                    } else {
                        None
                    }
                });
                let first = others
                    .map(|other| &other.block)
                    .find(|other| other.kind.name == instance.block.kind.name);
                Some((block::title(&instance.block), self.block(instance, first)))
            }
            Entry::Sweep(index) => {
                let table = design.sweeps.get(index)?;
                Some((format!("Sweep “{}”", table.name), self.sweep(table)))
            }
            Entry::Variant(0) => Some(("Variants".into(), self.variants())),
            _ => None,
        }
    }
}

/// Hands out file names that are valid and distinct on every file system.
#[derive(Default)]
struct FileNames(BTreeSet<String>);

impl FileNames {
    fn claim(&mut self, wanted: &str) -> String {
        let safe: String = wanted
            .chars()
            .take(60)
            .map(|c| {
                if c.is_alphanumeric() || c == '_' {
                    c
                } else {
                    '-'
                }
            })
            .collect();
        let is_device = ["con", "prn", "aux", "nul"].contains(&safe.to_lowercase().as_str());
        let mut candidates = (1 + usize::from(is_device)..).map(|count| {
            if count == 1 {
                safe.clone()
            } else {
                format!("{safe}-{count}")
            }
        });
        candidates
            .find(|name| self.0.insert(name.to_lowercase()))
            .unwrap_or_default()
    }
}
