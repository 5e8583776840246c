using System.Numerics;
using static MfRisFunctional.Conic.AffineMatrix;

namespace MfRisFunctional.Conic.Tests;

/// <summary>A program, and the optimum that a closed form gives for it.</summary>
internal sealed record SolvedCase(string Name, Model Model, double Optimum);

/// <summary>Seeded programs of kinds that are hard on an interior-point solver, each over many scales.</summary>
internal static class HardFamilies
{
    /// <summary>The largest gᵀw over the unit disc, when the power that leaks through w₀ is limited.</summary>
    public static IEnumerable<SolvedCase> InterferenceLimits() =>
        from decade in Enumerable.Range(-14, 27)
        from form in Enumerable.Range(0, 5)
        select InterferenceLimit(new Random((5 * decade) + form + 100), Math.Pow(10, decade), form);

    /// <summary>
    /// The least sum of squared distances from a number to some others, which is reached at their mean.
    /// </summary>
    public static IEnumerable<SolvedCase> LeastSquares() =>
        from decade in Enumerable.Range(-8, 21)
        from form in Enumerable.Range(0, 5)
        select LeastSquares(new Random((5 * decade) + form + 100), Math.Pow(10, decade), form);

    /// <summary>The squared distance from a point to a simplex.</summary>
    public static IEnumerable<SolvedCase> Projections() =>
        from decade in Enumerable.Range(-6, 13)
        from form in Enumerable.Range(0, 4)
        select Projection(new Random((4 * decade) + form + 100), Math.Pow(10, decade), form);

    /// <summary>Water-filling, with the noise inside the logarithms in watts.</summary>
    public static IEnumerable<SolvedCase> WaterFilling() =>
        from decade in Enumerable.Range(-20, 24)
        from form in Enumerable.Range(0, 5)
        select WaterFilling(new Random((5 * decade) + form + 100), Math.Pow(10, decade), form);

    /// <summary>
    /// The relaxed bisection of a ring with chords. By symmetry it is n λ₂ / 4, with λ₂ from the Laplacian.
    /// </summary>
    public static IEnumerable<SolvedCase> Partitions() =>
        from seed in Enumerable.Range(0, 12)
        select Partition(new Random(seed), 8 + (5 * seed), Math.Pow(10, (3 * (seed % 5)) - 6), seed % 2 == 0);

    /// <summary>The most gain from a unit of power that reaches none of some other users.</summary>
    public static IEnumerable<SolvedCase> ZeroForcing() =>
        from seed in Enumerable.Range(0, 24)
        select ZeroForcing(new Random(seed), 4 + (seed % 7), Math.Pow(10, -(seed % 8)), seed % 3);

    /// <summary>
    /// Robust power control in which one user's error can cancel the channel, so no beam serves that user.
    /// </summary>
    public static IEnumerable<(string Name, Model Model)> RobustInfeasible() =>
        from seed in Enumerable.Range(0, 96)
        select ($"seed {seed}", RobustInfeasible(new Random(seed), seed));

    /// <summary>
    /// Programs that come arbitrarily close to feasible, or with a zero in the right place are just feasible.
    /// </summary>
    public static IEnumerable<(string Name, Model Model)> Borderline(bool feasible) =>
        from seed in Enumerable.Range(0, 120)
        select ($"seed {seed}", Borderline(new Random(seed), seed % 6, seed / 6 % 2 == 1, feasible));

    /// <summary>
    /// The same program in standard form: each cone holds variables of its own, which equalities define.
    /// </summary>
    public static ConicProgram WithSlackVariables(ConicProgram program)
    {
        PlacedCone[] moved = [.. program.Constraints.Where(placed => !placed.Cone.IsSeparable)];
        int[] rows = [.. moved.SelectMany(placed => Enumerable.Range(placed.Start, placed.Cone.Dimension))];
        SparseRows given = program.Coefficients;
        List<Triplet> entries =
        [
            .. from row in Enumerable.Range(0, program.RowCount)
            from at in Enumerable.Range(given.Starts[row], given.ColumnsOf(row).Length)
            select new Triplet(row, given.Columns[at], given.Values[at]),
            .. rows.Select((row, k) => new Triplet(row, program.ColumnCount + k, -1)),
        ];
        return program with
        {
            Variables = PlacedCone.Place(program.Variables.Concat(moved).Select(placed => placed.Cone)),
            Constraints = PlacedCone.Place(
                program.Constraints.Select(placed =>
                    placed.Cone.IsSeparable ? placed.Cone : new Cone(ConeKind.Zero, placed.Cone.Dimension)
                )
            ),
            Coefficients = SparseRows.FromTriplets(program.RowCount, program.ColumnCount + rows.Length, entries),
            Costs = [.. program.Costs, .. new double[rows.Length]],
        };
    }

    /// <summary>States ‖x‖² ≤ t in one of the ways that modelling tools have.</summary>
    private static void Square(Model model, AffineMatrix x, Affine t, int form) =>
        _ = form switch
        {
            0 => model.NormAtMost(Stack(Vector(1 - t), 2 * x), 1 + t),
            1 => model.NormAtMost(Stack(2 * x, Vector(t - 1)), t + 1),
            2 => model.NormAtMost(Stack(Vector((1 - t) / 2), x), (1 + t) / 2),
            3 => model.SquaredNormAtMost(x, t),
            _ => (object)
                model.Psd(
                    Hermitian([
                        [Identity(x.Rows), x],
                        [t],
                    ])
                ),
        };

    private static SolvedCase InterferenceLimit(Random random, double power, int form)
    {
        // The constant 1 + I holds only so many of the limit's digits.
        double limit = form == 0 ? (1 + power - (1 - power)) / 2 : power,
            reach = 0.01 + (0.5 * random.NextDouble()),
            gain = Math.Sqrt(power) * Math.Pow(10, random.Next(-2, 3));
        var model = new Model();
        AffineMatrix w = model.RealVector(2);
        model.NormAtMost(w, 1);
        Affine bound =
            form == 0 ? power
            : form == 4 ? limit
            : model.Real();
        Square(model, Vector(Math.Sqrt(limit) / reach * w[0]), bound, form < 2 ? random.Next(3) : form + 1);
        if (!bound.IsConstant)
        {
            model.AtMost(bound, limit);
        }

        model.Maximize(gain * ((2 * w[0]) + w[1]));
        return new($"limit {power:0e0}, form {form}", model, gain * ((2 * reach) + Math.Sqrt(1 - (reach * reach))));
    }

    private static SolvedCase LeastSquares(Random random, double size, int form)
    {
        double[] points = [.. Enumerable.Range(0, random.Next(2, 30)).Select(_ => size * random.Symmetric())];
        var model = new Model();
        (Affine x, Affine t, double mean) = (model.Real(), model.Real(), points.Average());
        Square(model, Vector([.. points.Select(point => x - point)]), t, form);
        model.Minimize(t);
        return new($"size {size:0e0}, form {form}", model, points.Sum(point => (point - mean) * (point - mean)));
    }

    private static SolvedCase Projection(Random random, double size, int form)
    {
        double[] point = [.. Enumerable.Range(0, random.Next(5, 120)).Select(_ => size * random.NextDouble())];
        double total = random.Next(2) == 0 ? size : Math.Min(1, size),
            shift = Root(level => total - point.Sum(entry => Math.Max(0, entry - level)), -total, size);
        var model = new Model();
        (AffineMatrix x, Affine t) = (model.NonNegativeVector(point.Length), model.Real());
        model.Equal(x.Sum, total);
        Square(model, Vector([.. point.Select((entry, i) => x[i] - entry)]), t, form);
        model.Minimize(t);
        return new($"size {size:0e0}, form {form}", model, point.Sum(entry => Math.Pow(Math.Min(entry, shift), 2)));
    }

    /// <summary>Forms 0 to 3 maximise the rate, and form 4 asks for that rate with the least power.</summary>
    private static SolvedCase WaterFilling(Random random, double noise, int form)
    {
        double budget = Math.Pow(10, random.Next(-3, 3)),
            snr = Math.Pow(10, random.Next(0, 7));
        double[] gains =
        [
            .. Enumerable
                .Range(0, random.Next(2, 40))
                .Select(_ => snr * noise / budget * Math.Pow(10, -4 * random.NextDouble())),
        ];
        double water = Root(
            level => gains.Sum(gain => Math.Max(0, level - (noise / gain))) - budget,
            0,
            budget + (noise / gains.Max())
        );
        double unit = form == 1 ? noise : 1,
            rate = gains.Sum(gain => Math.Log(Math.Max(noise, gain * water) / unit));
        var model = new Model();
        (AffineMatrix powers, AffineMatrix logs) = (
            model.NonNegativeVector(gains.Length),
            model.RealVector(gains.Length)
        );
        for (int k = 0; k < gains.Length; k++)
        {
            Affine received = (noise + (gains[k] * powers[k])) / unit;
            if (form == 2)
            {
                (Affine defined, received) = (received, model.Real());
                model.Equal(received, defined);
            }

            model.ExpAtMost(logs[k], received);
        }

        if (form == 4)
        {
            model.AtLeast(logs.Sum, rate);
            model.Minimize(powers.Sum);
        }
        else
        {
            _ = form == 3 ? (object)model.Equal(powers.Sum, budget) : model.AtMost(powers.Sum, budget);
            model.Maximize(logs.Sum);
        }

        return new($"noise {noise:0e0}, form {form}", model, form == 4 ? budget : rate);
    }

    private static SolvedCase Partition(Random random, int nodes, double weight, bool asInequality)
    {
        int[] hops = [1, random.Next(2, nodes / 2)];
        AffineMatrix cut = Create(
            nodes,
            nodes,
            (i, j) =>
                weight
                / 4
                * (
                    i == j ? 4
                    : hops.Contains(Math.Min(Math.Abs(i - j), nodes - Math.Abs(i - j))) ? -1
                    : 0
                )
        );
        (AffineMatrix ones, var model) = (Create(nodes, nodes, (_, _) => 1), new Model());
        if (asInequality)
        {
            AffineMatrix prices = model.RealVector(nodes);
            model.Psd(cut + (model.Real() * ones) - Create(nodes, nodes, (i, j) => i == j ? prices[i] : 0));
            model.Maximize(prices.Sum);
        }
        else
        {
            SemidefiniteVariable x = model.SymmetricPsd(nodes);
            model.Equal(x.Sum, 0);
            Array.ForEach([.. Enumerable.Range(0, nodes)], i => model.Equal(x[i, i], 1));
            model.Minimize(TraceOfProduct(cut, x));
        }

        double second = Enumerable
            .Range(1, nodes - 1)
            .Min(k => hops.Sum(hop => 2 - (2 * Math.Cos(2 * Math.PI * k * hop / nodes))));
        return new($"{nodes} nodes", model, weight * nodes * second / 4);
    }

    private static SolvedCase ZeroForcing(Random random, int antennas, double amplitude, int form)
    {
        Complex[,] channels = random.Matrix(antennas, random.Next(2, antennas));
        var model = new Model();
        SemidefiniteVariable x = model.HermitianPsd(antennas);
        int last = channels.GetLength(1) - 1;
        Affine Power(int user)
        {
            Complex[] channel = [.. Enumerable.Range(0, antennas).Select(i => amplitude * channels[i, user])];
            return form == 0
                ? (Constant(Solution.Tabulate(1, antennas, (_, i) => Complex.Conjugate(channel[i]))) * x * channel)[
                    0
                ].Real
                : x.Quadratic(channel);
        }

        for (int user = 0; user < last; user++)
        {
            _ = form == 1 ? model.AtMost(Power(user), 0) : (object)model.Equal(Power(user), 0);
        }

        model.AtMost(x.Trace, 1);
        model.Maximize(Power(last));
        double free = MathNet
            .Numerics.LinearAlgebra.Matrix<Complex>.Build.DenseOfArray(channels)
            .QR()
            .R[last, last]
            .Magnitude;
        return new($"{antennas} antennas, form {form}", model, Math.Pow(amplitude * free, 2));
    }

    private static Model RobustInfeasible(Random random, int seed)
    {
        (int antennas, int users, bool complex) = (random.Next(2, 7), 1 + (seed % 3), seed % 2 == 0);
        double amplitude = Math.Pow(10, random.Next(-3, 4)),
            noise = seed % 8 < 6 ? Math.Pow(10, random.Next(0, 2)) : 1e-4 * amplitude * amplitude;
        var model = new Model();
        AffineMatrix[] beams = [.. Enumerable.Range(0, users).Select(_ => Covariance())];
        for (int user = 0; user < users; user++)
        {
            Complex[,] channel = random.Matrix(antennas, 1, complex);
            double norm = Math.Sqrt(channel.Cast<Complex>().Sum(entry => entry.Magnitude * entry.Magnitude)),
                radius = amplitude * norm * (user == 0 ? 1 + Math.Pow(10, random.Next(-2, 1)) : 0.05);
            (AffineMatrix h, Affine multiplier) = (amplitude * Constant(channel), model.NonNegative());
            AffineMatrix useful = beams.Aggregate(2 * beams[user], (rest, beam) => rest - beam);
            model.Psd(
                Hermitian([
                    [useful + (multiplier * Identity(antennas)), useful * h],
                    [(h.Adjoint * useful * h)[0] - noise - (radius * radius * multiplier)],
                ])
            );
        }

        model.Minimize(Affine.Sum(beams.Select(beam => beam.Trace)));
        return model;

        AffineMatrix Covariance()
        {
            if (seed % 4 < 2)
            {
                return complex ? model.HermitianPsd(antennas) : model.SymmetricPsd(antennas);
            }

            AffineMatrix free = complex ? model.HermitianMatrix(antennas) : model.SymmetricMatrix(antennas);
            model.Psd(free);
            return free;
        }
    }

    /// <summary>
    /// Each kind has a zero that forces a coordinate to vanish, and asks that coordinate to be 1, or 0 if feasible.
    /// </summary>
    private static Model Borderline(Random random, int kind, bool mixed, bool feasible)
    {
        var model = new Model();
        (double demand, int order) = (
            feasible ? 0 : random.Next(1, 9) * Math.Pow(2, random.Next(-6, 7)),
            random.Next(3, 7)
        );
        AffineMatrix v = model.RealVector(order);

        // Small whole numbers keep the structure exact.
        AffineMatrix Mixer() =>
            Create(
                order,
                order,
                (i, j) =>
                    i == j ? 1
                    : mixed && i < j ? random.Next(-2, 3)
                    : 0
            );
        AffineMatrix Mix(AffineMatrix matrix) =>
            Mixer() * Mixer().Transpose is var t ? t * matrix * t.Transpose : matrix;
        v = Mixer() * v;
        switch (kind)
        {
            case 0:
                model.Psd(
                    Mix(
                        Create(
                            order,
                            order,
                            (i, j) =>
                                i + j == 1 ? demand
                                : i == j && i > 0 ? v[i]
                                : 0
                        )
                    )
                );
                break;
            case 1:
                // Each zero on the diagonal forces the next, down a chain.
                model.Psd(
                    Mix(
                        Create(
                            order,
                            order,
                            (i, j) =>
                                i == j ? (i == 0 ? 0 : v[i])
                                : i + j == (2 * order) - 3 ? demand
                                : Math.Max(i, j) == order - 1 ? v[Math.Min(i, j) + 1]
                                : 0
                        )
                    )
                );
                break;
            case 2:
                model.NormAtMost(Vector(v[0], demand, v[1]), v[0]);
                break;
            case 3:
                model.SquaredNormAtMost(Vector(demand, v[2]), v[0], v[1]);
                model.AtMost(v[0], 0);
                break;
            case 4:
                model.ExpAtMost(v[0], demand, v[1]);
                model.AtMost(v[1], 0);
                break;
            default:
                SemidefiniteVariable x = model.SymmetricPsd(order);
                AffineMatrix turned = Mix(x);
                model.Equal(turned[0, 0], 0);
                model.Equal(turned[0, 1], demand);
                model.Equal(turned[order - 1, order - 1], 1);
                break;
        }

        return model;
    }

    /// <summary>The root of a rising function, by bisection.</summary>
    private static double Root(Func<double, double> function, double low, double high)
    {
        for (int step = 0; step < 200; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = function(middle) < 0 ? (middle, high) : (low, middle);
        }

        return low;
    }
}
