/// Letters and signs of mathematics, with the commands that LaTeX has for them without any package.
module internal MfRisFunctional.Symbols

/// Each entry is a character, followed at once by its command's name.
let private entries (table: string) : (char * string) list =
    [
        for entry in table.Split([| ' '; '\n'; '\r' |], System.StringSplitOptions.RemoveEmptyEntries) ->
            entry[0], entry.Substring 1
    ]

let private greek =
    entries
        "αalpha βbeta γgamma δdelta εepsilon εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu
         νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φphi φvarphi ϕphi χchi ψpsi ωomega
         ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega"

let private relations =
    entries
        "≤leq ≤le ≥geq ≥ge ≠neq ≠ne ≈approx ∼sim ≃simeq ≅cong ≡equiv ∝propto ≪ll ≫gg ∈in ∉notin ⊂subset ⊆subseteq
         ⊃supset ⊇supseteq ≻succ ⪰succeq ≽succeq ≺prec ⪯preceq ≼preceq ⊥perp ∥parallel ∣mid →to →rightarrow
         ←leftarrow ←gets ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ↦mapsto"

let private operations =
    entries "×times ÷div ±pm ∓mp ·cdot ⋅cdot ∘circ ⊗otimes ⊙odot ⊕oplus ∪cup ∩cap ∖setminus ∧wedge ∨vee"

let private others =
    entries
        "∞infty ∑sum ∏prod ∫int ∂partial ∇nabla √surd ✓surd ∀forall ∃exists ∅emptyset ¬neg ∠angle ℓell ℜRe ℑIm ′prime
         †dagger ∗ast ⋆star •bullet ⊤top …ldots …dots ⋯cdots ↑uparrow ↓downarrow ‖Vert ⌈lceil ⌉rceil ⌊lfloor ⌋rfloor
         ⟨langle ⟩rangle"

let private all = greek @ relations @ operations @ others

/// Where a character or a command is listed twice, its first entry counts.
let private firstOf (pairs: ('Key * 'T) list) = Map(List.rev pairs)

let private byCharacter = firstOf all

let private byCommand = firstOf [ for letter, name in all -> name, letter ]

let commandOf (letter: char) : string option = byCharacter.TryFind letter

let ofCommand (name: string) : char option = byCommand.TryFind name

let isRelation (letter: char) : bool =
    "=<>".Contains letter || List.exists (fst >> (=) letter) relations

let isOperation (letter: char) : bool =
    "+−".Contains letter || List.exists (fst >> (=) letter) operations

/// Greek letters that look like Latin ones have no command.
let latinTwin (letter: char) : char option =
    Seq.zip "ΑΒΕΖΗΙΚΜΝΟΡΤΧο" "ABEZHIKMNOPTXo" |> Map.ofSeq |> Map.tryFind letter

/// A combining character, with its command in a formula.
let accents: (char * string) list =
    [
        '\u0304', "bar"
        '\u0304', "overline"
        '\u0302', "hat"
        '\u0302', "widehat"
        '\u0303', "tilde"
        '\u0303', "widetilde"
        '\u0307', "dot"
        '\u0308', "ddot"
        '\u030c', "check"
        '\u0301', "acute"
        '\u0300', "grave"
        '\u0306', "breve"
        '\u20d7', "vec"
    ]

let superscripts: string =
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵝᵞᵟᶿᵠᵡ"

let subscripts: string = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓᵦᵧᵨᵩᵪ"

let private plainForms =
    Map
        [
            yield! Seq.zip superscripts "0123456789+−=()ABDEGHIJKLMNOPRTUVWabcdefghijklmnoprstuvwxyzβγδθφχ"
            yield! Seq.zip subscripts "0123456789+−=()aehijklmnoprstuvxβγρφχ"
        ]

/// A superscript or a subscript as it is written on the line.
let onTheLine (letter: char) : char = plainForms[letter]

/// Capitals that stand for sets of numbers, each with its plain letter.
let doubleStruck: (char * char) list = List.ofSeq (Seq.zip "ℂℍℕℙℚℝℤ" "CHNPQRZ")
