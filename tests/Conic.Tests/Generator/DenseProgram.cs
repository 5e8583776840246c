namespace MfRisFunctional.Conic.Tests;

/// <summary>
/// A small program under construction: min cᵀx over x in some cones, with A x + b in others. Its changes of units
/// share no code with the solver's.
/// </summary>
internal sealed class DenseProgram
{
    private readonly List<Cone> variables = [];
    private readonly List<Cone> constraints = [];
    private readonly List<Dictionary<int, double>> rows = [];
    private readonly List<double> constants = [];
    private readonly List<double> costs = [];

    /// <summary>Adds a cone of variables with these costs, and returns its first column.</summary>
    public int AddVariables(Cone cone, params double[] prices)
    {
        variables.Add(cone);
        costs.AddRange(prices);
        return costs.Count - prices.Length;
    }

    public int AddScalar(ConeKind kind, double cost) => AddVariables(new Cone(kind, 1), cost);

    public void Add(Cone cone, params Row[] coordinates)
    {
        constraints.Add(cone);
        rows.AddRange(coordinates.Select(row => row.Terms.ToDictionary()));
        constants.AddRange(coordinates.Select(row => row.Constant));
    }

    public void AddInequality(Row row) => Add(new Cone(ConeKind.NonNegative, 1), row);

    /// <summary>Gives each cone of rows and of variables a unit of its own, up to so many powers of ten away.</summary>
    public void ChangeUnits(Random random, double rowDecades, double columnDecades)
    {
        foreach (PlacedCone placed in PlacedCone.Place(constraints))
        {
            double unit = random.Decades(-rowDecades, rowDecades);
            Array.ForEach(Coordinates(placed), row => ScaleRow(row, unit));
        }

        foreach (PlacedCone placed in PlacedCone.Place(variables))
        {
            double unit = random.Decades(-columnDecades, columnDecades);
            Array.ForEach(Coordinates(placed), column => ScaleColumn(column, unit));
        }
    }

    /// <summary>
    /// Maps each constraint's cone onto itself, so that its coordinates differ in size by up to so many powers of ten.
    /// </summary>
    public void MakeLopsided(Random random, double decades)
    {
        foreach (PlacedCone placed in PlacedCone.Place(constraints))
        {
            (Cone cone, int start) = placed;
            double[] units = [.. Enumerable.Range(0, cone.Size).Select(_ => random.Decades(-decades, decades))];
            if (cone.Kind is ConeKind.Exponential or ConeKind.DualExponential)
            {
                (int shifted, int by) = cone.Kind == ConeKind.Exponential ? (2, 1) : (1, 2);
                ScaleRow(start, units[0]);
                AddToRow(start + shifted, start + by, Math.Log(units[0]));
            }
            else if (cone.IsMatrix || cone.Kind == ConeKind.Rotated)
            {
                for (int i = 0; i < cone.Dimension; i++)
                {
                    (int first, int second) =
                        cone.IsMatrix ? (cone.Entry(i).Row, cone.Entry(i).Column)
                        : i < 2 ? (i, i)
                        : (0, 1);
                    ScaleRow(start + i, Math.Sqrt(units[first] * units[second]));
                }
            }
        }
    }

    /// <summary>The standard form: every inequality and cone holds new variables, which equalities define.</summary>
    public void AddSlackVariables()
    {
        PlacedCone[] placedCones = PlacedCone.Place(constraints);
        constraints.Clear();
        foreach (PlacedCone placed in placedCones)
        {
            constraints.Add(new Cone(ConeKind.Zero, placed.Cone.Dimension));
            if (placed.Cone.Kind != ConeKind.Zero)
            {
                int first = AddVariables(placed.Cone, new double[placed.Cone.Dimension]);
                Array.ForEach(Coordinates(placed), row => rows[row][first + row - placed.Start] = -1);
            }
        }
    }

    public ConicProgram Build(double costFactor) =>
        new()
        {
            Variables = PlacedCone.Place(variables),
            Constraints = PlacedCone.Place(constraints),
            Coefficients = SparseRows.FromTriplets(
                rows.Count,
                costs.Count,
                [.. rows.SelectMany((terms, row) => terms.Select(term => new Triplet(row, term.Key, term.Value)))]
            ),
            Constants = [.. constants],
            Costs = [.. costs.Select(cost => costFactor * cost)],
        };

    private static int[] Coordinates(PlacedCone placed) => [.. Enumerable.Range(placed.Start, placed.Cone.Dimension)];

    private void ScaleRow(int row, double factor)
    {
        rows[row] = rows[row].ToDictionary(term => term.Key, term => factor * term.Value);
        constants[row] *= factor;
    }

    private void AddToRow(int row, int source, double factor)
    {
        foreach ((int column, double value) in rows[source])
        {
            rows[row][column] = rows[row].GetValueOrDefault(column) + (factor * value);
        }

        constants[row] += factor * constants[source];
    }

    private void ScaleColumn(int column, double factor)
    {
        foreach (Dictionary<int, double> terms in rows.Where(terms => terms.ContainsKey(column)))
        {
            terms[column] *= factor;
        }

        costs[column] *= factor;
    }
}

/// <summary>A constant plus multiples of some columns.</summary>
internal sealed record Row(double Constant, params (int Column, double Value)[] Terms);
