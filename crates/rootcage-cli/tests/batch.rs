//! Batches of plain rows, beside the same rows through the full reader and one solve each.

use std::process::Command;

/// The exit status and standard output.
fn run(name: &str, arguments: &str, input: &str) -> (Option<i32>, String) {
    let path = format!("{}/{name}.txt", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, input).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_rootcage"));
    let output = command
        .args(arguments.split(' '))
        .args(["--batch", "--order", "asc", &path])
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

/// Several parts' worth, with multiple roots, roots at 0, lower degrees and blank lines among them.
fn rows() -> String {
    let row = |k: i32| match k % 100 {
        0 => "1 -2 1\n\n".to_owned(),
        1 => format!("0 0 {k} -3 0\n"),
        2 => "2.5 0\n".to_owned(),
        _ => format!("{:.9} {} -0.{k}e1 {}\n", f64::from(k).sin(), k % 17 - 8, k % 3),
    };
    (0..900).map(row).collect()
}

#[test]
fn plain_rows_get_the_answers_of_the_full_path() {
    for arguments in [
        "roots --threads 1",
        "roots --format json --eps 1e-9 --threads 3",
        "real --format csv --interval -1/3,1",
        "real --digits 4",
        "count --unit-disc --format csv",
    ] {
        // This comment is none that a plain batch may have.
        let (plain, full) =
            (run("plain", arguments, &rows()), run("full", arguments, &(rows() + "// end")));
        assert_eq!((plain.0, full.0), (Some(0), Some(0)));
        assert_eq!(plain.1.lines().count(), full.1.lines().count());
        let differing: Vec<_> =
            plain.1.lines().zip(full.1.lines()).filter(|(a, b)| a != b).collect();
        assert!(differing.is_empty(), "{arguments}: {differing:?}");
    }
}

#[test]
fn a_late_bad_line_refuses_the_whole_file() {
    for bad in ["0 0", "1 nan", "1,000"] {
        assert_eq!(run("bad", "roots", &(rows() + bad)), (Some(2), String::new()));
    }
}

#[test]
fn a_stopped_batch_still_lists_every_line() {
    let (status, out) = run("stopped", "roots --max-precision 20", "1 2 3\n4 5 6");
    assert_eq!((status, out.matches("INCOMPLETE").count()), (Some(3), 2));
}

#[test]
fn a_batch_that_is_too_long_to_keep_answers_each_line_once() {
    // These count as more coefficients than are kept, and their answers are short.
    let input: String = (1..=40).map(|k| format!("x^20000 (x - {k})\n\n")).collect();
    let rows = (1..=40).map(|k| format!("{0},0,0,20000\n{0},{k},{k},1\n", 2 * k - 1));
    let expected = format!("line,lo,hi,multiplicity\n{}", rows.collect::<String>());
    assert_eq!(run("long", "real --format csv", &input), (Some(0), expected));
    assert_eq!(run("long", "real", &(input + "x +")), (Some(2), String::new()));
}
