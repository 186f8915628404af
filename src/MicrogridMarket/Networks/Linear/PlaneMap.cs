using System.Numerics;

namespace MicrogridMarket.Networks;

/// <summary>A real 2 × 2 matrix. It acts on a complex number as on the pair of its real and imaginary parts.</summary>
internal readonly record struct PlaneMap(
    double RealByReal,
    double RealByImaginary,
    double ImaginaryByReal,
    double ImaginaryByImaginary
)
{
    public PlaneMap Transposed => new(RealByReal, ImaginaryByReal, RealByImaginary, ImaginaryByImaginary);

    public PlaneMap Inverse
    {
        get
        {
            var scale = 1 / ((RealByReal * ImaginaryByImaginary) - (RealByImaginary * ImaginaryByReal));
            return new(
                scale * ImaginaryByImaginary,
                -scale * RealByImaginary,
                -scale * ImaginaryByReal,
                scale * RealByReal
            );
        }
    }

    public static Complex operator *(in PlaneMap map, Complex z) =>
        new(
            (map.RealByReal * z.Real) + (map.RealByImaginary * z.Imaginary),
            (map.ImaginaryByReal * z.Real) + (map.ImaginaryByImaginary * z.Imaginary)
        );

    public static PlaneMap operator *(in PlaneMap left, in PlaneMap right) =>
        OfColumns(
            left * new Complex(right.RealByReal, right.ImaginaryByReal),
            left * new Complex(right.RealByImaginary, right.ImaginaryByImaginary)
        );

    public static PlaneMap operator +(in PlaneMap left, in PlaneMap right) =>
        new(
            left.RealByReal + right.RealByReal,
            left.RealByImaginary + right.RealByImaginary,
            left.ImaginaryByReal + right.ImaginaryByReal,
            left.ImaginaryByImaginary + right.ImaginaryByImaginary
        );

    /// <summary>The map from z to factor × z + ofConjugate × conj(z).</summary>
    public static PlaneMap Of(Complex factor, Complex ofConjugate = default) =>
        OfColumns(factor + ofConjugate, Complex.ImaginaryOne * (factor - ofConjugate));

    /// <summary>The scalar product of two such pairs.</summary>
    public static double Dot(Complex a, Complex b) => (a.Real * b.Real) + (a.Imaginary * b.Imaginary);

    private static PlaneMap OfColumns(Complex first, Complex second) =>
        new(first.Real, second.Real, first.Imaginary, second.Imaginary);
}
