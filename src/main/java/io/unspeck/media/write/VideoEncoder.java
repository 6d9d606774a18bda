package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_COPY_OPAQUE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_FRAME_DURATION;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_GLOBAL_HEADER;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_INTERLACED_DCT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_INTERLACED_ME;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MJPEG;
import static org.bytedeco.ffmpeg.global.avcodec.AV_FIELD_BB;
import static org.bytedeco.ffmpeg.global.avcodec.AV_FIELD_PROGRESSIVE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_FIELD_TT;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_GLOBALHEADER;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_MPEG;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_A53_CC;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_DOVI_METADATA;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_DOVI_RPU_BUFFER;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_NONE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_PAL8;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_RGB32;
import static org.bytedeco.ffmpeg.global.avutil.av_buffer_ref;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_copy_props;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_inv_q;
import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.Codecs;
import io.unspeck.media.ColourTags;
import io.unspeck.media.DpxHeader;
import io.unspeck.media.Exif;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.FfmpegOptions;
import io.unspeck.media.FrameBuffer;
import io.unspeck.media.FrameConverter;
import io.unspeck.media.Location;
import io.unspeck.media.OutputOptions;
import io.unspeck.media.PixelFormats;
import io.unspeck.media.SampleCopier;
import io.unspeck.media.SideData;
import io.unspeck.media.VideoInfo;
import io.unspeck.picture.BitDepth;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.jspecify.annotations.Nullable;

/** Encodes pictures of one size with the colour tags, aspect and field order of their source. */
final class VideoEncoder implements AutoCloseable {
    private final EncoderChoice choice;
    private final Supplier<AVCodecContext> opener;
    private final AVFrame opening;
    private AVCodecContext context;
    private final AVPacket packet;
    private final SampleCopier copier;
    private final FrameBuffer buffer;
    private final FrameConverter converter;
    private final Consumer<String> warnings;
    private final FrameRateAdapter grid;
    private final boolean fixedRate;
    private final Setup setup;
    private final boolean keepsExif;
    private final boolean keepsDpxHeader;
    private final ColourTags colour;
    private PixelLayout layout;
    private int layoutFormat;
    private @Nullable Picture deep;
    private boolean warmingUp;

    /**
     * Everything that stays the same if the encoder is opened again for another picture size.
     *
     * @param inParts whether it encodes the parts of a long job
     */
    record Setup(
            Container container,
            Location target,
            OutputOptions options,
            VideoInfo video,
            AVRational frameRate,
            boolean inParts) {}

    VideoEncoder(Setup setup, PictureFormat format, AVFrame first, Consumer<String> warnings) {
        this.setup = setup;
        this.warnings = warnings;
        this.choice = EncoderChoice.choose(setup.container, setup.target, setup.options, format, first);
        this.fixedRate = !setup.container.keepsFrameTimes() || EncoderTuning.needsFixedRate(choice.name());
        this.keepsExif = setup.container.isStills() && Set.of("mjpeg", "png").contains(choice.name());
        this.keepsDpxHeader = setup.container.isStills() && choice.name().equals("dpx");
        this.layout = format.layout();
        this.layoutFormat = choice.holds(layout) ? choice.pixelFormat() : PixelFormats.formatOf(layout);
        if (!choice.holds(layout) && setup.options.pixelFormat() == null) {
            warnings.accept(shownName() + " cannot hold " + format + "; converted to "
                    + PixelFormats.name(choice.pixelFormat())
                    + (layout.alpha() && !choice.keepsAlpha()
                            ? ", without alpha; Matroska, QuickTime and WebM keep it by default"
                            : ""));
        }
        if (choice.needsRareProfile() && setup.options.pixelFormat() == null && !setup.options.lossless()) {
            warnings.accept("most phones and browsers cannot play H.264 as " + PixelFormats.name(choice.pixelFormat())
                    + ", which keeps the input's colour detail; --pix-fmt yuv420p plays everywhere");
        }
        this.colour = OutputColour.choose(setup, choice, format, first, warnings);
        this.opening = Ffmpeg.allocated(av_frame_alloc());
        this.opener = () -> open(format, opening);
        try {
            Ffmpeg.check(av_frame_copy_props(opening, first), "cannot copy a frame's properties");
            this.context = opener.get();
        } catch (RuntimeException e) {
            av_frame_free(opening);
            throw e;
        }
        this.grid = new FrameRateAdapter(setup.container, context.time_base(), fixedRate, warnings);
        this.packet = av_packet_alloc();
        this.copier = new SampleCopier();
        this.buffer = new FrameBuffer();
        this.converter = new FrameConverter();
    }

    private AVCodecContext open(PictureFormat format, AVFrame first) {
        try (FfmpegOptions options = new FfmpegOptions()) {
            EncoderTuning.apply(choice.name(), setup.options, setup.video, setup.inParts, options);
            AVCodecContext opened =
                    Codecs.open(choice.codec(), options, "cannot start the encoder " + choice.name(), encoder -> {
                        encoder.width(format.width()).height(format.height()).pix_fmt(choice.pixelFormat());
                        encoder.sample_aspect_ratio(first.sample_aspect_ratio())
                                .framerate(setup.frameRate)
                                .thread_count(0);
                        encoder.time_base(fixedRate ? av_inv_q(setup.frameRate) : first.time_base());
                        encoder.flags(encoder.flags()
                                | AV_CODEC_FLAG_FRAME_DURATION
                                | (keepsExif ? AV_CODEC_FLAG_COPY_OPAQUE : 0)
                                | (setup.container.has(AVFMT_GLOBALHEADER) ? AV_CODEC_FLAG_GLOBAL_HEADER : 0));
                        setColour(encoder, first);
                        setFields(encoder, first, setup.container);
                        SideData.announce(first, encoder);
                    });
            try {
                options.requireUsed(setup.options.encoderOptions(), "the encoder " + choice.name());
            } catch (UnspeckException e) {
                avcodec_free_context(opened);
                throw e;
            }
            return opened;
        }
    }

    /** Until the next {@link #restart}, pictures only move the clock on. See {@link FrameRateAdapter#beginMidway}. */
    void beginMidway() {
        warmingUp = true;
        grid.beginMidway();
    }

    /** Ends the coded video and begins another with the same headers, which needs no earlier packet. Time runs on. */
    void restart(Consumer<AVPacket> sink) {
        if (warmingUp) {
            warmingUp = false;
            return;
        }
        Codecs.encode(context, null, packet, sink);
        avcodec_free_context(context);
        context = opener.get();
    }

    /** Such as "libx264, yuv420p, preset=medium, crf=16". */
    String description(boolean inParts) {
        try (FfmpegOptions options = new FfmpegOptions()) {
            EncoderTuning.apply(choice.name(), setup.options, setup.video, inParts, options);
            return shownName() + ", " + PixelFormats.name(choice.pixelFormat()) + EncoderTuning.describe(options);
        }
    }

    private String shownName() {
        return choice.name().equals("wrapped_avframe") ? "Y4M" : choice.name();
    }

    private void setColour(AVCodecContext encoder, AVFrame first) {
        encoder.color_primaries(first.color_primaries()).color_trc(first.color_trc());
        encoder.color_range(colour.range()).colorspace(colour.matrix());
        encoder.chroma_sample_location(first.chroma_location());
    }

    private void setFields(AVCodecContext encoder, AVFrame first, Container container) {
        if ((first.flags() & AVFrame.AV_FRAME_FLAG_INTERLACED) == 0) {
            encoder.field_order(AV_FIELD_PROGRESSIVE);
            return;
        }
        boolean topFirst = (first.flags() & AVFrame.AV_FRAME_FLAG_TOP_FIELD_FIRST) != 0;
        encoder.field_order(topFirst ? AV_FIELD_TT : AV_FIELD_BB);
        boolean evenFields = encoder.height()
                        % (2 << av_pix_fmt_desc_get(choice.pixelFormat()).log2_chroma_h())
                == 0;
        if (EncoderTuning.codesFields(choice.name()) && evenFields) {
            encoder.flags(encoder.flags() | AV_CODEC_FLAG_INTERLACED_DCT | AV_CODEC_FLAG_INTERLACED_ME);
        } else if (!container.isStills()
                && (!EncoderTuning.keepsFieldOrder(choice.name()) || EncoderTuning.codesFields(choice.name()))) {
            warnings.accept(shownName()
                    + " codes these interlaced pictures as whole frames; a player may not see the field order");
        }
    }

    AVCodecContext context() {
        return context;
    }

    private boolean fitsSize(PictureFormat format) {
        return format.width() == context.width() && format.height() == context.height();
    }

    /** Fills the encoder's further bits, if it has any, with what rounding took from the picture. */
    private Picture deepened(Picture picture, AVFrame properties) {
        PixelLayout own = picture.layout();
        int depth = choice.depthFor(own);
        if (depth == own.depth()) {
            return picture;
        }
        deep = Picture.reuse(deep, BitDepth.formatOf(picture.format(), depth));
        boolean fullRange = own.family() == PixelLayout.Family.YUV
                ? properties.color_range() == AVCOL_RANGE_JPEG
                : own.family() == PixelLayout.Family.RGB || properties.color_range() != AVCOL_RANGE_MPEG;
        BitDepth.deepen(picture, fullRange, deep);
        return deep;
    }

    void encode(Picture given, AVFrame properties, Consumer<AVPacket> sink) {
        Picture picture = deepened(given, properties);
        PictureFormat format = picture.format();
        if (!format.layout().equals(layout)) {
            layout = format.layout();
            layoutFormat = choice.holds(layout) ? choice.pixelFormat() : PixelFormats.formatOf(layout);
        }
        AVFrame frame = buffer.next(layoutFormat, format.width(), format.height(), properties);
        copier.write(picture, frame);
        frame = converted(frame, format);
        // The source's frame types would force the same on the encoder.
        frame.pict_type(AV_PICTURE_TYPE_NONE)
                .flags(frame.flags() & ~AVFrame.AV_FRAME_FLAG_KEY)
                .quality(context.global_quality());
        frame.sample_aspect_ratio(context.sample_aspect_ratio());
        if (context.field_order() != AV_FIELD_PROGRESSIVE) {
            int topFirst = AVFrame.AV_FRAME_FLAG_TOP_FIELD_FIRST;
            boolean interlaced = (frame.flags() & AVFrame.AV_FRAME_FLAG_INTERLACED) != 0;
            // A progressive frame among interlaced ones must not turn their field order round.
            frame.flags(
                    interlaced
                            ? frame.flags()
                            : (frame.flags() & ~topFirst) | (context.field_order() == AV_FIELD_TT ? topFirst : 0));
        }
        dropWhatCannotFollow(frame);
        boolean transparent = context.pix_fmt() == AV_PIX_FMT_PAL8 && layout.alpha() && hasTransparentPixels(picture);
        grid.place(frame, properties, placed -> {
            if (warmingUp) {
                return;
            }
            if (context.pix_fmt() == AV_PIX_FMT_PAL8) {
                GifPalette.apply(placed, transparent, made -> Codecs.encode(context, made, packet, sink));
            } else if (keepsDpxHeader && Ffmpeg.present(placed.opaque_ref())) {
                // This encoder passes no opaque data on, but gives each packet at once.
                Codecs.encode(
                        context,
                        placed,
                        packet,
                        still -> sink.accept(still.opaque_ref(av_buffer_ref(placed.opaque_ref()))));
            } else {
                Codecs.encode(context, placed, packet, sink);
            }
        });
    }

    private static boolean hasTransparentPixels(Picture picture) {
        Plane alpha = picture.plane(picture.layout().colourPlanes());
        return IntStream.range(0, alpha.width() * alpha.height())
                .anyMatch(i -> 2 * alpha.get(i % alpha.width(), i / alpha.width()) < alpha.peak());
    }

    /** The frame in the encoder's size, pixel format, range and matrix. */
    private AVFrame converted(AVFrame frame, PictureFormat format) {
        int pixelFormat = context.pix_fmt() == AV_PIX_FMT_PAL8 ? AV_PIX_FMT_RGB32 : context.pix_fmt();
        boolean yuv = layout.family() == PixelLayout.Family.YUV;
        // Pictures without a matrix go to RGB and JPEG as BT.601, as in FFmpeg, so that the two agree.
        boolean fixed = PixelFormats.isRgb(pixelFormat) || context.codec_id() == AV_CODEC_ID_MJPEG;
        ColourTags own = ColourTags.of(frame)
                .orElse(fixed ? ColourTags.BT601 : ColourTags.assumedFor(format.width(), format.height()));
        ColourTags wanted = colour.orElse(ColourTags.assumedFor(context.width(), context.height()));
        if (layoutFormat == pixelFormat && fitsSize(format) && (!yuv || own.equals(wanted))) {
            return frame.color_range(colour.range()).colorspace(colour.matrix());
        }
        if (yuv) {
            frame.color_range(own.range()).colorspace(own.matrix());
        }
        if (yuv && own.matrix() != wanted.matrix() && !FrameConverter.knows(own.matrix())) {
            warnings.accept("there is no exact conversion from " + own + " colour; the colours are approximate");
        }
        return converter
                .convert(frame, pixelFormat, context.width(), context.height(), wanted.range(), wanted.matrix())
                .color_range(colour.range())
                .colorspace(colour.matrix());
    }

    private void dropWhatCannotFollow(AVFrame frame) {
        if (!keepsDpxHeader
                && DpxHeader.attachedAs(frame.opaque_ref())
                        .filter(DpxHeader::isLogarithmic)
                        .isPresent()) {
            warnings.accept(
                    "the scan is logarithmic, and this output has no tag for that; the samples are kept, and DPX keeps the tag too");
        }
        if (!keepsExif && Exif.isAttachedTo(frame)) {
            warnings.accept("the EXIF data, with its date, is left out; JPEG and PNG keep it");
        }
        if (frame.nb_side_data() == 0) {
            return;
        }
        boolean dolbyMetadata = SideData.remove(frame, AV_FRAME_DATA_DOVI_METADATA);
        if (SideData.remove(frame, AV_FRAME_DATA_DOVI_RPU_BUFFER) || dolbyMetadata) {
            warnings.accept("Dolby Vision metadata is left out; the base layer and its colour tags are kept");
        }
        if (!EncoderTuning.carriesCaptions(choice.name()) && SideData.remove(frame, AV_FRAME_DATA_A53_CC)) {
            warnings.accept(shownName() + " cannot carry the A/53 closed captions, which are left out; H.264 can");
        }
    }

    void drain(Consumer<AVPacket> sink) {
        grid.finish(held -> Codecs.encode(context, held, packet, sink));
        Codecs.encode(context, null, packet, sink);
    }

    @Override
    public void close() {
        grid.close();
        avcodec_free_context(context);
        av_frame_free(opening);
        av_packet_free(packet);
        copier.close();
        buffer.close();
        converter.close();
    }
}
