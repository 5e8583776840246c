namespace MfRisFunctional

/// The numbers of a metric that has several in each draw, such as one for each user.
[<NoEquality; NoComparison>]
type internal Parts =
    {
        Values: Trial -> float list option
        /// How many there are, or would be if the draw had a design.
        Count: Trial -> int
    }

/// A number to take from each draw.
[<NoEquality; NoComparison>]
type Metric =
    internal
        {
            Name: string
            Label: string
            /// The draw's value, also where its design misses a limit.
            Read: Trial -> float option
            /// Where there are several numbers, of which `Read` gives the mean.
            Parts: Parts option
            /// Where the metric means nothing, a draw is neither valued nor counted as failed.
            Applies: Trial -> bool
            /// Whether a design that misses a limit counts in a mean with its own value.
            CountsRejected: bool
            /// What a draw without a value counts as in a mean. With None it is left out, and counted.
            Otherwise: float option
            /// The values that are possible, to which an interval is cut.
            Range: float * float
            LowerIsBetter: bool
            /// Whether the values are watts, which are averaged as such and shown in dBm.
            InDbm: bool
        }

    /// The draw's value, if it counts in a mean.
    member internal this.Measure(trial: Trial) : float option =
        if this.Applies trial && (trial.IsFeasible || this.CountsRejected) then
            this.Read trial
        else
            None
