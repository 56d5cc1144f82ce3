//! The statements in the order of the text, under the headings that they need.

use rayon::prelude::*;

use super::composer::Composer;
use super::{block, sweep};
use crate::eval::Instance;
use crate::eval::program::{Entry, NodeId, Task};
use crate::phrase::Phrase;
use crate::report::{Item, Section};

/// A block or a study, which has a heading of its own.
struct Chapter {
    title: Phrase,
    content: Section,
}

impl Composer<'_> {
    pub fn body(&self) -> Section {
        // The chapters take the time, and none depends on another.
        let outline = &self.design.program.outline;
        let chapters: Vec<Option<Chapter>> = outline
            .par_iter()
            .enumerate()
            .map(|(index, entry)| self.chapter(entry, &outline[..index]))
            .collect();

        let mut body = Body::new(self);
        for (entry, chapter) in outline.iter().zip(chapters) {
            body.add(entry, chapter);
        }
        body.end_table_of_givens();
        body.section
    }

    /// The chapter that an entry starts, if it does.
    fn chapter(&self, entry: &Entry, earlier: &[Entry]) -> Option<Chapter> {
        match *entry {
            Entry::Node(id) if Some(id) == self.design.program.objective => Some(Chapter {
                title: "Optimisation".into(),
                content: self.search()?,
            }),
            Entry::Node(_) => {
                let instance = self.instance(entry)?;
                let first_of_its_kind = earlier
                    .iter()
                    .filter_map(|entry| Some(&self.instance(entry)?.block))
                    .find(|block| block.kind.name == instance.block.kind.name);
                Some(Chapter {
                    title: block::title(&instance.block),
                    content: self.block(instance, first_of_its_kind),
                })
            }
            Entry::Sweep(index) => {
                let table = self.design.sweeps.get(index)?;
                Some(Chapter {
                    title: sweep::title(table),
                    content: self.sweep(table),
                })
            }
            // All variants stand together, in the place of the first.
            Entry::Variant(0) => Some(Chapter {
                title: "Variants".into(),
                content: self.variants(),
            }),
            Entry::Variant(_) | Entry::Heading(_) | Entry::Note(_) => None,
        }
    }

    fn instance(&self, entry: &Entry) -> Option<&Instance> {
        let &Entry::Node(id) = entry else {
            return None;
        };
        Some(self.design.base.state.instance(id)?)
    }
}

/// What the last heading stands over.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// There is no heading yet.
    Start,
    /// The author's own heading, which stands over any statement.
    UnderAuthorsHeading,
    Values,
    Checks,
    /// A chapter, which ends before the item with this index. Further statements are no part of it.
    AfterChapter {
        end: usize,
    },
}

/// The body while it is written.
struct Body<'a> {
    composer: &'a Composer<'a>,
    section: Section,
    place: Place,
    /// The depth of the headings that mechc adds: 1, and 2 once the author has written a heading.
    heading_depth: usize,
    /// The given values since the last other entry. They share one table.
    givens: Vec<NodeId>,
    /// Whether any value has been stated or computed.
    has_values: bool,
}

impl<'a> Body<'a> {
    fn new(composer: &'a Composer<'a>) -> Self {
        Self {
            composer,
            section: Section::default(),
            place: Place::Start,
            heading_depth: 1,
            givens: Vec::new(),
            has_values: false,
        }
    }

    fn add(&mut self, entry: &Entry, chapter: Option<Chapter>) {
        if let &Entry::Node(id) = entry
            && self.composer.is_given(id)
        {
            self.add_given(id);
            return;
        }
        self.end_table_of_givens();

        if let Some(chapter) = chapter {
            self.add_chapter(chapter);
            return;
        }
        match entry {
            Entry::Heading(title) => self.add_authors_heading(title),
            Entry::Note(note) => self.section.paragraph(Phrase::verbatim(note)),
            &Entry::Node(id) => self.add_statement(id),
            Entry::Sweep(_) | Entry::Variant(_) => {}
        }
    }

    fn add_authors_heading(&mut self, title: &str) {
        let heading = Item::Heading(1, Phrase::verbatim(title));
        self.section.items.push(heading);
        self.place = Place::UnderAuthorsHeading;
        self.heading_depth = 2;
    }

    fn add_chapter(&mut self, chapter: Chapter) {
        // The block that describes the report shows on page one, and has no chapter.
        if chapter.content.document.is_some() {
            self.section.document = chapter.content.document;
            return;
        }

        // A note between two chapters introduces the second, so the heading goes before it.
        let start = match self.place {
            Place::AfterChapter { end } => end,
            _ => self.section.items.len(),
        };
        let heading = Item::Heading(self.heading_depth, chapter.title);
        self.section.items.insert(start, heading);

        self.section.append(chapter.content);
        self.place = Place::AfterChapter {
            end: self.section.items.len(),
        };
    }

    fn add_given(&mut self, id: NodeId) {
        let title = if self.has_values {
            "Further data"
        } else {
            "Given data"
        };
        self.enter(Place::Values, title);
        self.givens.push(id);
    }

    fn end_table_of_givens(&mut self) {
        if !self.givens.is_empty() {
            self.section
                .table(self.composer.table_of_givens(&self.givens));
            self.givens.clear();
        }
    }

    fn add_statement(&mut self, id: NodeId) {
        if matches!(self.composer.node(id).task, Task::Require(_)) {
            self.enter(Place::Checks, "Checks");
        } else if self.place == Place::Start {
            // Nothing stands before it from which it could be derived.
            self.enter(Place::Values, "Given data");
        } else {
            self.enter(Place::Values, "Derived values");
        }
        self.composer.add_statement(id, &mut self.section);
    }

    /// Adds a heading with this title, unless the last one covers the place already.
    fn enter(&mut self, place: Place, title: &'static str) {
        if place == Place::Values {
            self.has_values = true;
        }
        if self.place != place && self.place != Place::UnderAuthorsHeading {
            let heading = Item::Heading(self.heading_depth, title.into());
            self.section.items.push(heading);
            self.place = place;
        }
    }
}
