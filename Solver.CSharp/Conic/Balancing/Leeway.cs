using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.Cones;

namespace MfRisFunctional.Conic.Balancing;

/// <summary>
/// A tiny coordinate need not hold to its own size if an unknown can mend it at no cost. In x ≥ 1e-20 and x + y ≤ 1,
/// a change of 1e-9 in x is harmless. This finds how far each coordinate may be off, if mending it may move the others
/// by their sizes, and those may be mended in turn.
/// </summary>
internal static class Leeway
{
    /// <summary>Enough to pass from a cone of slack variables through their equalities to the rows beyond.</summary>
    private const int Steps = 4;

    [MethodImpl(Compile.Hot)]
    public static double[] Of(Conditions conditions, PointUnits units, double objectiveSize)
    {
        (int[] starts, int[] columns, double[] entries) = (
            units.Coefficients.Starts,
            units.Coefficients.Columns,
            units.Coefficients.Values
        );
        Role[] roles = Roles(conditions);
        double[] sizes = [.. units.Sizes];

        // How far each coordinate and each unknown may fall, at an even index, and rise, at the next.
        (double[] room, Reach[] reach) = (new double[2 * sizes.Length], new Reach[2 * conditions.Prices.Length]);
        for (int step = 0; step < Steps; step++)
        {
            for (int at = 0; at < reach.Length; at++)
            {
                reach[at] = new Reach(objectiveSize / Math.Abs(conditions.Prices[at / 2]));
            }

            for (int i = 0, at = 0; i < sizes.Length; i++)
            {
                double own = roles[i] == Role.Equality ? units.Sizes[i] : sizes[i],
                    fall = roles[i] == Role.Ceiling ? double.PositiveInfinity : Math.Max(own, room[2 * i]),
                    rise = roles[i] == Role.Floor ? double.PositiveInfinity : Math.Max(own, room[(2 * i) + 1]);
                for (int end = starts[i + 1]; at < end; at++)
                {
                    (int lowers, double entry) = ((2 * columns[at]) + (entries[at] < 0 ? 1 : 0), Math.Abs(entries[at]));
                    reach[lowers].Limit(i, fall / entry);
                    reach[lowers ^ 1].Limit(i, rise / entry);
                }
            }

            for (int i = 0; i < sizes.Length; i++)
            {
                for (int at = starts[i]; at < starts[i + 1] && roles[i] != Role.Inner; at++)
                {
                    (int lowers, double entry) = ((2 * columns[at]) + (entries[at] < 0 ? 1 : 0), Math.Abs(entries[at]));
                    room[2 * i] = double.MaxNative(room[2 * i], entry * reach[lowers ^ 1].ToMend(i));
                    room[(2 * i) + 1] = double.MaxNative(room[(2 * i) + 1], entry * reach[lowers].ToMend(i));
                }

                bool isHigh = roles[i] == Role.Ceiling || (roles[i] == Role.Equality && conditions.Values[i] > 0);
                sizes[i] = Math.Max(sizes[i], room[(2 * i) + (isHigh ? 1 : 0)]);
            }
        }

        return sizes;
    }

    [MethodImpl(Compile.Hot)]
    private static Role[] Roles(Conditions conditions)
    {
        var roles = new Role[conditions.Values.Length];
        foreach ((Cone cone, int start) in conditions.Cones)
        {
            for (int i = 0; i < cone.Size; i++)
            {
                int coordinate = cone.IsMatrix ? cone.Coordinate(i, i) : i;
                roles[start + coordinate] =
                    cone.Kind == ConeKind.Zero ? Role.Equality
                    : cone.Family.Loosens(cone, coordinate, 1) ? Role.Floor
                    : cone.Family.Loosens(cone, coordinate, -1) ? Role.Ceiling
                    : Role.Inner;
            }
        }

        return roles;
    }

    /// <summary>How far an unknown may move one way. The coordinate that it mends does not hold it back.</summary>
    private struct Reach(double limit)
    {
        private (double Limit, int Coordinate) tightest = (limit, -1);
        private double next = limit;

        public readonly double ToMend(int coordinate) => coordinate == tightest.Coordinate ? next : tightest.Limit;

        [MethodImpl(Compile.Inline)]
        public void Limit(int coordinate, double limit)
        {
            next = double.MinNative(next, double.MaxNative(limit, tightest.Limit));
            tightest = limit < tightest.Limit ? (limit, coordinate) : tightest;
        }
    }

    private enum Role : byte
    {
        /// <summary>A change either way may leave the cone, as off a matrix's diagonal.</summary>
        Inner,

        /// <summary>It may rise freely.</summary>
        Floor,

        /// <summary>It may fall freely.</summary>
        Ceiling,
        Equality,
    }
}
