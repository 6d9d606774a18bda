package io.unspeck.media.write;

import static java.util.stream.Collectors.joining;
import static org.bytedeco.ffmpeg.global.avutil.FF_QP2LAMBDA;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.FfmpegOptions;
import io.unspeck.media.OutputOptions;
import io.unspeck.media.VideoInfo;
import io.unspeck.picture.PictureFormat;
import java.util.Set;

/** What each encoder must be told for visually transparent, lossless or low-delay output, and what it can carry. */
public final class EncoderTuning {
    private static final Set<String> CODE_FIELDS =
            Set.of("libx264", "libx264rgb", "mpeg2video", "mpeg4", "prores", "prores_ks", "dnxhd");
    private static final Set<String> TAG_FIELDS =
            Set.of("ffv1", "wrapped_avframe", "rawvideo", "dvvideo", "v210", "huffyuv", "ffvhuff", "utvideo");
    private static final Set<String> CARRY_CAPTIONS = Set.of("libx264", "libx264rgb", "libx265", "mpeg2video");
    private static final Set<String> FIXED_RATE =
            Set.of("mpeg1video", "mpeg2video", "mpeg4", "dvvideo", "h263", "msmpeg4", "wmv2");
    private static final Set<String> QUANTISED =
            Set.of("mpeg1video", "mpeg2video", "mpeg4", "mjpeg", "msmpeg4", "wmv2", "flv");

    private EncoderTuning() {}

    static void apply(String encoder, OutputOptions wanted, VideoInfo video, boolean inParts, FfmpegOptions options) {
        Double crf = wanted.crf();
        boolean ownRate = wanted.encoderOptions().containsKey("b")
                || wanted.encoderOptions().containsKey("qp");
        boolean constantQuality = !wanted.lossless() && (crf != null || !ownRate);
        switch (encoder) {
            case "libx264", "libx264rgb", "libx265" -> {
                options.set("preset", video.live() ? "superfast" : "medium").set("a53cc", 1);
                if (wanted.lossless() && !encoder.equals("libx265")) {
                    options.set("qp", 0);
                }
                if (constantQuality) {
                    options.set("crf", crf != null ? crf : video.live() ? 19 : 16);
                }
                if (video.live()) {
                    options.set("tune", "zerolatency");
                }
                // x264 picks frame types by costs that the least change of a pixel can tip, and a B-frame may be 1 dB
                // worse than a P-frame. With a fixed cadence, a job that goes on codes each frame as an unbroken one.
                if (inParts && !encoder.equals("libx265")) {
                    options.set("b_strategy", 0).set("sc_threshold", 0);
                }
            }
            case "libvpx-vp9", "libaom-av1", "libsvtav1" -> {
                options.set("row-mt", 1).set("cpu-used", video.live() ? 8 : 3);
                if (constantQuality) {
                    options.set("crf", crf != null ? Math.round(crf) : 18).set("b", 0);
                } else if (wanted.lossless()) {
                    options.set("lossless", 1).set("crf", 0);
                }
                if (video.live()) {
                    options.set("deadline", "realtime").set("lag-in-frames", 0);
                }
            }
            default -> applyToOthers(encoder, wanted, video, options, constantQuality);
        }
        if (video.live() && !encoder.equals("ffv1")) {
            options.set("g", Math.max(1, Math.round(video.frameRate())));
        }
        options.setAll(wanted.encoderOptions());
        if (encoder.equals("libx265")) {
            options.set("x265-params", x265Parameters(wanted));
        }
    }

    /** The options that shape the output, each after a comma. */
    static String describe(FfmpegOptions options) {
        return FfmpegOptions.read(options.dictionary()).entrySet().stream()
                .map(option -> option.getKey() + "=" + option.getValue().replaceFirst("^log-level=none:?", ""))
                .filter(option -> !option.endsWith("=") && !option.equals("a53cc=1"))
                .sorted()
                .map(option -> ", " + option)
                .collect(joining());
    }

    private static String x265Parameters(OutputOptions wanted) {
        String own = wanted.encoderOptions().get("x265-params");
        return "log-level=none" + (wanted.lossless() ? ":lossless=1" : "") + (own == null ? "" : ":" + own);
    }

    private static void applyToOthers(
            String encoder, OutputOptions wanted, VideoInfo video, FfmpegOptions options, boolean constantQuality) {
        PictureFormat format = video.format();
        if (wanted.crf() != null) {
            throw UnspeckException.wrongCall("the encoder " + encoder + " has no --crf");
        }
        if (encoder.equals("ffv1") && !(format.hasWholeChroma() && Math.min(format.width(), format.height()) >= 16)) {
            // Version 1 has no slices, which would miss a last column of colour that covers only part of its pixels.
            options.set("level", 1).set("g", 1);
        } else if (encoder.equals("ffv1")) {
            // The archivists' settings: every frame stands alone, and every slice has a checksum.
            options.set("level", 3).set("g", 1).set("slicecrc", 1);
        } else if (encoder.startsWith("libwebp")) {
            options.set("lossless", wanted.lossless() ? 1 : 0).set("quality", 95);
        } else if (encoder.equals("libopenh264") && constantQuality) {
            options.set("b", Math.round(0.4 * format.width() * format.height() * video.frameRate()));
        } else if (QUANTISED.contains(encoder) && constantQuality) {
            options.set("flags", "+qscale").set("global_quality", 2 * FF_QP2LAMBDA);
        }
    }

    /** Whether the encoder has a mode for interlaced pictures. */
    static boolean codesFields(String encoder) {
        return CODE_FIELDS.contains(encoder);
    }

    static boolean keepsFieldOrder(String encoder) {
        return codesFields(encoder) || TAG_FIELDS.contains(encoder);
    }

    static boolean carriesCaptions(String encoder) {
        return CARRY_CAPTIONS.contains(encoder);
    }

    public static boolean needsFixedRate(String encoder) {
        return FIXED_RATE.contains(encoder);
    }
}
