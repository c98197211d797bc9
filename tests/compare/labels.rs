//! How labels are matched, and how they are written in a formula.

use taumin::{Equivalence, Lts, Options, TAU};
use taumin_testkit::formula::{Formula, Path};

/// A path with these labels, of which those with a name that is not empty are named.
fn path(labels: &[(u32, &str)]) -> Lts {
    let mut lts = Lts::new(labels.len() as u32 + 1).unwrap();
    for (&(label, name), state) in labels.iter().zip(0..) {
        lts.add_transition(state, label, state + 1).unwrap();
        if !name.is_empty() {
            lts.set_label_name(label, name).unwrap();
        }
    }
    lts
}

fn strong_formula(first: &Lts, second: &Lts) -> Option<String> {
    let options = Options::new().equivalence(Equivalence::Strong).formula(true);
    let [forth, back] = [(first, second), (second, first)]
        .map(|(first, second)| taumin::compare(first, second, &options).unwrap());
    assert_eq!(forth.equivalent(), back.equivalent());
    (!forth.equivalent()).then(|| forth.formula().unwrap().to_owned())
}

fn matches(first: &[(u32, &str)], second: &[(u32, &str)]) -> bool {
    strong_formula(&path(first), &path(second)).is_none()
}

#[test]
fn names_come_before_numbers() {
    assert!(matches(&[(1, "a"), (2, "b")], &[(2, "a"), (1, "b")]));
    assert!(!matches(&[(1, "a"), (2, "b")], &[(1, "b"), (2, "a")]));
    assert!(!matches(&[(1, "a")], &[(1, "b")]));
}

#[test]
fn a_system_is_equivalent_to_its_written_copy() {
    let multi_actions = [(5, "b|a"), (2, "c(2|1)|b")];
    let unnamed = [(10, ""), (7, ""), (u32::MAX, "")];
    for system in [path(&multi_actions), path(&unnamed)] {
        let mut text = Vec::new();
        taumin::aut::write(&system, &mut text, &Options::new()).unwrap();
        let copy = taumin::aut::Reader::new().read(&text[..]).unwrap();
        assert_eq!(strong_formula(&system, &copy), None);
    }
    let both_orders = [(1, "b|a"), (2, "a|b")];
    assert!(matches(&both_orders, &both_orders));
    assert!(!matches(&both_orders, &[(1, "a|b"), (1, "a|b")]));
}

#[test]
fn without_names_on_one_side_numbers_count() {
    assert!(matches(&[(1, "a"), (u32::MAX, "b")], &[(1, ""), (u32::MAX, "")]));
    assert!(!matches(&[(1, "a"), (2, "b")], &[(2, ""), (1, "")]));
}

#[test]
fn partly_named_systems() {
    assert!(matches(&[(1, "a"), (5, "")], &[(2, "a"), (5, "")]));
    assert!(matches(&[(1, "a"), (5, "")], &[(2, "a"), (5, "b")]));
    // Label 2 must not borrow the name `a`, or it would become one with label 1.
    assert!(!matches(&[(1, "a"), (2, "")], &[(2, "a"), (2, "a")]));
    assert!(!matches(&[(5, "")], &[(6, "5")]));
}

#[test]
fn the_name_of_tau_is_only_its_spelling() {
    assert!(matches(&[(TAU, "i"), (1, "")], &[(TAU, "tau"), (1, "")]));
    assert!(!matches(&[(TAU, "i")], &[(1, "i")]));
    assert!(matches(&[(TAU, "i"), (1, "")], &[(TAU, ""), (1, "i")]));
    let formula = strong_formula(&path(&[(1, "tau")]), &path(&[(TAU, "tau")])).unwrap();
    assert!(["<\"tau\">true", "!<tau>true"].contains(&formula.as_str()), "{formula}");
}

#[test]
fn hiding_is_per_system() {
    let mut hiding = path(&[(1, "a"), (2, "b")]);
    hiding.hide_label(1).unwrap();
    let showing = path(&[(1, "a"), (2, "b")]);
    let formula = Formula::parse(&strong_formula(&hiding, &showing).unwrap());
    assert!(formula.holds_in(&hiding) && !formula.holds_in(&showing));
    assert!(taumin::compare(&hiding, &path(&[(9, "b")]), &Options::new()).unwrap().equivalent());
}

/// How a name is written. It must also read back as that name.
fn spelling(name: &[u8]) -> String {
    let mut lts = path(&[(1, "")]);
    lts.set_label_name(1, name).unwrap();
    let text = strong_formula(&lts, &path(&[])).unwrap();
    let expected = Formula::Diamond(Path::Action(name.into()), Box::new(Formula::True));
    assert_eq!(Formula::parse(&text), expected, "{text}");
    text[1..text.len() - ">true".len()].to_owned()
}

#[test]
fn actions_of_mcrl2_are_written_as_they_are() {
    let names = "a;i;X;_b';taus;a|b;a(1) | b;send(d1, true, -3);f(g(h(0)), 1 / 2);l([], [1, [x]]);\
                 s({}, {1, 2});b({:}, {x: 1, y: 2})";
    for name in names.split(';') {
        assert_eq!(spelling(name.as_bytes()), name);
    }
}

#[test]
fn other_names_are_quoted() {
    let names = ";tau;true;false;nu;val(true);delta;tau|a;7;a b; a;a ;PUT !1;a.b;a*;a+b;a||b;a|;\
                 a();a(1;a(1));a(1)(2);a(1,);a(01);a(1];a(in);a(1 2);a({x: 1, y});a({x, y: 1});\
                 a(x:1);a({:1});a>true && <b;a(1)%;a@1;!a;é";
    for name in names.split(';') {
        assert_eq!(spelling(name.as_bytes()), format!("\"{name}\""));
    }
    assert_eq!(spelling(b"say \"a\\b\""), r#""say \"a\\b\"""#);
    assert_eq!(spelling(b"a\n\0\x1b\xff\xc2\x85"), r#""a\x0a\x00\x1b\xff\xc2\x85""#);
}

#[test]
fn a_label_without_a_name_is_its_number_in_quotes() {
    let formula = |first, second| strong_formula(&path(first), &path(second)).unwrap();
    assert_eq!(formula(&[(4_000_000_010, "")], &[]), "<\"4000000010\">true");
    assert_eq!(formula(&[(1, "7"), (7, "")], &[(1, "7")]), "<\"7\"><\"7'\">true");
}
