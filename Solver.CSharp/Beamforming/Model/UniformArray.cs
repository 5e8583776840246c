namespace MfRisFunctional.Beamforming;

/// <summary>The axis along which a linear array lies, or the two that a planar array spans.</summary>
public enum ArrayOrientation
{
    /// <summary>A line along x.</summary>
    X,

    /// <summary>A line along y.</summary>
    Y,

    /// <summary>A vertical line.</summary>
    Z,

    /// <summary>A horizontal plane, whose rows run along x.</summary>
    XY,

    /// <summary>A vertical plane, whose rows run along x.</summary>
    XZ,

    /// <summary>A vertical plane, whose rows run along y.</summary>
    YZ,
}

/// <summary>
/// The shape of a linear or planar array. A plane is filled column by column, so with <see cref="Rows"/> set, more
/// elements extend it and leave the earlier ones where they were.
/// </summary>
public sealed record UniformArray
{
    /// <summary>The array's axes.</summary>
    public ArrayOrientation Orientation { get; init; } = ArrayOrientation.X;

    /// <summary>The rows of a planar array. With 0, it is the full rectangle that is nearest to a square.</summary>
    public int Rows { get; init; }

    /// <summary>The distance between neighbours, in wavelengths.</summary>
    public double SpacingWavelengths { get; init; } = 0.5;

    /// <summary>The rows that this many elements fill: 1 for a linear array.</summary>
    public int RowsOf(int elements) =>
        Directions.Across == default ? 1
        : Rows > 0 ? Math.Min(Rows, elements)
        : Enumerable.Range(1, (int)Math.Sqrt(elements)).Last(rows => elements % rows == 0);

    /// <summary>Each element's phase factor for a plane wave along a direction of any length.</summary>
    public ImmutableArray<Complex> Response(int elements, Position direction)
    {
        Validate();
        (Position along, Position across) = Directions;
        int rows = RowsOf(elements);
        double step = 2 * SpacingWavelengths * Math.PI,
            length = direction.DistanceTo(default);

        double Phase(int element) =>
            (step * (element / rows) * along.Dot(direction) / length)
            + (step * (element % rows) * across.Dot(direction) / length);

        return [.. Enumerable.Range(0, elements).Select(element => Complex.FromPolarCoordinates(1, Phase(element)))];
    }

    internal void Validate()
    {
        Require.Positive(SpacingWavelengths, "An array's spacing");
        Require.NonNegative(Rows, "An array's number of rows");
    }

    private (Position Along, Position Across) Directions =>
        Orientation switch
        {
            ArrayOrientation.X => (new(1, 0, 0), default),
            ArrayOrientation.Y => (new(0, 1, 0), default),
            ArrayOrientation.Z => (new(0, 0, 1), default),
            ArrayOrientation.XY => (new(1, 0, 0), new(0, 1, 0)),
            ArrayOrientation.XZ => (new(1, 0, 0), new(0, 0, 1)),
            ArrayOrientation.YZ => (new(0, 1, 0), new(0, 0, 1)),
            _ => throw new ArgumentException($"{Orientation} is not an array's orientation."),
        };
}
