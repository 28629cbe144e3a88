//! Machines whose symbols are assignments, as those of `@NFA-bits` files are, share their variables by name.

pub(super) mod cubes;

pub use self::cubes::respelled;
use crate::diagnostic::{Code, Diagnostic};
use crate::fault::Outcome;
use crate::print;
use crate::theory::budget::Budget;
use crate::value::Value;
use crate::value::regular::Regular;

/// Puts a word of assignments into the symbols of the machine beside it, which may have fewer variables.
pub fn respell(operands: &mut [Value]) {
    if let [Value::String(word), machine] | [machine, Value::String(word)] = &*operands
        && let Some(text) = machine.model().and_then(|model| respelled(word, model.alphabet()))
    {
        let position = usize::from(operands[0].model().is_some());
        operands[position] = text.into();
    }
}

/// The operands over one alphabet, if they are over different assignments.
pub fn aligned(operands: &[Value], budget: &Budget) -> Outcome<Option<Vec<Value>>> {
    let alphabets = || operands.iter().filter_map(Value::model).map(|model| model.alphabet());
    if alphabets().nth(1).is_none()
        || !alphabets().all(|it| it.texts().next().is_some_and(|it| it.starts_with('[')))
    {
        return Ok(None);
    }
    let Some(common) = cubes::common_alphabet(&Vec::from_iter(alphabets()), budget)? else { return Ok(None) };
    let align = |operand: &Value| match operand {
        Value::Regular(regular) => {
            let nfa = Regular::Nfa(cubes::refined(&*regular.to_nfa(budget)?, &common, budget)?.into());
            Ok(match regular.built(budget)? {
                Regular::Dfa(_) => Regular::Dfa(nfa.to_dfa(budget)?),
                Regular::Nfa(_) => nfa,
                _ => Regular::Regex(nfa.to_regex(budget)?),
            }
            .into())
        }
        _ if operand.model().is_some_and(|model| *model.alphabet() != common) => {
            let message =
                format!("{} is over other assignments than the machine beside it", print::describe(operand));
            let note = "only finite automata and regexes are brought to the same variables";
            Err(Diagnostic::error(Code::Unsupported, message).note(note).into())
        }
        _ => Ok(operand.clone()),
    };
    operands.iter().map(align).collect::<Outcome<_>>().map(Some)
}
