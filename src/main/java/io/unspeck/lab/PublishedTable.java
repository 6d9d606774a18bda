package io.unspeck.lab;

import io.unspeck.api.model.Filter;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The tables of the filters' papers, with the PSNR in dB that they print. Each is for one 512x512 test image. */
public enum PublishedTable {
    /** On Lena. */
    LUO,
    GARNETT_LENA,
    GARNETT_BRIDGE,
    /** On Lena. */
    VEERAKUMAR;

    public Filter filter() {
        return switch (this) {
            case LUO -> Filter.FUZZY;
            case GARNETT_LENA, GARNETT_BRIDGE -> Filter.TRILATERAL;
            case VEERAKUMAR -> Filter.MSBF;
        };
    }

    public List<NoiseCondition> conditions() {
        return switch (this) {
            case LUO -> row("salt-pepper:20%", 37.62);
            case GARNETT_LENA -> garnett(33.23, 31.64, 35.03, 33.16, 31.36, 29.44);
            case GARNETT_BRIDGE -> garnett(29.33, 26.29, 27.55, 25.99, 24.55, 23.17);
            case VEERAKUMAR ->
                row(
                        "salt-pepper:10%,20%,30%,40%,50%,60%,70%,80%,90%,95%",
                        40.97, 37.61, 35.35, 33.51, 31.94, 30.26, 28.48, 26.18, 22.97, 20.32);
        };
    }

    private static List<NoiseCondition> garnett(double gaussian, double mixed, double... impulses) {
        return Stream.of(
                        row("random:20%,30%,40%,50%", impulses),
                        row("gaussian:10", gaussian),
                        row("gaussian:10+random:20%", mixed))
                .flatMap(List::stream)
                .toList();
    }

    private static List<NoiseCondition> row(String noise, double... printed) {
        List<NoiseCondition> conditions = NoiseCondition.parse(noise);
        return IntStream.range(0, printed.length)
                .mapToObj(i -> new NoiseCondition(conditions.get(i).layers(), printed[i]))
                .toList();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
