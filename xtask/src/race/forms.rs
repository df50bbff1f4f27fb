//! Forms, beside a dense polynomial of the same degree, their own coefficients, and a peer.

use std::time::Instant;

use rootcage::{Basis, Coefficients, Order, Reader};

use super::peers::{self, Mark, Peer, Question};
use super::score::Score;
use super::{Options, fastest, text, timing};
use crate::answer::{self, Answer};
use crate::data::{Record, select};
use crate::dice::Dice;
use crate::solver::{Input, Solver};
use crate::table::{Table, cell, figure, time};
use crate::{Result, process, shapes};

/// Above this degree nothing is multiplied out, since that alone would take minutes.
const MOST_MULTIPLIED_DEGREE: usize = 5000;

/// A polynomial as a user would write it.
struct Form {
    text: String,
    /// Of a list, whose lowest term is first.
    basis: Option<(&'static str, Basis)>,
}

/// `count` nearly normal numbers, as a program prints doubles.
fn normals(count: u64, dice: &mut Dice) -> Vec<String> {
    let mut draw =
        || (0..12).map(|_| dice.between(0, 1 << 50) as f64).sum::<f64>() / 2f64.powi(50) - 6.0;
    (0..count).map(|_| format!("{:e}", draw())).collect()
}

impl Form {
    fn from_name(name: &str) -> Result<Form> {
        let (family, size) =
            name.split_once(':').ok_or("a form needs a size, as in secular:500")?;
        let (n, dice): (u64, _) = (size.parse()?, &mut Dice::new(1));
        let basis = Basis::NAMED.iter().find(|named| named.0 == family).copied();
        let text = match family {
            _ if basis.is_some() => normals(n + 1, dice).join("\n"),
            "secular" => format!(
                "Degree={n};\nSecular;\nReal;\nFloatingPoint;\n{}\n",
                normals(2 * n, dice).join("\n")
            ),
            "power" => format!("(x^2 + x + 1)^{n} + x"),
            "difference" => format!("(x + 1)^{n} - x^{n} - 1"),
            "mandelbrot" => format!("p[0] = 1; p[k] = x p[k-1]^2 + 1; p[{n}]"),
            "periodic" => format!("p[0] = x; p[k] = p[k-1]^2 + 1/4 + i/2; p[{n}] - x"),
            "three-term" => {
                format!("p[0] = 1; p[1] = x; p[k] = (x - 1/k) p[k-1] - p[k-2] k / (4k + 1); p[{n}]")
            }
            "terms" => {
                let terms = (0..10).map(|_| {
                    format!("{:+}x^{}", dice.between(-99, 99) | 1, dice.between(1, n as i64 - 1))
                });
                format!("x^{n} {} - 7", terms.collect::<String>())
            }
            _ => return Err(format!("no form is called {family}").into()),
        };
        Ok(Form { text, basis })
    }

    fn flags(&self) -> String {
        self.basis.map_or(String::new(), |(name, _)| format!(" --order asc --basis {name}"))
    }

    /// Its coefficients as an input, unless they are past the limits.
    fn multiplied_out(&self, name: &str, solver: &Solver) -> Result<Option<Input>> {
        let order = self.basis.map(|_| Order::Ascending);
        let reader = Reader::default().order(order).series(self.basis.map(|named| named.1), None);
        match reader.text(&self.text).map(|reading| reading.coefficients) {
            Ok(Coefficients::Exact(poly)) => solver.input(name, poly).map(Some),
            _ => Ok(None),
        }
    }
}

pub fn race(solver: &Solver, options: &Options) -> Result<()> {
    let course = super::Kind::Forms.course();
    let plotted = &["rootcage", "real", "dense", "multiplied out", "NumPy", "MPSolve"];
    let mut table = Table::new(&solver.out.join(course.file), course.title, plotted);
    let (limit, mut score) = (options.peer_seconds(), Score::default());
    for name in select(Record::all(course.data).map(Record::name), &options.rows) {
        eprintln!("{name}");
        let form = Form::from_name(name)?;
        let path = solver.write("form.txt", &form.text)?;
        let solve = |task: &str, path: &str| {
            solver.solve_file(name, path, &format!("{task} --threads 1"), process::run_best)
        };
        solver.share(f64::INFINITY, 1);
        let all = solve(&format!("roots{}", form.flags()), &path)?;
        let Some((seconds, degree)) = all.as_ref().map(|all| (all.seconds, all.total())) else {
            return Err(format!("{name} did not finish; raise --limit").into());
        };
        let own = timing(seconds, all.as_ref().and_then(|all| all.megabytes));
        let is_real = !form.text.contains(" i/");
        let real = is_real.then(|| solve(&format!("real{}", form.flags()), &path)).transpose()?;
        let seconds_of =
            |answer: &Option<Answer>| answer.as_ref().map_or(f64::NAN, |own| own.seconds);
        let dense = shapes::from_name(&format!("dense:{degree}"))?.ok_or("no dense polynomial")?;
        let dense = seconds_of(&solve("roots", &solver.input(name, dense)?.path)?);

        solver.share(limit, 1);
        let start = Instant::now();
        let plain = (degree <= MOST_MULTIPLIED_DEGREE).then(|| form.multiplied_out(name, solver));
        let plain = plain.transpose()?.flatten();
        let multiplying = start.elapsed().as_secs_f64();
        let twin = plain.as_ref().map(|plain| solve("roots", &plain.path)).transpose()?;
        let twin_time =
            twin.as_ref().map_or("-".into(), |twin| time(multiplying + seconds_of(twin), limit));
        answer::check(name, &[all, twin.flatten()], None)?;

        // MPSolve reads a secular equation as it is, and any other form by its coefficients.
        let as_written =
            plain.filter(|_| !options.alone).map(|plain| match name.starts_with("secular") {
                true => Input { path: path.clone(), ..plain },
                false => plain,
            });
        let mpsolve = as_written.as_ref().map_or(Ok(Mark::Missing), |input| {
            Peer::MpSolve.run(
                solver,
                &Question { input, region: None, roots: Some(degree), threads: 1, limit },
            )
        })?;
        let numpy = match form.basis.filter(|_| !options.alone && degree <= MOST_MULTIPLIED_DEGREE)
        {
            Some((basis, _)) => peers::numpy_series(basis, &path, degree, limit)?,
            None => Mark::Missing,
        };
        let shown = |mark: Mark| if let Mark::Missing = mark { "-".into() } else { text(mark) };
        let ratio = score.add(name, fastest(&[mpsolve, numpy]), seconds);
        table.notes = format!(
            "Seconds of `rootcage roots` and `real` on one thread, on the form as it is written. `dense` \
             has normal coefficients and the same degree. `multiplied out` counts the multiplying. NumPy's eigenvalues prove nothing, and are \
             timed without Python's start. A ratio is the faster peer's time over ours.\n\n{}",
            score.summary("One thread")
        );
        table.push(vec![
            cell("row", name),
            cell("degree", degree),
            cell("rootcage", own),
            cell("real", real.map_or("-".into(), |real| figure(seconds_of(&real)))),
            cell("dense", figure(dense)),
            cell("times dense", figure(seconds / dense)),
            cell("multiplied out", twin_time),
            cell("NumPy", shown(numpy)),
            cell("MPSolve", shown(mpsolve)),
            cell("ratio", ratio),
        ])?;
    }
    solver.share(f64::INFINITY, 1);
    table.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_has_the_degree_that_its_size_says() {
        let sizes = [("secular:9", 9), ("power:9", 18), ("difference:9", 8), ("mandelbrot:4", 15)];
        for (name, degree) in
            sizes.into_iter().chain([("periodic:4", 16), ("three-term:9", 9), ("terms:99", 99)])
        {
            let polynomial: rootcage::Polynomial =
                Form::from_name(name).unwrap().text.parse().unwrap();
            assert_eq!(polynomial.degree(), degree, "{name}");
        }
    }
}
