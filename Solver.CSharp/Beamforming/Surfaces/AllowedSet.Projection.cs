namespace MfRisFunctional.Beamforming;

/// <summary>One element's two coefficients.</summary>
internal readonly record struct ElementState(Complex Reflect, Complex Refract)
{
    public double Gain => Reflect.Power() + Refract.Power();

    public Complex this[int side] => side == 0 ? Reflect : Refract;

    public static ElementState Of(Complex[][] surface, int element) => new(surface[0][element], surface[1][element]);

    public void WriteTo(Complex[][] surface, int element) =>
        (surface[0][element], surface[1][element]) = (Reflect, Refract);

    public ElementState Scaled(double factor) => new(factor * Reflect, factor * Refract);
}

/// <summary>
/// The optimisers' view of the set. Near any state, an element's allowed states form a flat piece, cut off or held at
/// the gain limit: each side's coefficient is a multiple of an axis. Real multiples of either sign keep to a phase grid,
/// because half a turn is on every grid.
/// </summary>
internal sealed partial class AllowedSet
{
    /// <summary>The number of moves of one element.</summary>
    public const int Moves = TurningMoves + 4;

    // A step either way or half a turn, of either side or both.
    private const int TurningMoves = 9;

    // Keeps a value that was scaled to its limit from rounding to just above it.
    private const double Inside = 1 - 1e-12;

    private static readonly Complex[] QuarterTurns = [1, Complex.ImaginaryOne, -1, -Complex.ImaginaryOne];

    private Complex PhaseStep =>
        field != 0 ? field : field = Complex.FromPolarCoordinates(1, Math.Tau / (Phases > 0 ? Phases : 4));

    /// <summary>Whether the gains can be turned down, as far as switching the surface off.</summary>
    public bool CanDim => Given is null && !FullAmplitude;

    /// <summary>Whether a method has any coefficient to choose.</summary>
    public bool IsAdjustable => Given is null && (Uses(0) || Uses(1));

    /// <summary>Whether the set has separate pieces, so that a descent alone cannot search it.</summary>
    public bool IsRestricted => IsAdjustable && (Phases > 0 || Protocol != SurfaceProtocol.EnergySplitting);

    /// <summary>Whether a coefficient is any complex multiple of its axis, or only a real one.</summary>
    public bool HasFreePhases => Phases == 0 && Protocol != SurfaceProtocol.Coupled;

    /// <summary>Whether an element's two axes can turn together.</summary>
    public bool AxesTurn => Phases == 0 && Protocol == SurfaceProtocol.Coupled;

    /// <summary>Whether an element leaves one of two sides off. Two phases have no quarter turn between them.</summary>
    public bool KeepsOneSide =>
        Protocol switch
        {
            SurfaceProtocol.EnergySplitting => false,
            SurfaceProtocol.ModeSwitching => true,
            SurfaceProtocol.Coupled => Phases == 2,
            _ => throw Require.Unknown(Protocol),
        };

    /// <summary>The factor that brings an amplitude within a limit on its power.</summary>
    public static double Cut(double power, double limit) => power > limit ? Math.Sqrt(limit / power) * Inside : 1;

    /// <summary>The problem on the smooth set that holds this one.</summary>
    public static Problem Relaxed(Problem problem) =>
        problem with
        {
            Protocol = SurfaceProtocol.EnergySplitting,
            PhaseBits = 0,
        };

    /// <summary>Whether a side may carry signal. At full amplitude, a side without users takes what is not wanted.</summary>
    public bool IsOpen(int side) => Uses(side) || (FullAmplitude && side < Sides);

    /// <summary>The nearest allowed coefficients.</summary>
    public Complex[][] Project(Complex[][] surface)
    {
        Complex[][] nearest = Jagged.Copy(Given ?? surface);
        for (int element = 0; element < elements && Given is null; element++)
        {
            Project(ElementState.Of(surface, element)).WriteTo(nearest, element);
        }

        return nearest;
    }

    /// <summary>The nearest allowed state.</summary>
    public ElementState Project(ElementState state)
    {
        ElementState axes = Axes(state),
            flat = new(Along(axes.Reflect, state.Reflect), Along(axes.Refract, state.Refract));
        if (!FullAmplitude)
        {
            return flat.Scaled(Cut(flat.Gain, GainLimit));
        }

        flat = flat.Gain > 0 ? flat : axes;
        return flat.Scaled(Math.Sqrt(GainLimit / flat.Gain) * Inside);
    }

    /// <summary>The axes of the flat piece nearest to a state: unit numbers, or 0 for a side that the piece leaves off.</summary>
    public ElementState Axes(ElementState state)
    {
        ElementState open = new(IsOpen(0) ? state.Reflect : 0, IsOpen(1) ? state.Refract : 0);
        ElementState axes = Protocol switch
        {
            SurfaceProtocol.EnergySplitting => new(NearestAxis(open.Reflect), NearestAxis(open.Refract)),
            SurfaceProtocol.ModeSwitching => OneSide(open),
            SurfaceProtocol.Coupled => KeepsOneSide ? OneSide(open) : QuarterTurnApart(open),
            _ => throw Require.Unknown(Protocol),
        };
        return new ElementState(IsOpen(0) ? axes.Reflect : 0, IsOpen(1) ? axes.Refract : 0);
    }

    /// <summary>
    /// An allowed state of this gain and random phases, shared equally between the sides that have users. Where an
    /// element keeps to one side, the elements take turns.
    /// </summary>
    public ElementState EvenSplit(int element, double gain, SeededRandom random)
    {
        bool both = Uses(0) && Uses(1);
        Complex first = OnTheGrid(Math.Tau * random.Uniform()),
            second = OnTheGrid(Math.Tau * random.Uniform());
        if (Protocol == SurfaceProtocol.Coupled && !KeepsOneSide)
        {
            second = first * (random.Uniform() < 0.5 ? Complex.ImaginaryOne : -Complex.ImaginaryOne);
        }

        ElementState unit =
            both && !KeepsOneSide ? new ElementState(first, second).Scaled(Math.Sqrt(0.5))
            : (both ? element % 2 == 1 : Uses(1)) ? new ElementState(0, second)
            : new ElementState(first, 0);
        return Project(unit.Scaled(Math.Sqrt(gain)));
    }

    /// <summary>One of the moves of a local search: other phases, or the sides exchanged. It may leave the set.</summary>
    public ElementState Move(ElementState state, int move)
    {
        (Complex reflect, Complex refract) = state;
        if (move >= TurningMoves)
        {
            Complex quarters = QuarterTurns[move - TurningMoves];
            return new ElementState(quarters * refract, quarters * reflect);
        }

        Complex turn = (move / 3) switch
        {
            0 => PhaseStep,
            1 => PhaseStep.Conjugate(),
            _ => -1,
        };
        return new ElementState(move % 3 == 1 ? reflect : turn * reflect, move % 3 == 0 ? refract : turn * refract);
    }

    /// <summary>The allowed state that a move leads to, unless it changes nothing or loses most of the gain.</summary>
    public ElementState? Neighbour(ElementState state, ElementState moved) =>
        Project(moved) is var next && next.Gain >= 0.25 * state.Gain && !Coincide(next, state) ? next : null;

    /// <summary>The distinct states that the moves lead to.</summary>
    /// <param name="state">An allowed state.</param>
    /// <param name="neighbours">Is cleared, and filled.</param>
    public void Neighbours(ElementState state, List<ElementState> neighbours)
    {
        neighbours.Clear();
        for (int move = 0; move < Moves; move++)
        {
            if (Neighbour(state, Move(state, move)) is { } next && !IsAmong(next, neighbours))
            {
                neighbours.Add(next);
            }
        }
    }

    private static bool IsAmong(ElementState state, List<ElementState> others)
    {
        foreach (ElementState other in others)
        {
            if (Coincide(state, other))
            {
                return true;
            }
        }

        return false;
    }

    private static bool Coincide(ElementState left, ElementState right) =>
        (left.Reflect - right.Reflect).Power() + (left.Refract - right.Refract).Power() <= 1e-5 * right.Gain;

    private Complex Along(Complex axis, Complex value) =>
        HasFreePhases ? (axis == 0 ? 0 : value) : axis * (axis.Conjugate() * value).Real;

    private Complex NearestAxis(Complex value) => Phases == 0 ? 1 : OnTheGrid(value.Phase);

    // In half turns, so that the quarter turns are exact.
    private Complex OnTheGrid(double phase)
    {
        double halfTurns = Phases == 0 ? phase / Math.PI : 2 * Math.Round(phase * Phases / Math.Tau) / Phases;
        (double sine, double cosine) = double.SinCosPi(halfTurns);
        return new Complex(cosine, sine);
    }

    private ElementState OneSide(ElementState state)
    {
        (Complex reflect, Complex refract) = (NearestAxis(state.Reflect), NearestAxis(state.Refract));
        return IsOpen(0) && Along(reflect, state.Reflect).Power() >= Along(refract, state.Refract).Power()
            ? new ElementState(reflect, 0)
            : new ElementState(0, refract);
    }

    // The power kept along the axes exp(iφ) and i·exp(iφ) is largest where 2φ is the phase of u_r² − u_t².
    private ElementState QuarterTurnApart(ElementState state)
    {
        Complex axis = OnTheGrid(((state.Reflect * state.Reflect) - (state.Refract * state.Refract)).Phase / 2);
        return new ElementState(axis, Complex.ImaginaryOne * axis);
    }
}
