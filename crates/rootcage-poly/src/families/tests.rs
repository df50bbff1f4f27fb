use super::*;

#[test]
fn small_members_have_their_textbook_coefficients() {
    let cases: [(&str, &[i64]); 9] = [
        ("bernoulli:0", &[1]),
        ("bernoulli:3", &[0, 1, -3, 2]),
        ("bernoulli:6", &[1, 0, -21, 0, 105, -126, 42]),
        ("wilkinson:3", &[-6, 11, -6, 1]),
        ("grid:1", &[0, -4, 0, 0, 0, 3, 0, 0, 0, 1]),
        ("mignotte:4:6", &[-2, 16, -32, 0, 1]),
        ("mandelbrot:2", &[1, 1, 2, 1]),
        ("chebyshev:0", &[1]),
        ("chebyshev:5", &[0, 5, 0, -20, 0, 16]),
    ];
    for (name, coefficients) in cases {
        assert_eq!(from_name(name), Ok(ExactPoly::from_integers(coefficients.to_vec())), "{name}");
    }
}

#[test]
fn random_polynomials_are_monic_and_depend_on_the_seed_alone() {
    let p = random(40, 100, 7);
    assert_eq!((p.degree(), p.bit_size(), &p.re()[40]), (40, 99, &Integer::ONE));
    assert_eq!(from_name("random:40:100:7").as_ref(), Ok(&p));
    assert_ne!(random(40, 100, 8), p);
}

#[test]
fn bad_names_are_refused() {
    for name in ["", "grid", "grid:", "grid:-1", "grid:1:2", "mignotte:8", "legendre:3"] {
        assert_eq!(from_name(name), Err(NameError::Unknown(name.into())));
    }
    for name in ["mandelbrot:64", "grid:9999999999", "random:0:99999999999", "wilkinson:100000"] {
        assert_eq!(from_name(name), Err(NameError::TooLarge(name.into())));
    }
}

#[test]
fn degrees_and_bit_sizes_are_those_of_imbach_and_pan() {
    let rows = [
        ("bernoulli:128", 128, 410),
        ("bernoulli:391", 391, 1809),
        ("bernoulli:512", 512, 2590),
        ("wilkinson:128", 128, 721),
        ("wilkinson:512", 512, 3882),
        ("grid:6", 169, 369),
        ("grid:10", 441, 1264),
        ("mignotte:512:256", 512, 256),
    ];
    let sizes = rows.map(|(name, ..)| {
        let poly = from_name(name).unwrap();
        (name, poly.degree(), poly.bit_size())
    });
    assert_eq!(sizes, rows);
}
