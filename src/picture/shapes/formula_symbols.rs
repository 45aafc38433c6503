//! The characters for which the commands of a formula stand.

/// The part that a symbol plays, which decides the spaces around it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    /// An opening bracket, or anything else that no space may follow, such as the start of a formula.
    #[default]
    Opening,
    Closing,
    /// A letter or a number.
    Operand,
    /// A name such as max, or a sign such as ∑, which applies to what follows it.
    Function,
    /// A sign between two operands, such as + or ≤.
    Operator,
    Comma,
}

/// Each entry is a command and its text, with a colon between them.
const SYMBOLS: [(Kind, &str); 6] = [
    (
        Kind::Operand,
        "alpha:α beta:β gamma:γ delta:δ epsilon:ϵ varepsilon:ε zeta:ζ eta:η theta:θ vartheta:ϑ iota:ι kappa:κ \
         varkappa:ϰ lambda:λ mu:μ nu:ν xi:ξ omicron:ο pi:π varpi:ϖ rho:ρ varrho:ϱ sigma:σ varsigma:ς tau:τ upsilon:υ \
         phi:ϕ varphi:φ chi:χ psi:ψ omega:ω Alpha:Α Beta:Β Gamma:Γ Delta:Δ Epsilon:Ε Zeta:Ζ Eta:Η Theta:Θ Iota:Ι \
         Kappa:Κ Lambda:Λ Mu:Μ Nu:Ν Xi:Ξ Omicron:Ο Pi:Π Rho:Ρ Sigma:Σ Tau:Τ Upsilon:Υ Phi:Φ Chi:Χ Psi:Ψ Omega:Ω \
         infty:∞ emptyset:∅ varnothing:∅ ell:ℓ partial:∂ dots:… ldots:… cdots:··· prime:′ top:T ast:* star:* dagger:† \
         square:□ forall:∀ exists:∃ neg:¬ vert:| Vert:‖ |:‖ %:% $:$ &:& #:# _:_",
    ),
    (
        Kind::Operator,
        "le:≤ leq:≤ ge:≥ geq:≥ ne:≠ neq:≠ lt:< gt:> ll:<< gg:>> approx:≈ sim:~ triangleq::= coloneqq::= mid:| \
         to:→ rightarrow:→ gets:← leftarrow:← leftrightarrow:↔ Rightarrow:⇒ implies:⇒ Leftarrow:⇐ Leftrightarrow:⇔ \
         iff:⇔ cdot:· times:× div:÷ pm:± setminus:\\ backslash:\\ in:∈ notin:∉ subset:⊂ subseteq:⊆ subsetneq:⊊ \
         supset:⊃ supseteq:⊇ cup:∪ cap:∩",
    ),
    (
        Kind::Function,
        "sum:∑ prod:∏ int:∫ max:max min:min sup:sup inf:inf lim:lim limsup:limsup liminf:liminf arg:arg log:log ln:ln \
         exp:exp deg:deg det:det sin:sin cos:cos tan:tan Pr:Pr",
    ),
    (Kind::Opening, "{:{ lbrace:{ lvert:| lVert:‖"),
    (Kind::Closing, "}:} rbrace:} rvert:| rVert:‖"),
    (Kind::Comma, "colon::"),
];

/// Returns every command that stands for a symbol, with its kind and its text.
pub fn all() -> impl Iterator<Item = (&'static str, Kind, &'static str)> {
    SYMBOLS.into_iter().flat_map(|(kind, entries)| {
        entries.split(' ').filter_map(|entry| entry.split_once(':')).map(move |(command, text)| (command, kind, text))
    })
}

pub fn of_command(command: &str) -> Option<(Kind, &'static str)> {
    all().find(|symbol| symbol.0 == command).map(|(_, kind, text)| (kind, text))
}

pub fn kind_of(character: char) -> Kind {
    match character {
        '(' | '[' | '/' => Kind::Opening,
        ')' | ']' | '!' | '\'' | '.' => Kind::Closing,
        ',' | ';' => Kind::Comma,
        '+' | '-' | '−' | '=' | '<' | '>' | ':' | '≤' | '≥' | '≠' | '≈' | '→' | '×' | '·' | '∈' => {
            Kind::Operator
        }
        _ => Kind::Operand,
    }
}

/// Returns the character's small form in Unicode. Of the letters, only the commonest indices have one here, because
/// the fonts of many video players lack the others.
pub fn as_subscript(character: char) -> Option<char> {
    translate(character, "0123456789+−=()ij", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ᵢⱼ")
}

/// Like [`as_subscript`].
pub fn as_superscript(character: char) -> Option<char> {
    translate(character, "0123456789+−=()n′*", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿ′*")
}

fn translate(character: char, from: &str, to: &str) -> Option<char> {
    from.chars().zip(to.chars()).find(|pair| pair.0 == character).map(|pair| pair.1)
}
