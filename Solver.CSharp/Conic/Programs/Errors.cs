namespace MfRisFunctional.Conic;

/// <summary>The residuals and the gap of a solution, to compare with a tolerance.</summary>
internal readonly record struct Errors(double Primal, double Dual, double Gap)
{
    public double Largest => Math.Max(Gap, Math.Max(Primal, Dual));

    public Errors AtLeast(Errors other) =>
        new(Math.Max(Primal, other.Primal), Math.Max(Dual, other.Dual), Math.Max(Gap, other.Gap));
}
