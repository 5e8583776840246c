namespace MfRisFunctional

/// One statement of A. Zheng, W. Ni, W. Wang, H. Tian and C. Yuen, arXiv:2412.08032, in our own words, and its test.
[<NoEquality; NoComparison>]
type internal Claim =
    {
        Id: string
        Statement: string
        /// The paper's number, where it gives one.
        Published: float option
        Unit: string
        /// Claims on convergence are about the paper's method, whichever method the sweeps use.
        PaperMethodOnly: bool
        Test: Measure.Source -> Variant -> Finding
    }

[<RequireQualifiedAccess>]
module internal Claim =
    let create (id: string) (unit: string) (statement: string) (test: Measure.Source -> Variant -> Finding) : Claim =
        {
            Id = id
            Statement = statement
            Published = None
            Unit = unit
            PaperMethodOnly = false
            Test = test
        }

    /// A claim that the paper gives a number for.
    let ofNumber
        (id: string)
        (published: float)
        (unit: string)
        (statement: string)
        (measure: Measure.Source -> Scenario -> Evidence)
        : Claim =
        let test find (variant: Variant) =
            let finding = Finding.judge (Target.near published) (measure find variant.Point)

            let size =
                if finding.Estimate.Value > published then
                    "larger"
                else
                    "smaller"

            if finding.Verdict <> Verdict.Holds && finding.Estimate.Lower > 0.0 then
                { finding with
                    Note = $"Same direction; ours is {size}. {finding.Note}".TrimEnd()
                }
            else
                finding

        { create id unit statement test with
            Published = Some published
        }
