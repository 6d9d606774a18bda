package io.unspeck.media.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.bytedeco.ffmpeg.global.avutil.av_calloc;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_iterate;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;
import static org.bytedeco.ffmpeg.global.avutil.av_mallocz;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.media.Ffmpeg;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avformat.AVChapter;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVDictionaryEntry;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;

/** Carries tags and chapters from an input to an output. */
final class Tags {
    /** Tags that describe the old encoding or container, and would now be wrong. */
    private static final Pattern STALE = Pattern.compile(
            "(?i)(encoder|duration|bps|number_of_.*|_statistics_.*|major_brand|minor_version|compatible_brands|vendor_id|alpha_mode)(-\\w+)?");

    /** What MP4 and QuickTime have a standard place for. */
    private static final Pattern STANDARD =
            Pattern.compile("(?i)title|artist|album|album_artist|composer|date|comment|genre"
                    + "|copyright|description|creation_time|timecode|location(-\\w+)?|service_.*");

    /** What MP4 alone has one for, besides. */
    private static final Pattern ITUNES =
            Pattern.compile("(?i)track|disc|grouping|lyrics|synopsis|show|episode_id|network"
                    + "|keywords|episode_sort|season_number|media_type|hd_video|gapless_playback|compilation|tmpo");

    private Tags() {}

    /** Returns the dictionary that is to replace {@code target}. */
    static AVDictionary merge(@Nullable AVDictionary source, @Nullable AVDictionary target) {
        AVDictionary merged = target == null ? new AVDictionary(null) : target;
        for (AVDictionaryEntry entry : entries(source)) {
            if (!STALE.matcher(Ffmpeg.text(entry.key())).matches()) {
                Ffmpeg.check(av_dict_set(merged, entry.key(), entry.value(), 0), "cannot copy tags");
            }
        }
        return merged;
    }

    /** Sets one tag, and returns the dictionary that is to replace the given one. */
    static AVDictionary with(@Nullable AVDictionary tags, String key, String value) {
        AVDictionary changed = tags == null ? new AVDictionary(null) : tags;
        try (BytePointer name = new BytePointer(key, UTF_8);
                BytePointer text = new BytePointer(value, UTF_8)) {
            Ffmpeg.check(av_dict_set(changed, name, text, 0), "cannot set a tag");
        }
        return changed;
    }

    /** The keys that MP4 or QuickTime has no standard place for. */
    static List<String> customKeys(@Nullable AVDictionary tags, Container container) {
        return entries(tags).stream()
                .map(entry -> Ffmpeg.text(entry.key()))
                .filter(key -> !STANDARD.matcher(key).matches())
                .filter(key ->
                        container.name().equals("mov") || !ITUNES.matcher(key).matches())
                .toList();
    }

    private static List<AVDictionaryEntry> entries(@Nullable AVDictionary tags) {
        return Stream.iterate(av_dict_iterate(tags, null), Objects::nonNull, entry -> av_dict_iterate(tags, entry))
                .toList();
    }

    static void copy(AVStream source, AVStream target) {
        target.metadata(merge(source.metadata(), target.metadata()));
        target.disposition(source.disposition());
    }

    /** Copies the chapters that touch the span from {@code zero} to {@code end}, in microseconds of the input's time. */
    static void copyChapters(AVFormatContext source, AVFormatContext target, long zero, long end) {
        if (source.nb_chapters() == 0) {
            return;
        }
        // avformat_free_context frees the array and the chapters, so they come from FFmpeg's allocator.
        long pointerSize = Loader.sizeof(Pointer.class);
        target.chapters(new PointerPointer<>(Ffmpeg.allocated(av_calloc(source.nb_chapters(), pointerSize))));
        for (int i = 0; i < source.nb_chapters(); i++) {
            AVChapter chapter = source.chapters(i);
            AVRational timeBase = chapter.time_base();
            long from = av_rescale_q(zero, Ffmpeg.MICROSECONDS, timeBase);
            long to = end == Long.MAX_VALUE ? end : av_rescale_q(end, Ffmpeg.MICROSECONDS, timeBase);
            if ((chapter.end() <= from && chapter.start() < from) || chapter.start() >= to) {
                continue;
            }
            AVChapter copy = new AVChapter(Ffmpeg.allocated(av_mallocz(chapter.sizeof())));
            target.chapters(target.nb_chapters(), copy).nb_chapters(target.nb_chapters() + 1);
            copy.id(chapter.id()).time_base(timeBase).metadata(merge(chapter.metadata(), null));
            copy.start(Math.max(0, chapter.start() - from)).end(Math.min(to, chapter.end()) - from);
        }
    }
}
