//! The stable codes of diagnostics. `docs/diagnostics.md` explains each one.

macro_rules! codes {
    ($($variant:ident = $name:literal,)*) => {
        /// What kind of mistake a diagnostic reports.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            /// The code as users see it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    // Files
    UnreadableFile = "unreadable-file",
    UnwritableFile = "unwritable-file",
    UnknownFormat = "unknown-format",
    MalformedFile = "malformed-file",
    LegacyEncoding = "legacy-encoding",
    ImportCycle = "import-cycle",
    NoMachine = "no-machine",
    MissingGiven = "missing-given",
    Forbidden = "forbidden",
    SuspiciousLabel = "suspicious-label",
    Dropped = "dropped",
    // Syntax
    Syntax = "syntax",
    Unclosed = "unclosed",
    MalformedRegex = "malformed-regex",
    AmbiguousPlus = "ambiguous-plus",
    AmbiguousDot = "ambiguous-dot",
    AmbiguousPower = "ambiguous-power",
    PatternDialect = "pattern-dialect",
    BeyondAscii = "beyond-ascii",
    LikelyMisread = "likely-misread",
    // Bodies
    MalformedRule = "malformed-rule",
    MalformedTable = "malformed-table",
    MalformedSetting = "malformed-setting",
    UnknownSetting = "unknown-setting",
    DuplicateSetting = "duplicate-setting",
    DuplicateRule = "duplicate-rule",
    UnknownOption = "unknown-option",
    UnknownState = "unknown-state",
    UnknownSymbol = "unknown-symbol",
    NoAlphabet = "no-alphabet",
    MissingStart = "missing-start",
    MissingOutput = "missing-output",
    Nondeterministic = "nondeterministic",
    LeavesTape = "leaves-tape",
    UndefinedNonterminal = "undefined-nonterminal",
    AmbiguousSplit = "ambiguous-split",
    EmptyAlternative = "empty-alternative",
    MissingMoves = "missing-moves",
    NoAcceptingState = "no-accepting-state",
    UnreachableState = "unreachable-state",
    UselessNonterminal = "useless-nonterminal",
    MisspelledNonterminal = "misspelled-nonterminal",
    MaybeEpsilon = "maybe-epsilon",
    GluedSymbols = "glued-symbols",
    NeverPresent = "never-present",
    InferredAlphabet = "inferred-alphabet",
    // Names and types
    UnknownName = "unknown-name",
    DuplicateName = "duplicate-name",
    AmbiguousName = "ambiguous-name",
    TypeMismatch = "type-mismatch",
    WrongArguments = "wrong-arguments",
    NotClosed = "not-closed",
    Undecidable = "undecidable",
    Unsupported = "unsupported",
    NoWorking = "no-working",
    // At run time
    AssertionFailed = "assertion-failed",
    NoneUsed = "none-used",
    UsedTooEarly = "used-too-early",
    OutOfRange = "out-of-range",
    DivisionByZero = "division-by-zero",
    InvalidArgument = "invalid-argument",
    NotLinear = "not-linear",
    NotInLanguage = "not-in-language",
    InfinitelyAmbiguous = "infinitely-ambiguous",
    Limit = "limit",
    Interrupted = "interrupted",
}
