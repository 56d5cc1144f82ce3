//! Every limit on user input, set well above real use. `docs/limits.md` lists them.

pub const MEBIBYTE: u64 = 1 << 20;

/// Bytes in one spec file.
pub const SPEC_BYTES: u64 = 4 * MEBIBYTE;
/// Bytes in one data file.
pub const DATA_BYTES: u64 = 256 * MEBIBYTE;
/// Bytes in a workbook once it is unpacked.
pub const WORKBOOK_BYTES: u64 = 512 * MEBIBYTE;
/// Rows in one data file.
pub const DATA_ROWS: usize = 5_000_000;
/// Columns in one data file.
pub const DATA_COLUMNS: usize = 1000;
/// Cells in one data file.
pub const DATA_CELLS: usize = 50_000_000;

/// Brackets, conditions or blocks inside one another.
pub const NESTING: usize = 64;
/// Operators on the deepest path through one expression.
pub const OPERATORS: usize = 1000;
/// Brackets, fractions and powers inside one another in a printed formula. Typst fails on far
/// deeper ones.
pub const FORMULA_DEPTH: usize = 48;
/// Files that import one another in a chain.
pub const IMPORT_DEPTH: usize = 32;

/// Function calls inside one another.
pub const CALL_DEPTH: usize = 200;
/// Expressions inside one another, counted through function calls.
pub const EVALUATION_DEPTH: usize = 4000;
/// Operations to evaluate one statement or field.
pub const EVALUATION_STEPS: u64 = 20_000_000;

/// Unknowns of the optimiser.
pub const UNKNOWNS: usize = 10;
/// Equations that depend on one another.
pub const COUPLED_EQUATIONS: usize = 3;
/// Rows in one sweep, and values on one `step` grid.
pub const SWEEP_ROWS: usize = 1_000_000;
/// Blocks nested in one machine.
pub const PARTS: usize = 200;

/// Cycles of the shorter curve before two curves repeat together.
pub const COMMON_CYCLES: usize = 64;
/// The longest period of a curve, in revolutions.
pub const PERIOD_REVOLUTIONS: f64 = 100.0;
/// The highest order of a harmonic.
pub const ORDER: f64 = 2000.0;
/// Swings of the fastest wave in one period of a function that serves as a curve.
pub const SWINGS: f64 = 10_000.0;

/// The least and the greatest magnitude in SI of a number in a field. Others overflow in charts
/// and drawings.
pub const FIELD_MAGNITUDES: [f64; 2] = [1e-30, 1e18];
/// The greatest magnitude in SI of a result, for the same reason.
pub const RESULT_MAGNITUDE: f64 = 1e60;
/// The radius of a cam's paths over their tolerance, which sets the count of their points.
pub const CAM_RESOLUTION: f64 = 1e8;

/// Errors and warnings shown for one spec.
pub const ERRORS: usize = 100;
/// Stack of the threads that evaluate, which [`EVALUATION_DEPTH`] must fit.
pub const STACK_BYTES: usize = 128 * MEBIBYTE as usize;
