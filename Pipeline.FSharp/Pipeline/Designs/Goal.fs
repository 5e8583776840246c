namespace MfRisFunctional

/// An objective as results show it.
[<NoEquality; NoComparison>]
type internal Goal =
    {
        /// The name of its column.
        Name: string
        Title: string
        Unit: string
        LowerIsBetter: bool
        /// Its value for any design, whatever that was made for, from each user's weight.
        Value: float list -> Found -> float
    }

module internal Goal =
    let dbm (watts: float) : float = 10.0 * log10 watts + 30.0

    let private maximised (name: string) (title: string) (unit: string) (value: float list -> Found -> float) =
        {
            Name = name
            Title = title
            Unit = unit
            LowerIsBetter = false
            Value = value
        }

    let private weightedSum (weights: float list) (found: Found) =
        List.sum (List.map2 (*) weights found.Rates)

    let energyEfficiency: Goal =
        maximised "energy_efficiency" "Energy efficiency" "bit/s/Hz/W" (fun _ found -> found.EnergyEfficiency)

    let sumRate: Goal =
        maximised "sum_rate" "Sum rate" "bit/s/Hz" (fun _ found -> List.sum found.Rates)

    let smallestRate: Goal =
        maximised "smallest_rate" "Smallest rate" "bit/s/Hz" (fun _ found -> List.min found.Rates)

    let totalPower: Goal =
        {
            Name = "total_power_w"
            Title = "Total power"
            Unit = "W"
            LowerIsBetter = true
            Value = fun _ found -> found.TotalPowerWatts
        }

    let private weightedEfficiency =
        maximised "weighted_energy_efficiency" "Weighted efficiency" "bit/s/Hz/W" (fun weights found ->
            match weightedSum weights found with
            | 0.0 -> 0.0
            | rate -> rate / found.TotalPowerWatts)

    let private weightedSumRate =
        maximised "weighted_sum_rate" "Weighted sum rate" "bit/s/Hz" weightedSum

    let private smallestWeightedRate =
        maximised "smallest_weighted_rate" "Smallest weighted rate" "bit/s/Hz" (fun weights found ->
            List.min
                [
                    for weight, rate in List.zip weights found.Rates do
                        if weight > 0.0 then
                            rate / weight
                ])

    let create (objective: Objective) (weighted: bool) : Goal =
        match objective with
        | Objective.EnergyEfficiency -> if weighted then weightedEfficiency else energyEfficiency
        | Objective.SumRate -> if weighted then weightedSumRate else sumRate
        | Objective.LeastPower -> totalPower
        | Objective.MaxMinRate -> if weighted then smallestWeightedRate else smallestRate

    let hasWeights (scenario: Scenario) : bool =
        Scenario.get Key.weights scenario |> List.exists ((<>) 1.0)

    let ofScenario (scenario: Scenario) : Goal =
        create (Scenario.get Key.objective scenario) (hasWeights scenario)

    /// One value stands for every user.
    let perUser (users: int) (values: float seq) : float list =
        match List.ofSeq values with
        | [ shared ] -> List.replicate users shared
        | each -> each

    let value (goal: Goal) (scenario: Scenario) (found: Found) : float =
        goal.Value (perUser found.Rates.Length (Scenario.get Key.weights scenario)) found
