//! What `build` writes.

use mechc::{Compilation, Status};

use crate::plain_results;
use crate::support::*;

#[test]
fn examples() {
    insta::glob!("../../specs", "*.mech", |path| {
        let compilation = Compilation::new(path, &[]);
        assert_eq!(compilation.messages(), "");
        assert_eq!(compilation.status(), Status::Passed);

        let files = compilation.files().unwrap();
        let results = plain_results::write(&files["results.json"]);
        insta::assert_snapshot!("results", results);

        // The report refers to every picture, and each is well formed.
        let report = str::from_utf8(&files["report.typ"]).unwrap();
        let pictures = files.iter().filter(|(name, _)| name.ends_with(".svg"));
        assert_eq!(report.matches("image(").count(), pictures.clone().count());
        for (name, svg) in pictures {
            assert!(report.contains(&format!("image(\"{name}\")")), "{name}");
            roxmltree::Document::parse(str::from_utf8(svg).unwrap()).unwrap();
        }

        let pdf = files.get("report.pdf");
        let has_pdf = pdf.is_some_and(|pdf| pdf.starts_with(b"%PDF"));
        assert_eq!(has_pdf, cfg!(feature = "pdf"));
    });
}

#[test]
fn two_builds_in_different_folders_give_the_same_bytes() {
    let [first, second] =
        [(); 2].map(|()| solve(example("valve-cam")).compilation.files().unwrap());
    assert!(first == second);
}

#[test]
fn a_users_text_stays_text() {
    let text = "=1+1 #panic() $x$ <b> & \\\"q\\\" \\\\ %%d ]] */";
    let spec = solve(format!(
        "document {{ title = \"{text}\", number = \"{text}\" }}\nheading \"{text}\"\nnote \"{text}\"\nlet s = \"{text}\" \"{text}\"\nlet a = 1\nrequire a < 2 \"{text}\"
         sweep table over a in [1, 3] {{ t = s }}\nmaterial m {{ density = 1 kg/L }}
         flywheel f {{ speed = 1 Hz, torque = 0\nwheel w {{ material = m, outer_diameter = 1 m, rim_thickness = 0.1 m, rim_width = 0.1 m }} }}"
    ));
    let (files, plain) = (
        spec.compilation.files().unwrap(),
        text.replace("\\\"", "\"").replace("\\\\", "\\"),
    );
    let svg = String::from_utf8(files["drawings/f-w.svg"].clone()).unwrap();
    assert!(
        roxmltree::Document::parse(&svg)
            .unwrap()
            .descendants()
            .any(|node| node.text().is_some_and(|found| found.trim() == plain))
    );
    assert!(String::from_utf8_lossy(&files["drawings/f-w.dxf"]).contains("%%%%%%d"));
    let rows: Vec<csv::StringRecord> = csv::Reader::from_reader(&files["data/table.csv"][..])
        .records()
        .map(Result::unwrap)
        .collect();
    assert_eq!([&rows[1][1], &rows[1][3]], [&format!("'{plain}"); 2]);
}

#[test]
fn a_character_that_the_fonts_lack_is_a_warning() {
    solve("note \"Řez Ω Ж 漢\" # 字").says("warning", &["`漢`"]);
}

#[test]
fn the_printed_numbers_multiply_out() {
    let files = solve("let n = -60 rpm\nlet life = 10 rev / abs(n)")
        .compilation
        .files()
        .unwrap();
    let report = std::str::from_utf8(&files["report.typ"]).unwrap();
    assert!(
        report.contains(r#"frac(62.83 thin unit("rad"), abs(-6.283 thin unit("rad/s")))"#),
        "{report}"
    );
}

#[test]
fn a_formula_of_any_depth_builds() {
    let formulas = [
        ["x"; 300].join("^"),
        "-".repeat(300) + "x",
        "x".to_owned() + &" / x * x".repeat(200),
    ];
    let lets: String = formulas
        .iter()
        .enumerate()
        .map(|(i, formula)| format!("let y{i} = {formula}\n"))
        .collect();
    let spec = solve(format!(
        "let x = 1\n{lets}require {}",
        ["x > 0"; 130].join(" and ")
    ));
    let files = spec.compilation.files().unwrap();
    assert_eq!(
        str::from_utf8(&files["report.typ"])
            .unwrap()
            .matches("nested too deeply")
            .count(),
        3
    );
}

#[test]
fn a_warning_on_paper_quotes_its_formula() {
    let spec = solve("let d1 = 200 mm\nlet n = 1450 rpm\nlet v = pi * d1 * n");
    let files = spec.compilation.files().unwrap();
    let report = str::from_utf8(&files["report.typ"]).unwrap();
    assert!(
        report
            .lines()
            .any(|line| line.contains("pi * d1 * n") && line.contains(": this ")),
        "{report}"
    );
}
