namespace MfRisFunctional

/// What must be true for a claim to hold. It names its points, so the study computes those and no others.
[<RequireQualifiedAccess>]
type internal Condition =
    | Compare of Target * first: Side * second: Side
    | All of Condition list
    | Any of Condition list
    /// The user's scenario rules the comparison out.
    | Impossible of reason: string

/// One statement of A. Zheng, W. Ni, W. Wang, H. Tian and C. Yuen, arXiv:2412.08032, in our own words, and its test.
[<ReferenceEquality>]
type internal Claim =
    {
        Id: string
        Statement: string
        /// The claim as a few words in a list.
        Topic: string
        /// Its figure or section in the paper.
        Source: string
        /// The paper's number, where it gives one.
        Published: float option
        Quantity: Quantity
        /// Whether its measure differs so little between draws that a few decide it, whichever way.
        IsClearCut: bool
        Condition: PaperSetting -> Condition
    }

[<RequireQualifiedAccess>]
module internal Condition =
    let side (noun: string) (point: Scenario) : Side = { Noun = noun; Scenarios = [ point ] }

    let above (first: Side) (second: Side) : Condition =
        Condition.Compare(Target.positive, first, second)

    /// A channel file fixes the sizes and the geometry.
    let ifDrawn (condition: PaperSetting -> Condition) (setting: PaperSetting) : Condition =
        if (Scenario.availableDraws setting.Point).IsSome then
            Condition.Impossible "The channel file fixes the sizes and the positions."
        else
            condition setting

    let rec points (condition: Condition) : Scenario list =
        match condition with
        | Condition.Compare(_, first, second) -> first.Scenarios @ second.Scenarios
        | Condition.All parts
        | Condition.Any parts -> List.collect points parts
        | Condition.Impossible _ -> []

    /// The finding of the comparison that decides.
    let rec judge (find: Measure.Source) (quantity: Quantity) (condition: Condition) : Finding =
        match condition with
        | Condition.Compare(target, first, second) -> Measure.compare find quantity target first second
        | Condition.All parts -> parts |> List.map (judge find quantity) |> List.minBy Finding.strength
        | Condition.Any parts -> parts |> List.map (judge find quantity) |> List.maxBy Finding.strength
        | Condition.Impossible reason -> Finding.unmeasured Target.positive 0 Verdict.NotRun reason

[<RequireQualifiedAccess>]
module internal Claim =
    /// A claim of an order or a trend. The words are its statement and its topic.
    let create
        (id: string)
        (source: string)
        (quantity: Quantity)
        (statement: string, topic: string)
        (condition: PaperSetting -> Condition)
        : Claim =
        let allowed (setting: PaperSetting) =
            let wanted = condition setting

            match List.collect PaperRanges.obstacles (Condition.points wanted) with
            | [] -> wanted
            | obstacle :: _ -> Condition.Impossible obstacle

        {
            Id = id
            Statement = statement
            Topic = topic
            Source = source
            Published = None
            Quantity = quantity
            IsClearCut = false
            Condition = allowed
        }

    /// A claim that the paper gives a number for. The condition is made for that number's target.
    let ofNumber
        (id: string)
        (source: string)
        (quantity: Quantity, published: float)
        (statement: string, topic: string)
        (condition: Target -> PaperSetting -> Condition)
        : Claim =
        let words =
            statement, $"the {Wording.exact (Measure.unit quantity) published} {topic}"

        { create id source quantity words (condition (Target.near published)) with
            Published = Some published
        }

    let unit (claim: Claim) : string = Measure.unit claim.Quantity

    let clearCut (claim: Claim) : Claim = { claim with IsClearCut = true }

    /// Claims on iterations are about the paper's method, whichever the setting has.
    let methodIn (setting: PaperSetting) (claim: Claim) : Method =
        if claim.Quantity = Quantity.ExtraIterations then
            Method.Paper
        else
            Scenario.get Key.method setting.Point
