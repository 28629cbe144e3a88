//! The core of Auto for a worker of the playground. All that it does is in `autolang::playground`.

use std::alloc::System;
use std::time::Duration;

use autolang::playground::Playground;
use cap::Cap;
use wasm_bindgen::prelude::wasm_bindgen;

/// Counts the bytes in use, so that the memory limit can stop work before the browser does.
#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;

    #[wasm_bindgen(js_namespace = console)]
    fn error(message: &str);
}

#[wasm_bindgen]
pub struct Core(Playground);

#[wasm_bindgen]
impl Core {
    #[wasm_bindgen(constructor)]
    #[expect(clippy::new_without_default, reason = "only JavaScript calls it")]
    pub fn new() -> Self {
        std::panic::set_hook(Box::new(|panic| error(&panic.to_string())));
        Self(Playground::new(|| Duration::from_secs_f64(milliseconds() / 1000.0), || ALLOCATOR.allocated()))
    }

    #[wasm_bindgen(js_name = addFile)]
    pub fn add_file(&mut self, name: String, contents: Vec<u8>) {
        self.0.add_file(name, contents);
    }

    pub fn answer(&mut self, request: &str) -> String {
        self.0.answer(request)
    }
}
