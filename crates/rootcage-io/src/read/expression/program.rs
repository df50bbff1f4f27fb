//! Definitions and recurrences, which are unrolled to a list of statements.
//!
//! ```text
//! program    = definition {(";" | new line) definition} (";" | new line) sum ["=" sum]
//! definition = name ["[" (integer | name [("+" | "-") integer]) "]"] "=" sum
//! ```

use std::collections::{HashMap, HashSet};

use super::Operand;
use super::lexer::{self, Kind, Token};
use super::parser::Parser;
use crate::limits::Limit;
use crate::read::error::{At, Fault, Parsed, excerpt, offset};
use crate::read::tree::{Node, Statement, Term, Tree};
use crate::read::{expand, scan};

/// The most bytes of rules that are read in unrolling them.
const MOST_UNROLLED: usize = 1 << 23;

/// What is on the left of a definition.
enum Head<'a> {
    Single(Term<'a>),
    /// A name, a counter, and what is added to that: `p[k+1]`.
    Rule(&'a str, &'a str, i64),
}

#[derive(Clone, Copy)]
struct Rule<'a> {
    counter: &'a str,
    shift: i64,
    body: &'a str,
}

/// All definitions of one name.
#[derive(Default)]
struct Sequence<'a> {
    place: &'a str,
    singles: HashMap<Option<i64>, &'a str>,
    /// The lowest index among those.
    start: Option<i64>,
    rule: Option<Rule<'a>>,
    is_used: bool,
}

/// The state of unrolling.
#[derive(Default)]
pub(super) struct Definitions<'a> {
    names: HashMap<&'a str, Sequence<'a>>,
    /// The place of each finished term among the statements.
    done: HashMap<Term<'a>, usize>,
    /// The terms that wait for others.
    waiting: HashSet<Term<'a>>,
    /// The terms that the body being read refers to. Its tree numbers them by their places here.
    used: Vec<Term<'a>>,
    /// If that body is a rule, its term, its counter and the counter's value.
    running: Option<(Term<'a>, &'a str, i64)>,
}

/// A step of unrolling. `None` stands for the last statement, which has no name.
enum Visit<'a> {
    Read(Option<Term<'a>>),
    /// A body and the terms that it uses, which are finished before it.
    Finish(Option<Term<'a>>, Tree<'a>, Vec<Term<'a>>),
}

/// The statements of `text`. A line ends one unless an operator or a bracket joins it to the next.
fn split(text: &str) -> impl Iterator<Item = &str> {
    let mut tokens = lexer::tokens(text).map(|(token, _)| token).peekable();
    let is_operator =
        |token: &Token| matches!(token.kind, Kind::Symbol('+' | '-' | '*' | '/' | '^' | '='));
    std::iter::from_fn(move || {
        let first = tokens.find(|token| token.kind != Kind::Symbol(';'))?;
        let (mut last, mut depth) = (first, 0);
        loop {
            depth += i32::from(matches!(last.kind, Kind::Symbol('(' | '[' | '{')))
                - i32::from(matches!(last.kind, Kind::Symbol(')' | ']' | '}')));
            let is_joined = |next: &Token| depth > 0 || is_operator(next) || is_operator(&last);
            let goes_on = |next: &Token| {
                next.kind != Kind::Symbol(';') && (!next.starts_line || is_joined(next))
            };
            let Some(next) = tokens.next_if(goes_on) else { break };
            last = next;
        }
        Some(&text[offset(text, first.text)..offset(text, last.text) + last.text.len()])
    })
}

/// The two sides of a definition.
fn definition(statement: &str) -> Option<(Head<'_>, &str)> {
    let mut tokens = lexer::tokens(statement).take(8);
    let mut left: Vec<Token> = Vec::new();
    let body = loop {
        match tokens.next()? {
            (token, rest) if token.kind == Kind::Symbol('=') => break rest,
            (token, _) => left.push(token),
        }
    };
    let kinds: Vec<Kind> = left.iter().map(|token| token.kind).collect();
    let number = |k: usize| left[k].text.parse::<i32>().ok().map(i64::from);
    use Kind::{Decimal, Name, Symbol};
    let name = left.first()?.text;
    let head = match kinds[..] {
        [Name] => Head::Single(Term { name, index: None }),
        [Name, Symbol('['), ref index @ .., Symbol(']')] => match index {
            [Decimal] => Head::Single(Term { name, index: Some(number(2)?) }),
            [Symbol('-'), Decimal] => Head::Single(Term { name, index: Some(-number(3)?) }),
            [Name] => Head::Rule(name, left[2].text, 0),
            [Name, Symbol('+'), Decimal] => Head::Rule(name, left[2].text, number(4)?),
            [Name, Symbol('-'), Decimal] => Head::Rule(name, left[2].text, -number(4)?),
            _ => return None,
        },
        _ => return None,
    };
    (!body.trim_start().starts_with('[')).then_some((head, body))
}

/// Whether `text` is definitions, and then a statement that uses one.
pub(super) fn is_program(text: &str) -> bool {
    let (mut statements, mut names) = (split(text).peekable(), HashSet::new());
    while let Some(statement) = statements.next() {
        if statements.peek().is_none() {
            return !names.is_empty()
                && lexer::tokens(statement).any(|(token, _)| names.contains(token.text));
        }
        match definition(statement) {
            Some((Head::Single(Term { name, .. }) | Head::Rule(name, ..), _)) => names.insert(name),
            None => return false,
        };
    }
    false
}

impl<'a> Definitions<'a> {
    fn add(&mut self, head: Head<'a>, body: &'a str) -> Parsed<'a, ()> {
        let (Head::Single(Term { name, .. }) | Head::Rule(name, ..)) = head;
        let sequence =
            self.names.entry(name).or_insert(Sequence { place: name, ..Default::default() });
        let is_repeat = match head {
            Head::Single(Term { index, .. }) => {
                sequence.start = sequence.start.into_iter().chain(index).min();
                sequence.singles.insert(index, body).is_some()
            }
            Head::Rule(_, counter, shift) => {
                sequence.rule.replace(Rule { counter, shift, body }).is_some()
            }
        };
        let is_indexed = sequence.start.is_some() || sequence.rule.is_some();
        if is_repeat || is_indexed && sequence.singles.contains_key(&None) {
            return Err(Fault::ambiguous(name, format!("`{}` is defined twice", excerpt(name))));
        }
        Ok(())
    }

    /// The text of a term that [`Definitions::check`] has passed.
    fn open(&mut self, term: Term<'a>) -> &'a str {
        let sequence = &self.names[term.name];
        self.waiting.insert(term);
        self.running = None;
        if let Some(body) = sequence.singles.get(&term.index) {
            return body;
        }
        let (rule, index) = sequence.rule.zip(term.index).expect("only a rule is left");
        self.running = Some((term, rule.counter, index - rule.shift));
        rule.body
    }

    /// Fails if an unfinished term can never be worked out.
    fn check(&self, term: Term<'a>) -> Parsed<'a, ()> {
        let sequence = &self.names[term.name];
        let asker = self.running.map(|running| running.0).filter(|asker| asker.name == term.name);
        let problem = match asker {
            Some(asker) if term.index > asker.index => {
                format!("comes after `{asker}`, which uses it")
            }
            _ if self.waiting.contains(&term) => "is defined by itself".into(),
            _ if sequence.singles.contains_key(&term.index) => return Ok(()),
            _ if sequence.rule.is_none() => "is not defined".into(),
            Some(_) if sequence.start.is_none() => {
                "is needed, and the recurrence has no start".into()
            }
            _ if term.index < Some(sequence.start.unwrap_or(0)) => {
                "is needed, and the recurrence lacks that start".into()
            }
            _ => return Ok(()),
        };
        Err(Fault::malformed(term.name, format!("`{term}` {problem}")))
    }
}

impl<'a> Parser<'a, '_, '_> {
    /// Reads a text that [`is_program`] has passed.
    pub fn program(&mut self) -> Parsed<'a, Operand<'a>> {
        let text = self.ahead();
        let mut parts: Vec<&str> = split(text).collect();
        let (last, mut definitions) = (parts.pop().unwrap_or(text), Definitions::default());
        for (head, body) in parts.into_iter().filter_map(definition) {
            definitions.add(head, body)?;
        }
        let counters =
            definitions.names.values().filter_map(|sequence| Some(sequence.rule?.counter));
        let clashes = counters.filter(|counter| definitions.names.contains_key(counter));
        if let Some(counter) = clashes.min_by_key(|counter| offset(text, counter)) {
            let message = format!("`{}` is both defined and a counter", excerpt(counter));
            return Err(Fault::ambiguous(counter, message));
        }
        self.definitions = Some(definitions.into());
        let program = self.unroll(last)?;
        let unused = self.defining().names.values().filter(|sequence| !sequence.is_used);
        if let Some(name) =
            unused.map(|sequence| sequence.place).min_by_key(|name| offset(text, name))
        {
            let message = format!("`{}` is defined but never used; take it out", excerpt(name));
            return Err(Fault::ambiguous(name, message));
        } else if self.variable.is_none() {
            return Err(Fault::malformed(last, "every name is defined, so there is no variable"));
        }
        self.seek(&text[text.len()..]);
        Ok(Operand::Expression(Node::Program(program.into()).at(text)))
    }

    /// The terms that `last` needs, each after those that it uses, and then `last`.
    fn unroll(&mut self, last: &'a str) -> Parsed<'a, (Vec<Statement<'a>>, Tree<'a>)> {
        let (mut statements, mut stack, mut unrolled) = (Vec::new(), vec![Visit::Read(None)], 0);
        loop {
            let definitions = self.defining();
            match stack.pop().expect("the last statement is finished last") {
                Visit::Read(Some(term)) if definitions.done.contains_key(&term) => {}
                Visit::Read(term) => {
                    let body = term.map_or(last, |term| definitions.open(term));
                    unrolled += if definitions.running.is_some() { body.len() } else { 0 };
                    let terms = definitions.done.len() + definitions.waiting.len();
                    Limit::Steps.check(terms as f64).at(body)?;
                    (if unrolled > MOST_UNROLLED { Err(Limit::Work) } else { Ok(()) }).at(body)?;
                    let rule = if term.is_some() { Parser::sum } else { Parser::sides };
                    let tree = self.within(body, rule)?;
                    let used = std::mem::take(&mut self.defining().used);
                    stack.push(Visit::Finish(term, tree, used.clone()));
                    stack.extend(used.into_iter().map(|term| Visit::Read(Some(term))));
                }
                Visit::Finish(term, mut tree, used) => {
                    tree.renumber(&|k| definitions.done[&used[k]]);
                    let Some(term) = term else { return Ok((statements, tree)) };
                    definitions.waiting.remove(&term);
                    definitions.done.insert(term, statements.len());
                    statements.push(Statement { term, tree });
                }
            }
        }
    }

    fn sides(&mut self) -> Parsed<'a, Tree<'a>> {
        let (left, place) = (self.sum()?, self.token.text);
        Ok(if self.take('=') { left.minus(self.sum()?, place) } else { left })
    }

    fn defining(&mut self) -> &mut Definitions<'a> {
        self.definitions.as_mut().expect("a program is being read")
    }

    /// The value of a counter or of a defined name, if one stands here.
    pub fn reference(&mut self) -> Parsed<'a, Option<Tree<'a>>> {
        let name = self.token.text;
        let Some(definitions) = &mut self.definitions else { return Ok(None) };
        if let Some((.., value)) = definitions.running.filter(|running| running.1 == name) {
            self.advance();
            return Ok(Some(Node::Integer(value).at(name)));
        }
        let Some(sequence) = definitions.names.get_mut(name) else { return Ok(None) };
        sequence.is_used = true;
        let index = match sequence.singles.get(&None).map(|body| body.trim().parse::<i64>()) {
            // A whole number is put in as it is, so that it can be an index.
            Some(Ok(value)) => {
                self.advance();
                return Ok(Some(Node::Integer(value).at(name)));
            }
            Some(Err(_)) => {
                self.advance();
                None
            }
            None => Some(self.index(name)?),
        };
        self.mentions += 1;
        let (term, definitions) = (Term { name, index }, self.defining());
        if !definitions.done.contains_key(&term) {
            definitions.check(term)?;
        }
        definitions.used.push(term);
        Ok(Some(Node::Earlier(definitions.used.len() - 1).at(name)))
    }

    fn index(&mut self, name: &'a str) -> Parsed<'a, i64> {
        let rest = self.rest.trim_start_matches(' ');
        let Some((inner, after)) = scan::bracket(rest).filter(|_| rest.starts_with('[')) else {
            return Err(Fault::malformed(
                name,
                format!("`{}` needs an index in `[ ]`", excerpt(name)),
            ));
        };
        let before = self.mentions;
        let tree = self.within(inner, Parser::sum)?;
        let value = (self.mentions == before).then(|| expand::whole(&tree, self.job.budget));
        let Some(index) = value.transpose()?.flatten() else {
            return Err(Fault::malformed(inner, "an index must be a whole number"));
        };
        let index = i64::try_from(&index).unwrap_or(i64::MAX);
        Limit::Steps.check(index.unsigned_abs() as f64).at(inner)?;
        self.seek(after);
        Ok(index)
    }
}
