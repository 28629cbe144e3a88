//! The LaTeX for characters outside ASCII, with no package but `amssymb`.

use unicode_normalization::UnicodeNormalization;

/// Each entry is a character, followed by what prints it in math mode.
const MATH: &str = r"
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ɛ\varepsilon ζ\zeta η\eta θ\theta
    ϑ\vartheta ι\iota κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau
    υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega
    Α\mathrm{A} Β\mathrm{B} Γ\Gamma Δ\Delta Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Θ\Theta
    Ι\mathrm{I} Κ\mathrm{K} Λ\Lambda Μ\mathrm{M} Ν\mathrm{N} Ξ\Xi Ο\mathrm{O} Π\Pi Ρ\mathrm{P}
    Σ\Sigma Τ\mathrm{T} Υ\Upsilon Φ\Phi Χ\mathrm{X} Ψ\Psi Ω\Omega
    →\to ⟶\longrightarrow ←\gets ↔\leftrightarrow ↑\uparrow ↓\downarrow ⇒\Rightarrow ⇐\Leftarrow
    ⇔\Leftrightarrow ↦\mapsto ⊢\vdash ⊣\dashv ⊥\bot ⊤\top ⊔\sqcup □\square ■\blacksquare
    ▷\triangleright ◁\triangleleft ▶\blacktriangleright △\triangle ◇\diamond
    ∅\emptyset ∈\in ∉\notin ∪\cup ∩\cap ⊆\subseteq ⊂\subset ⊇\supseteq ⊃\supset ⊈\nsubseteq
    ∖\setminus ≤\leq ≥\geq ≠\neq ≡\equiv ≈\approx ∼\sim ∘\circ ·\cdot ⋅\cdot •\bullet ×\times
    ÷\div ±\pm −- ∗* ★\bigstar ∣| ⊕\oplus ⊗\otimes
    ¬\neg ∧\wedge ∨\vee ∀\forall ∃\exists ∞\infty ′{}' ⟨\langle ⟩\rangle ‹\langle ›\rangle «\ll
    »\gg ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil …\ldots ⋯\cdots ⋮\vdots ✓\checkmark ✔\checkmark
    ✗\times ✘\times †\dagger §\mathsection °{}^\circ ℕ\mathbb{N} ℤ\mathbb{Z} ℓ\ell ♯\sharp ♭\flat
    ♠\spadesuit ♣\clubsuit ♥\heartsuit ♦\diamondsuit ¢\not{c} £\pounds ─- │|";

/// The same for text mode.
const TEXT: &str = r"
    ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O ł\l Ł\L ı\i ç\c{c} Ç\c{C} ş\c{s} Ş\c{S} ¡!` ¿?`
    –-- —--- ‘` ’' “`` ”'' ␣\texttt{\char32}";

fn look_up(table: &'static str, character: char) -> Option<&'static str> {
    table.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(character))
}

pub(super) fn in_text(character: char) -> Option<&'static str> {
    if character.is_whitespace() { Some("~") } else { look_up(TEXT, character) }
}

pub(super) fn in_math(character: char) -> Option<String> {
    let shift = match character {
        '²' | '³' | '¹' | '⁰'..='ⁿ' | 'ʰ'..='ʸ' | 'ˡ'..='ˣ' | 'ᴬ'..='ᵛ' | 'ᶜ' => '^',
        '₀'..='ₜ' | 'ᵢ'..='ᵥ' | 'ⱼ' => '_',
        _ => return look_up(MATH, character).map(str::to_owned),
    };
    let plain = std::iter::once(character).nfkd().next()?;
    let script = if plain.is_ascii() { plain.to_string() } else { look_up(MATH, plain)?.to_owned() };
    Some(format!("{{}}{shift}{{{script}}}"))
}

/// A combining mark's accent for a letter, if it has one, and its command in math mode.
pub(super) fn accent(mark: char) -> Option<(Option<char>, &'static str)> {
    Some(match mark {
        '\u{300}' => (Some('`'), r"\grave"),
        '\u{301}' => (Some('\''), r"\acute"),
        '\u{302}' => (Some('^'), r"\hat"),
        '\u{303}' => (Some('~'), r"\tilde"),
        '\u{304}' => (Some('='), r"\bar"),
        '\u{305}' => (None, r"\overline"),
        '\u{306}' => (Some('u'), r"\breve"),
        '\u{307}' => (Some('.'), r"\dot"),
        '\u{308}' => (Some('"'), r"\ddot"),
        '\u{30a}' => (Some('r'), r"\mathring"),
        '\u{30b}' => (Some('H'), r"\ddot"),
        '\u{30c}' => (Some('v'), r"\check"),
        '\u{323}' => (Some('d'), r"\underline"),
        '\u{331}' | '\u{332}' => (None, r"\underline"),
        '\u{336}' | '\u{338}' => (None, r"\not"),
        '\u{20d7}' => (None, r"\vec"),
        _ => return None,
    })
}
