package io.unspeck.cli;

import io.unspeck.api.model.FieldOrder;
import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Planes;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.api.model.View;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options that make up {@link Settings}. */
final class FilterFlags {
    @Option(
            names = "--filter",
            paramLabel = "NAME",
            description = "auto (the default), fuzzy, trilateral, msbf, bilateral, median or none.")
    Filter filter = Filter.AUTO;

    @Option(
            names = "--preset",
            paramLabel = "NAME",
            description = "For auto: live, default or best. Live input gets live.")
    @Nullable
    Preset preset;

    @Option(
            names = "--planes",
            paramLabel = "WHICH",
            description = "luma or all. Default: all for auto, luma for the others.")
    @Nullable
    Planes planes;

    @Option(
            names = "--field-order",
            paramLabel = "ORDER",
            description = "auto (the default), progressive, tff or bff. The last three also set the output's flag.")
    FieldOrder fieldOrder = FieldOrder.AUTO;

    @Option(
            names = "--view",
            paramLabel = "NAME",
            description = "Write mask, defects, difference, split, pair or road in place of the result.")
    View view = View.RESULT;

    @Option(
            names = "--strength",
            paramLabel = "0..4",
            description = "For auto: scales all of its strengths at once. Default: 1.")
    @Nullable
    Double strength;

    @Option(
            names = "--impulses",
            paramLabel = "0..4",
            description = "For auto: how readily impulses and defects are repaired. Default: 1.")
    @Nullable
    Double impulses;

    @Option(names = "--grain", paramLabel = "0..4", description = "For auto: how much grain is removed. Default: 1.")
    @Nullable
    Double grain;

    @Option(
            names = "--compression",
            paramLabel = "0..4",
            description =
                    "For auto: how much of a codec's blocks and ringing is removed. Default: 1, or --grain if less.")
    @Nullable
    Double compression;

    @Option(
            names = "--dust",
            paramLabel = "0..4",
            arity = "0..1",
            fallbackValue = "1",
            parameterConsumer = OptionalNumber.class,
            description = "For auto: remove film dirt, at strength 1 unless a number follows. Default: off.")
    @Nullable
    Double dust;

    @Option(
            names = "--flicker",
            paramLabel = "0..4",
            arity = "0..1",
            fallbackValue = "2",
            parameterConsumer = OptionalNumber.class,
            description = "For auto: how readily flicker and rolling bands go. Default: 1; alone it means 2.")
    @Nullable
    Double flicker;

    @Option(
            names = "--scratches",
            paramLabel = "0..4",
            arity = "0..1",
            fallbackValue = "2",
            parameterConsumer = OptionalNumber.class,
            description = "For auto: how readily scratches along the film go. Default: 1; alone it means 2.")
    @Nullable
    Double scratches;

    @Option(
            names = "--patterns",
            paramLabel = "0..4",
            arity = "0..1",
            fallbackValue = "2",
            parameterConsumer = OptionalNumber.class,
            description = "For auto: how readily herringbone and a sensor's pattern go. Default: 1; alone it means 2.")
    @Nullable
    Double patterns;

    @Option(
            names = "--jitter",
            paramLabel = "0..4",
            arity = "0..1",
            fallbackValue = "2",
            parameterConsumer = OptionalNumber.class,
            description = "For auto: how readily shifted and torn lines are put back. Default: 1; alone it means 2.")
    @Nullable
    Double jitter;

    @Option(
            names = "--t1",
            paramLabel = "LEVELS",
            description = "For fuzzy: no impulse up to this difference. Default: 15.")
    @Nullable
    Double t1;

    @Option(
            names = "--t2",
            paramLabel = "LEVELS",
            description = "For fuzzy: surely an impulse from this difference. Default: 25.")
    @Nullable
    Double t2;

    @Option(
            names = "--passes",
            paramLabel = "1..8",
            description = "For fuzzy and trilateral: how often to apply the filter.")
    @Nullable
    Double passes;

    @Option(
            names = "--window",
            paramLabel = "3..15",
            description = "For trilateral, msbf, bilateral and median: the window's side.")
    @Nullable
    Double window;

    @Option(
            names = "--sigma-s",
            paramLabel = "PIXELS",
            description = "For trilateral, msbf and bilateral: the spatial width.")
    @Nullable
    Double sigmaS;

    @Option(
            names = "--sigma-r",
            paramLabel = "LEVELS",
            description = "For trilateral, msbf and bilateral: the radiometric width.")
    @Nullable
    Double sigmaR;

    @Option(
            names = "--sigma-i",
            paramLabel = "LEVELS",
            description = "For trilateral: the width of the impulsive weight.")
    @Nullable
    Double sigmaI;

    @Option(
            names = "--sigma-j",
            paramLabel = "LEVELS",
            description = "For trilateral: the width of the joint impulsivity.")
    @Nullable
    Double sigmaJ;

    @Option(
            names = "--road-m",
            paramLabel = "2..7",
            description = "For trilateral: how many differences ROAD adds up. Default: 4.")
    @Nullable
    Double roadM;

    /** Takes the next word only if it is a number, so that {@code --dust film.mkv} reads as meant. */
    static final class OptionalNumber implements CommandLine.IParameterConsumer {
        @Override
        @SuppressWarnings("JdkObsolete") // picocli's interface has the Stack.
        public void consumeParameters(Stack<String> words, CommandLine.Model.ArgSpec option, CommandSpec command) {
            boolean number = !words.isEmpty() && words.peek().matches("-?(\\d+[.,]?\\d*|[.,]\\d+)");
            option.setValue(DecimalParser.parse(
                    number ? words.pop() : ((CommandLine.Model.OptionSpec) option).fallbackValue()));
        }
    }

    @Nullable
    Double valueOf(Parameter parameter) {
        return switch (parameter) {
            case IMPULSES -> impulses;
            case GRAIN -> grain;
            case DUST -> dust;
            case COMPRESSION -> compression;
            case FLICKER -> flicker;
            case SCRATCHES -> scratches;
            case PATTERNS -> patterns;
            case JITTER -> jitter;
            case T1 -> t1;
            case T2 -> t2;
            case PASSES -> passes;
            case WINDOW -> window;
            case SIGMA_S -> sigmaS;
            case SIGMA_R -> sigmaR;
            case SIGMA_I -> sigmaI;
            case SIGMA_J -> sigmaJ;
            case ROAD_M -> roadM;
            case STRENGTH -> strength;
        };
    }

    Settings settings() {
        Settings settings = Settings.defaults().with(filter).with(view).with(fieldOrder);
        settings = preset == null ? settings : settings.with(preset);
        settings = planes == null ? settings : settings.with(planes);
        for (Parameter parameter : Parameter.values()) {
            Double value = valueOf(parameter);
            settings = value == null ? settings : settings.with(parameter, value);
        }
        return settings;
    }
}
