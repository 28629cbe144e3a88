//! Where each value of an exercise comes from: the student's answers, the teacher's machines, or both.
//!
//! That tells which tests need which answer, which side of a comparison is the student's, and what
//! feedback may show. It is worked out once, from the IR, following calls into functions.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use crate::ir::{Block, BuiltinCall, Clause, Expr, ExprKind, Function, FunctionId, Slot, Statement};
use crate::library::{self, Fact, position_of_length};
use crate::source::Span;
use crate::stack;
use crate::value::Value;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Origin {
    /// The slots of the `given`s that it depends on.
    pub givens: BTreeSet<usize>,
    /// It may show how a machine, grammar or regex of the teacher's is made.
    pub secret: bool,
    pub polarity: Polarity,
    /// The one question through which it depends on the answers, if there is only one.
    pub probe: Option<Probe>,
    /// The built-in that gave it.
    pub maker: Option<&'static str>,
    /// The calls it depends on that may look only at words up to a length.
    pub bounds: BTreeSet<Span>,
}

/// How a language follows the student's, word by word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Polarity {
    #[default]
    Unknown,
    Same,
    Opposite,
}

/// A call of a built-in that asks about a word, or looks for one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Probe {
    pub site: Span,
    pub subjects: Vec<Subject>,
    /// It was made in a function, which may have been called again by the time that the value is used.
    returned: bool,
}

/// An argument of a probe that depends on the answers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Subject {
    pub position: usize,
    pub polarity: Polarity,
    pub givens: BTreeSet<usize>,
}

/// What is known of one top-level statement, and of the functions that it calls.
#[derive(Debug, Default)]
pub struct Dependencies {
    origins: HashMap<Span, Origin>,
    /// The global slots that it reads.
    pub reads: BTreeSet<usize>,
    /// The slots of the `given`s that it depends on, also through other definitions.
    pub givens: BTreeSet<usize>,
    /// The calls that keep its checks of an answer to words up to a length.
    pub bounds: BTreeSet<Span>,
    /// A place where the checker had no value to put.
    pub hole: Option<Span>,
    pub calls_functions: bool,
    /// It gives a built-in a function in place of a language.
    pub passes_function: bool,
    /// It takes words from an answer's language, which may be outside the alphabet.
    pub lists_words: bool,
}

impl Dependencies {
    pub fn needs_answer(&self) -> bool {
        !self.givens.is_empty()
    }

    pub fn origin(&self, span: Span) -> Option<&Origin> {
        self.origins.get(&span)
    }

    /// The origin of the innermost expression around a place that depends on the answers.
    pub fn students_around(&self, place: Span) -> Option<&Origin> {
        let around = self.origins.iter().filter(|(span, origin)| {
            origin.is_students()
                && span.file == place.file
                && span.range().start <= place.range().start
                && place.range().end <= span.range().end
        });
        around.min_by_key(|(span, _)| span.range().len()).map(|(_, origin)| origin)
    }
}

impl Origin {
    pub fn is_students(&self) -> bool {
        !self.givens.is_empty()
    }

    /// The origin of a value that is made of both.
    fn join(mut self, other: Origin) -> Origin {
        if !self.is_students() {
            (self.polarity, self.probe, self.maker) = (other.polarity, other.probe, other.maker);
        } else if other.is_students() {
            self.polarity = if self.polarity == other.polarity { self.polarity } else { Polarity::Unknown };
            self.probe = self.probe.filter(|probe| !probe.returned && Some(probe) == other.probe.as_ref());
            self.maker = self.maker.filter(|&maker| Some(maker) == other.maker);
        }
        self.givens.extend(other.givens);
        self.bounds.extend(other.bounds);
        self.secret |= other.secret;
        self
    }

    /// The origin of a value that depends on this one, in no way that feedback can describe.
    fn blurred(self) -> Origin {
        Origin { polarity: Polarity::Unknown, probe: None, maker: None, ..self }
    }

    /// The origin of this value when it is used later, by name.
    fn kept(mut self) -> Origin {
        self.probe = self.probe.filter(|probe| !probe.returned);
        self
    }

    fn opposite(mut self) -> Origin {
        self.polarity = match self.polarity {
            Polarity::Same => Polarity::Opposite,
            Polarity::Opposite => Polarity::Same,
            Polarity::Unknown => Polarity::Unknown,
        };
        self
    }
}

fn joined(origins: impl IntoIterator<Item = Origin>) -> Origin {
    origins.into_iter().fold(Origin::default(), Origin::join)
}

/// Traces the top-level statements of a program, in order.
pub struct Tracer {
    functions: HashMap<usize, Arc<Function>>,
    globals: HashMap<usize, Origin>,
    locals: HashMap<usize, Origin>,
    /// The functions that are being traced, and the results of those traced for this statement.
    open: BTreeSet<usize>,
    results: HashMap<(usize, Vec<Origin>), Origin>,
    dependencies: Dependencies,
}

impl Tracer {
    pub fn new(functions: &[(FunctionId, Arc<Function>)]) -> Self {
        Self {
            functions: functions.iter().map(|(id, function)| (id.0, function.clone())).collect(),
            globals: HashMap::new(),
            locals: HashMap::new(),
            open: BTreeSet::new(),
            results: HashMap::new(),
            dependencies: Dependencies::default(),
        }
    }

    pub fn given(&mut self, slot: usize) -> Dependencies {
        self.globals
            .insert(slot, Origin { givens: [slot].into(), polarity: Polarity::Same, ..Origin::default() });
        Dependencies { givens: [slot].into(), ..Dependencies::default() }
    }

    pub fn trace(&mut self, statement: &Block) -> Dependencies {
        self.block(statement);
        self.results.clear();
        std::mem::take(&mut self.dependencies)
    }

    fn block(&mut self, block: &Block) -> Origin {
        for statement in &block.statements {
            stack::deeper(|| self.statement(statement));
        }
        block.result.as_ref().map(|result| self.expr(result)).unwrap_or_default()
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Store(slot, value) => {
                let origin = self.expr(value);
                self.assign(*slot, origin);
            }
            Statement::Show(value) => drop(self.expr(value)),
            Statement::Assert { condition, reason } => {
                self.condition(condition);
                self.each(reason);
            }
            Statement::Explain { call, span, .. } => drop(self.builtin(call, *span)),
            Statement::For { slot, list, body } => {
                let origin = self.expr(list);
                self.assign(*slot, origin);
                self.block(body);
            }
            Statement::Test { body, .. } => drop(self.block(body)),
        }
    }

    fn assign(&mut self, slot: Slot, origin: Origin) {
        match slot {
            Slot::Global(index) => self.globals.insert(index, origin.kept()),
            Slot::Local(index) => self.locals.insert(index, origin.kept()),
        };
    }

    fn condition(&mut self, condition: &Expr) -> Origin {
        let origin = self.expr(condition);
        if origin.is_students() {
            self.dependencies.bounds.extend(&origin.bounds);
        }
        origin
    }

    fn each<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Origin> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn expr(&mut self, expr: &Expr) -> Origin {
        let mut origin = stack::deeper(|| self.compute(expr));
        if expr.ty.innermost().is_model() {
            origin.secret |= !origin.is_students();
            // A language that is made of short words is still compared as a whole.
            origin.bounds.clear();
        }
        self.dependencies.givens.extend(&origin.givens);
        // In a function that is called twice, a place has the origins of both calls.
        let merged = match self.dependencies.origins.remove(&expr.span) {
            Some(earlier) if earlier.is_students() != origin.is_students() => {
                earlier.join(origin.clone()).blurred()
            }
            Some(earlier) if earlier != origin => merge(earlier, origin.clone()),
            _ => origin.clone(),
        };
        self.dependencies.origins.insert(expr.span, merged);
        origin
    }

    fn compute(&mut self, expr: &Expr) -> Origin {
        match &*expr.kind {
            ExprKind::Constant(Value::Function(id)) => {
                self.dependencies.passes_function = true;
                self.call(*id, Vec::new()).blurred()
            }
            ExprKind::Constant(value) => {
                if is_broken(value) {
                    self.dependencies.hole = Some(expr.span);
                }
                Origin::default()
            }
            ExprKind::Impossible(operands) => {
                if operands.is_empty() {
                    self.dependencies.hole = Some(expr.span);
                }
                joined(self.each(operands)).blurred()
            }
            ExprKind::Load(Slot::Global(index)) => {
                self.dependencies.reads.insert(*index);
                self.globals.get(index).cloned().unwrap_or_default()
            }
            ExprKind::Load(Slot::Local(index)) => self.locals.get(index).cloned().unwrap_or_default(),
            ExprKind::List(items) => Origin { probe: None, ..joined(self.each(items)) },
            ExprKind::Comprehension { element, clauses } => self.comprehension(element, clauses),
            ExprKind::Builtin(call) => self.builtin(call, expr.span),
            ExprKind::Call { function, arguments } => {
                let arguments = self.each(arguments);
                self.call(*function, arguments)
            }
            ExprKind::Convert(inner) | ExprKind::Widen(inner, _) | ExprKind::Not(inner) => self.expr(inner),
            // The right side may not be evaluated, and then its probe is not made.
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                self.expr(left).join(self.expr(right).blurred())
            }
            ExprKind::Equal(left, right) | ExprKind::Member(left, right) => joined(self.each([left, right])),
            ExprKind::Index(list, index) => {
                let list = Origin { maker: None, ..self.expr(list) };
                list.join(self.expr(index).blurred())
            }
            ExprKind::Range(range) => joined(self.each([&range.from, &range.to])).blurred(),
            ExprKind::Slice(list, range) => joined(self.each([list, &range.from, &range.to])).blurred(),
            ExprKind::If { condition, then, otherwise } => {
                joined([self.condition(condition), self.block(then), self.block(otherwise)]).blurred()
            }
            ExprKind::SetBuilder(template) => {
                let mut origins =
                    self.each(template.givens.iter().map(|given| &given.1).chain(&template.languages));
                let sources = joined(origins.clone()).blurred();
                for question in &*template.questions {
                    // A variable's slot may last have held something of the student's.
                    question.slots.iter().for_each(|&slot| self.assign(slot, sources.clone()));
                    origins.push(self.expr(&question.condition));
                }
                joined(origins).blurred()
            }
            ExprKind::Regex(template) => {
                Origin { secret: true, ..joined(self.each(&template.holes)).blurred() }
            }
        }
    }

    fn comprehension(&mut self, element: &Expr, clauses: &[Clause]) -> Origin {
        let mut whole = Origin::default();
        for clause in clauses {
            let (Clause::For(_, expr) | Clause::If(expr)) = clause;
            let origin = self.expr(expr);
            if let Clause::For(slot, _) = clause {
                self.assign(*slot, origin.clone());
            }
            whole = whole.join(origin);
        }
        whole.join(self.expr(element)).blurred()
    }

    fn builtin(&mut self, call: &BuiltinCall, site: Span) -> Origin {
        let name = call.builtin.name;
        let mut arguments = self.each(&call.arguments);
        let has = |fact| library::facts(name).contains(&fact);
        if let Some(negated) = arguments.last_mut().filter(|_| has(Fact::NegatesLastOperand)) {
            *negated = negated.clone().opposite();
        }
        let subjects: Vec<Subject> =
            (arguments.iter().enumerate().filter(|(_, origin)| origin.is_students()))
                .map(|(position, origin)| Subject {
                    position,
                    polarity: origin.polarity,
                    givens: origin.givens.clone(),
                })
                .collect();
        let mut origin = joined(arguments);
        if !has(Fact::FollowsOperands) && !has(Fact::NegatesLastOperand) {
            origin.polarity = Polarity::Unknown;
        }
        let takes_a_model = call.arguments.iter().any(|argument| argument.ty.is_model());
        if takes_a_model && !subjects.is_empty() && (has(Fact::AsksAboutAWord) || has(Fact::SeeksAWord)) {
            origin.probe = Some(Probe { site, subjects, returned: false });
        }
        if has(Fact::TriesToProve)
            || position_of_length(name).is_some_and(|position| position < call.arguments.len())
        {
            origin.bounds.insert(site);
        }
        self.dependencies.lists_words |= has(Fact::GivesWords) && origin.is_students();
        origin.secret &= !has(Fact::GivesWords);
        origin.maker = Some(name);
        origin
    }

    fn call(&mut self, id: FunctionId, arguments: Vec<Origin>) -> Origin {
        self.dependencies.calls_functions = true;
        let key = (id.0, arguments.into_iter().map(Origin::kept).collect::<Vec<_>>());
        if let Some(result) = self.results.get(&key) {
            return result.clone();
        }
        let Some(function) = self.functions.get(&id.0).cloned().filter(|_| self.open.insert(id.0)) else {
            return joined(key.1).blurred();
        };
        let caller = std::mem::replace(&mut self.locals, key.1.iter().cloned().enumerate().collect());
        let mut result = self.block(&function.body);
        self.locals = caller;
        self.open.remove(&id.0);
        if let Some(probe) = &mut result.probe {
            probe.returned = true;
        }
        self.results.insert(key, result.clone());
        result
    }
}

/// The origin of a place that is reached in two ways. Its probe stands if only the answers differ.
fn merge(first: Origin, second: Origin) -> Origin {
    let probe = first.probe.clone().zip(second.probe.as_ref()).and_then(|(mut probe, other)| {
        let shape =
            |probe: &Probe| probe.subjects.iter().map(|it| (it.position, it.polarity)).collect::<Vec<_>>();
        if probe.site != other.site || shape(&probe) != shape(other) {
            return None;
        }
        for (subject, same) in probe.subjects.iter_mut().zip(&other.subjects) {
            subject.givens.extend(&same.givens);
        }
        Some(probe)
    });
    Origin { probe, ..first.join(second) }
}

/// Whether it stands for a declaration that has an error.
fn is_broken(value: &Value) -> bool {
    match value {
        Value::Nothing => true,
        Value::List(items) => items.iter().any(is_broken),
        _ => false,
    }
}
