/// Bounds far above real use. Input past them is refused before memory is taken for it.
module internal MfRisFunctional.Limits

let antennas = 256
let elements = 4096
let users = 256

/// N·M·K, the entries of all cascaded channels, which bounds a design's memory.
let cascadedEntries = 16_777_216L

let draws = 1_000_000
let gridPoints = 100_000

/// Grid points times draws.
let designs = 10_000_000L

let shards = 100_000
let threads = 4096
let repeats = 10_000
let samples = 10_000_000
let scenarioBytes = 262_144
let designBytes = 33_554_432

/// The entries of one array in a file: 512 MiB once expanded to complex doubles.
let arrayEntries = 33_554_432L

let arrayAxes = 32
let variables = 100_000
