/// The Greek alphabet as TeX names it.
module internal MfRisFunctional.Greek

let private small =
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon phi "
    + "chi psi omega varpi"

let private capital =
    "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma T Upsilon Phi X Psi Omega"

/// Each letter with its command's name. One that looks like a Latin letter has no command, and gives that letter.
let letters: (char * string) list =
    [
        yield! Seq.zip "αβγδεζηθικλμνξοπρςστυφχψωϖ" (small.Split ' ')
        yield! Seq.zip "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ" (capital.Split ' ')
    ]
