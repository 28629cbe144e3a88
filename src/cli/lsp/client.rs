//! What the editor has said that it can take.

use serde_json::Value;

/// Its capabilities under `textDocument`. One that states none at all is sent everything.
pub struct Client(pub Value);

impl Client {
    /// `flag` is a JSON pointer, such as `/rename/prepareSupport`.
    pub fn has(&self, flag: &str) -> bool {
        self.0.is_null() || self.0.pointer(flag).is_some_and(|it| it == true || it.is_object())
    }

    pub fn lists(&self, list: &str, item: impl serde::Serialize) -> bool {
        let items = self.0.pointer(list).and_then(Value::as_array);
        self.0.is_null() || items.is_some_and(|items| items.contains(&serde_json::json!(item)))
    }
}
