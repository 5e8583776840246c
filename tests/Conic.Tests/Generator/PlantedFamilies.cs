using System.Numerics;

namespace MfRisFunctional.Conic.Tests;

/// <summary>A program, its optimum, and the size that an error in the optimum is relative to.</summary>
internal sealed record Plant(DenseProgram Program, double Optimum, double Size);

/// <summary>
/// Programs built around a known optimum, with tiny and huge constants and with bounds that do not bind.
/// </summary>
internal static class PlantedFamilies
{
    private static readonly Cone Exponential = new(ConeKind.Exponential, 3);

    public static (string Name, Func<Random, Plant> Draw)[] All { get; } =
    [
        ("logarithms", Logarithms),
        ("water-filling", WaterFilling),
        ("exponentials", Exponentials),
        ("squares", Squares),
        ("beams", Beams),
        ("linear", random => Mixed(random, ConeKind.Zero, ConeKind.NonNegative, ConeKind.NonPositive)),
        ("norm cones", random => Mixed(random, ConeKind.NonNegative, ConeKind.SecondOrder, ConeKind.Rotated)),
        ("exponential cones", random => Mixed(random, ConeKind.Exponential, ConeKind.DualExponential)),
        ("semidefinite cones", random => Mixed(random, ConeKind.Symmetric, ConeKind.Hermitian)),
        ("all cones", random => Mixed(random, Enum.GetValues<ConeKind>())),
    ];

    /// <summary>
    /// The least power for which each ln(noise + gain × power) reaches its target. Some have no noise.
    /// </summary>
    private static Plant Logarithms(Random random)
    {
        var program = new DenseProgram();
        (double level, double unit) = (random.Decades(-20, 8), random.Decades(-4, 4));
        List<(int Column, double Value)> powers = [];
        for (int count = random.Next(1, 5); count > 0; count--)
        {
            double power = unit * random.Decades(-1, 1),
                signal = level * random.Decades(-1, 1),
                noise = random.Next(4) == 0 ? 0 : signal * random.Decades(-4, 1);
            int column = program.AddScalar(ConeKind.NonNegative, 1);
            program.Add(Exponential, new(noise, (column, signal / power)), new(1), new(Math.Log(noise + signal)));
            if (random.Next(5) == 0)
            {
                // Another demand leaves this logarithm slack.
                power *= random.Decades(0.1, 10);
                program.AddInequality(new(-power, (column, 1)));
            }

            powers.Add((column, power));
        }

        return WithLooseBounds(random, program, powers, powers.Sum(power => power.Value));
    }

    /// <summary>The most rate from a budget, or the least power for a rate. The water level is chosen first.</summary>
    private static Plant WaterFilling(Random random)
    {
        var program = new DenseProgram();
        (double noise, double water) = (random.Decades(-20, 8), random.Decades(-4, 4));
        (bool leastPower, double snr) = (random.Next(2) == 0, random.Decades(0.5, 5));
        (List<(int Column, double Value)> powers, List<(int, double)> logarithms) = ([], []);
        double rate = 0;
        for (int k = 0, count = random.Next(2, 10); k < count; k++)
        {
            double gain = noise / water * snr * (k == 0 ? 1 : random.Decades(-3, 0));
            int power = program.AddScalar(ConeKind.NonNegative, leastPower ? 1 : 0),
                logarithm = program.AddScalar(ConeKind.Free, leastPower ? 0 : -1);
            program.Add(Exponential, new(noise, (power, gain)), new(1), new(0, (logarithm, 1)));
            powers.Add((power, Math.Max(0, water - (noise / gain))));
            logarithms.Add((logarithm, 1));
            rate += Math.Log(Math.Max(noise, gain * water));
        }

        double budget = powers.Sum(power => power.Value);
        program.AddInequality(
            leastPower ? new(-rate, [.. logarithms]) : new(budget, [.. powers.Select(power => (power.Column, -1.0))])
        );
        Plant plant = WithLooseBounds(random, program, [.. powers.Select(power => (power.Column, water))], budget);
        return leastPower ? plant : plant with { Optimum = -rate, Size = Math.Max(1, Math.Abs(rate)) };
    }

    /// <summary>The least sum of exponentials whose exponents have a given mean. All are then equal.</summary>
    private static Plant Exponentials(Random random)
    {
        var program = new DenseProgram();
        (double mean, int count) = (random.Between(-40, 40), random.Next(1, 5));
        (List<(int, double)> bounds, List<(int, double)> exponents) = ([], []);
        for (int k = 0; k < count; k++)
        {
            (int bound, int exponent) = (program.AddScalar(ConeKind.Free, 1), program.AddScalar(ConeKind.Free, 0));
            program.Add(Exponential, new(0, (bound, 1)), new(1), new(0, (exponent, 1)));
            bounds.Add((bound, Math.Exp(mean)));
            exponents.Add((exponent, 1));
        }

        program.AddInequality(new(-count * mean, [.. exponents]));
        return WithLooseBounds(random, program, bounds, count * Math.Exp(mean));
    }

    /// <summary>
    /// The least power for which each noise + gain × power covers a square, as a rotated cone or an LMI.
    /// </summary>
    private static Plant Squares(Random random)
    {
        var program = new DenseProgram();
        (double level, double unit) = (random.Decades(-20, 16), random.Decades(-4, 4));
        List<(int Column, double Value)> powers = [];
        for (int count = random.Next(1, 4); count > 0; count--)
        {
            double power = unit * random.Decades(-1, 1),
                signal = level * random.Decades(-1, 1),
                noise = random.Next(2) == 0 ? 0 : signal * random.Decades(-4, 1),
                angle = random.Between(0, Math.Tau);
            (int column, int u, int v) = (
                program.AddScalar(ConeKind.NonNegative, 1),
                program.AddScalar(ConeKind.Free, 0),
                program.AddScalar(ConeKind.Free, 0)
            );
            program.AddInequality(new(-Math.Sqrt(noise + signal), (u, Math.Cos(angle)), (v, Math.Sin(angle))));
            (Row bound, Row first, Row second) = (new(noise, (column, signal / power)), new(0, (u, 1)), new(0, (v, 1)));
            (Cone cone, Row[] rows) = random.OneOf<(Cone, Row[])>(
                (new(ConeKind.Rotated, 4), [bound, new(0.5), first, second]),
                (new(ConeKind.Hermitian, 2), [bound, first, second, new(1)]),
                (new(ConeKind.Symmetric, 3), [bound, first, new(1), second, new(0), new(1)])
            );
            program.Add(cone, rows);
            powers.Add((column, power));
        }

        return WithLooseBounds(random, program, powers, powers.Sum(power => power.Value));
    }

    /// <summary>
    /// The covariance of least trace that gives each of some orthogonal channels its power, or its rate.
    /// </summary>
    private static Plant Beams(Random random)
    {
        var program = new DenseProgram();
        var cone = new Cone(random.OneOf(ConeKind.Symmetric, ConeKind.Hermitian), random.Next(2, 6));
        double[] trace = [.. Enumerable.Range(0, cone.Dimension).Select(i => cone.Entry(i).IsDiagonal ? 1.0 : 0)];
        program.AddVariables(cone, trace);
        (double level, double unit, double total) = (random.Decades(-20, 8), random.Decades(-4, 4), 0);
        foreach (Complex[] channel in random.OrthonormalBasis(cone).Take(random.Next(1, cone.Size + 1)))
        {
            double power = unit * random.Decades(-1, 1),
                signal = level * random.Decades(-1, 1),
                noise = signal * random.Decades(-3, 1);
            (int, double)[] received =
            [
                .. ComplementaryPairs.Outer(cone, channel, 2).Select((entry, i) => (i, entry * signal / power)),
            ];
            if (random.Next(2) == 0)
            {
                program.AddInequality(new(-signal, received));
            }
            else
            {
                program.Add(Exponential, new(noise, received), new(1), new(Math.Log(noise + signal)));
            }

            total += power;
        }

        program.AddInequality(new(total * random.Looseness(), [.. trace.Select((entry, i) => (i, -entry))]));
        return new(program, total, total);
    }

    /// <summary>Random cones around complementary points, made lopsided in every second program.</summary>
    private static Plant Mixed(Random random, params ConeKind[] kinds)
    {
        PlacedCone[] variables = Cones(random, [ConeKind.Free, ConeKind.NonNegative, .. kinds]),
            constraints = Cones(random, kinds);
        (double[] x, double[] costs) = Complementary(random, variables);
        (double[] slack, double[] y) = Complementary(random, constraints);
        double density = random.OneOf(0.3, 1);
        var rows = new Row[slack.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            (int Column, double Value)[] terms =
            [
                .. from column in Enumerable.Range(0, x.Length)
                where random.NextDouble() < density
                select (column, random.Between(-1, 1)),
            ];
            rows[row] = new(slack[row] - terms.Sum(term => term.Value * x[term.Column]), terms);
            Array.ForEach(terms, term => costs[term.Column] += term.Value * y[row]);
        }

        var program = new DenseProgram();
        Array.ForEach(variables, placed => program.AddVariables(placed.Cone, costs[placed.Start..placed.End]));
        Array.ForEach(constraints, placed => program.Add(placed.Cone, rows[placed.Start..placed.End]));
        program.MakeLopsided(random, random.OneOf(0, 0, 6, 14));
        (double share, double bound) = (random.OneOf(0, 0.3, 1), 4 * random.Looseness());
        foreach (int column in Enumerable.Range(0, x.Length).Where(_ => random.NextDouble() < share))
        {
            program.AddInequality(new(bound + Math.Abs(x[column]), (column, random.OneOf(-1, 1))));
        }

        double optimum = costs.Zip(x, (cost, value) => cost * value).Sum();
        return new(program, optimum, Math.Max(1, Math.Abs(optimum)));
    }

    private static PlacedCone[] Cones(Random random, ConeKind[] kinds) =>
        PlacedCone.Place(
            from _ in Enumerable.Range(0, random.Next(1, 6))
            let kind = random.OneOf(kinds)
            select new Cone(
                kind,
                kind is ConeKind.Exponential or ConeKind.DualExponential
                    ? 3
                    : random.Next(kind == ConeKind.Rotated ? 3 : 1, 6)
            )
        );

    private static (double[] Primal, double[] Dual) Complementary(Random random, PlacedCone[] cones)
    {
        (double[] Primal, double[] Dual)[] pairs =
        [
            .. cones.Select(placed => random.Pair(placed.Cone, (Inside)random.Next(3))),
        ];
        return ([.. pairs.SelectMany(pair => pair.Primal)], [.. pairs.SelectMany(pair => pair.Dual)]);
    }

    /// <summary>Bounds some variables of given sizes: not at all, in their sum, one by one, or in their norm.</summary>
    private static Plant WithLooseBounds(
        Random random,
        DenseProgram program,
        List<(int Column, double Value)> sizes,
        double optimum
    )
    {
        double bound = sizes.Sum(size => size.Value) * random.Looseness();
        switch (random.Next(6))
        {
            case 0 or 1:
                program.AddInequality(new(bound, [.. sizes.Select(size => (size.Column, -1.0))]));
                break;
            case 2 or 3:
                sizes.ForEach(size => program.AddInequality(new(bound, (size.Column, -1))));
                break;
            case 4:
                program.Add(
                    new Cone(ConeKind.SecondOrder, sizes.Count + 1),
                    [new(bound), .. sizes.Select(size => new Row(0, (size.Column, 1)))]
                );
                break;
        }

        return new(program, optimum, optimum);
    }
}
