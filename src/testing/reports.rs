//! The reports and drawings of `specs/`, as snapshots in plain lines.

use super::{plain, report};
use crate::Compilation;

#[test]
fn the_examples_keep_their_reports_and_drawings() {
    let mut settings = insta::Settings::clone_current();
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _scope = settings.bind_to_scope();

    insta::glob!("../../specs", "*.mech", |path| {
        let report = report(&Compilation::new(path, &[]));
        insta::assert_snapshot!("report", plain::report(&report));
        if !report.sheets.is_empty() {
            insta::assert_snapshot!("drawings", plain::sheets(&report.sheets));
        }
    });
}
