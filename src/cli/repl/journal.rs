//! The definitions that have been kept, as a script that makes them again.

use std::collections::{HashMap, HashSet};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use crate::check::mentions::Role;
use crate::check::scope::Environment;
use crate::ir::FunctionId;
use crate::print;
use crate::session::{Input, Session};
use crate::source::SourceFile;
use crate::syntax::ast::{Statement, StatementKind};
use crate::world::folder_of;

#[derive(Default)]
pub struct Journal {
    definitions: Vec<Definition>,
    /// The built-ins that the definitions call.
    builtins: HashSet<String>,
}

struct Definition {
    pieces: Vec<Piece>,
    /// The function that it defines, if it does.
    function: Option<FunctionId>,
}

/// Source text, cut at what may have to be spelled another way in a file.
enum Piece {
    Text(String),
    Function(FunctionId),
    /// A file's path, which a script gives relative to itself.
    Path(PathBuf),
}

impl Journal {
    /// Adds the definitions among the inputs that a session has just run.
    pub fn record(&mut self, inputs: &[Input<'_>], session: &Session) {
        for input in inputs {
            if let Input::Import { name, path } = input {
                self.definitions.push(import(path, Some(name)));
            }
        }
        for file in &session.scripts {
            for statement in crate::syntax::parse(file).statements.iter().filter(|it| it.kind.is_definition())
            {
                let definition = self.definition(statement, file, session);
                self.definitions.push(definition);
            }
        }
    }

    fn definition(&mut self, statement: &Statement, file: &SourceFile, session: &Session) -> Definition {
        match &statement.kind {
            StatementKind::Import { path, alias } => {
                return import(&file.resolve(&path.text), alias.as_ref().map(|it| &*it.text));
            }
            // Its value has been imported above, and what is left is to widen it.
            StatementKind::Given { ty, name, .. } => {
                let (kind, model) =
                    (&ty.name.text, session.value(&name.text).and_then(|value| value.model()));
                let symbols: Vec<String> =
                    model.iter().flat_map(|it| it.alphabet().texts()).map(print::string).collect();
                let text = format!("let {0}: {kind} = over({0}, [{1}])", name.text, symbols.join(", "));
                return Definition { pieces: vec![Piece::Text(text)], function: None };
            }
            _ => {}
        }
        let span = statement.span;
        let mut mentions: Vec<_> = session
            .mentions
            .iter()
            .filter(|it| it.span.file == span.file && it.span.to(span) == span)
            .collect();
        mentions.sort_by_key(|mention| mention.span);
        let (mut pieces, mut function, mut copied) = (Vec::new(), None, span.start());
        for mention in mentions {
            match mention.role {
                Role::Function(id) => {
                    function = function.or((mention.span == mention.owner).then_some(id));
                    pieces.extend([
                        Piece::Text(file.text[copied..mention.span.start()].to_owned()),
                        Piece::Function(id),
                    ]);
                    copied = mention.span.end();
                }
                Role::Builtin => drop(self.builtins.insert(mention.name.clone())),
                _ => {}
            }
        }
        pieces.push(Piece::Text(file.text[copied..span.end()].to_owned()));
        Definition { pieces, function }
    }

    /// The text of a script to be saved at `path`.
    ///
    /// At the REPL a later `fn` replaces an earlier one from then on, while in a file every line
    /// sees every function. So a replaced function is dropped, or renamed if something calls it.
    pub fn script(&self, environment: &Environment, path: &Path) -> String {
        let name = |id: FunctionId| &environment.signatures[id.0].name;
        let is_current = |id: FunctionId| environment.scope.functions.get(name(id)) == Some(&Some(id));
        let is_called = |id: FunctionId| {
            let others = self.definitions.iter().filter(|definition| definition.function != Some(id));
            others
                .flat_map(|definition| &definition.pieces)
                .any(|piece| matches!(piece, Piece::Function(it) if *it == id))
        };
        let kept: Vec<&Definition> = self
            .definitions
            .iter()
            .filter(|it| it.function.is_none_or(|id| is_current(id) || is_called(id)))
            .collect();
        let mut taken: HashSet<String> = environment.signatures.iter().map(|it| it.name.clone()).collect();
        let mut renamed = HashMap::new();
        for id in kept
            .iter()
            .filter_map(|it| it.function)
            .filter(|&id| !is_current(id) || self.builtins.contains(name(id)))
        {
            let mut primed = format!("{}'", name(id));
            while !taken.insert(primed.clone()) {
                primed.push('\'');
            }
            renamed.insert(id.0, primed);
        }
        let folder = absolute(folder_of(path));
        let spell = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Function(id) => renamed.get(&id.0).unwrap_or(name(*id)).clone(),
            Piece::Path(file) => print::string(&match file.strip_prefix(&folder) {
                // Every system reads a `/`, so the script can be handed on.
                Ok(inside) => inside.to_string_lossy().replace(MAIN_SEPARATOR, "/"),
                Err(_) => file.to_string_lossy().into_owned(),
            }),
        };
        kept.iter().map(|definition| definition.pieces.iter().map(spell).collect::<String>() + "\n").collect()
    }
}

fn import(path: &Path, alias: Option<&str>) -> Definition {
    let alias = alias.map_or(String::new(), |name| format!(" as {name}"));
    Definition {
        pieces: vec![Piece::Text("import ".into()), Piece::Path(absolute(path)), Piece::Text(alias)],
        function: None,
    }
}

fn absolute(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
