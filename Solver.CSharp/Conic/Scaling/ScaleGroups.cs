using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.Cones;

namespace MfRisFunctional.Conic.Scaling;

/// <summary>
/// The scalings of the rows, or of the columns, that leave their cones unchanged. Each coordinate is scaled by the
/// product of two groups' factors: one group twice for a scalar or a whole cone, and the groups of its row and column
/// for a matrix entry, which makes D X D.
/// </summary>
internal sealed class ScaleGroups
{
    [MethodImpl(Compile.Hot)]
    private ScaleGroups(PlacedCone[] cones, double[] data, bool dual, Func<int, bool> isWhole)
    {
        Data = data;
        (First, Second, IsSlack) = (new int[data.Length], new int[data.Length], new bool[data.Length]);
        for (int k = 0; k < cones.Length; k++)
        {
            Cone cone = dual ? cones[k].Cone.Dual : cones[k].Cone;
            (ConeFamily family, Range span) = (cone.Family, cones[k].Start..cones[k].End);
            Span<int> first = First.AsSpan(span),
                second = Second.AsSpan(span);
            bool whole = family.ScaleGroupCount(cone) == 1 || isWhole(k);
            if (!whole)
            {
                family.AssignScaleGroups(cone, first, second);
            }

            for (int i = 0, at = cones[k].Start; i < first.Length; i++, at++)
            {
                (first[i], second[i]) = (first[i] + Count, second[i] + Count);
                IsSlack[at] = data[at] != 0 && family.Loosens(cone, i, data[at]);
            }

            Count += whole ? 1 : family.ScaleGroupCount(cone);
        }
    }

    public int Count { get; }

    public int[] First { get; }

    public int[] Second { get; }

    /// <summary>The constants of the rows, or the costs of the columns.</summary>
    public double[] Data { get; }

    /// <summary>
    /// Whether a constant only loosens its constraint, so that a huge one need not mean a huge solution.
    /// </summary>
    public bool[] IsSlack { get; }

    public static ScaleGroups OfRows(ConicProgram program)
    {
        var groups = new ScaleGroups(
            program.Constraints,
            program.Constants,
            dual: false,
            program.BalancedConstraints.Contains
        );
        SlackVariables.MarkConstants(program, groups.IsSlack);
        return groups;
    }

    /// <summary>A variable with factored forms is scaled as a whole, which leaves its factors as they are.</summary>
    public static ScaleGroups OfColumns(ConicProgram program)
    {
        var groups = new ScaleGroups(
            program.Variables,
            program.Costs,
            dual: true,
            variable => program.Factored.Factors.ContainsKey(variable) || program.BalancedVariables.Contains(variable)
        );
        for (int k = 0; k < program.Factored.Forms.Length; k++)
        {
            int column = program.VariableCount + k;
            groups.First[column] = groups.Second[column] = groups.First[
                program.Variables[program.Factored.Forms[k].Variable].Start
            ];
        }

        SlackVariables.MarkCosts(program, groups.IsSlack);
        return groups;
    }

    /// <summary>Multiplies each coordinate's scale by the factors of its two groups.</summary>
    [MethodImpl(Compile.Hot)]
    public void Apply(double[] factors, double[] scales)
    {
        for (int i = 0; i < scales.Length; i++)
        {
            scales[i] *= factors[First[i]] * factors[Second[i]];
        }
    }

    /// <summary>Scales that the cones allow, and that are at most the wanted ones along each diagonal.</summary>
    public double[] Nearest(double[] wanted)
    {
        double[] factors = [.. Enumerable.Repeat(double.PositiveInfinity, Count)],
            scales = [.. Enumerable.Repeat(1.0, wanted.Length)];
        for (int i = 0; i < wanted.Length; i++)
        {
            if (First[i] == Second[i])
            {
                factors[First[i]] = Math.Min(factors[First[i]], Math.Sqrt(wanted[i]));
            }
        }

        Apply(factors, scales);
        return scales;
    }

    /// <summary>The largest of the coordinates' sizes in each group.</summary>
    [MethodImpl(Compile.Hot)]
    public double[] Largest(double[] sizes)
    {
        var largest = new double[Count];
        for (int i = 0; i < sizes.Length; i++)
        {
            largest[First[i]] = double.MaxNative(largest[First[i]], sizes[i]);
            largest[Second[i]] = double.MaxNative(largest[Second[i]], sizes[i]);
        }

        return largest;
    }
}
