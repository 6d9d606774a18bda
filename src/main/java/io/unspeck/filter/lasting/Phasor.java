package io.unspeck.filter.lasting;

/** The amplitude and phase of a wave, as a complex number. */
public record Phasor(double real, double imaginary) {
    public static final Phasor ZERO = new Phasor(0, 0);

    /** Of amplitude 1. */
    public static Phasor ofPhase(double radians) {
        return new Phasor(Math.cos(radians), Math.sin(radians));
    }

    public double power() {
        return real * real + imaginary * imaginary;
    }

    public double amplitude() {
        return Math.sqrt(power());
    }

    public double phase() {
        return Math.atan2(imaginary, real);
    }

    public Phasor plus(Phasor other) {
        return new Phasor(real + other.real, imaginary + other.imaginary);
    }

    public Phasor minus(Phasor other) {
        return new Phasor(real - other.real, imaginary - other.imaginary);
    }

    public Phasor times(double factor) {
        return new Phasor(real * factor, imaginary * factor);
    }

    public Phasor times(Phasor other) {
        return new Phasor(
                real * other.real - imaginary * other.imaginary, real * other.imaginary + imaginary * other.real);
    }

    /** The product with the other's conjugate: its phase is how far this one leads. */
    public Phasor against(Phasor other) {
        return times(new Phasor(other.real, -other.imaginary));
    }

    public Phasor turned(double radians) {
        return times(ofPhase(radians));
    }
}
