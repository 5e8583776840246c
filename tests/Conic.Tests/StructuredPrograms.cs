using System.Numerics;
using static MfRisFunctional.Conic.AffineMatrix;

namespace MfRisFunctional.Conic.Tests;

/// <summary>Programs whose matrices have a structure that the presolve or the blocks can use.</summary>
internal static class StructuredPrograms
{
    /// <summary>
    /// The dual of a max-cut relaxation on a sparse random graph. With several parts, their nodes are interleaved.
    /// </summary>
    public static ConicProgram MaxCut(int nodes, bool complex, int seed, int parts = 1)
    {
        (var random, var model) = (new Random(seed), new Model());
        AffineMatrix prices = model.RealVector(nodes);
        AffineMatrix upper = Create(
            nodes,
            nodes,
            (i, j) =>
                i == j ? prices[i] / 2
                : i < j && (j - i) % parts == 0 && (j - i == parts || random.Next(nodes) < 2)
                    ? new Complex(random.Symmetric(), complex ? random.Symmetric() : 0)
                : Affine.Zero
        );
        model.Psd(upper + upper.Adjoint);
        model.Minimize(prices.Sum);
        return model.ToProgram();
    }

    /// <summary>The relaxed choice of phases that maximises the weakest user's gain, with two antennas.</summary>
    /// <param name="order">The matrix's order.</param>
    /// <param name="users">The number of users.</param>
    /// <param name="factored">Whether the gains are stated by their factors, or entry by entry.</param>
    /// <param name="leakage">The weight of another channel's gain, which is subtracted.</param>
    public static ConicProgram Phases(int order, int users, bool factored, double leakage = 0)
    {
        (var random, var model) = (new Random(order), new Model());
        SemidefiniteVariable x = model.HermitianPsd(order);
        Array.ForEach([.. Enumerable.Range(0, order)], i => model.Equal(x[i, i], 1));
        Affine[] gains =
        [
            .. Enumerable
                .Range(0, users)
                .Select(_ =>
                    (x.TraceOfCongruence(random.Matrix(order, 2)) - (leakage * x.Quadratic(random.Vector(order))))
                    / (order * order)
                ),
        ];
        Affine least = users == 1 ? gains[0] : model.Real();
        Array.ForEach(users == 1 ? [] : gains, gain => model.AtLeast(gain, least));
        model.Maximize(least);
        return factored ? model.ToProgram() : model.ToProgram().Expand();
    }

    /// <summary>The max-cut dual with one more variable, which costs nothing and adds a matrix of rank one.</summary>
    public static ConicProgram WithFace(int nodes, bool complex, bool dense)
    {
        (var random, var model) = (new Random(nodes), new Model());
        (AffineMatrix prices, AffineMatrix normal) = (
            model.RealVector(nodes),
            Constant(random.Matrix(nodes, 1, complex))
        );
        AffineMatrix weights = dense
            ? Constant(random.Hermitian(nodes, complex))
            : Create(nodes, nodes, (i, j) => Math.Abs(i - j) == 1 ? 1 : 0);
        model.Psd(
            weights
                + Create(nodes, nodes, (i, j) => i == j ? prices[i] : 0)
                + (model.NonNegative() * (normal * normal.Adjoint))
        );
        model.Minimize(prices.Sum);
        return model.ToProgram();
    }
}
