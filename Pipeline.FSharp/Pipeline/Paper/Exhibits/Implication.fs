/// What the paper's gains over STAR-RIS and over no surface imply together, and what it would take.
module internal MfRisFunctional.Implication

open System.Numerics
open MfRisFunctional.Beamforming

let name: string = "implied"

let private quotient (overNoRis: float) (overStarRis: float) =
    100.0 * ((100.0 + overNoRis) / (100.0 + overStarRis) - 1.0)

/// The gain of STAR-RIS over no surface, in percent. MF-RIS cancels, and with it the gain limit.
let impliedGain: float =
    quotient EfficiencyClaims.gainOverNoRis EfficiencyClaims.gainOverStarRis

/// The least that both claims' targets allow.
let leastImpliedGain: float =
    quotient (Target.near EfficiencyClaims.gainOverNoRis).From (Target.near EfficiencyClaims.gainOverStarRis).To

let private boostsDb = [ 0.0; 10.0; 15.0; 20.0; 25.0; 30.0; 35.0; 40.0; 50.0 ]

let private at (kind: Scheme) (point: Scenario) =
    point
    |> Scenario.set Key.scheme kind
    |> Scenario.set Key.totalPowerDbm EfficiencyClaims.namedPowerDbm

/// The scenario's channels with G, and so the whole path over the surface, stronger by this many dB.
let boosted (decibels: float) (channels: Channels) : Channels =
    let link, factor = channels.BaseToSurface, Complex(10.0 ** (decibels / 20.0), 0.0)

    Channels(
        ComplexMatrix.Create(link.Rows, link.Columns, fun row column -> factor * link[row, column]),
        channels.Direct,
        channels.SurfaceToUsers,
        channels.ReflectUsers
    )

let private gains (results: Results list) =
    let baseline = results[1].Trials
    List.zip boostsDb [ for _, trials in results[0].Points -> Measure.gain trials baseline ]

/// Where a curve first reaches the implied gain, by linear interpolation. It is NaN if it never does.
let crossing (curve: (float * float) list) : float =
    match List.tryFindIndex (fun (_, gain) -> gain >= impliedGain) curve with
    | None -> nan
    | Some 0 -> fst curve.Head
    | Some index ->
        let (left, below), (right, above) = curve[index - 1], curve[index]
        left + (right - left) * (impliedGain - below) / (above - below)

/// By how many dB the path would have to be stronger. The interval is where the ends of the gain's interval cross.
let private neededBoost (results: Results list) =
    let along (part: Estimate -> float) =
        crossing [ for boost, gain in gains results -> boost, part gain ]

    {
        Value = along _.Value
        Lower = along _.Upper
        Upper = along _.Lower
    }

let private percent (value: float) = Text.format "0" value + "%"

/// The finding in three sentences, from the exhibit's results.
let summary (results: Results list) : string =
    let measured, needed = snd (gains results).Head, neededBoost results

    let measurement =
        if System.Double.IsNaN measured.Value then
            "With our defaults there is no design without a surface to compare with."
        elif measured.Value >= impliedGain then
            $"""We measure {Wording.estimate "%" measured}, which is no less."""
        elif System.Double.IsNaN needed.Value then
            $"""We measure {Wording.estimate "%" measured}, and a path over the surface that is """
            + $"{Text.number (List.last boostsDb)} dB stronger does not close the gap."
        else
            $"""We measure {Wording.estimate "%" measured}. To close the gap, the path over the surface would have """
            + $"""to be {Wording.estimate "dB" needed} stronger."""

    $"The paper's gains of {percent EfficiencyClaims.gainOverStarRis} over STAR-RIS and "
    + $"{percent EfficiencyClaims.gainOverNoRis} over no surface put STAR-RIS {percent impliedGain} above no surface, "
    + $"which no gain limit affects. {measurement}"

/// How the same gain varies over the settings, whose points the claims have run.
let acrossSettings (find: Measure.Source) (settings: PaperSetting list) : string =
    let trials (kind: Scheme) (setting: PaperSetting) = find (at kind setting.Point)

    let complete (setting: PaperSetting) =
        [ Scheme.StarRis; Scheme.NoRis ]
        |> List.forall (fun kind ->
            (PaperRanges.obstacles (at kind setting.Point)).IsEmpty
            && trials kind setting |> List.forall _.Found.IsSome)

    let values =
        [
            for setting in List.filter complete settings ->
                (Measure.gain (trials Scheme.StarRis setting) (trials Scheme.NoRis setting)).Value
        ]

    $"Even at the edges of their targets, the two claims need STAR-RIS {percent leastImpliedGain} above no surface."
    + (if values.IsEmpty then
           ""
       else
           $""" In the {Text.plural values.Length "setting"} where both have a design on every draw, we measure from """
           + $"""{Wording.amount "%" (List.min values)} to {Wording.amount "%" (List.max values)}.""")

let private draw (results: Results list) =
    let curve =
        Curve.create "STAR-RIS" (LineStyle.ofScheme Scheme.StarRis) Stroke.Marked (gains results)

    let panel =
        Panel.create
            (Ruler.linear "Extra gain of the path over the surface (dB)")
            (Ruler.linear "Gain over no surface (%)")
            [ curve ]
        |> Panel.withReference $"Implied by the paper: {percent impliedGain}" impliedGain

    Figure(
        "What STAR-RIS would need for the gain that the paper implies",
        $"{PointFigures.means results.Head} The budget is {Text.number EfficiencyClaims.namedPowerDbm} dBm. The link "
        + "from the "
        + "base station to the surface is made stronger, with its errors, and the direct link stays as it is.",
        Drawing.sideBySide [ panel ],
        Table(
            [ "extra_gain_db"; "gain_percent" ],
            [
                for boost, gain in gains results -> [ Cell.Number boost; Cell.Interval gain ]
            ]
        )
    )

let exhibit (study: Reproduction) (point: Scenario) : Exhibit =
    let model (decibels: float) =
        if decibels = 0.0 then
            ChannelModel.standard
        else
            ChannelModel.create $"G + {Text.number decibels} dB" (fun scenario draw _ ->
                boosted decibels (Scenario.channels draw scenario))

    let start (kind: Scheme) =
        Experiment.ofScenario (at kind point)
        |> Experiment.draws (study.HeadlineDraws point)

    {
        Name = name
        Experiments =
            [
                start Scheme.StarRis |> Experiment.channelModels (List.map model boostsDb)
                start Scheme.NoRis
            ]
        Draw = draw
    }
