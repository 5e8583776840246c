using MfRisFunctional.Nonlinear.Expressions;
using static MfRisFunctional.Nonlinear.Expressions.Algebra;

namespace MfRisFunctional.Beamforming;

/// <summary>A built-in problem as expressions, under the exact guarantee of its error model. Each equals its part of the score.</summary>
public sealed class SystemExpressions
{
    private readonly SystemModel system;
    private readonly Guarantee guarantee;

    // G and f, and each user's coefficients and their gains as the rows of K×M matrices.
    private readonly Expression toElements,
        fromSurface,
        coefficients,
        gains;

    /// <summary>Writes a problem out.</summary>
    /// <exception cref="ArgumentException">A setting is out of range.</exception>
    public SystemExpressions(Problem problem)
    {
        system = new SystemModel(problem);
        guarantee = Scoring.ExactGuarantee(problem.Uncertainty);
        toElements = ConstantOf(problem.Channels.BaseToSurface, "G");
        fromSurface = ConstantOf(problem.Channels.SurfaceToUsers, "f");
        var shape = new Extent(system.Antennas, system.Users);
        Beams = Variables.WithPower("W", shape, shape, [system.TransmitBudget], isSpent: false);
        Surface = system.Surface.Given is { } given
            ? Expression.Filled(system.Elements, 2, (element, side) => given[side][element])
            : Declare("u", system.Surface, system.Elements);
        coefficients = Select(
            Transpose(Surface),
            [.. Users.Select(system.SideOf)],
            [.. Enumerable.Range(0, system.Elements)]
        );
        gains = Apply(EntryFunction.Abs2, coefficients);
        Channels = Add(ConstantOf(problem.Channels.Direct, "h"), Multiply(Times(fromSurface, coefficients), toElements))
            .Named("channels");
        Sinrs = GuaranteedSinrs().Named("sinrs");
        Rates = LinkQuantities.Rates(Sinrs).Named("rates");
        TransmitPower = SumSquares(Beams, Over.All).Named("transmit power");
        SurfacePower = SentBySurface().Named("surface power");
        TotalPower = Add(
                Add(
                    Scaled(problem.Power.BaseStationInefficiency, TransmitPower),
                    Scaled(problem.Power.SurfaceInefficiency, SurfacePower)
                ),
                Expression.Constant(system.StaticPower)
            )
            .Named("total power");
        Program = WithLimits(Objective());
    }

    /// <summary>The variable W, N×K, within the base station's budget.</summary>
    public Expression Beams { get; }

    /// <summary>The variable u, M×2, whose columns are u_r and u_t. It is a constant where there is nothing to choose.</summary>
    public Expression Surface { get; }

    /// <summary>The users' estimated channels, K×N.</summary>
    public Expression Channels { get; }

    /// <summary>The guaranteed SINRs.</summary>
    public Expression Sinrs { get; }

    /// <summary>The guaranteed rates, in bit/s/Hz.</summary>
    public Expression Rates { get; }

    /// <summary>What the base station sends, in watts.</summary>
    public Expression TransmitPower { get; }

    /// <summary>What the surface sends, in watts.</summary>
    public Expression SurfacePower { get; }

    /// <summary>What the whole system consumes, in watts.</summary>
    public Expression TotalPower { get; }

    /// <summary>The problem's objective, with the limits "minimum rates" and, where the surface amplifies, "surface power".</summary>
    public NonlinearProgram Program { get; }

    private IEnumerable<int> Users => Enumerable.Range(0, system.Users);

    /// <summary>An M×2 variable, whose columns u_r and u_t keep to a problem's scheme, protocol, gain limit and phase bits.</summary>
    /// <exception cref="ArgumentException">A setting or the number of elements is out of range.</exception>
    public static Expression SurfaceVariable(string name, int elements, Problem problem)
    {
        problem.Validate();
        Require.That(elements is > 0 and <= Variables.MostEntries / 2, $"{name} cannot have {elements} elements.");
        static ComplexMatrix Zeros(int rows, int columns) => ComplexMatrix.Create(rows, columns, (_, _) => 0);
        var onBothSides = new Channels(Zeros(elements, 1), Zeros(2, 1), Zeros(2, elements), reflectUsers: 1);
        return Declare(name, new AllowedSet(problem with { Channels = onBothSides, GivenSurface = null }), elements);
    }

    private static Expression Declare(string name, AllowedSet set, int elements) =>
        set.IsOpen(0) || set.IsOpen(1)
            ? Variables.Declare(name, new Extent(elements, 2), _ => new SurfaceSet(set, elements))
            : Filled(elements, 2, 0);

    private static Expression ConstantOf(ComplexMatrix matrix, string name) =>
        Expression.Constant(matrix.Rows, matrix.Columns, matrix.Entries, name);

    private static Expression Scaled(double factor, Expression operand) => Times(Expression.Constant(factor), operand);

    private static Expression RowOf(Expression matrix, int row) =>
        Select(matrix, [row], [.. Enumerable.Range(0, matrix.Columns)]);

    private Expression PerUser(Func<int, double> value) => Expression.Filled(system.Users, 1, (user, _) => value(user));

    private Expression GuaranteedSinrs()
    {
        Expression noise = Expression.Constant(system.UserNoise),
            pathPowers = Apply(EntryFunction.Abs2, fromSurface),
            sideGains = Sum(gains, Over.EachRow),
            pathGains = Sum(Times(gains, pathPowers), Over.EachRow);
        Expression Amplified(Expression gain) =>
            system.SurfaceNoise > 0 ? Add(noise, Scaled(system.SurfaceNoise, gain)) : noise;
        if (guarantee == Guarantee.Perfect)
        {
            return LinkQuantities.Sinrs(null, Amplified(pathGains), Channels, Beams);
        }

        if (guarantee == Guarantee.WorstCase)
        {
            Expression radii = Add(
                PerUser(user => system.Errors[user].Direct.Radius),
                Times(PerUser(user => system.Errors[user].Cascade.Radius), Apply(EntryFunction.Sqrt, sideGains))
            );
            IEnumerable<Expression> worstGains = Users.Select(user =>
                WorstLink.Load(
                    Transpose(RowOf(gains, user)),
                    Transpose(RowOf(fromSurface, user)),
                    Expression.Constant(1),
                    system.Errors[user].FromSurface.Radius
                )
            );
            return LinkQuantities.Sinrs(
                ErrorBound.Ball(radii, isHigh: false),
                Amplified(Stack(worstGains)),
                Channels,
                Beams
            );
        }

        Expression white = Add(
            Add(
                PerUser(user => system.Covariances[user].Floor),
                Times(PerUser(user => system.Covariances[user].PerSideGain), sideGains)
            ),
            Times(PerUser(user => system.Covariances[user].PerPathGain), pathGains)
        );
        RandomNoise? random =
            system.SurfaceNoise > 0
                ? new(
                    Scaled(system.SurfaceNoise, gains),
                    pathPowers,
                    PerUser(user => system.Errors[user].FromSurface.Variance)
                )
                : null;
        return system.HasColouredErrors
            ? Stack(Users.Select(user => WhitenedSinr(user, RowOf(white, user), noise, random)))
            : LinkQuantities.Sinrs(
                ErrorBound.Gaussian(white, system.Problem.Errors.Outage, isHigh: false),
                noise,
                Channels,
                Beams,
                random
            );
    }

    // Where the error's covariance is L Lᴴ, it is white for the channel g L⁻ᴴ and the beams Lᴴ W.
    private Expression WhitenedSinr(int user, Expression white, Expression noise, RandomNoise? random)
    {
        Expression coloured = Scaled(
            system.Covariances[user].AlongSurface,
            Multiply(Times(Adjoint(toElements), RowOf(gains, user)), toElements)
        );
        Expression least = Add(
            Scaled(ErrorCovariance.LeastWhiteShare, Apply(EntryFunction.Real, Sum(Diagonal(coloured), Over.All))),
            Expression.Constant(1e-100)
        );
        Expression factor = Adjoint(
            Algebra.Cholesky(Add(coloured, Times(Add(white, least), Identity(system.Antennas))))
        );
        return GuaranteedKernel.Of(
            ErrorBound.Gaussian(Expression.Constant(1), system.Problem.Errors.Outage, isHigh: false),
            Multiply(RowOf(Channels, user), Inverse(factor)),
            Multiply(factor, Beams),
            [user..(user + 1)],
            noise,
            random is null
                ? null
                : new(RowOf(random.Weights, user), RowOf(random.Powers, user), RowOf(random.Variances, user))
        );
    }

    private Expression SentBySurface()
    {
        if (!system.Surface.Amplifies)
        {
            return Expression.Constant(0);
        }

        Expression elementGains = SumSquares(Surface, Over.EachRow),
            noise = Expression.Constant(system.SurfaceNoise),
            perGain = guarantee == Guarantee.Outage
                ? Add(noise, Scaled(system.BaseToSurfaceError.Variance, TransmitPower))
                : noise;
        return Add(
            WorstLink.Load(
                elementGains,
                toElements,
                Beams,
                guarantee == Guarantee.WorstCase ? system.BaseToSurfaceError.Radius : 0
            ),
            Times(perGain, Sum(elementGains, Over.All))
        );
    }

    private NonlinearProgram Objective()
    {
        Expression weights = PerUser(user => system.Weights[user]),
            sum = Sum(Times(weights, Rates), Over.All);
        int[] counted = [.. Users.Where(user => system.Weights[user] > 0)];
        return system.Problem.Objective switch
        {
            DesignObjective.EnergyEfficiency => new(Divide(sum, TotalPower), maximises: true),
            DesignObjective.SumRate => new(sum, maximises: true),
            DesignObjective.LeastPower => new(TotalPower, maximises: false),
            DesignObjective.MaxMinRate => new(
                Least(Divide(Select(Rates, counted, [0]), Select(weights, counted, [0])), Over.All),
                maximises: true
            ),
            _ => throw Require.Unknown(system.Problem.Objective),
        };
    }

    private NonlinearProgram WithLimits(NonlinearProgram program)
    {
        program = program.WithLimit("minimum rates", Limit.AtMost(PerUser(user => system.MinRates[user]), Rates));
        return system.Surface.Amplifies
            ? program.WithLimit("surface power", Limit.AtMost(SurfacePower, Expression.Constant(system.SurfaceBudget)))
            : program;
    }
}
