package io.unspeck.cli;

import io.unspeck.api.Job;
import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Planes;
import io.unspeck.api.model.Settings;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.report.Numbers;
import io.unspeck.report.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code unspeck corrupt}: adds simulated noise or packet loss. */
@Command(
        name = "corrupt",
        sortOptions = false,
        abbreviateSynopsis = true,
        header = {
            "Add seeded, repeatable noise to a file or a live stream.",
            "",
            "Examples:",
            "  unspeck corrupt clean.mkv -o noisy.mkv --noise salt-pepper:10%%",
            "  unspeck corrupt clean.mkv -o noisy.mkv --noise dropouts:0.5%% tape:5 mpeg2:4 --seed 7",
            "  unspeck corrupt clean.mkv -o received.ts --lose-packets 0.2%% --codec mpeg2video",
            ""
        },
        footer = {
            "",
            "Kinds of noise, with their options (KIND:LEVEL:OPTION=VALUE):",
            "  salt-pepper:DENSITY   low=0, high=255, salt=0.5 (the share that is salt)",
            "  random:DENSITY        impulses of any value",
            "  gaussian:SIGMA        in grey levels",
            "  uniform:AMPLITUDE     in grey levels, either way",
            "  bit-errors:RATE       each bit flips with this probability",
            "  streaks:DENSITY       length=64, tail=0.5 (the share that fades)",
            "  bursts:DENSITY        period=12, frames=3; bands of impulses, as from a motor",
            "  hot:DENSITY           dark=0 (the share that is stuck dark)",
            "  dust:DENSITY          size=12",
            "",
            "As they reach a viewer, in all planes:",
            "  camera:SIGMA          read=0.3, sharpen=0.7; a sensor's noise, demosaicked",
            "  tape:SIGMA            size=1, colour=0.7; noise drawn out along the lines",
            "  film:SIGMA            size=0.75, colour=0.35; strongest in the mid-tones",
            "  sparkle:DENSITY       tail=5, strength=200, soft=0.8, colour=0; FM comets",
            "  dropouts:DENSITY      length=120, lines=2, soft=1, colour=0.3",
            "  snow:DENSITY          charge=220, size=0.7, track=2, dark=0; radiation",
            "  hot-sites:DENSITY     sharpen=0.7; hot pixels, demosaicked",
            "  film-dirt:DENSITY     size=14; flecks and hairs",
            "  flicker:SIGMA         uneven=0.5; of the exposure, in grey levels at mid-grey",
            "  bands:AMPLITUDE       cycles=3, roll=0.15, hum=0, square=0; rolling bands",
            "  scratches:COUNT       depth=0.5, width=2, wander=3, shimmer=0.5",
            "  herringbone:AMPLITUDE period=7, slant=0.2, crawl=0.3, waver=0.15",
            "  fixed-pattern:SIGMA   columns=1, rows=0, pixels=0.4; a sensor's offsets",
            "  jitter:PIXELS         memory=0.6, torn=0, tear=12; shifted lines",
            "  scale:FACTOR          the layers before it strike a picture this much smaller",
            "  mjpeg:Q, mpeg2:Q, mpeg4:Q, h264:CRF, hevc:CRF, vp9:CRF, av1:CRF",
            "                        the picture passes through that codec"
        })
final class CorruptCommand implements IntSupplier {
    private final Terminal terminal;

    @Parameters(paramLabel = "INPUT", arity = "0..1", description = "A file, a URL, camera:0, or - for standard input.")
    @Nullable
    String input;

    @Mixin
    final InputName inputName = new InputName();

    @Mixin
    final OutputFlags output = new OutputFlags();

    @Option(
            names = "--noise",
            arity = "1..*",
            paramLabel = "KIND:LEVEL",
            description = "Layers of noise, applied in order.")
    List<String> noise = new ArrayList<>();

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same noise. Default: 1.")
    long seed = 1;

    @Option(names = "--planes", paramLabel = "WHICH", description = "luma (the default) or all.")
    Planes planes = Planes.LUMA;

    @Option(
            names = "--mask",
            paramLabel = "FILE",
            description = "Also write a video that is white where the noise struck.")
    @Nullable
    String mask;

    @Mixin
    final ChannelFlags channel = new ChannelFlags();

    @Mixin
    final EncoderFlags encoder = new EncoderFlags();

    @Mixin
    final InputFlags reading = new InputFlags();

    CorruptCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public int getAsInt() {
        if (noise.isEmpty() && (mask != null || !channel.isGiven())) {
            throw UnspeckException.wrongCall(
                    mask != null ? "--mask needs --noise" : "give --noise, --lose-packets or --flag-packets");
        }
        // A lossy codec would turn the noise into another one.
        encoder.lossless |= encoder.codec == null
                && encoder.crf == null
                && output.name.toLowerCase(Locale.ROOT).endsWith(".mkv");
        Job job = reading.applyTo(
                        encoder.applyTo(Job.from(inputName.require(input)).to(output.name)))
                .overwrite(output.overwrite);
        channel.applyTo(job, seed);
        Optional.ofNullable(mask).ifPresent(job::noiseMask);
        return terminal.run(
                job.settings(Settings.defaults().with(Filter.NONE)).simulate(noise, planes, seed),
                output.quiet,
                summary -> "wrote " + summary.frames() + " frames to "
                        + Text.printable(summary.output().orElse(""))
                        + summary.scores()
                                .map(scores -> ", at " + Numbers.fixed(scores.psnrIn(), 2) + " dB")
                                .orElse(""));
    }
}
