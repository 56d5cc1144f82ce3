//! A sweep's table, with a name and a unit for each column.

use crate::compose::cells::SharedUnit;
use crate::compose::composer::Composer;
use crate::design::{Row, SweepTable};
use crate::eval::Value;
use crate::eval::program::NodeId;
use crate::units::Quantity;

pub struct Study<'a> {
    pub table: &'a SweepTable,
    /// The swept variables, and then the results.
    pub columns: Vec<Column<'a>>,
}

pub struct Column<'a> {
    /// The place of its cell in each row.
    pub index: usize,
    pub node: NodeId,
    pub name: &'a str,
    /// Present if it holds numbers that can share one. Otherwise its values show as words.
    pub unit: Option<SharedUnit>,
}

impl<'a> Study<'a> {
    pub fn new(composer: &Composer<'a>, table: &'a SweepTable) -> Self {
        let mut columns = Vec::new();
        for (index, &node) in table.nodes.iter().enumerate() {
            let values = table.rows.iter().flat_map(|row| &row.cells[index]);
            let quantities: Vec<Quantity> = values.filter_map(Value::as_quantity).collect();
            columns.push(Column {
                index,
                node,
                name: &composer.node(node).name,
                unit: SharedUnit::of(&quantities),
            });
        }
        Self { table, columns }
    }

    pub fn variables(&self) -> &[Column<'a>] {
        &self.columns[..self.table.variable_count()]
    }

    pub fn results(&self) -> &[Column<'a>] {
        &self.columns[self.table.variable_count()..]
    }
}

impl Column<'_> {
    /// Absent if it could not be evaluated.
    pub fn value<'r>(&self, row: &'r Row) -> Option<&'r Value> {
        row.cells[self.index].as_ref()
    }

    /// In SI.
    pub fn number(&self, row: &Row) -> Option<f64> {
        Some(self.value(row)?.as_quantity()?.value)
    }
}
