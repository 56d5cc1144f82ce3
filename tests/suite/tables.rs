//! Tables as people save them give the same curve as a clean one.

use std::io::Write;

use crate::support::*;

const CLEAN: &str = "angle [deg],torque [N*m]\n0,1250.5\n90,-30\n180,0.25\n270,4\n";

fn read(bytes: impl AsRef<[u8]>, fields: &str) -> Spec {
    compile_with(
        format!(
            "curve c {{ file = \"t.csv\"\n{fields} }}\nlet v = [c(0), c(45 deg), c(90 deg), c(180 deg), c(270 deg), c(315 deg), mean(c)]"
        ),
        &[("t.csv", bytes.as_ref())],
    )
}

#[track_caller]
fn same(bytes: impl AsRef<[u8]>, fields: &str) {
    let spec = read(&bytes, fields);
    assert_eq!(
        spec.json["diagnostics"].to_string(),
        "[]",
        "{:?}",
        String::from_utf8_lossy(bytes.as_ref())
    );
    assert_eq!(spec.json["values"]["v"]["unit"], "N*m");
    all_close(
        &spec.list("v"),
        &[1250.5, 610.25, -30.0, 0.25, 4.0, 627.25, 306.1875],
        1e-9,
    );
}

#[test]
fn encodings_and_line_ends() {
    let czech = CLEAN
        .replace("angle [deg]", "úhel natočení [°]")
        .replace("torque", "točivý moment hřídele");
    same(format!("\u{feff}{CLEAN}"), "");
    same(CLEAN.replace('\n', "\r"), "");
    same(
        format!("\u{feff}{czech}")
            .replace('\n', "\r\n")
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect::<Vec<_>>(),
        "",
    );
    same(
        CLEAN
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
        "",
    );
    same(
        encoding_rs::WINDOWS_1250.encode(&czech).0,
        "y_column = \"točivý moment hřídele\"",
    );
    same(
        encoding_rs::WINDOWS_1252
            .encode(&CLEAN.replace("deg", "°").replace('*', "·"))
            .0,
        "",
    );
}

#[test]
fn separators_and_numbers() {
    for body in [
        "0;1250,5\n90;-30\n180;0,25\n270;4",
        "0;1.250,5;;\n90;−30;;\n;;;\n180;0,25;;\n270;4;;\n",
        "0,\"1,250.5\"\n90,-30\n180,.25\n270,+4",
        "0\t1\u{a0}250,5\n90\t-30\n180\t0,25\n270\t4",
        "   0.0D+00   1.2505D+03\n   9.0D+01  -3.0d1\n   1.8E+02   2.5E-01\n   2.7E+02   4.",
        "0 0.12505+004\n90 -30\n180 0.25\n270 4",
        "0 1250,5\n90 -30\n180 0,25\n270 4",
        "  0    1 250.5\n 90    -30\n180    0.25\n270    4",
        "0; 1'250.5\n90; -30\n180; 0.25\n270; 4",
    ] {
        same(body, "x_unit = \"deg\", y_unit = \"N*m\"");
    }
}

#[test]
fn titles_and_headers() {
    let rows = CLEAN.split_once('\n').unwrap().1;
    for head in [
        "sep=,\nTest 7, run of 2024\n\n# remark\n Angle (°) , TORQUE (Nm) ",
        "angle,torque\ndeg,N.m",
        "angle,torque\n[°CA],[N m]",
        "angle_deg,torque_Nm",
        "angle/deg,torque in N-m",
        "# angle [deg], torque [N*m]",
        "angle [deg],torque [Nm] measured\n-----,-----",
        "\"angle\n[deg]\",\"torque\n[Nm]\"",
    ] {
        same(format!("{head}\n{rows}"), "y_column = \"torque\"");
    }
    same(
        format!("   Fi     Pc\r\nArrays\r\n{}\r\n", rows.replace(',', "   ")),
        "x_column = \"Fi\", y_column = \"Pc\", x_unit = \"deg\", y_unit = \"N*m\"",
    );
}

#[test]
fn orders_of_the_angles() {
    for rows in [
        "270,4\n180,0.25\n90,-30\n0,1250.5",
        "180,0.25\n270,4\n360,1250.5\n450,-30\n540,0.25",
        "180,0.25\n270,4\n0,1250.5\n90,-30",
        "-90,4\n0,1250.5\n90,-30\n180,0.25\n180,0.25",
        "0,1250.5\n90,-30\n180,0.25\n270,4\n360,1249",
    ] {
        same(format!("angle [deg],torque [N*m]\n{rows}"), "");
    }
    same("torque [N*m]\n1250,5\n-30\n0,25\n4", "");
    same(
        "1250.5\n-30\n0.25\n4\n1250.5",
        "y_unit = \"N*m\", repeats_first = true",
    );
}

#[test]
fn what_is_bad_or_ambiguous_names_its_row() {
    for (old, new, words) in [
        ("-30", "abc", ["row 3", "`abc`"]),
        ("1250.5", "n/a", ["row 2", "`n/a`"]),
        ("0,1250.5", "O,1250.5", ["row 2", "`O`"]),
        ("180,", "#N/A,", ["row 4", "#N/A"]),
        ("180,", "#WERT!,", ["row 4", "#WERT!"]),
        ("0,1250.5", "0 deg,1250 Nm", ["row 2", "`0 deg`"]),
        ("0,1250.5", "ERR,ERR", ["row 2", "`ERR`"]),
        ("0.25", "", ["row 4", "no value"]),
        ("1250.5", "1,250.5", ["row 2", "3 cells"]),
        ("180,", "18,", ["row 4", "out of order"]),
        ("270,", "700,", ["700°", "period"]),
        ("N*m", "furlong", ["furlong", "y_unit"]),
    ] {
        read(CLEAN.replacen(old, new, 1), "").says("error", &[&["t.csv"], &words[..]].concat());
    }
    let doubtful = "a [deg]\tM [N*m]\n0\t1,250\n120\t950\n240\t2,500";
    read(doubtful, "").says("error", &["row 2", "decimal"]);
    close(
        read(doubtful, "decimal = \".\"").sound().list("v")[0],
        1250.0,
        1e-12,
    );
    read(doubtful.replace(',', "."), "").says("error", &["row 2", "decimal"]);
    read("torque [Nm]\nerror\n20\n30\n40", "").says("error", &["row 2", "`error`"]);
    read(CLEAN.replace(" [N*m]", "_kNm"), "y_unit = \"N*m\"").says("warning", &["seems to say"]);
    read(CLEAN, "y_unit = \"kN*m\"").says("error", &["`N*m`", "`kN*m`"]);
    read(CLEAN, "period = 720 deg").says("warning", &["cover only 270°"]);
}

#[test]
fn a_column_that_cannot_be_read_is_never_replaced_by_even_spacing() {
    let pulse = |table: &str, fields: &str| read(format!("angle,torque [N*m]\n{table}"), fields);
    for degree in ["°", " °", "º", "˚"] {
        let spec = pulse(&"0°,0\n15°,900\n45°,0\n360°,0".replace('°', degree), "");
        assert_eq!(spec.compilation.messages(), "");
        close(spec.list("v")[6], 56.25, 1e-12);
    }
    same("0°;1250,5\n90,0°;-30\n180;0,25\n270°;4", "y_unit = \"N*m\"");
    pulse("0°,0\n15°,900", "x_unit = \"rad\"").says("error", &["row 2", "`rad`", "`°`"]);
    for (table, cell) in [
        ("0 grd,0\n15 grd,900\n45 grd,0", "`0 grd`"),
        ("0°00',0\n15°30',900", "`0°00'`"),
        ("TDC,0\nBDC,900", "`TDC`"),
    ] {
        pulse(table, "").says("error", &["row 2", cell, "`angle`"]);
        pulse(table, "y_column = \"torque\"").says("error", &["row 2", cell]);
    }
    same(
        "a,1250.5\nb,-30\nc,0.25\nd,4",
        "y_unit = \"N*m\", repeats_first = false",
    );
}

/// The clean table, with its columns in another order or among others. `#` stands for the number of
/// the row.
fn arranged(header: &str, row: &str) -> String {
    let line = |(index, line): (usize, &str)| {
        let (angle, torque) = line.split_once(',').unwrap();
        row.replace('X', angle)
            .replace('Y', torque)
            .replace('#', &index.to_string())
            + "\n"
    };
    format!(
        "{header}\n{}",
        CLEAN
            .lines()
            .skip(1)
            .enumerate()
            .map(line)
            .collect::<String>()
    )
}

#[test]
fn the_angles_are_found_by_their_unit() {
    same(arranged("torque [N*m],angle [deg]", "Y,X"), "");
    same(arranged("torque [N*m],angle", "Y,X°"), "");
    same(
        arranged("no.,angle [deg],torque [N*m],power [kW]", "#,X,Y,7"),
        "",
    );
    same(arranged("time [s],angle_deg,torque [N*m]", "0.#5,X,Y"), "");
    same(
        arranged("label,angle [deg],torque [N*m]", "point #,X,Y"),
        "",
    );
    same(arranged("torque,angle [deg]", "Y,X"), "y_unit = \"N*m\"");
    let three = arranged("torque [N*m],angle [deg],power [kW]", "Y,X,7");
    read(&three, "").says("error", &["`torque` or `power`", "y_column"]);
    same(&three, "y_column = \"torque\"");
    read(arranged("torque [N*m],crank [deg],cam [deg]", "Y,X,#"), "")
        .says("error", &["`crank` and `cam`", "x_column"]);
    let numbered = read(
        arranged("no.,angle [deg],torque [N*m]", "#00,X,Y"),
        "x_unit = \"deg\", y_column = 3",
    );
    numbered.says("warning", &["`no.` is taken for the angles", "`angle`"]);
    same(
        arranged("No.,angle [deg],torque [N*m]", "#,X,Y"),
        "x_unit = \"deg\"",
    );
    let geared = "crank,rocker [deg]\n0,0\n120,100\n240,250\n";
    read(geared, "y_unit = \"deg\"").says("error", &["`crank` rises", "x_column"]);
}

#[test]
fn quoting_follows_rfc_4180() {
    let header = "angle [deg],remark,torque [N*m]";
    for remark in [
        "\"a \"\"b\"\", 5, c\"",
        "\"one\ntwo\"",
        "\"\n45,x,7\n# no comment\n\n\"",
        " \"a, 1\"",
        "5\" pipe",
        "\"\"",
    ] {
        same(
            arranged(header, &format!("X,{remark},Y")),
            "y_column = \"torque\"",
        );
    }
    same(
        arranged(
            "\"angle\r\n[deg]\";\"the \"\"true\"\"\r\ntorque [N*m]\"",
            "\"X\";\"Y\"",
        ),
        "y_column = \"the \\\"true\\\" torque\"",
    );
    same(format!("\"An open quote\n# and,\"another\n{CLEAN}"), "");
    read(
        arranged(header, "X,\"one\ntwo\",Y").replace("0.25", "abc"),
        "y_column = 3",
    )
    .says("error", &["row 6", "`abc`"]);
    let dittos = "angle [deg],torque [N*m],remark\n0,1,idle\n120,2,\"\n180,9,\"\n240,3,load\n";
    read(dittos, "").says("warning", &["row 3", "lone quote"]);
}

#[test]
fn a_workbook_is_read_as_it_shows_or_is_refused() {
    let sheet = |table: &str| workbook(&[("Load", table)]);
    for (row, column) in [
        ("=,Y", "`angle`"),
        ("X,=", "`torque`"),
        ("X,=0", "`torque`"),
        ("=,=", "2"),
    ] {
        read(sheet(&arranged("angle [deg],torque [N*m]", row)), "")
            .says("error", &["row 3", column, "no stored value"]);
    }
    same(sheet(&arranged("angle [deg],torque [N*m]", "=X,=Y")), "");

    let hidden = sheet(&arranged(
        "angle [deg],(hidden) raw [N*m],torque [N*m]",
        "X,7,Y",
    ));
    read(&hidden, "").says("error", &["raw`", "hidden", "y_column"]);
    read(&hidden, "x_column = \"angle\", y_column = 4").says("warning", &["counts the hidden"]);
    same(&hidden, "y_column = \"torque\"");

    for (header, fields) in [
        ("load [%]", ""),
        ("load", ""),
        ("load", "y_unit = \"%\""),
        ("load", "y_unit = \"1\""),
    ] {
        let spec = read(
            sheet(&format!("angle,{header}\n0°,0.15%\n180°,0.45%")),
            fields,
        );
        assert_eq!(spec.compilation.messages(), "");
        close(spec.list("v")[6], 0.3, 1e-12);
    }
    read(sheet("angle [deg],load [%]\n0,0.15%\n180,45"), "")
        .says("error", &["row 4", "cells in `%`"]);
    read(sheet("angle [deg],load [N]\n0,0.15%\n180,0.45%"), "")
        .says("error", &["row 3", "`N`", "`%`"]);

    read(sheet(&arranged("angle [deg],torque [N*m]", "X,YkNm")), "")
        .says("error", &["row 3", "shows `kN*m`"]);
    read(sheet(&arranged("angle [deg],torque [kN*m]", "X,Yk")), "")
        .says("warning", &["row 3", "in thousands"]);
    let agreeing = read(sheet(&arranged("angle [deg],torque [kN*m]", "X,YkNm")), "");
    assert_eq!(agreeing.compilation.messages(), "");
}

#[test]
fn whole_numbers_between_commas_are_no_decimals() {
    let rows = "0,10\n90,20\n180,50\n300,20\n";
    close(
        read(format!("phi [deg],s\n{rows}"), "y_unit = \"s\"").list("v")[3],
        50.0,
        1e-12,
    );
    read(format!("angle,Nm\n{rows}"), "").says("error", &["x_unit"]);
    read("angle [deg],torque [N*m]\n,10\n,20\n,50\n", "").says("error", &["row 2", "no value"]);
    close(
        read("torque, Nm\n0,5\n2,5\n1,5\n3,5\n", "").list("v")[6],
        2.0,
        1e-12,
    );
}

#[test]
fn a_row_that_may_be_a_point_is_not_dropped_silently() {
    let labelled =
        "label,angle [deg],torque [N*m]\nstart,0,1\n\"#2\",90,9\nturn,180,2\nend,270,3\n";
    read(labelled, "").says("warning", &["row 3", "`#2`"]);
    for bad in ["#####", "#NENÍ_K_DISPOZICI", "#Н/Д"] {
        read(CLEAN.replace("180", bad), "").says("error", &["row 4", bad]);
    }
    let headless = read(
        "TDC,10\n90,20\n180,50\n270,20\n360,10\n",
        "x_unit = \"deg\", y_unit = \"N*m\"",
    );
    assert!(headless.compilation.messages().contains("`TDC` and `10`"));
    let inches =
        "angle [deg],torque [N*m],remark\n0,1,idle\n120,2,\"big\n180,9,pipe 5\"\n240,3,load\n";
    read(inches, "").says("warning", &["row 3", "lone quote"]);
}

#[test]
fn constants_beside_a_short_table_are_no_part_of_it() {
    let table: Vec<&str> = CLEAN.lines().collect();
    for (first, count, gap) in [
        (0, 2, ",,"),
        (0, 12, ",,"),
        (2, 12, ",,"),
        (3, 2, ",,"),
        (0, 12, ","),
        (1, 4, ","),
    ] {
        let constant = |row: usize| {
            if (first..first + count).contains(&row) {
                format!("speed,{}", 1450 + row)
            } else {
                ",".into()
            }
        };
        let rows = || (0..16).map(|row| (table.get(row).copied().unwrap_or(","), constant(row)));
        let right: String = rows()
            .map(|(table, constant)| format!("{table}{gap}{constant}\n"))
            .collect();
        let left: String = rows()
            .map(|(table, constant)| format!("{constant},,{table}\n"))
            .collect();
        for text in [right, left] {
            same(workbook(&[("Load", &text)]), "");
            same(text, "");
        }
    }
}

/// A workbook whose sheets start at B2, from a program that leaves its formulas to be calculated.
///
/// A cell may be `=` and a stored result, or a number and what its format shows: `%`, `°`, `kNm`,
/// or `k` for
/// thousands. `(hidden)` hides a column.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: String| {
        zip.start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    };
    let each = |item: &dyn Fn(usize, &str) -> String| {
        sheets
            .iter()
            .enumerate()
            .map(|(i, (name, _))| item(i + 1, name))
            .collect::<String>()
    };
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    add(
        "_rels/.rels",
        format!(
            "<Relationships><Relationship Id=\"r\" Type=\"{OFFICE}/officeDocument\" Target=\"xl/workbook.xml\"/></Relationships>"
        ),
    );
    add(
        "xl/workbook.xml",
        format!(
            "<workbook xmlns:r=\"{OFFICE}\"><sheets>{}</sheets><calcPr fullCalcOnLoad=\"1\"/></workbook>",
            each(&|i, name| format!("<sheet name=\"{name}\" sheetId=\"{i}\" r:id=\"r{i}\"/>"))
        ),
    );
    add(
        "xl/_rels/workbook.xml.rels",
        format!(
            "<Relationships>{}</Relationships>",
            each(&|i, _| format!(
                "<Relationship Id=\"r{i}\" Type=\"{OFFICE}/worksheet\" Target=\"worksheets/s{i}.xml\"/>"
            ))
        ),
    );
    add(
        "xl/styles.xml",
        "<styleSheet><numFmts><numFmt numFmtId=\"164\" formatCode=\"0&quot;°&quot;\"/>
         <numFmt numFmtId=\"165\" formatCode=\"0.0&quot; kNm&quot;\"/><numFmt numFmtId=\"166\" formatCode=\"#,##0.0,\"/></numFmts>
         <cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"9\"/><xf numFmtId=\"164\"/><xf numFmtId=\"165\"/><xf numFmtId=\"166\"/></cellXfs></styleSheet>"
            .into(),
    );
    for (i, (_, table)) in sheets.iter().enumerate() {
        let cell = |place: String, text: &str| {
            let number = text.trim_end_matches(['%', '°', 'k', 'N', 'm']);
            let style = ["", "%", "°", "kNm", "k"]
                .iter()
                .position(|sign| *sign == &text[number.len()..])
                .unwrap_or(0);
            match text.strip_prefix('=') {
                Some(stored) => format!("<c r=\"{place}\"><f>A1</f><v>{stored}</v></c>"),
                None if number.parse::<f64>().is_ok() => {
                    format!("<c r=\"{place}\" s=\"{style}\"><v>{number}</v></c>")
                }
                None => format!("<c r=\"{place}\" t=\"inlineStr\"><is><t>{text}</t></is></c>"),
            }
        };
        let hidden = table
            .split(',')
            .position(|name| name.starts_with("(hidden)"))
            .map(|index| index + 2);
        let columns = hidden
            .map(|at| format!("<cols><col min=\"{at}\" max=\"{at}\" hidden=\"1\"/></cols>"))
            .unwrap_or_default();
        let row = |(number, line): (u32, &str)| {
            format!(
                "<row r=\"{number}\">{}</row>",
                ('B'..)
                    .zip(line.split(','))
                    .map(|(column, text)| cell(format!("{column}{number}"), text))
                    .collect::<String>()
            )
        };
        add(
            &format!("xl/worksheets/s{}.xml", i + 1),
            format!(
                "<worksheet>{columns}<sheetData>{}</sheetData></worksheet>",
                (2..).zip(table.lines()).map(row).collect::<String>()
            ),
        );
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn workbooks() {
    same(
        workbook(&[("Notes", "About this file"), ("Load", CLEAN)]),
        "",
    );
    let two = workbook(&[("Idle", "0,1\n90,2"), ("負荷", CLEAN)]);
    same(&two, "sheet = 2");
    read(&two, "").says("error", &["both hold numbers", "sheet = "]);
    read(&two, "sheet = \"Load\"").says("error", &["no sheet `Load`", "`Idle`"]);
    read(&two[..200], "").says("error", &["no readable .xlsx"]);
}

#[test]
fn column_numbers_include_empty_columns_where_they_can() {
    let indented: String = CLEAN.lines().map(|line| format!(",{line}\n")).collect();
    [
        "",
        "x_column = 2, y_column = 3",
        "x_column = 1, y_column = 2",
        "y_column = 2",
    ]
    .into_iter()
    .for_each(|fields| same(&indented, fields));
    let wider = read(
        indented
            .replace('\n', ",7\n")
            .replacen(",7", ",friction [N*m]", 1),
        "y_column = 3",
    );
    wider.says("warning", &["1 empty column"]);
    close(wider.list("v")[0], 1250.5, 1e-12);
}
