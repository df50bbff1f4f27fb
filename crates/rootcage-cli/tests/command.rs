//! The binary, as a user runs it.

use std::io::Write;
use std::process::{Child, Command, Stdio};

fn start(arguments: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rootcage"));
    command
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// The exit status, standard output and standard error.
fn finish(mut child: Child, input: &str) -> (Option<i32>, String, String) {
    // A refused command line ends the process before it reads.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code(), out, err)
}

#[test]
fn answers() {
    for (arguments, input, expected) in [
        ("roots -p x^5-x-1", "", "1.167303978261418"),
        ("roots - --box -1,0,1/2 --eps 2^-53", "x^2 = 1", "1 root in 1 natural cluster"),
        ("roots --order desc --format json --stats", "1, 0, -2", r#""exclusion_tests":"#),
        ("real -p -(3x-1)^2 --format json", "", r#"{"lo":"1/3","hi":"1/3","multiplicity":2}"#),
        (
            "real --interval -inf,0 --digits 30",
            "dri 0 2 -2 0 1",
            "-1.41421356237309504880168872420",
        ),
        ("count --unit-disc", "(z^2 + 1)(2z - 1)", "1 inside, 2 on the boundary, 0 outside"),
        (
            "count --half-plane left --batch --format csv",
            "s + 1\n\ns^2 - 1",
            "1,1,0,0,0\n3,1,0,1,0\n",
        ),
        ("radii --center 1,0", "(x - 1)(x - 9)", "2 annuli about 1"),
        ("tree", "(x - 1)(x - 1.0001)(x + 5)", "2 roots within"),
        ("sign --of x^2-2 --interval 1,2", "x^4 - 4", "zero"),
        ("compare --with x^4-4", "x^2 - 2", "both"),
        ("roots x**2+1", "", "degree 2: 2 roots"),
        ("real -x^2+4 --format json", "", r#""lo":"-2""#),
        ("read --order asc --basis chebyshev --domain -2,2", "0 0 2", "x^2 - 2\n"),
        ("read --batch", "(x - 1)^2\npoly([1/2 i])", "x^2 - 2*x + 1\nx^2 + (-0.5 - i)*x + 0.5*i\n"),
        ("completions bash", "", "--unit-disc"),
    ] {
        let (status, out, err) = finish(start(arguments), input);
        assert!(
            status == Some(0) && out.contains(expected) && err.is_empty(),
            "{arguments}: {out}{err}"
        );
    }
}

#[test]
fn refusals() {
    for (arguments, input, code, message) in [
        ("roots -p 0", "", 2, "zero polynomial"),
        ("roots", "Degree=1;\nReal;\n1\nnan", 2, "line 4"),
        ("roots", "1 2 3", 2, "--order"),
        ("roots --eps -1", "x", 2, "eps must be positive"),
        ("roots --box 0,0,0", "x", 2, "width"),
        ("roots --threads 0", "x", 2, "threads"),
        ("roots --batch", "x\n0", 2, "line 2"),
        ("roots no-such-file", "", 2, "no-such-file"),
        ("real --interval 2,1", "x", 2, "reversed"),
        ("radii --delta 0", "x", 2, "delta"),
        ("roots -p x^99999999999", "", 3, "limit"),
        ("roots --digits 1e30", "x", 3, "limit of 1000000 digits"),
    ] {
        let (status, out, err) = finish(start(arguments), input);
        assert!(
            status == Some(code) && out.is_empty() && err.contains(message),
            "{arguments}: {err}"
        );
    }
}

#[test]
fn a_limit_gives_a_partial_answer() {
    for limit in ["--timeout 1e-9", "--max-precision 100"] {
        let (status, out, _) =
            finish(start(&format!("roots --digits 500 --format json {limit}")), "x^9 - x - 1");
        assert!(status == Some(3) && out.contains(r#""complete":false"#), "{limit}: {out}");
    }
}

#[test]
fn the_timeout_covers_input_that_never_ends() {
    let mut child = start("roots --timeout 0.1");
    let _open = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert!(String::from_utf8(output.stderr).unwrap().contains("while reading"));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let mut child = start("roots");
    drop(child.stdout.take());
    assert_eq!(finish(child, "x^2 - 2"), (Some(0), String::new(), String::new()));
}

#[test]
fn points_from_a_file_are_certified_or_start_a_solve() {
    let path = std::env::temp_dir().join(format!("rootcage-points-{}", std::process::id()));
    let run = |arguments: &str, points: &str| {
        std::fs::write(&path, points).unwrap();
        finish(start(&format!("{arguments} {}", path.display())), "")
    };
    let (status, out, _) =
        run("certify -p x^3+2x --format csv --points", "[0+1.41421356237j, 0, 1.5]");
    let verdicts = Vec::from_iter(out.lines().skip(1).map(|line| line.split(',').nth(2).unwrap()));
    assert_eq!((status, verdicts), (Some(0), vec!["proved", "proved", "rejected"]));
    let saved = finish(start("roots -p x^40-x-1 --format json"), "").1;
    assert!(run("certify -p x^40-x-1 --points", &saved).1.contains("40 of 40 points near a root"));
    assert!(run("roots -p x^40-x-1.01 --stats --start", &saved).1.contains("warm-start"));
    let (status, _, err) = run("roots -p x^41-x-1 --start", &saved);
    assert!(status == Some(2) && err.contains("40 starting points, but the degree is 41"), "{err}");
    std::fs::remove_file(path).unwrap();
}
