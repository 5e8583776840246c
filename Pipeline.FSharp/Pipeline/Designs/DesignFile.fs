namespace MfRisFunctional

open System
open System.IO
open System.Text.Json
open MfRisFunctional.Beamforming

/// What a design file says beside the coefficients. Other programs may leave out all of it.
[<NoEquality; NoComparison>]
type internal Provenance =
    {
        Format: string option
        ScenarioJson: string option
        Draw: int option
        Guarantee: string option
        ChannelDigest: string option
        ProblemDigest: string option
        /// The user's channel model that the design was made on, with its channels where the file holds them.
        ChannelModel: (string * Channels option) option
    }

/// One draw of a design file.
[<NoEquality; NoComparison>]
type internal DesignPage =
    {
        Provenance: Provenance
        /// None for a draw of a stack that has no design.
        Coefficients: Coefficients option
    }

/// A file with one design, or with a stack of them.
[<NoEquality; NoComparison>]
type internal DesignFile =
    {
        Path: string
        IsStack: bool
        Pages: DesignPage array
    }

module internal DesignFile =
    let stackFormat = "mfris-designs/1"
    let problemFormat = "mfris-problem/1"
    let problemDigestMember = "problem_digest"

    /// A later version of ours may mean something else by the same names. Another program's format is its own affair.
    /// A saved workspace holds the format of the channels or the problem that were loaded into it.
    let private checkFormat (format: string option) : unit =
        format
        |> Option.filter (fun stated -> stated.StartsWith("mfris-", StringComparison.Ordinal))
        |> Option.filter (fun stated -> not (List.contains stated [ stackFormat; problemFormat; "mfris-channels/1" ]))
        |> Option.iter SolutionJson.checkFormat

    /// Beside a stack, a lone number of this name is a loop's variable.
    let private drawsOf (count: int) (arrays: DesignPages.Arrays) : int option array =
        let whole (draw: Numerics.Complex) =
            if Double.IsInteger draw.Real && abs draw.Real < 1e9 then
                Some(int draw.Real)
            else
                Input.fail "draw must be a whole number, counted from 0."

        match arrays.Find "draw" with
        | Some stated when stated.Entries.Length = count -> Array.map whole stated.Entries
        | Some stated when stated.Entries.Length > 1 ->
            Input.fail
                $"""draw must be one whole number for each design, but lists {stated.Entries.Length} for {Text.plural count "design"}."""
        | _ when count = 1 -> [| None |]
        | _ -> Array.init count Some

    let private pages (stackExpected: bool) (text: string -> string option) (arrays: DesignPages.Arrays) =
        checkFormat (text "format")
        let stacked = DesignPages.count stackExpected arrays
        let count = defaultArg stacked 1

        let designs =
            match stacked with
            | Some draws -> DesignPages.split draws arrays
            | None -> [| Some(DesignPages.single arrays) |]

        let model =
            text SolutionJson.channelModelMember
            |> Option.filter (fun _ -> text "format" |> Option.exists _.StartsWith("mfris-", StringComparison.Ordinal))
            |> Option.map (fun name -> name, DesignPages.channels count arrays)

        let shared =
            {
                Format = text "format"
                ScenarioJson = text "scenario"
                Draw = None
                Guarantee = text "guarantee"
                ChannelDigest = text SolutionJson.digestMember
                ProblemDigest = text problemDigestMember
                ChannelModel = None
            }

        let page (index: int) (draw: int option) (design: Coefficients option) =
            {
                Coefficients = design
                Provenance =
                    { shared with
                        Draw = draw
                        ChannelModel = model |> Option.map (fun (name, held) -> name, Option.map ((|>) index) held)
                    }
            }

        stacked.IsSome, Array.mapi2 page (drawsOf count arrays) designs

    let private ofJson (stackExpected: bool) (root: JsonElement) : bool * DesignPage array =
        let text (element: JsonElement) (name: string) =
            Json.tryMember name element |> Option.map string

        let listed (element: JsonElement) =
            let arrays =
                { DesignJson.arrays element with
                    Status = None
                }

            let page = Array.exactlyOne (snd (pages false (text element) arrays))

            { page with
                Coefficients = page.Coefficients |> Option.filter _.Beams.IsSome
            }

        if text root "format" = Some stackFormat then
            match Json.field "draws" (Json.list listed) root with
            | [] -> Input.fail "\"draws\" is empty."
            | designs -> true, Array.ofList designs
        else
            pages stackExpected (text root) (DesignJson.arrays root)

    let read (stackExpected: bool) (path: string) : DesignFile =
        let ofArrays (source: ArraySource) =
            pages stackExpected (fun name -> ArrayFile.tryText name source) (DesignArrays.arrays source)

        let isStack, found =
            Files.read path (fun (file: Stream) ->
                if (ArrayFile.writerFor path).IsSome || ArrayFile.isRecognised file then
                    ArrayFile.readStream path ofArrays file
                else
                    Json.read path (TextFile.readStream Limits.designBytes path file) (ofJson stackExpected))

        {
            Path = path
            IsStack = isStack
            Pages = found
        }

    /// Finds a draw's page. A lone design serves whichever draw is asked for.
    let pageOf (file: DesignFile) : int -> DesignPage =
        let byDraw = file.Pages |> Array.groupBy _.Provenance.Draw |> Map.ofArray

        fun draw ->
            match file.Pages, byDraw.TryFind(Some draw) with
            | [| only |], _
            | _, Some [| only |] -> only
            | _, Some several -> Input.fail $"{file.Path} lists draw {draw} {several.Length} times."
            | all, None -> Input.fail $"{file.Path} has no draw {draw}: it is a stack of {all.Length}, counted from 0."

    let coefficients (file: DesignFile) (page: DesignPage) : Coefficients =
        page.Coefficients
        |> Option.defaultWith (fun () ->
            Input.fail $"{file.Path} holds no design for draw {defaultArg page.Provenance.Draw 0}.")

    /// What looks wrong with a page's surface.
    let doubts (problem: Problem) (page: DesignPage) : string list =
        let isOurs =
            List.contains page.Provenance.Format [ Some SolutionJson.format; Some stackFormat ]

        page.Coefficients
        |> Option.toList
        |> List.collect (SurfaceDoubts.notes isOurs problem)
