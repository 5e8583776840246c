namespace MfRisFunctional

open System.Security.Cryptography
open MfRisFunctional.Beamforming

/// Points that all have as many draws, and whose keys no function of the user's decides. Those that share the first
/// draw's design then share every draw's, so any problem can be found from its turn without making the others.
[<NoEquality; NoComparison>]
type internal Lattice =
    {
        /// The points that share each problem, each with its first draw's job.
        Sharing: (Site * Job) array array
        Draws: int
    }

[<RequireQualifiedAccess>]
module internal Lattice =
    /// When a draw's problems are dealt into shares, each draw starts at another one. Otherwise a share could get the
    /// costliest point of every draw.
    let shift (draw: int) : int =
        int ((uint32 draw * 2654435769u) >>> 12)

    let tryCreate (firsts: (Site * Job) array) : Lattice option =
        let draws = (fst firsts[0]).Draws

        if
            firsts
            |> Array.forall (fun (site, _) -> site.Draws = draws && Setup.isPlain site.Setup)
        then
            Some
                {
                    Sharing =
                        firsts
                        |> Array.groupBy (fun (_, job) -> job.ProblemKey)
                        |> Array.map (snd >> Array.distinctBy (fun (_, job) -> job.Key))
                    Draws = draws
                }
        else
            None

    let designs (lattice: Lattice) : int = lattice.Sharing.Length * lattice.Draws

    let private locate (lattice: Lattice) (turn: int) =
        let count = lattice.Sharing.Length
        let draw = turn / count
        draw, lattice.Sharing[(turn % count + count - shift draw % count) % count]

    /// The distinct jobs of the problem with this turn.
    let problem (lattice: Lattice) (turn: int) : Job array =
        let draw, sharing = locate lattice turn
        sharing |> Array.map (fun (site, _) -> Job.create draw site)

    /// Those of the turns for which a store may hold something, under any version of the algorithms.
    let listed (listing: StoreListing) (lattice: Lattice) (turns: int array) : int array =
        use hasher = IncrementalHash.CreateHash HashAlgorithmName.SHA256
        let versions = [| 1 .. Designer.AlgorithmVersion |]

        let isListed (draw: int) (site: Site, first: Job) =
            let has (scenario: string) (version: int) =
                listing.MayHold(StoreKey.start hasher version scenario draw first.Making)

            Array.exists (has site.Fingerprint) versions
            || site.ProblemPrint <> site.Fingerprint
               && has site.ProblemPrint Designer.AlgorithmVersion

        turns
        |> Array.filter (fun turn ->
            let draw, sharing = locate lattice turn
            Array.exists (isListed draw) sharing)
