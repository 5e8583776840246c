using System.Numerics;
using MfRisFunctional.Conic.Modeling;

namespace MfRisFunctional.Conic;

/// <summary>An immutable complex scalar that is affine in a model's variables. Numbers convert to it.</summary>
public sealed class Affine
{
    internal Affine(Model? owner, Term[] terms, Complex offset)
    {
        Owner = terms.Length == 0 ? null : owner;
        Terms = terms;
        Offset = offset;
    }

    /// <summary>The constant 0.</summary>
    public static Affine Zero { get; } = new(null, [], Complex.Zero);

    /// <summary>The real part.</summary>
    public Affine Real => IsReal ? this : Map(default(RealPart));

    /// <summary>The imaginary part, as a real expression.</summary>
    public Affine Imaginary => Map(default(ImaginaryPart));

    /// <summary>The complex conjugate.</summary>
    public Affine Conjugate => IsReal ? this : Map(default(Conjugation));

    internal Model? Owner { get; }

    /// <summary>The non-zero terms, in ascending order of their atoms.</summary>
    internal Term[] Terms { get; }

    internal Complex Offset { get; }

    internal bool IsConstant => Terms.Length == 0;

    internal bool IsZero => Terms.Length == 0 && Offset == Complex.Zero;

    internal bool IsReal
    {
        get
        {
            bool isReal = Offset.Imaginary == 0;
            for (int k = 0; isReal && k < Terms.Length; k++)
            {
                isReal = Terms[k].Weight.Imaginary == 0;
            }

            return isReal;
        }
    }

    /// <summary>A constant.</summary>
    public static implicit operator Affine(double value) => Constant(value);

    /// <summary>A constant.</summary>
    public static implicit operator Affine(Complex value) => Constant(value);

    /// <summary>The sum.</summary>
    public static Affine operator +(Affine left, Affine right) => Combine(left, right, 1);

    /// <summary>The sum.</summary>
    public static Affine operator +(Affine left, double right) => left + Constant(right);

    /// <summary>The sum.</summary>
    public static Affine operator +(double left, Affine right) => right + left;

    /// <summary>The sum.</summary>
    public static Affine operator +(Affine left, Complex right) => left + Constant(right);

    /// <summary>The sum.</summary>
    public static Affine operator +(Complex left, Affine right) => right + left;

    /// <summary>The difference.</summary>
    public static Affine operator -(Affine left, Affine right) => Combine(left, right, -1);

    /// <summary>The difference.</summary>
    public static Affine operator -(Affine left, double right) => left - Constant(right);

    /// <summary>The difference.</summary>
    public static Affine operator -(double left, Affine right) => Constant(left) - right;

    /// <summary>The difference.</summary>
    public static Affine operator -(Affine left, Complex right) => left - Constant(right);

    /// <summary>The difference.</summary>
    public static Affine operator -(Complex left, Affine right) => Constant(left) - right;

    /// <summary>The negation.</summary>
    public static Affine operator -(Affine value) => value * -1.0;

    /// <summary>A multiple.</summary>
    public static Affine operator *(Affine left, Complex right) => left.Map(new Times(right));

    /// <summary>A multiple.</summary>
    public static Affine operator *(Complex left, Affine right) => right * left;

    /// <summary>A multiple.</summary>
    public static Affine operator *(Affine left, double right) => left.Map(new TimesReal(right));

    /// <summary>A multiple.</summary>
    public static Affine operator *(double left, Affine right) => right * left;

    /// <summary>The product, in which one factor must be constant.</summary>
    public static Affine operator *(Affine left, Affine right) =>
        left.IsConstant ? right * left.Offset
        : right.IsConstant ? left * right.Offset
        : throw NotAffine();

    /// <summary>The scalar times a constant matrix.</summary>
    public static AffineMatrix operator *(Affine left, Complex[,] right) => left * AffineMatrix.Constant(right);

    /// <summary>The quotient by a number.</summary>
    public static Affine operator /(Affine left, double right) => left.Map(new Over(right));

    /// <summary>A real constant.</summary>
    public static Affine Constant(double value) => Constant(new Complex(value, 0));

    /// <summary>A complex constant.</summary>
    public static Affine Constant(Complex value) => value == Complex.Zero ? Zero : new(null, [], value);

    /// <summary>The sum of many expressions, in one pass.</summary>
    public static Affine Sum(IEnumerable<Affine> terms)
    {
        ArgumentNullException.ThrowIfNull(terms);
        Affine[] all = [.. terms];
        AffineSum sum = AffineSum.Start();
        foreach (Affine term in all)
        {
            sum.Add(term, Complex.One);
        }

        return sum.Take();
    }

    /// <inheritdoc/>
    public override string ToString() =>
        IsConstant
            ? FormattableString.Invariant($"{Offset}")
            : FormattableString.Invariant($"affine expression with {Terms.Length} terms");

    /// <summary>Σ weight × expression, without the products in between.</summary>
    internal static Affine Combination(ReadOnlySpan<double> weights, ReadOnlySpan<Affine> expressions)
    {
        AffineSum sum = AffineSum.Start();
        for (int k = 0; k < weights.Length; k++)
        {
            sum.Add(expressions[k], weights[k]);
        }

        return sum.Take();
    }

    /// <summary>The same with complex weights, for the entries of a vector.</summary>
    internal static Affine Combination(ReadOnlySpan<Complex> weights, AffineMatrix vector)
    {
        Affine[] entries = vector.Entries;
        AffineSum sum = AffineSum.Start();
        for (int k = 0; k < weights.Length; k++)
        {
            sum.Add(entries[k], weights[k]);
        }

        return sum.Take();
    }

    internal static ArgumentException NotAffine() =>
        new("A product of two expressions that both hold variables is not affine.");

    /// <summary>left + sign × right, for a sign of 1 or −1.</summary>
    internal static Affine Combine(Affine left, Affine right, double sign)
    {
        if (right.IsZero)
        {
            return left;
        }

        if (right.IsConstant)
        {
            return new Affine(left.Owner, left.Terms, left.Offset + (sign * right.Offset));
        }

        if (left.IsConstant && sign == 1)
        {
            return left.IsZero ? right : new Affine(right.Owner, right.Terms, left.Offset + right.Offset);
        }

        (Term[] first, Term[] second) = (left.Terms, right.Terms);
        var merged = new Term[Term.CountOfUnion(first, second)];
        int count = 0;
        for (int i = 0, j = 0; i < first.Length || j < second.Length;)
        {
            (int atom, Complex a, Complex b) = Term.Next(first, ref i, second, ref j);
            Complex weight = a + (sign * b);
            if (weight != Complex.Zero)
            {
                merged[count++] = new Term(atom, weight);
            }
        }

        Array.Resize(ref merged, count);
        return new Affine(Model.Common(left.Owner, right.Owner), merged, left.Offset + (sign * right.Offset));
    }

    private Affine Map<TMap>(TMap map)
        where TMap : struct, IWeightMap
    {
        if (IsConstant)
        {
            return Constant(map.Of(Offset));
        }

        var mapped = new Term[Terms.Length];
        int count = 0;
        foreach (Term term in Terms)
        {
            Complex weight = map.Of(term.Weight);
            if (weight != Complex.Zero)
            {
                mapped[count++] = new Term(term.Atom, weight);
            }
        }

        Array.Resize(ref mapped, count);
        return new Affine(Owner, mapped, map.Of(Offset));
    }
}
