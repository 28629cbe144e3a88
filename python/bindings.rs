//! `autolang._core`, which the package's Python code wraps. `autolang/_core.pyi` has its types.

use std::alloc::System;
use std::ffi::OsString;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

use autolang::Budget;
use autolang::embedding::{self, Data, Wanted};
use cap::Cap;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyInt;

/// It only counts, so that work too large for the machine ends in an exception.
#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

/// How often Python may look for a Ctrl-C.
const POLL: Duration = Duration::from_millis(50);
const STACK: usize = 8 << 20;

/// Does some work with the interpreter's lock released. Python handles signals only on its own thread,
/// so the work has another, and this one stops it when a handler raises.
fn interruptibly<T: Send>(
    py: Python<'_>,
    seconds: Option<f64>,
    work: impl FnOnce(&Budget) -> T + Send,
) -> PyResult<T> {
    let interrupt = Arc::new(AtomicBool::new(false));
    py.detach(|| {
        std::thread::scope(|scope| {
            let ((running, ended), flag) = (mpsc::channel::<()>(), interrupt.clone());
            let worker = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
                let _running = running;
                work(&embedding::budget(seconds, flag, || ALLOCATOR.allocated()))
            })?;
            let mut signal = Ok(());
            while signal.is_ok() && ended.recv_timeout(POLL) == Err(mpsc::RecvTimeoutError::Timeout) {
                signal = Python::attach(|py| py.check_signals());
            }
            interrupt.store(signal.is_err(), Ordering::Relaxed);
            let result = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            signal.map(|()| result)
        })
    })
}

#[pyclass(frozen)]
struct Object(embedding::Object);

#[pymethods]
impl Object {
    fn type_name(&self) -> String {
        self.0.type_name()
    }

    fn is_language(&self) -> bool {
        self.0.is_language()
    }

    fn summary(&self) -> String {
        self.0.summary()
    }

    fn text(&self, py: Python<'_>) -> PyResult<Option<String>> {
        interruptibly(py, None, |budget| self.0.text(budget))
    }

    fn svg(&self, py: Python<'_>) -> PyResult<Option<String>> {
        interruptibly(py, None, |budget| self.0.svg(budget))
    }
}

fn to_python(py: Python<'_>, data: Data) -> PyResult<Py<PyAny>> {
    match data {
        Data::None => Ok(py.None()),
        Data::Bool(it) => it.into_py_any(py),
        Data::Int(digits) => Ok(py.get_type::<PyInt>().call1((digits, 16))?.unbind()),
        Data::String(it) => it.into_py_any(py),
        Data::List(items) => {
            items.into_iter().map(|it| to_python(py, it)).collect::<PyResult<Vec<_>>>()?.into_py_any(py)
        }
        Data::Object(it) => Object(it).into_py_any(py),
    }
}

/// Whether it is an error, its code, its message, its line and column, and its rendering.
type Diagnostic = (bool, &'static str, String, Option<(usize, usize)>, String);

#[pyclass(frozen)]
#[derive(Default)]
struct Session(Mutex<embedding::Session>);

#[pymethods]
impl Session {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn run(
        &self,
        py: Python<'_>,
        source: &str,
        is_path: bool,
        arguments: Vec<(String, Py<Object>)>,
        wanted: &str,
        seconds: Option<f64>,
    ) -> PyResult<(bool, String, Vec<Diagnostic>, Py<PyAny>)> {
        let arguments =
            Vec::from_iter(arguments.into_iter().map(|(name, object)| (name, object.get().0.clone())));
        let wanted = match wanted {
            "value" => Wanted::Value,
            "page" => Wanted::Page,
            _ => Wanted::Text,
        };
        let ran = interruptibly(py, seconds, |budget| {
            self.0
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .run(source, is_path, &arguments, wanted, budget)
        })?;
        let diagnostics = ran.output.diagnostics.iter();
        let diagnostics = diagnostics
            .map(|it| (it.is_error, it.code, it.message.clone(), it.position, it.to_string()))
            .collect();
        Ok((ran.succeeded, ran.output.text, diagnostics, to_python(py, ran.result)?))
    }

    fn names(&self, py: Python<'_>) -> Vec<String> {
        py.detach(|| self.0.lock().unwrap_or_else(PoisonError::into_inner).names())
    }
}

#[pyfunction]
fn builtins() -> Vec<(&'static str, String, Vec<usize>)> {
    embedding::builtins()
}

#[pyfunction]
fn literal(text: &str) -> String {
    embedding::literal(text)
}

/// Runs the `auto` command, and gives its exit status. `program` is how it can start another of itself.
#[pyfunction]
fn command(py: Python<'_>, program: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| autolang::embedded_command_line(program, arguments, || ALLOCATOR.allocated()))
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::{Object, Session, builtins, command, literal};
}
