use super::*;
use crate::phrase::{Medium, Phrase};

fn quantity(number: f64, unit: &str) -> Quantity {
    Quantity::written(number, Some(Unit::parse(unit).unwrap()))
}

/// The usual conversion factors, to seven digits.
#[test]
fn units_have_their_known_sizes() {
    for (unit, size) in [
        ("lbf", 4.448222),
        ("psi", 6894.757),
        ("ksi", 6.894757e6),
        ("hp", 745.6999),
        ("PS", 735.4988),
        ("lbf*ft", 1.355818),
        ("lb*in^2", 2.926397e-4),
        ("kp/cm²", 98066.5),
        ("rpm", 0.1047198),
        ("slug", 14.59390),
        ("W/(m*K)", 1.0),
        ("min⁻¹", 1.0 / 60.0),
    ] {
        assert!(
            (quantity(1.0, unit).value / size - 1.0).abs() < 5e-7,
            "{unit}"
        );
    }
}

#[test]
fn a_unit_reads_back_from_both_of_its_spellings() {
    for text in [
        "N*m*s/rad",
        "kg/m^3",
        "min^-1",
        "W/(m*K)",
        "MPa*m^0.5",
        "deg",
        "%",
    ] {
        let unit = Unit::parse(text).unwrap();
        assert_eq!(unit.code(), text);
        assert_eq!(Unit::parse(&unit.symbol()), Ok(unit));
    }
}

#[test]
fn only_pure_angles_and_rates_remember_the_angle() {
    let speed = quantity(60.0, "rpm");
    let acceleration = quantity(1.0, "m").times(speed.power(2.0).unwrap()).unwrap();
    assert_eq!(acceleration.dimension, measure::ACCELERATION.dimension);
    assert_eq!(quantity(60.0, "min^-1").beside(speed), Err(Mismatch::Rate));
    assert_eq!(
        Quantity::written(90.0, None).beside(quantity(1.0, "deg")),
        Err(Mismatch::Angle)
    );
    assert!(
        speed
            .times(quantity(1.0, "s"))
            .unwrap()
            .dimension
            .is_angle()
    );
}

#[test]
fn torques_and_energies_show_their_own_units() {
    let speed = quantity(10.0, "rad/s");
    let text = |quantity: Quantity| Phrase::from(quantity).render(Medium::Terminal);
    let shown = |first: Quantity, second| text(first.times(second).unwrap());
    assert_eq!(shown(quantity(2.0, "kN"), quantity(50.0, "mm")), "100 N·m");
    assert_eq!(
        shown(quantity(2.0, "kg*m^2"), speed.power(2.0).unwrap()),
        "200 J"
    );
    assert_eq!(shown(quantity(2.0, "N*m"), quantity(3.0, "rad")), "6 J");
    assert_eq!(
        shown(quantity(2.0, "N*m/rad"), quantity(3.0, "rad")),
        "6 N·m"
    );
    assert_eq!(text(quantity(1.0, "kW").over(speed).unwrap()), "100 N·m");
}

#[test]
fn results_show_four_significant_digits() {
    for (value, text) in [
        (13172.3, "13170"),
        (0.089_684, "0.08968"),
        (127.0, "127"),
        (29.9999, "30.00"),
        (-1.23456e-7, "-1.235e-7"),
        (-0.0, "0"),
    ] {
        assert_eq!(Number::new(value, Digits::RESULT).to_string(), text);
    }
}
