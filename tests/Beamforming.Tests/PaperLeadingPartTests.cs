using MathNet.Numerics.LinearAlgebra;

namespace MfRisFunctional.Beamforming.Tests;

public class PaperLeadingPartTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1e-5)]
    [InlineData(5e-4)]
    [InlineData(0.5)]
    public void TheLeadingPartIsMathNets(double remainder)
    {
        const int Order = 9;
        Matrix<Complex> leading = Matrix<Complex>.Build.Random(Order, 1, seed: 1),
            rest = Matrix<Complex>.Build.Random(Order, 3, seed: 2),
            matrix = (leading * leading.ConjugateTranspose()) + (remainder * rest * rest.ConjugateTranspose());
        double largest = matrix.Evd(Symmetricity.Hermitian).EigenValues.Max(value => value.Real);

        LeadingPart part = LeadingPart.Of(matrix.ToArray());
        var direction = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(part.Direction);
        Assert.Equal(1 - (largest / matrix.Trace().Real), part.Gap, 1e-9);
        Assert.InRange(((matrix * direction) - (largest * direction)).L2Norm(), 0, 1e-9 * largest);
        Assert.InRange(part.Gap - LeadingPart.LeastGap(matrix.ToArray()), -1e-12, (part.Gap * part.Gap) + 1e-12);
    }
}
