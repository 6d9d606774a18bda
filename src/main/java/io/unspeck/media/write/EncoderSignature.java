package io.unspeck.media.write;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_GIF;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_HEVC;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_WEBP;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_WRAPPED_AVFRAME;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_PROP_INTRA_ONLY;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_descriptor_get;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.OutputOptions;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;

/** Names an encoder and its headers. The packets of two encoders with one signature can follow each other in a stream. */
final class EncoderSignature {
    /** Encoders that predict between frames, and whose streams can be put end to end. */
    private static final Set<String> JOINABLE = Set.of(
            "libx264",
            "libx264rgb",
            "libx265",
            "libopenh264",
            "libvpx",
            "libvpx-vp9",
            "libaom-av1",
            "libsvtav1",
            "mpeg2video",
            "ffv1");

    /** The packets of these are no plain pictures: they point into memory, or make up one animation. */
    private static final Set<Integer> NEVER_JOINABLE =
            Set.of(AV_CODEC_ID_WRAPPED_AVFRAME, AV_CODEC_ID_WEBP, AV_CODEC_ID_GIF);

    /** Rate control with several passes, or with a model of the decoder's buffer, must see the whole stream. */
    private static final Pattern SPANS_THE_STREAM = Pattern.compile("pass|stats|vbv|hrd|maxrate|bufsize|zones|qpfile");

    /** An HEVC prefix SEI unit in Annex B form. x265 lists its thread counts in one, which no decoder reads. */
    private static final Pattern HEVC_SEI = Pattern.compile("(?s)\\x00{2,3}\\x01\\x4e\\x01.*?(?=\\x00{2,3}\\x01|\\z)");

    private EncoderSignature() {}

    /** Empty if this encoder must make the whole stream in one go. */
    static Optional<String> of(AVCodecContext encoder, OutputOptions options) {
        String name = Ffmpeg.text(encoder.codec().name());
        int codec = encoder.codec_id();
        boolean intraOnly = (avcodec_descriptor_get(codec).props() & AV_CODEC_PROP_INTRA_ONLY) != 0;
        if (!(JOINABLE.contains(name) || intraOnly)
                || NEVER_JOINABLE.contains(codec)
                || SPANS_THE_STREAM.matcher(options.encoderOptions().toString()).find()) {
            return Optional.empty();
        }
        String headers = new String(EncodedPacket.bytesOf(encoder.extradata(), encoder.extradata_size()), ISO_8859_1);
        CRC32 digest = new CRC32();
        digest.update(
                (codec == AV_CODEC_ID_HEVC ? HEVC_SEI.matcher(headers).replaceAll("") : headers).getBytes(ISO_8859_1));
        return Optional.of(name + " " + Long.toHexString(digest.getValue()));
    }
}
