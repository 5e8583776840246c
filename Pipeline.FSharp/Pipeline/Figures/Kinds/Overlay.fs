namespace MfRisFunctional

/// Values from elsewhere, such as a published curve, to draw beside a metric's means.
[<NoEquality; NoComparison>]
type internal Overlay =
    {
        /// Their name in the legend.
        Name: string
        Metric: Metric
        /// Each at the place of a point, in the unit in which the metric is shown. The interval becomes a bar.
        Points: (int list * Estimate) list
    }
