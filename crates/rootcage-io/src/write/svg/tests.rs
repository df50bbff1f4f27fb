use std::f64::consts::TAU;

use super::*;

fn disc(re: &str, im: &str, multiplicity: usize) -> Disc {
    let [re, im, radius] = [re, im, "0"].map(|text| text.parse().unwrap());
    Disc { re, im, radius, multiplicity, real: None }
}

fn on_a_circle(count: usize, radius: f64) -> impl Iterator<Item = Disc> {
    (0..count).map(move |k| {
        let z = Complex64::from_polar(radius, TAU * k as f64 / count as f64);
        disc(&format!("{:.9}", z.re), &format!("{:.9}", z.im), 1)
    })
}

/// The places of the dots.
fn dots(svg: &str) -> Vec<[f64; 2]> {
    let place = |line: &str| {
        let mut values = line.split('"').skip(1).step_by(2).map(|value| value.parse().unwrap());
        [values.next().unwrap(), values.next().unwrap()]
    };
    svg.split(r#"<circle class="root""#).skip(1).map(place).collect()
}

fn labels(svg: &str) -> Vec<&str> {
    svg.split("</text>").filter_map(|part| Some(part.rsplit_once('>')?.1)).collect()
}

#[test]
fn a_title_stays_text() {
    let svg = Plot::new("<script>a & b\u{1}\u{202e}").discs(&[disc("1", "2", 2)]).svg();
    assert!(svg.contains(">&lt;script&gt;a &amp; b  </text>") && svg.contains("×2"));
}

#[test]
fn a_huge_root_is_marked_at_the_edge_of_the_others() {
    let roots = Vec::from_iter(on_a_circle(100, 1.0).chain([disc("-3e400", "0", 1)]));
    let svg = Plot::new("").discs(&roots).svg();
    let across = dots(&svg).iter().map(|dot| dot[0]).fold(0.0, f64::max) / SIDE;
    assert!(dots(&svg).len() == 100 && (0.9..1.0).contains(&across), "{across}");
    for label in ["|z| ≈ 3.0e400", "1 out of frame", "unit circle"] {
        assert!(labels(&svg).contains(&label), "{label}");
    }
}

#[test]
fn decades_get_rings_of_one_width_unless_the_scale_is_set() {
    let roots = Vec::from_iter((0..5).map(|k| disc(&format!("1e{}", 200 * k), "0", 1)));
    let plot = Plot::new("").discs(&roots);
    let xs = Vec::from_iter(dots(&plot.svg()).iter().map(|dot| dot[0]));
    assert!(
        xs.len() == 5 && xs.windows(2).all(|pair| (pair[1] - pair[0] - 57.4).abs() < 0.1),
        "{xs:?}"
    );
    assert!(!plot.scale(Scale::Linear).svg().contains("logarithmic"));
}

#[test]
fn a_tight_cluster_is_parted_and_its_labels_are_short() {
    for (base, unit) in [("1", 80), ("7e90", 0), ("0", 400)] {
        let roots = [0, 1, 3].map(|k| disc(&format!("{base} + {k}/10^{unit}"), "1/3", 1));
        let svg = Plot::new("").discs(&roots).svg();
        let [a, b, c] = dots(&svg)[..] else { panic!("{svg}") };
        assert!(((c[0] - a[0]) / (b[0] - a[0]) - 3.0).abs() < 0.01);
        let is_note = |label: &&str| label.contains(['×', '+']);
        assert!(
            labels(&svg)
                .iter()
                .all(|label| label.chars().count() <= if is_note(label) { 80 } else { 8 })
        );
    }
}

#[test]
fn many_roots_cost_no_more_than_the_cells_that_they_fill() {
    let roots = Vec::from_iter(on_a_circle(20_000, 2.0));
    let svg = Plot::new("").discs(&roots).svg();
    assert!(svg.len() < 20_000 && svg.matches("h0").count() > 700, "{}", svg.len());
}
