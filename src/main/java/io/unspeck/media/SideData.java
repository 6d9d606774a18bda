package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_AMBIENT_VIEWING_ENVIRONMENT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_CONTENT_LIGHT_LEVEL;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_FRAME_CROPPING;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_ICC_PROFILE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_MASTERING_DISPLAY_METADATA;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_SPHERICAL;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_STEREO3D;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_get;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_new;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_AMBIENT_VIEWING_ENVIRONMENT;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_CONTENT_LIGHT_LEVEL;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_MASTERING_DISPLAY_METADATA;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_side_data;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_remove_side_data;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_side_data_clone;

import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVFrameSideData;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;

/** Decides which of a video's side data still holds after re-encoding, and carries it over. */
public final class SideData {
    private static final int[] OF_STREAM = {
        AV_PKT_DATA_STEREO3D, AV_PKT_DATA_SPHERICAL, AV_PKT_DATA_MASTERING_DISPLAY_METADATA,
        AV_PKT_DATA_CONTENT_LIGHT_LEVEL, AV_PKT_DATA_ICC_PROFILE, AV_PKT_DATA_AMBIENT_VIEWING_ENVIRONMENT
    };

    private static final int[] GEOMETRY = {AV_PKT_DATA_DISPLAYMATRIX, AV_PKT_DATA_FRAME_CROPPING};

    /** Side data that an encoder must know when it opens, to put it in its headers. */
    private static final int[] OF_FIRST_FRAME = {
        AV_FRAME_DATA_MASTERING_DISPLAY_METADATA,
        AV_FRAME_DATA_CONTENT_LIGHT_LEVEL,
        AV_FRAME_DATA_AMBIENT_VIEWING_ENVIRONMENT
    };

    private SideData() {}

    /** @param withGeometry false if the rotation and the crop are applied to the pixels */
    public static void copy(AVCodecParameters source, AVCodecParameters target, boolean withGeometry) {
        copy(source, target, OF_STREAM);
        if (withGeometry) {
            copy(source, target, GEOMETRY);
        }
    }

    private static void copy(AVCodecParameters source, AVCodecParameters target, int[] types) {
        for (int type : types) {
            AVPacketSideData data = find(source, type);
            if (data == null) {
                continue;
            }
            // The call replaces an entry of the same type, and may move the array.
            AVPacketSideData array =
                    target.nb_coded_side_data() > 0 ? target.coded_side_data() : new AVPacketSideData(null);
            int[] count = {target.nb_coded_side_data()};
            AVPacketSideData copy = Ffmpeg.allocated(av_packet_side_data_new(array, count, type, data.size(), 0));
            Pointer.memcpy(copy.data(), data.data(), data.size());
            target.coded_side_data(array).nb_coded_side_data(count[0]);
        }
    }

    public static @Nullable AVPacketSideData find(AVCodecParameters codec, int type) {
        return av_packet_side_data_get(codec.coded_side_data(), codec.nb_coded_side_data(), type);
    }

    public static void announce(AVFrame first, AVCodecContext encoder) {
        for (int type : OF_FIRST_FRAME) {
            AVFrameSideData data = av_frame_get_side_data(first, type);
            if (data == null) {
                continue;
            }
            // The call may move the array, and updates the pointer that it is given.
            PointerPointer<?> array = encoder.nb_decoded_side_data() > 0
                    ? encoder.decoded_side_data()
                    : new PointerPointer<>((Pointer) null);
            int[] count = {encoder.nb_decoded_side_data()};
            Ffmpeg.check(av_frame_side_data_clone(array, count, data, 0), "cannot copy HDR metadata");
            encoder.decoded_side_data(array).nb_decoded_side_data(count[0]);
        }
    }

    /** Removes a kind of side data from a frame, and says whether it was there. */
    public static boolean remove(AVFrame frame, int type) {
        boolean present = av_frame_get_side_data(frame, type) != null;
        av_frame_remove_side_data(frame, type);
        return present;
    }
}
